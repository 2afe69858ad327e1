using System.Text;
using System.Text.Json.Nodes;

namespace PlatformCheck;

internal static class StoredHashes
{
    // From the tests of Openwall's crypt_blowfish.
    public const string Bcrypt = "$2a$05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW";
    public const string BcryptPassword = "U*U";

    public static IEnumerable<StoredHash> KnownAnswers()
    {
        // From the tests of the Argon2 reference implementation.
        string[] argon2 =
        [
            "$argon2i$v=19$m=256,t=2,p=1$c29tZXNhbHQ$iekCn0Y3spW+sCcFanM2xBT63UP2sghkUoHLIUpWRS8",
            "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4",
            "$argon2id$v=19$m=256,t=2,p=2$c29tZXNhbHQ$bQk8UB/VmZZF4Oo79iDXuL5/0ttZwg2f/5U52iv1cDc",
        ];

        // Each engine is named, because Auto would hide a failed self-test by taking another engine.
        return
        [
            .. from engine in Enum.GetNames<Argon2Engine>()
               from hash in argon2
               select new StoredHash($"{hash[..28]} on {engine}", hash, "password", [$"Argon2:Engine={engine}"]),
            .. from engine in Enum.GetNames<BcryptEngine>()
               select new StoredHash($"bcrypt on {engine}", Bcrypt, BcryptPassword, [$"Bcrypt:Engine={engine}"]),
            Rfc("RFC 7914", "$scrypt$ln=10,r=8,p=16", "NaCl",
                "fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162"),
            Rfc("RFC 6070", "$pbkdf2-sha1$i=4096", "salt", "4b007901b765489abead49d926f721d065a429c1"),
        ];
    }

    public static IEnumerable<StoredHash> Golden() => Rows("Golden")
        .Select(row => Read(row, (string)row["name"], row["settings"].AsArray().Select(setting => (string)setting)));

    /// <summary>Prefers a password that is not ASCII, because encodings are where platforms differ.</summary>
    public static IEnumerable<StoredHash> OneOfEachFormat() => Rows("Vectors")
        .Where(row => (bool?)row["match"] == true && !$"{row["note"]}".StartsWith("quirk:", StringComparison.Ordinal))
        .OrderBy(row => Ascii.IsValid((string)row["password"]))
        .DistinctBy(row => (string)row["format"])
        .Select(row => Read(row, (string)row["id"],
        [
            "AllowPlaintext=true",
            $"Legacy:{row["format"]}:Enabled=true",
            .. (row["secrets"]?.AsObject() ?? []).Select(pair => $"Legacy:{row["format"]}:{pair.Key}={pair.Value}"),
        ]));

    private static IEnumerable<JsonNode> Rows(string folder) =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, folder), "*.jsonl").Order(StringComparer.Ordinal)
            .SelectMany(File.ReadLines)
            .Select(line => JsonNode.Parse(line));

    private static StoredHash Read(JsonNode row, string name, IEnumerable<string> settings) =>
        new(name, (string)row["hash"], (string)row["password"], [.. settings]);

    private static StoredHash Rfc(string name, string prefix, string salt, string hex) => new(
        name, $"{prefix}${Base64(Encoding.ASCII.GetBytes(salt))}${Base64(Convert.FromHexString(hex))}", "password", []);

    private static string Base64(byte[] bytes) => Convert.ToBase64String(bytes).TrimEnd('=');
}
