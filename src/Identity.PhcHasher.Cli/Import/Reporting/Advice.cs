using System.Buffers;
using Identity.PhcHasher.Cli.Shell;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Counts the users who may be kept out or lose something, and says what to do about it.</summary>
internal sealed class Advice(ImportPlan plan)
{
    private static readonly SearchValues<char> AllowedInNames =
        SearchValues.Create(new UserOptions().AllowedUserNameCharacters);

    private readonly UserMapping _mapping = plan.Mapping;
    private readonly LostSecondFactors _secondFactors = new(plan);
    private long _namesUnlikeEmail;

    public long Unconfirmed { get; private set; }

    /// <summary>Names that Identity's default validator refuses.</summary>
    public long InvalidNames { get; private set; }

    public long SecondFactors => _secondFactors.Count;

    public void Count(Candidate user)
    {
        if (user is { IsNew: true, Names: { } names })
        {
            InvalidNames += names.Name.AsSpan().ContainsAnyExcept(AllowedInNames) ? 1 : 0;
            Unconfirmed += user.IsConfirmed ? 0 : 1;
            _namesUnlikeEmail += names.NormalizedName == names.NormalizedEmail ? 0 : 1;
            _secondFactors.Add(user);
        }
    }

    /// <summary>The row adds no user, but may be the second factor of one.</summary>
    public void CountFurtherCredential(Candidate row) => _secondFactors.Add(row);

    /// <returns>Whether there was anything to say.</returns>
    public bool Give(Terminal terminal, IEnumerable<string> further)
    {
        var own = Warnings().Where(each => each.Count > 0).Select(each => each.Text).Append(_secondFactors.Warning);
        string[] warnings = [.. further, .. own.OfType<string>()];
        Array.ForEach(warnings, terminal.Warn);
        return warnings.Length > 0;
    }

    private static (long Count, string Text) Have(long count, string what) =>
        (count, $"{count:N0} {(count == 1 ? "user has" : "users have")} {what}");

    private IEnumerable<(long Count, string Text)> Warnings()
    {
        yield return Have(
            InvalidNames,
            "a name that Identity's default validator refuses, and so could change neither password nor profile. "
            + "Add the characters to IdentityOptions.User.AllowedUserNameCharacters, or set it to null.");
        yield return Have(
            Unconfirmed,
            "no confirmed email, and cannot sign in where SignIn.RequireConfirmedAccount is on, as in new projects."
            + (_mapping[UserField.Confirmed] is null ? " --map confirmed=true imports all as confirmed." : ""));
        yield return Have(
            _mapping[UserField.Name] is { IsDetected: true } ? _namesUnlikeEmail : 0,
            "a name that is not their email. Identity's default login page takes only an email, and looks it up as "
            + (_mapping[UserField.Email] is { Columns: [var email] }
                ? $"the name: for that page, use --map name={email}."
                : "the name."));
    }
}
