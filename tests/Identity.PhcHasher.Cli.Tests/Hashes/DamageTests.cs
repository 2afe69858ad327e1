using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.Cli.Tests.Identify;

namespace Identity.PhcHasher.Cli.Tests.Hashes;

public sealed class DamageTests
{
    private static readonly string[] Commands = ["inspect", "verify", "identify"];

    [Theory]
    [InlineData("bytea-hex", "slice:2|hex_decode")]
    [InlineData("python-repr", "Python")]
    [InlineData("base64-bcrypt", "base64_decode")]
    [InlineData("doubled-dollar", "doubled")]
    [InlineData("eaten-dollar-bcrypt", "single quotes")]
    [InlineData("escaped-slash", "JSON")]
    [InlineData("bom", "byte order mark")]
    [InlineData("upper-cased", "upper case")]
    public async Task The_damage_is_named_and_nothing_else_is_blamed(string id, string damage)
    {
        var rows = VectorRow.Read(Path.Combine(VectorRow.Folder, "Damaged", "damaged.jsonl"));
        var hash = rows.Single(row => row.Id == id).Hash;
        foreach (var command in Commands)
        {
            var outcome = await Phc.Default.WithInput("x").RunAsync(command, hash);

            Assert.Contains(damage, outcome.Expect(command == "inspect" ? 1 : 2).All);
            Assert.DoesNotContain("cut off", outcome.All);
            Assert.DoesNotContain(hash[^12..], outcome.All);
        }
    }

    [Theory]
    [InlineData("$argon2id$v=19$m=65536,t=3,p=1$9uMHgOaQWJvNiBEshxo8wQ$jkSwlshveg1HTTFcNRTjF9jdjtSsK4tfxK2cek8p4U4")]
    [InlineData("$2y$10$If/8U/23EsO6ayCM2ybpu.3bwrDIzNJ.Iyl4tV71LFNmpwUo6CneO")]
    [InlineData("$P$BMMOt55ScKA9IFvTJVjHtj2ztt4wnj0")]
    [InlineData("$1$.t6oO.S8$sAi7wUNXF0340Yr3Fc0NG.")]
    [InlineData("$5$IMtYlBsFhsb2m/8x$AhI5I0bTljJX")]
    [InlineData("$pbkdf2-sha256$i=1000$EHWi5xL9uVYI2JxlDhNecQ$XMDpXnF1s5F2RJ6")]
    [InlineData("pbkdf2_sha256$260000$7d5xsRkByVmkroegEb3XfU$kfK1ihehx7kFL3/C")]
    [InlineData("pbkdf2:sha256:260000$O0UQNXgLe4fZ04xh$c2871b9da9ecfa50bb880")]
    [InlineData("{bcrypt}$2a$10$hHcfB8UdjTHUoqu5dyIQ0.heR5IpcdZSSO.cU2m4uTiLi")]
    public async Task What_a_shell_leaves_of_a_hash_in_double_quotes_gets_advice_on_quoting(string hash)
    {
        using var shell = Child.Start(Phc.Default, ["bash", "-c", $"printf %s \"{hash}\""]);
        var expanded = (await shell.EndAsync()).Expect(0).Out;

        foreach (var command in Commands)
        {
            Assert.Contains("single quotes", (await Phc.Default.RunAsync(command, expanded)).All);
        }
    }

    [Theory]
    [InlineData("/6ph5Mm5Pz8GgiULbPgzG37mj9g=", "/6ph5Mm5Pz8GgiULbPgzG37mj9g=")]
    [InlineData("-", ".t6oO.S8")]
    public async Task Base64_and_standard_input_get_no_advice_on_quoting(string argument, string input) =>
        Assert.DoesNotContain(
            "quotes", (await Phc.Default.WithInput(input).RunAsync("inspect", argument)).Expect(1).All);

    [Fact]
    public async Task A_whole_bcrypt_hash_with_a_wrong_character_is_not_said_to_be_cut_off()
    {
        const string Hash = "$2y$10$If/8U/23EsO6ayCM2ybpu.3bwrDIzNJ!Iyl4tV71LFNmpwUo6CneO";

        Assert.DoesNotContain("cut off", (await Phc.Default.RunAsync("inspect", Hash)).Expect(1).All);
    }
}
