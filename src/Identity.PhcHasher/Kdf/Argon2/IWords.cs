namespace Identity.PhcHasher.Kdf;

/// <summary>A vector of 64-bit words, with the operations of RFC 9106, section 3.6, applied to each word.</summary>
internal unsafe interface IWords<TSelf>
    where TSelf : unmanaged, IWords<TSelf>
{
    static abstract TSelf operator ^(TSelf x, TSelf y);

    /// <summary>x + y + 2 * trunc(x) * trunc(y), where trunc takes the low 32 bits.</summary>
    static abstract TSelf MultiplyAdd(TSelf x, TSelf y);

    static abstract TSelf XorRotate32(TSelf x, TSelf y);

    static abstract TSelf XorRotate24(TSelf x, TSelf y);

    static abstract TSelf XorRotate16(TSelf x, TSelf y);

    static abstract TSelf XorRotate63(TSelf x, TSelf y);

    /// <summary>
    /// Transposes a square whose rows are every second vector: word j of <c>source[2i]</c> becomes word i of
    /// <c>target[2j]</c>. The two must not overlap.
    /// </summary>
    static abstract void Transpose(TSelf* source, TSelf* target);
}
