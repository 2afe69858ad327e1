namespace Identity.PhcHasher.Adapter;

/// <summary>
/// The new password that the validators of a manager other than ours are judging. A password history often compares
/// with <c>Success</c>. Such a manager does not say when its call ends, so the mark holds for that one string object.
/// </summary>
internal static class ValidatedPassword
{
    private static readonly AsyncLocal<string?> Marked = new();

    /// <summary>Holds until the calling asynchronous method ends.</summary>
    public static void Mark(string password) => Marked.Value = password;

    public static bool Is(string? password) => ReferenceEquals(Marked.Value, password);
}
