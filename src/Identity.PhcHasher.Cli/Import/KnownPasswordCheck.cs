using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Proves the mapping: verifies, as the application would, what would be stored for one user.</summary>
internal sealed class KnownPasswordCheck(UserFile file, UserReader reader, PasswordIntake passwords)
{
    public async Task<bool> PassesAsync(string name, Invocation run)
    {
        var stored = MakeHash(name, run.Cancellation);
        using var password = await PasswordReader.ReadAsync(run, $"Password of {SafeText.Escape(name)}: ");
        var result = await passwords.Application.VerifyAsync(stored, password.Span, null, run.Cancellation);
        run.Terminal.Note(result.IsMatch
            ? $"The password of {name} matches."
            : $"The password of {name} does not match, so nothing was written: "
                + $"{result.Cause ?? "check the password, the mapping and the format's settings"}.");
        return result.IsMatch;
    }

    private string MakeHash(string name, CancellationToken cancellation)
    {
        var row = Find(name, cancellation) ?? throw new ToolException(
            $"The file has no readable row with the user name or email '{name}' for --check-user.");
        try
        {
            var (hash, plaintext) = reader.ReadPassword(row);
            return (passwords.Plan(hash, plaintext) ?? throw new RowException("it has no password")).Make(cancellation);
        }
        catch (RowException error)
        {
            throw new ToolException($"The user {name} on line {row.Line} cannot be checked: {error.Message}.");
        }
    }

    private SourceRow? Find(string name, CancellationToken cancellation)
    {
        var wanted = UserReader.Normalize(name.Trim());
        SourceRow? byEmail = null;
        foreach (var user in file.Read().Select(row => new Candidate(row, 0)))
        {
            cancellation.ThrowIfCancellationRequested();
            user.Try(each => each.Names = reader.ReadNames(each.Row));
            if (user.Names?.NormalizedName == wanted)
            {
                return user.Row;
            }

            byEmail ??= user.Names?.NormalizedEmail == wanted ? user.Row : null;
        }

        return byEmail;
    }
}
