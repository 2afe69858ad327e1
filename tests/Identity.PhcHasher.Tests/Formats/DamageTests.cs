using System.Text;
using System.Text.Json.Nodes;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class DamageTests : IDisposable
{
    private static readonly JsonNode[] Rows =
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Vectors", "Damaged", "damaged.jsonl"))
            .Select(line => JsonNode.Parse(line)),
    ];

    private readonly App _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("bytea-hex", "bytea", "slice:2|hex_decode")]
    [InlineData("python-repr", "Python", "Remove the b")]
    [InlineData("base64-bcrypt", "base64", "base64_decode")]
    [InlineData("doubled-dollar", "doubled", "Replace each $$")]
    [InlineData("eaten-dollar-bcrypt", "shell", "single quotes")]
    [InlineData("escaped-slash", "JSON", @"Replace each \/")]
    [InlineData("bom", "byte order mark", "Remove")]
    [InlineData("upper-cased", "upper case", "cannot be repaired")]
    public void The_damage_and_its_repair_are_named(string id, string damage, string repair)
    {
        var row = Rows.Single(row => (string)row["id"] == id);

        var info = _app.Service.Inspect((string)row["hash"]);

        Assert.Equal((PasswordVerdict.Malformed, (string)row["format"]), (info.Verdict, info.Format));
        Assert.Contains(damage, info.Cause);
        Assert.Contains(repair, info.Cause);
        Assert.DoesNotContain("cut", info.Cause);
    }

    [Theory]
    [InlineData("Algorithm=Argon2id")]
    [InlineData("Algorithm=Bcrypt")]
    [InlineData("Algorithm=IdentityV3")]
    [InlineData("Pepper:Current=k1")]
    public void Any_format_is_diagnosed_and_none_is_repaired_silently(string setting)
    {
        _app.Reload($"Pepper:Keys:k1={App.Key1}", setting);
        var hash = _app.Service.Hash("password");
        var bytes = Encoding.ASCII.GetBytes(hash);
        string[] damaged =
        [
            "\uFEFF" + hash, " " + hash, $"b\"{hash}\"", $"'{hash}'", @"\x" + Convert.ToHexStringLower(bytes),
            "0x" + Convert.ToHexString(bytes), Convert.ToBase64String(bytes), hash.Replace("$", "$$"),
            hash.Replace("$", @"\$"), Uri.EscapeDataString(hash),
        ];

        Assert.All(damaged.Where(text => text != hash), text =>
        {
            var result = _app.Service.Verify(text, "password");
            Assert.Equal(PasswordVerdict.Malformed, result.Verdict);
            Assert.StartsWith("it was damaged: ", result.Cause);
        });
    }

    [Theory]
    [InlineData("$2y$10", "shell")]
    [InlineData("y0.coOgX/abc", "shell")]
    [InlineData("abash6/Ofma", "shell")]
    [InlineData("=19=65536,t=3,p=1/abc", "shell")]
    [InlineData("$ARGON2ID$V=19$M=64,T=2,P=1$AAAAAAAAAAA$AAAAAAAAAAA", "upper case")]
    [InlineData("aqaaaaiaayagaaaaeg", "lower case")]
    public void Damage_beyond_repair_is_named(string stored, string damage) =>
        Assert.Contains(damage, _app.Service.Inspect(stored).Cause);

    [Theory]
    [InlineData("5f4dcc3b5aa765d61d8327deb882cf99")]
    [InlineData("cGFzc3dvcmQ=")]
    [InlineData("b'password'")]
    [InlineData("PASSWORD")]
    [InlineData("$2a$06$GEMibtI7tNg/CQVmCybIs.hJ2B")]
    public void Other_strings_are_not_called_damaged(string stored) =>
        Assert.DoesNotContain("damaged", _app.Service.Inspect(stored).Cause);
}
