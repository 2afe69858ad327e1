using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Identify;

public sealed class IdentifyTests
{
    private const string Md5OfHunter2 = "2ab96390c7dbe3439de74d0c9b0b1767";

    private static readonly Phc Bcrypt = Phc.Cheap.With("Algorithm", "Bcrypt").With("Bcrypt:Cost", "4");

    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "identify.md"));

    [Fact]
    public async Task The_page_shows_what_its_example_prints()
    {
        var blocks = Regex.Match(Page, "```sh\n(.*?)\n```\n\n```text\n(.*?)```", RegexOptions.Singleline).Groups;

        Assert.Equal(blocks[2].Value, (await RunInShellAsync(blocks[1].Value, Phc.Default)).Expect(0).Out);
    }

    [Fact]
    public async Task The_page_names_every_option_and_JSON_key()
    {
        var keys = (await new Account(Md5OfHunter2, "hunter2").RunAsync("--json")).Json.EnumerateObject();
        var options = CommandList.Create().Single(command => command.Name == "identify").Options;

        Assert.All(
            keys.Select(key => key.Name).Concat(options.Select(option => option.Name)),
            name => Assert.Contains($"`{name}", Page));
    }

    [Fact]
    public async Task The_examples_in_the_help_run()
    {
        var examples = (await Phc.Default.RunAsync("identify", "--help")).Out.Split("Examples:\n")[1];
        var settings = Phc.Default.WithVariable("HASH", Md5("hunter2NaCl")).WithVariable("SALT", "NaCl")
            .WithVariable("PASSWORD", "hunter2");

        var outcome = await RunInShellAsync(examples, settings);

        Assert.Matches("(?s)forms-auth.*\nmatch: nopcommerce", outcome.Expect(0).Out);
    }

    [Theory]
    [InlineData("", Md5OfHunter2)]
    [InlineData("hunter2", Md5OfHunter2, "--list")]
    [InlineData(Md5OfHunter2 + "\n", "-")]
    public async Task Without_a_password_it_lists_the_candidates(string input, params string[] args)
    {
        var outcome = await Phc.Default.WithInput(input).RunAsync(["identify", .. args]);

        Assert.Matches(@"(?s)^It could be.*\nforms-auth +HASH\n.*home-made +\{digest:hex\}\n", outcome.Expect(0).Out);
    }

    [Fact]
    public async Task Hash_and_password_can_both_come_from_standard_input() => Assert.StartsWith(
        "match: forms-auth\n",
        (await Phc.Default.WithInput($"{Md5OfHunter2}\nhunter2\n").RunAsync("identify", "-")).Expect(0).Out);

    [Fact]
    public async Task No_match_exits_with_1_and_names_the_formats_that_need_a_pepper()
    {
        var outcome = await new Account(Bcrypt.Application().Hash("hunter2" + "pepper"), "hunter2").RunAsync();

        Assert.Matches(@"(?s)^no match.*\nmeteor .*\ndevise +HASH +--pepper\n", outcome.Expect(1).Out);
        Assert.DoesNotContain("hunter2", outcome.All);
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("", "--list")]
    public async Task Finding_nothing_says_what_is_not_searched_and_what_to_do(string password, params string[] args)
    {
        var outcome = await new Account("?k??7", password).RunAsync(args);

        Assert.Matches("encrypted passwords.*with loss.*Argon2 without its param.*reset", outcome.Expect(1).Out);
    }

    [Fact]
    public async Task The_variable_that_is_printed_takes_the_pepper()
    {
        var hash = Md5("Tr0ub4dor&3" + "hunter2");
        var text = (await Phc.Default.WithInput("hunter2").RunAsync("identify", hash, "--pepper", "Tr0ub4dor&3")).Out;
        using var scratch = new ScratchDirectory();
        var file = scratch.Write("found.json", Regex.Match(text, @"(?ms)^\{.*^\}").Value);

        var outcome = await Phc.Default.WithVariable(Regex.Match(text, @"PhcPasswordHasher__\w+").Value, "Tr0ub4dor&3")
            .WithInput("hunter2").RunAsync("verify", hash, "--config", file);

        outcome.Expect(0);
        Assert.DoesNotContain("Tr0ub4dor", text);
    }

    [Theory]
    [InlineData("hunter2", "only ASCII", true)]
    [InlineData("hünter2", "only ASCII", false)]
    [InlineData("hünter2", "normalized Unicode", true)]
    [InlineData("hu\u0308nter2", "normalized", false)]
    [InlineData("hunter2", "trimmed spaces, or escaped", true)]
    [InlineData(" hunter'2", "trimmed", false)]
    [InlineData("It's-me1", "HTML", true)]
    [InlineData("It's-me1", "quotes", false)]
    [InlineData("Tom&Jerry1", "HTML", false)]
    [InlineData("Tom&Jerry1", "escaped quotes", true)]
    [InlineData("hunter2", "letter case", true)]
    [InlineData("Hunter2", "letter case", false)]
    public async Task It_says_what_the_password_cannot_show(string password, string note, bool isSaid) =>
        Assert.Equal(isSaid, (await new Account(Md5(password), password).ProveAsync()).Out.Contains(note));

    [Theory]
    [InlineData("Grüße12", "grüße12", true)]
    [InlineData("Grüße12", "GRüßE12", false)]
    [InlineData("Hunter2", "HUNTER2", true)]
    [InlineData("Ärger12X", "Ärger12x", false)]
    public async Task A_change_of_case_is_shown_only_for_the_letters_that_the_password_has(
        string password, string hashed, bool warns) =>
        Assert.Equal(warns, (await new Account(Md5(hashed), password).ProveAsync()).Out.Contains("letter case"));

    [Fact]
    public async Task The_name_spring_is_explained_where_nothing_points_to_Spring()
    {
        var salt = "sixteen bytes..."u8.ToArray();
        var key = Rfc2898DeriveBytes.Pbkdf2("hunter2", salt, 1000, HashAlgorithmName.SHA1, 20);

        var outcome = await new Account(Convert.ToBase64String([.. salt, .. key]), "hunter2")
            .ProveAsync("--iterations", "1000");

        Assert.Equal("spring", outcome.Text("format"));
        Assert.Contains("base64(salt + PBKDF2), which many .NET applications write", outcome.Out);
    }

    [Fact]
    public async Task Changes_to_the_password_are_combined_and_none_is_added_needlessly()
    {
        var hash = Convert.ToHexString(MD5.HashData(Encoding.Latin1.GetBytes(@"l\'été")));

        var outcome = await new Account(hash, " l'été ").ProveAsync();

        Assert.Matches("(?s)forms-auth.*\"trim,addslashes\".*\"iso-8859-1\".*euro sign", outcome.Out);
    }

    [Fact]
    public async Task The_applications_own_settings_and_keys_are_tried_first()
    {
        var site = Bcrypt.WithKeys("k1").With("Legacy:devise:Enabled", "true").With("Legacy:devise:Pepper", "salty");
        var hash = site.Application().Hash("hunter2" + "salty");

        var outcome = await new Account(hash, "hunter2") { Tool = site }.RunAsync();

        Assert.StartsWith("match: devise\n\nNo setting needs to change.", outcome.Expect(0).Out);
        (await new Account(hash, "hunter2").RunAsync()).ExpectError("pepper key 'k1'");
    }

    [Fact]
    public async Task A_look_alike_is_found_inside_a_wrapped_row_with_a_pepper()
    {
        var site = Phc.Cheap.WithKeys("k1");
        var hash = site.Application().Wrap(Bcrypt.Application().Hash("hunter2" + "salty")).Hash;

        var outcome = await new Account(hash, "hunter2", Pepper: "salty") { Tool = site }.RunAsync("--json");

        Assert.Equal("devise", outcome.Expect(0).Text("format"));
    }

    [Fact]
    public async Task It_respects_the_sections_that_the_application_has()
    {
        var site = Phc.Default.With("Legacy:oldsite:Function", "sha1").With("AllowedFormats:0", "bcrypt")
            .With("Legacy:forms_auth:Enabled", "false");

        var homeMade = await new Account(Md5(Md5("hunter2")), "hunter2") { Tool = site }.RunAsync();
        var builtIn = await new Account(Md5OfHunter2, "hunter2") { Tool = site }.RunAsync();

        Assert.Contains("add oldsite2 to AllowedFormats", homeMade.Expect(0).Out);
        Assert.Contains("already has Legacy:forms-auth", builtIn.Expect(0).Out);
    }

    [Fact]
    public async Task Candidates_over_the_limits_are_left_out_and_mentioned()
    {
        var key = Rfc2898DeriveBytes.Pbkdf2("hunter2", "N!"u8.ToArray(), 1000, HashAlgorithmName.SHA1, 18);
        var account = new Account(Convert.ToBase64String(key), "hunter2", "N!");

        var outcome = await (account with { Tool = Phc.Cheap.With("Limits:Iterations", "999") }).RunAsync();

        Assert.Contains("Limits:Iterations", outcome.Expect(1).Out);
        await account.ProveAsync();
    }

    [Fact]
    public async Task In_invariant_mode_the_other_candidates_are_still_tried()
    {
        var settings = Phc.Cheap.With("Limits:Iterations", "2000").With("Limits:MemoryKiB", "64")
            .WithVariable("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1");

        var outcome = await RunInShellAsync(
            $"echo hunter2 | phc identify {Md5OfHunter2}; echo wröng | phc identify {Md5OfHunter2}", settings);

        Assert.Matches("(?s)^match: forms-auth.*\nno match.*invariant", outcome.Expect(1).Out);
    }

    [Fact]
    public async Task A_password_in_clear_text_gets_the_mapping_that_hashes_it()
    {
        var outcome = await new Account("hunter2", "hunter2").RunAsync();

        Assert.Contains("--map 'plaintext=[hash]'", outcome.Expect(0).Out);
        Assert.DoesNotContain("hunter2", outcome.All);
    }

    [Theory]
    [InlineData("", "no password is set")]
    [InlineData("$external$ldap", "asks 'ldap'")]
    [InlineData("$2a$31$GEMibtI7tNg/CQVmCybIs.hJ2B5qz0bPUv/Wz9Y7bNgLA/u6xr0Me", "Limits:BcryptCost")]
    [InlineData("$2a$06$GEMibtI7tNg/CQVmCybIs.hJ2B5", "cannot be identified")]
    [InlineData("$firebase-scrypt$bW1i$bW1i", "firebase (SignerKey)")]
    [InlineData(Md5OfHunter2, "whole number", "--iterations", "1.5")]
    public async Task What_cannot_be_tried_exits_with_2(string hash, string error, params string[] args) =>
        (await new Account(hash, "hunter2").RunAsync(args)).ExpectError(error);

    [Fact]
    public async Task Ctrl_C_stops_it()
    {
        var account = new Account(Md5OfHunter2, "wrong") { Tool = Phc.Default with { Cancellation = new(true) } };

        (await account.RunAsync()).ExpectError("Stopped");
    }

    private static string Md5(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));

    private static async Task<Outcome> RunInShellAsync(string script, Phc settings)
    {
        using var scratch = new ScratchDirectory();
        using var shell = Child.Start(
            settings.WithVariable("PATH", Child.PathWithTool), ["bash", "-ec", script], scratch.Root);
        return await shell.EndAsync();
    }
}
