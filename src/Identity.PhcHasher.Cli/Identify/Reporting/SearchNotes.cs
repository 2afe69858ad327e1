namespace Identity.PhcHasher.Cli.Identify.Reporting;

/// <summary>What a search left out, and what to try next.</summary>
internal static class SearchNotes
{
    public const string NotSearched =
        "The search does not cover encrypted passwords other than Membership's, digests that were stored with loss "
        + "(cut short, or their bytes saved as text), or costly Argon2 without its parameters. Read the old system's "
        + "login code. If it shows the parameters, describe the scheme under Legacy with a Layout and an Expression. "
        + "If you can decrypt the passwords, import them with --map plaintext=COLUMN. Otherwise, let the old system "
        + "check each first login (--map 'hash=$external$NAME'), or have the users reset their passwords.";

    /// <summary>Why formats that may fit cannot be tried.</summary>
    public static IEnumerable<string> Obstacles(Plan plan, Trials trials)
    {
        if (plan.Locked.Count > 0)
        {
            var formats = string.Join(", ", plan.Locked.Select(format => $"{format.Format} ({format.PepperSetting})"));
            yield return trials.Clues.Pepper is null
                ? $"These formats need the old system's secret, in --pepper or PHC_PEPPER: {formats}."
                : $"The pepper does not open the value as {formats}.";
        }

        if (trials.OverLimit is { } cause)
        {
            yield return $"Candidates over a limit were left out. For the first, {cause}.";
        }
    }

    public static IEnumerable<string> AfterNoMatch(Clues clues)
    {
        if (!PasswordExaminer.CanNormalize)
        {
            yield return "Formats that normalize Unicode text were left out, because .NET runs in "
                + "globalization-invariant mode here.";
        }

        yield return "Check the password. If you can, set a new one in the old system, and copy its hash again.";
        var missing = new (string Option, object? Value)[]
        {
            ("--salt", clues.Salt), ("--pepper", clues.Pepper), ("--iterations", clues.Iterations),
        }.Where(option => option.Value is null).Select(option => option.Option).ToArray();
        if (missing.Length > 0)
        {
            yield return $"If the old system has a value for it, add {string.Join(" or ", missing)}.";
        }

        yield return NotSearched;
    }
}
