using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Options;

/// <summary>What is taken for granted about formats that have no settings.</summary>
public sealed class DefaultFormatsTests
{
    [Fact]
    public void Every_algorithm_is_read_back_at_its_own_cost() => Assert.All(HashAlgorithms.All, algorithm =>
    {
        using var app = App.AtRealCost($"Algorithm={algorithm}");
        var (settings, id) = (app.Service.Settings, new string('k', PepperKeySet.MaxIdLength));
        var (policy, keys) = (settings.DefaultPolicy, new PepperKeySet(id, [new(id, new byte[32])]));

        var text = policy.Decoy();
        var stored = StoredHashReader.Parse(text, settings.Formats);

        Assert.Same(FormatCatalog.Default, settings.Formats);
        Assert.Equal(policy.Format, stored.Format);
        Assert.Equal(policy.Template.CostFor(4096), stored.CostFor(4096));
        Assert.InRange(Sealer.Seal(text, keys, id, settings).Hash.Length, 1, ReadableSettings.AmpleLength);
    });

    [Fact]
    public void No_other_format_reads_a_string_with_a_usual_mark()
    {
        var others = FormatCatalogBuilder.ConfigureDefaults().Where(f => !UsualFormats.All.Contains(f.Definition));
        string[] usual =
        [
            .. Vector.All.Select(row => row.Hash).Where(UsualFormats.Mark)
                .Where(hash => FormatCatalog.Default.Parse(hash).Readings is not []),
        ];

        Assert.InRange(usual.Length, 100, int.MaxValue);
        Assert.All(others, format => Assert.Empty(usual.SelectMany(format.Read)));
    }
}
