namespace Identity.PhcHasher.Adapter;

/// <summary>What our hasher found for one hash and one password.</summary>
internal sealed record Answer(string? Hash, string? Password, VerifyResult Result)
{
    /// <summary>
    /// An external system must get the typed text, not what a decorator makes of it for a hash. So its answer also
    /// stands for that other text.
    /// </summary>
    public bool StandsForAnyText { get; init; }

    public bool IsOf(string? password) => LoginState.AreEqual(Password, password);
}

/// <summary>What our hasher has told the application in one login, with what Identity's interface leaves out.</summary>
internal sealed class Answers
{
    private readonly Lock _gate = new();
    private volatile Answer[] _given = [];

    public Answer? First => _given.FirstOrDefault();

    /// <summary>The last new hash that our hasher gave out; null if it was not asked for one.</summary>
    public string? NewHash { get; set; }

    public Answer? To(string? hash, string? password) =>
        Array.Find(AllAbout(hash), answer => answer.StandsForAnyText || answer.IsOf(password));

    /// <summary>Where the application has tried several texts, the one that matched.</summary>
    public Answer? About(string? hash) => AllAbout(hash).MaxBy(answer => answer.Result.IsMatch);

    public Answer Add(Answer answer)
    {
        lock (_gate)
        {
            _given = [.. _given, answer];
        }

        return answer;
    }

    private Answer[] AllAbout(string? hash) => Array.FindAll(_given, answer => LoginState.AreEqual(answer.Hash, hash));
}
