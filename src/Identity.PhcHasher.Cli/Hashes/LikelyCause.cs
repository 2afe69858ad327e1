namespace Identity.PhcHasher.Cli.Hashes;

/// <summary>Adds to the library's cause what the circumstances suggest.</summary>
internal static class LikelyCause
{
    private static readonly int[] UsualWidths = [20, 25, 30, 32, 40, 45, 50, 60, 64, 70, 75, 80, 100, 120, 128, 255];

    /// <param name="hash">The string.</param>
    /// <param name="info">What the library says of it.</param>
    /// <param name="columnWidth">The width of the column that it came from, if that is known.</param>
    public static string? Of(string hash, HashInfo info, long? columnWidth = null)
    {
        var length = hash.AsSpan().TrimEnd(" \0").Length;
        var hint = info.Verdict switch
        {
            // Argon2 allows any length of digest, so one that is cut at the right place still parses.
            PasswordVerdict.ValidNeedsRehash when info is { Format: "argon2", DigestLength: < 32 and not 16 }
                && (length == columnWidth || UsualWidths.Contains(length)) =>
                "its digest is unusually short, so it may have been cut off by a short column",
            PasswordVerdict.Malformed or PasswordVerdict.Unrecognized or PasswordVerdict.KeyUnavailable
                when length == columnWidth => "it fills its column, so it may have been cut off",
            PasswordVerdict.Malformed when UsualWidths.Contains(length) =>
                $"at exactly {length} characters it was probably cut off by a short column",
            PasswordVerdict.Unrecognized when hash.StartsWith('=') =>
                "a shell may have expanded its $ signs, so put it in single quotes",
            PasswordVerdict.Unrecognized when hash is [' ' or '\t' or '"' or '\'', ..] =>
                "it starts with a space or a quote, which may not belong to it",
            _ => null,
        };
        return hint is null || info.Cause is null ? hint ?? info.Cause : $"{info.Cause}; {hint}";
    }
}
