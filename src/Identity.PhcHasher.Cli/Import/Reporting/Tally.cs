using System.Buffers;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>A refused row, in words that are safe to show.</summary>
internal sealed record Refusal(long Line, long Record, string User, string Reason);

/// <summary>Counts the rows by their fate, reports the refused ones, and keeps the first few of each to show.</summary>
internal sealed class Tally(ImportResult result, RefusalReport report, bool mayShowNames)
{
    private const int UsersShown = 5;
    private const int RefusalsShown = 10;
    private const int LongestNameShown = 256;

    private static readonly SearchValues<char> AllowedInNames =
        SearchValues.Create(new UserOptions().AllowedUserNameCharacters);

    public ImportResult Result { get; } = result;

    /// <summary>Line, name, email and password format.</summary>
    public List<string[]> FirstUsers { get; } = [];

    public List<Refusal> FirstRefusals { get; } = [];

    public long NamesUnlikeEmail { get; private set; }

    public void Add(Candidate user)
    {
        Result.Rows++;
        if (user.Refusal is { } reason)
        {
            AddRefusal(new(user.Row.Line, user.Number, Shown(user.Names?.Name), reason));
        }
        else if (user.IsExisting)
        {
            Result.Existing++;
        }
        else
        {
            AddImported(user, user.Names!);
        }
    }

    private void AddRefusal(Refusal refusal)
    {
        Result.Refused++;
        report.Add(refusal);
        if (FirstRefusals.Count < RefusalsShown)
        {
            FirstRefusals.Add(refusal);
        }
    }

    private void AddImported(Candidate user, UserNames names)
    {
        Result.Imported++;
        Result.Disabled += user.IsDisabled ? 1 : 0;
        Result.WithoutPassword += user.Password is null ? 1 : 0;
        Result.Unconfirmed += user.IsConfirmed ? 0 : 1;
        Result.InvalidNames += names.Name.AsSpan().ContainsAnyExcept(AllowedInNames) ? 1 : 0;
        NamesUnlikeEmail += names.NormalizedName == names.NormalizedEmail ? 0 : 1;
        if (user.Password is { Format: var format })
        {
            Result.Formats[format] = Result.Formats.GetValueOrDefault(format) + 1;
        }

        if (FirstUsers.Count < UsersShown)
        {
            var password = user.Password?.Format ?? (user.IsDisabled ? "none (disabled)" : "none");
            FirstUsers.Add([$"{user.Row.Line}", Shown(names.Name), Shown(names.Email), password]);
        }
    }

    // In a row whose fields are out of order, the name may be a digest.
    private string Shown(string? name) =>
        mayShowNames && name is { Length: <= LongestNameShown } && !HashShape.Matches(name) ? name : "";
}
