namespace Identity.PhcHasher.Adapter;

/// <summary>
/// A value that flows with the execution context until it is disposed. After that it is gone for all code, also for
/// a task that was started meanwhile and still runs.
/// </summary>
internal sealed class Ambient<T> : IDisposable
    where T : class
{
    private static readonly AsyncLocal<Ambient<T>?> Innermost = new();

    private readonly Ambient<T>? _outer = Innermost.Value;
    private volatile T? _value;

    public Ambient(T value)
    {
        _value = value;
        Innermost.Value = this;
    }

    /// <summary>The values that hold here, from the innermost outward.</summary>
    public static IEnumerable<T> Open
    {
        get
        {
            for (var ambient = Innermost.Value; ambient is not null; ambient = ambient._outer)
            {
                if (ambient._value is { } value)
                {
                    yield return value;
                }
            }
        }
    }

    public static T? Current => Open.FirstOrDefault();

    public void Dispose()
    {
        _value = null;
        Innermost.Value = _outer;
    }
}
