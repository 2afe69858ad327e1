using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;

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
    [InlineData($" {Hash}", "starts with a space")]
    [InlineData("hunter2", "no format")]
    public async Task An_unreadable_string_gets_its_likely_cause_and_is_not_repeated(string hash, string cause)
    {
        var outcome = (await Phc.Default.RunAsync("inspect", hash)).Expect(1);

        Assert.Contains(cause, outcome.Out);
        Assert.DoesNotContain(hash[^7..], outcome.All);
    }
}
