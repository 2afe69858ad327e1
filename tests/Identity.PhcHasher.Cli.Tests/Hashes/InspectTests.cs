using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.Cli.Tests.Identify;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Hashes;

public sealed class InspectTests
{
    private const string Salt = "9uMHgOaQWJvNiBEshxo8wQ";
    private const string Digest = "jkSwlshveg1HTTFcNRTjF9jdjtSsK4tfxK2cek8p4U4";
    private const string Hash = $"$argon2id$v=19$m=65536,t=3,p=1${Salt}${Digest}";

    [Fact]
    public async Task The_JSON_has_its_promised_shape()
    {
        var outcome = await Phc.Default.WithInput(Hash + "\n").RunAsync("inspect", "--json", "--cost", "t=4");

        const string Expected = """
            { "verdict": "weak", "reasons": ["weaker-parameters"], "cause": null, "format": "argon2",
              "wrappedFormat": null, "algorithm": "argon2id", "parameters": { "v": 19, "m": 65536, "t": 3, "p": 1 },
              "saltBytes": 16, "digestBytes": 32, "key": null }
            """;
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Expected), outcome.Expect(0).Json), outcome.Out);
    }

    [Fact]
    public async Task The_text_gives_verdict_and_parameters_but_no_salt_or_digest()
    {
        var outcome = (await Phc.Default.RunAsync("inspect", Hash)).Expect(0);

        Assert.Matches("(?s)Verdict +current\n.*Parameters +v=19,m=65536,t=3,p=1\n", outcome.Out);
        Assert.All([Salt, Digest], part => Assert.DoesNotContain(part, outcome.All));
    }

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(64)]
    [InlineData(70)]
    [InlineData(80)]
    public async Task A_hash_of_a_usual_column_width_is_said_to_be_cut_off(int width) =>
        Assert.Contains("cut off by a short column", (await Phc.Default.RunAsync("inspect", Hash[..width])).Out);

    [Theory]
    [InlineData("{noop}hunter2", "AllowPlaintext")]
    [InlineData("5f4dcc3b5aa765d61d8327deb882cf99", "bare digest")]
    [InlineData("=19=65536,t=3,p=1uMHgOaQWJvNiBEshxo8wQ", "single quotes")]
    [InlineData($" {Hash}", "white space")]
    [InlineData("hunter2", "no format")]
    public async Task An_unreadable_string_gets_its_likely_cause_and_is_not_repeated(string hash, string cause)
    {
        var outcome = (await Phc.Default.RunAsync("inspect", hash)).Expect(1);

        Assert.Contains(cause, outcome.Out);
        Assert.DoesNotContain(hash[^7..], outcome.All);
    }

    [Theory]
    [InlineData("$firescrypt$", "$")]
    [InlineData("$fbscrypt$", "sk=")]
    public async Task A_key_that_the_string_carries_is_never_shown(string mark, string beforeKey)
    {
        var hash = VectorRow.All.First(row => row.Hash.StartsWith(mark, StringComparison.Ordinal)).Hash;
        var key = hash.Split(beforeKey)[^1][..12];

        foreach (var text in new[] { hash, hash[..^5], hash.Replace("r=", "r=x"), hash.Replace(key, key + "!") })
        {
            Assert.DoesNotContain(key, (await Phc.Default.RunAsync("inspect", text)).All);
            Assert.DoesNotContain(key, (await Phc.Default.RunAsync("inspect", text, "--json")).All);
            Assert.DoesNotContain(key, (await Phc.Default.RunAsync("identify", text, "--list")).All);
        }
    }

    [Fact]
    public async Task A_wrapped_hash_that_shows_its_digest_gets_a_warning()
    {
        var golden = Path.Combine(Repository.Root, "tests", "Identity.PhcHasher.Tests", "Golden", "1.0.jsonl");
        var row = File.ReadLines(golden).Single(line => line.Contains("wrap1 of two home-made readings"));
        var hash = JsonElement.Parse(row).GetProperty("hash").GetString();
        var site = JsonElement.Parse(row).GetProperty("settings").EnumerateArray()
            .Select(setting => setting.GetString().Split('=', 2))
            .Aggregate(Phc.Default, (phc, setting) => phc.With(setting[0], setting[1]));

        Assert.Matches("Warning +it shows the old digest", (await site.RunAsync("inspect", hash)).Out);
        Assert.True((await site.RunAsync("inspect", hash, "--json")).Json.GetProperty("exposesDigest").GetBoolean());
    }

    [Fact]
    public async Task An_external_row_names_its_system_and_cannot_be_verified()
    {
        var outcome = (await Phc.Default.RunAsync("inspect", "$external$ldap", "--json")).Expect(0);

        Assert.Equal(("external", "ldap"), (outcome.Text("verdict"), outcome.Text("externalSystem")));
        (await Phc.Default.RunAsync("verify", "$external$ldap")).ExpectError("asks 'ldap' to check the password");
    }
}
