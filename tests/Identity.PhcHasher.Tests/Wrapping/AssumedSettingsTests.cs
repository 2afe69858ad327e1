using Identity.PhcHasher.Tests.Support;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Tests.Wrapping;

public sealed class AssumedSettingsTests
{
    public static TheoryData<string> FormatsWithSettings =>
        [.. Vector.All.Where(row => row.Secrets?.Count > 0).Select(row => row.Format).Distinct()];

    [Theory]
    [MemberData(nameof(FormatsWithSettings))]
    public void A_setting_that_cannot_be_corrected_after_wrapping_is_named_before(string format)
    {
        var rows = Vector.All.Where(row => row.Format == format && row.Match && row.Secrets?.Count > 0)
            .DistinctBy(row => string.Join(' ', row.Secrets.Keys));
        foreach (var row in rows)
        {
            using var right = new App(row.Settings);
            foreach (var key in row.Secrets.Keys.Select(name => $"Legacy:{format}:{name}"))
            {
                string[] others = [.. row.Settings.Where(setting => setting.Split('=')[0] != key)];
                foreach (var wrong in (string[][])[others, [.. others, key + "=1"], [.. others, key + "=AQ=="]])
                {
                    if (TryWrap(row.Hash, wrong) is ({ } wrapped, var assumed)
                        && !right.Service.Verify(wrapped, row.Password).IsMatch)
                    {
                        Assert.Contains(key, assumed, StringComparer.OrdinalIgnoreCase);
                    }
                }
            }
        }
    }

    [Theory]
    [InlineData("spring", "{pbkdf2}", "Pepper HashAlgorithm Iterations SaltLength Encoding")]
    [InlineData("credentials", "workUnits", "WorkKey")]
    [InlineData("node-pbkdf2-buffer", "AAAA", "Digest")]
    [InlineData("firebase", "$", "Rounds MemCost")]
    [InlineData("spring", "{bcrypt}", "")]
    [InlineData("credentials", "iterations", "")]
    [InlineData("argon2", "$", "")]
    [InlineData("dropbox", "", "")]
    public void Only_what_the_string_leaves_open_is_named(string format, string part, string settings)
    {
        var row = Vector.All.First(row => row.Format == format && row.Match && row.Hash.Contains(part));
        using var app = new App([.. row.Settings, "Rehash:RequireExactMatch=true"]);

        Assert.Equal(
            settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => $"Legacy:{format}:{name}"),
            app.Service.Inspect(row.Hash).AssumedSettings);
        Assert.Empty(app.Service.Inspect(app.Service.Wrap(row.Hash).Hash).AssumedSettings);
    }

    [Fact]
    public void Membership_assumes_its_algorithm_only_when_the_setting_leaves_one_out()
    {
        var hash = Vector.Named("membership-sha256-001").Hash;
        using var app = new App();
        Assert.Empty(app.Service.Inspect(hash).AssumedSettings);

        app.Reload("Legacy:aspnet-membership:HashAlgorithm=HMACSHA256");

        Assert.Equal(["Legacy:aspnet-membership:HashAlgorithm"], app.Service.Inspect(hash).AssumedSettings);
    }

    [Fact]
    public void The_manual_lists_every_assumed_setting()
    {
        var table = File.ReadAllLines(Path.Combine(Repository.Root, "docs", "pepper-and-wrapping.md"));
        var keys = Vector.All.Select(row => row.Format).Distinct().SelectMany(format => Vector.Of(format))
            .SelectMany(pair => pair.App.Service.Inspect(pair.Row.Hash).AssumedSettings)
            .Distinct()
            .Select(key => key.Split(':'))
            .ToList();

        Assert.NotEmpty(keys);
        Assert.All(keys, key => Assert.Contains(table, line =>
            line.StartsWith('|')
            && line.Contains($"`{key[1]}`")
            && line.Contains(key[2] == "Quirks" ? "quirk" : key[2])));
    }

    private static (string Wrapped, IReadOnlyList<string> Assumed) TryWrap(string hash, string[] settings)
    {
        using var app = new App(settings);
        try
        {
            return (app.Service.Wrap(hash).Hash, app.Service.Inspect(hash).AssumedSettings);
        }
        catch (Microsoft.Extensions.Options.OptionsValidationException)
        {
            // These settings stop start-up, so they cannot wrap anything.
            return default;
        }
    }
}
