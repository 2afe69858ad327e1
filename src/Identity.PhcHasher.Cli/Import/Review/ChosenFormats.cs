using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// Finds the formats that read a hash only because a setting says so. If the setting is wrong, everybody is imported
/// and nobody can sign in, and only a known password shows that.
/// </summary>
internal sealed class ChosenFormats(PasswordIntake passwords)
{
    private const string Bcrypt = "bcrypt";

    // Inspection calls their strings bcrypt, whichever of them are on.
    private static readonly string[] BcryptLookAlikes =
        ["bcrypt-enhanced", "devise", "pwd-hasher", "meteor", "symfony-bcrypt"];

    // Without settings, and once each has been seen, no further hash is inspected.
    private readonly HashSet<string> _unseen = [.. passwords.ConfiguredFormats.Select(TemplateKeys.Fold)];
    private readonly SortedSet<string> _chosen = new(StringComparer.Ordinal);

    public IEnumerable<string> Warnings => _chosen.Select(format =>
        $"some hashes are read as {format} because of the settings under Legacy:{format}, and the hashes do not show "
        + "whether that is right. If it is not, those users cannot sign in. Test one of them with --check-user NAME.");

    public void Check(Candidate user)
    {
        if (_unseen.Count == 0 || user.Secret.Hash is not { } hash
            || passwords.Inspect(hash) is not { IsReadable: true, Format: { } format })
        {
            return;
        }

        if (format == Bcrypt)
        {
            Array.ForEach(BcryptLookAlikes, Note);
        }
        else if (_unseen.Contains(TemplateKeys.Fold(format)) && passwords.FormatWithoutSettings(hash) != format)
        {
            Note(format);
        }
    }

    private void Note(string format)
    {
        if (_unseen.Remove(TemplateKeys.Fold(format)))
        {
            _chosen.Add(format);
        }
    }
}
