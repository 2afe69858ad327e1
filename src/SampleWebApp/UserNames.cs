namespace SampleWebApp;

/// <summary>What a new user name may contain.</summary>
public static class UserNames
{
    /// <summary>The length of Identity's column.</summary>
    public const int MaxLength = 256;

    // A list of Latin letters, because "any letter" would let a Cyrillic or a full-width "php" pass for the real one.
    // For the same reason it has no capital ð, which is drawn as Đ, and only one each of ş/ș and ţ/ț.
    private const string Letters =
        "abcdefghijklmnopqrstuvwxyz"
        + "àáâãäåæçèéêëìíîïñòóôõöøùúûüýþÿāăąćĉċčďđēėęěĝğġģĥħĩīįĵķĺļľłńņňōőœŕřśŝşšťțũūŭůűųŵŷźżž"
        + "ơưạảấầẩẫậắằẳẵặẹẻẽếềểễệỉịọỏốồổỗộớờởỡợụủứừửữựỳỵỷỹ";

    private const string LettersOfOneCase = "ßðıİ";

    public static string AllowedCharacters { get; } =
        Letters + Letters.ToUpperInvariant() + LettersOfOneCase + "0123456789-._@+";

    public static string Rule { get; } =
        $"Use up to {MaxLength} characters: Latin letters with or without accents, digits, and the symbols @.+_-";
}
