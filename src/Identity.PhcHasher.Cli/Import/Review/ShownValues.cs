using System.Text.RegularExpressions;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>
/// Decides which values of an unread column may be printed. Its name may be in any language, so only what looks like
/// a category is: a flag, a small number, or a word that several users share.
/// </summary>
internal static partial class ShownValues
{
    public const int FewestUsersOfWord = 3;

    // In a tiny table, anything may repeat by chance.
    private const int FewestRowsForWords = 10;

    /// <summary>One value that is not a category hides the whole column.</summary>
    public static bool MayHoldSecret(string column, IEnumerable<string> values) =>
        ColumnHints.MayHoldSecret(column) || !values.All(value => IsCode(value) || Word().IsMatch(value));

    /// <param name="value">Trimmed.</param>
    /// <param name="mayBeSecret">What <see cref="MayHoldSecret"/> says of its column.</param>
    /// <param name="users">How many users have it.</param>
    /// <param name="rows">How many rows the source has.</param>
    public static bool MayShow(string value, bool mayBeSecret, int users, long rows)
    {
        var isCommon = users >= FewestUsersOfWord && rows >= FewestRowsForWords;
        return value == "" || (!mayBeSecret && (IsCode(value) || isCommon));
    }

    /// <summary>Whether it is empty, a flag or a number that is too small to be a PIN.</summary>
    public static bool IsCode(string value) => Code().IsMatch(value) || Flags.IsBoolean(value);

    [GeneratedRegex(@"\A(?:-?[0-9]{1,2}(?:\.0)?|[A-Za-z\x00\x01])?\z")]
    private static partial Regex Code();

    // Most passwords, salts and tokens have a digit or a symbol, or are longer.
    [GeneratedRegex(@"\A[\p{L}\p{M} _-]{1,20}\z")]
    private static partial Regex Word();
}
