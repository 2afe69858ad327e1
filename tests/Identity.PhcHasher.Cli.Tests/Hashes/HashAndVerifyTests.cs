using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Hashes;

public sealed class HashAndVerifyTests
{
    [Fact]
    public async Task The_default_hash_is_the_librarys_and_nothing_else_is_printed()
    {
        var outcome = await Phc.Default.WithInput("pässword\n").RunAsync("hash");

        Assert.Matches(@"^\$argon2id\$v=19\$m=65536,t=3,p=1\$[^$]{22}\$[^$]{43}\n\z", outcome.Expect(0).All);
        Assert.Equal(PasswordVerdict.Valid, new PasswordHashService().Verify(outcome.Out.Trim(), "pässword").Verdict);
    }

    [Theory]
    [InlineData("a", "a")]
    [InlineData("a\n", "a")]
    [InlineData("a\r\n", "a")]
    [InlineData("a\n\n", "a\n")]
    [InlineData("a\r", "a\r")]
    [InlineData(" a\nb \n", " a\nb ")]
    [InlineData("\n", "")]
    public async Task The_password_is_the_input_less_one_line_end(string input, string password)
    {
        var tool = Phc.Cheap.WithInput(input);

        var hash = (await tool.RunAsync("hash", "--json")).Expect(0).Text("hash");

        Assert.True(tool.Application().Verify(hash, password).IsMatch);
        (await tool.RunAsync("verify", HashTable.Weak(password))).Expect(0);
        (await tool.WithInput($"{hash}\r\n{input}").RunAsync("verify", "-")).Expect(0);
    }

    [Theory]
    [InlineData("--cost m=32,t=2,p=2", "$argon2id$v=19$m=32,t=2,p=2$")]
    [InlineData("--algorithm argon2i --cost t=4", "$argon2i$v=19$m=16,t=4,p=1$")]
    [InlineData("--algorithm Scrypt --cost ln=4,r=2,p=3", "$scrypt$ln=4,r=2,p=3$")]
    [InlineData("--algorithm Bcrypt --cost 5", "$2b$05$")]
    [InlineData("--algorithm pbkdf2-sha512 --cost i=3", "$pbkdf2-sha512$i=3")]
    [InlineData("--preset owaspargon2id7mib", "$argon2id$v=19$m=7168,t=5,p=1$")]
    [InlineData("--preset OwaspArgon2id7MiB --cost t=6", "$argon2id$v=19$m=7168,t=6,p=1$")]
    public async Task Options_change_the_policy(string options, string prefix) =>
        Assert.StartsWith(prefix, (await Phc.Cheap.WithInput("a").RunAsync(["hash", .. options.Split(' ')])).Out);

    [Theory]
    [InlineData("Bcrypt", 73, "phc: Passwords must be at most 72 bytes long.\n")]
    [InlineData("Argon2id", 4097, "phc: Passwords must be at most 4096 bytes long.\n")]
    [InlineData("Argon2id", 4_000_000, "far too long")]
    public async Task A_password_that_cannot_be_stored_is_refused(string algorithm, int length, string expected) =>
        (await Phc.Cheap.WithInput(new('a', length)).RunAsync("hash", "--algorithm", algorithm)).ExpectError(expected);

    [Theory]
    [InlineData(
        "{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=", "password", 0, "valid-needs-rehash", "match, and due for a rehash\n")]
    [InlineData("{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=", "Password", 1, "wrong-password", "no match\n")]
    [InlineData("", "", 1, "no-password", "no match: no password is set\n")]
    [InlineData("password", "password", 2, "unrecognized", "")]
    [InlineData("$2b$10$short", "password", 2, "malformed", "")]
    [InlineData("$2b$31$......................UaUp2CqHXn14N7RprrzoDsNv91ahi36", "password", 2, "over-limit", "")]
    public async Task Verify_tells_a_wrong_password_from_a_hash_that_cannot_be_checked(
        string hash, string password, int exitCode, string verdict, string text)
    {
        var tool = Phc.Cheap.WithInput(password);

        Assert.Equal(text, (await tool.RunAsync("verify", hash)).Expect(exitCode).Out);
        var json = (await tool.RunAsync("verify", hash, "--json")).Expect(exitCode);
        Assert.Equal((exitCode == 0, verdict), (json.Json.GetProperty("match").GetBoolean(), json.Text("verdict")));
    }

    [Fact]
    public async Task A_piped_hash_without_a_password_is_not_checked_against_an_empty_one()
    {
        (await Phc.Cheap.WithInput(HashTable.Weak("") + "\n").RunAsync("verify", "-")).ExpectError("no terminal");
        (await Phc.Cheap.RunAsync("verify", "-")).ExpectError("no hash on standard input");
    }

    [Fact]
    public async Task A_new_key_peppers_a_hash_that_needs_it()
    {
        var key = (await Phc.Default.RunAsync("keygen")).Expect(0).Out.Trim();
        var peppered = Phc.Cheap.With("Pepper:Current", "k1").With("Pepper:Keys:k1", key).WithInput("a");

        var hash = (await peppered.RunAsync("hash")).Out.Trim();

        Assert.Equal(32, Convert.FromBase64String(key).Length);
        Assert.NotEqual(key, (await Phc.Default.RunAsync("keygen", "--json")).Text("key"));
        Assert.Equal("match\n", (await peppered.RunAsync("verify", hash)).Expect(0).Out);
        (await Phc.Cheap.WithInput("a").RunAsync("verify", hash)).ExpectError("pepper key 'k1'");
    }
}
