namespace Identity.PhcHasher.Kdf;

/// <summary>The work that a <see cref="LaneScheduler"/> hands out.</summary>
internal interface ISegmentFiller
{
    /// <summary>Computes one segment. Other lanes of the same slice may be computed at the same time.</summary>
    void Fill(int pass, int slice, int lane);
}
