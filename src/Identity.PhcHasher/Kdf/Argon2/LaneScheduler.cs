using System.Runtime.ExceptionServices;

namespace Identity.PhcHasher.Kdf;

/// <summary>
/// Runs the segments of one hash in the order of RFC 9106, section 3.4: those of a slice side by side, and no slice
/// before the one before it is whole. The caller and its helpers take segments from one counter, so a helper that
/// never starts holds nothing up. Helpers are threads of their own, because the thread pool may be starved.
/// </summary>
internal sealed class LaneScheduler
{
    private readonly object _gate = new();
    private readonly ISegmentFiller _filler;
    private readonly int _lanes;
    private readonly long _segments;
    private long _taken;
    private long _finished;
    private Exception? _failure;

    private LaneScheduler(ISegmentFiller filler, int passes, int lanes)
    {
        _filler = filler;
        _lanes = lanes;
        _segments = (long)passes * Argon2Segment.SlicesPerPass * lanes;
    }

    /// <summary>Fills every segment, or throws the first failure. Either way, every helper has ended.</summary>
    public static void Run(ISegmentFiller filler, int passes, int lanes, int spareThreads)
    {
        int helperCount = Math.Clamp(spareThreads, 0, lanes - 1);
        if (helperCount == 0)
        {
            RunAlone(filler, passes, lanes);
            return;
        }

        var scheduler = new LaneScheduler(filler, passes, lanes);
        var helpers = new Thread?[helperCount];
        try
        {
            for (int i = 0; i < helpers.Length; i++)
            {
                helpers[i] = scheduler.TryStartHelper();
            }

            scheduler.Work();
        }
        finally
        {
            foreach (Thread? helper in helpers)
            {
                scheduler.AwaitEnd(helper);
            }
        }

        if (scheduler._failure is not null)
        {
            ExceptionDispatchInfo.Throw(scheduler._failure);
        }
    }

    private static void RunAlone(ISegmentFiller filler, int passes, int lanes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            for (int slice = 0; slice < Argon2Segment.SlicesPerPass; slice++)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    filler.Fill(pass, slice, lane);
                }
            }
        }
    }

    private Thread? TryStartHelper()
    {
        try
        {
            var helper = new Thread(Work) { IsBackground = true, Name = "Argon2 lane" };
            helper.UnsafeStart();
            return helper;
        }
        catch (Exception exception) when (exception is OutOfMemoryException or ThreadStartException)
        {
            return null;
        }
    }

    private void Work()
    {
        try
        {
            while (TryTake(out long segment))
            {
                (long slices, long lane) = Math.DivRem(segment, _lanes);
                (long pass, long slice) = Math.DivRem(slices, Argon2Segment.SlicesPerPass);
                _filler.Fill((int)pass, (int)slice, (int)lane);
                MarkFinished();
            }
        }
        catch (Exception exception)
        {
            Fail(exception);
        }
    }

    private bool TryTake(out long segment)
    {
        lock (_gate)
        {
            while (_failure is null && _finished / _lanes < _taken / _lanes)
            {
                Monitor.Wait(_gate);
            }

            segment = _taken;
            if (_failure is not null || segment == _segments)
            {
                return false;
            }

            _taken++;
            return true;
        }
    }

    private void MarkFinished()
    {
        lock (_gate)
        {
            if (++_finished % _lanes == 0)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }

    // Thread.Interrupt can break any wait. This method and the next outlast it: a helper left running would write to
    // memory that has gone back to the pool, and one left waiting would never end.
    private void Fail(Exception failure)
    {
        while (true)
        {
            try
            {
                lock (_gate)
                {
                    _failure ??= failure;
                    Monitor.PulseAll(_gate);
                    return;
                }
            }
            catch (ThreadInterruptedException)
            {
                // The hash fails already.
            }
        }
    }

    private void AwaitEnd(Thread? helper)
    {
        while (true)
        {
            try
            {
                helper?.Join();
                return;
            }
            catch (ThreadInterruptedException interruption)
            {
                Fail(interruption);
            }
        }
    }
}
