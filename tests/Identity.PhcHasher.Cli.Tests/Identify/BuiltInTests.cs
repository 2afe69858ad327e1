using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Identify.BuiltIn;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Cli.Tests.Identify;

public sealed class BuiltInTests
{
    public static TheoryData<string> Formats => [.. VectorRow.All.Select(row => row.Format).Distinct()];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task The_printed_configuration_verifies_a_row_of_each_kind(string format)
    {
        // No search can find a WorkKey. It comes from --config.
        var rows = VectorRow.All.Where(row => row.Format == format && row.Secrets?.ContainsKey("workKey") != true);
        foreach (var row in VectorRow.Sample(rows))
        {
            var outcome = await row.Account.ProveAsync();

            Assert.Contains(outcome.Text("format"), KnownFormats.All.Select(known => known.Name));
        }
    }

    [Theory]
    [InlineData("aspnet-membership", @"(?<hash>.*)\|1\|(?<salt>.*)")]
    [InlineData("membership-encrypted", @"(?<hash>.*)\|2\|(?<salt>.*)")]
    [InlineData("umbraco", "(?<salt>.{24})(?<hash>.*)")]
    [InlineData("firebase", @"\$firebase-scrypt\$(?<salt>.*)\$(?<hash>.*)")]
    [InlineData("better-auth lucia", "(?<salt>[^:]*):(?<hash>[^:]*)")]
    [InlineData(
        "orchard nopcommerce servicestack sqlserver-hashbytes simplecrypto hmac-salt-key passport-local-mongoose "
        + "magento joomla vbulletin mybb symfony-digest authlogic sorcery ruby-scrypt restful-authentication discourse "
        + "grafana gitea",
        "(?<hash>[^:{]*):(?<salt>.+)")]
    public async Task A_salt_column_is_joined_as_the_printed_mapping_says(string formats, string columns)
    {
        foreach (var format in formats.Split(' '))
        {
            var pattern = new Regex($"^{columns}$");
            var row = VectorRow.Sample(VectorRow.All.Where(row => row.Format == format && pattern.IsMatch(row.Hash)))
                .First();
            var parts = pattern.Match(row.Hash).Groups;

            var account = row.Account with { Hash = parts["hash"].Value, Salt = parts["salt"].Value };
            var outcome = await account.ProveAsync();

            Assert.NotNull(outcome.Text("storedAs"));
            Assert.Matches($"\"format\": \"{format}\"|also matches as .*{format}", outcome.Out);
        }
    }

    [Fact]
    public async Task The_third_column_of_Gitea_is_guessed()
    {
        var salt = "sixteen bytes..."u8.ToArray();
        var hash = Rfc2898DeriveBytes.Pbkdf2("hunter2", salt, 10_000, HashAlgorithmName.SHA256, 50);

        var outcome = await new Account(Convert.ToHexString(hash), "hunter2", Convert.ToHexString(salt)).ProveAsync();

        Assert.Equal("HASH:SALT:pbkdf2", outcome.Text("storedAs"));
    }

    [Fact]
    public void Every_built_in_format_is_tried() => Assert.Equal(
        Accepted(options => options.AllowedFormats.Add("none")).Order(),
        KnownFormats.All.Select(format => format.Name).Distinct().Order());

    [Fact]
    public void Every_setting_and_quirk_is_tried() => Assert.All(KnownFormats.All.GroupBy(f => f.Name), rows =>
    {
        // Of credentials' settings, the first cannot be found from one hash and the others do not change it.
        string[] tried =
        [
            "WorkKey", "Work", "DaysPerYear", "Enabled", "Quirks",
            Variations.EncodingSetting, Variations.TransformSetting,

            // Without this setting, the library tries every algorithm itself.
            rows.Key == "aspnet-membership" ? "HashAlgorithm" : "",
            .. rows.SelectMany(row => row.Choices).Select(choice => choice.Setting),
            .. rows.Where(row => row.Pepper != PepperUse.None).Select(row => row.PepperSetting),
            .. rows.Where(row => row.TakesCount).Select(_ => KnownFormat.CountSetting),
        ];

        Assert.Empty(
            Accepted(options => options.Legacy[rows.Key] = new() { Settings = { ["None"] = "" } }).Except(tried));
        Assert.Equal(
            Accepted(options => options.Legacy[rows.Key] = new() { Quirks = { "none" } }).Order(),
            rows.SelectMany(row => row.Quirks).Order());
    });

    /// <summary>The names that the library offers in place of one that it refuses.</summary>
    private static string[] Accepted(Action<PhcPasswordHasherOptions> mistake)
    {
        var options = new PhcPasswordHasherOptions();
        mistake(options);
        var error = Assert.Throws<OptionsValidationException>(() => new PasswordHashService(options));
        return Regex.Match(error.Failures.First(), @"(?:any|one) of: ([^.]*)\.").Groups[1].Value
            .Split(", ", StringSplitOptions.RemoveEmptyEntries);
    }
}
