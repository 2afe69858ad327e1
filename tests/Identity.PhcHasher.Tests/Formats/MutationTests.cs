using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class MutationTests
{
    // Tight, so that a mutated cost is refused instead of computed.
    private static readonly string[] Limits =
        ["Limits:MemoryWorkKiB=8192", "Limits:BcryptCost=8", "Limits:Iterations=20000", "Limits:Lanes=4"];

    public static TheoryData<string> Formats => Vector.ReadableFormats;

    [Theory]
    [MemberData(nameof(Formats))]
    public void No_cut_or_mutation_throws_or_lets_a_wrong_password_in(string format)
    {
        var random = new Random(4);
        var shapes = Vector.Of(format, [.. Limits, .. App.Peppered])
            .DistinctBy(pair => (pair.Row.Id[..pair.Row.Id.LastIndexOf('-')], pair.App));

        foreach (var (row, app) in shapes)
        {
            var service = app.Service;
            string[] forms =
                [row.Hash, service.RemovePepper(service.Wrap(row.Hash).Hash).Hash, service.RotatePepper(row.Hash).Hash];
            foreach (var form in forms.OfType<string>())
            {
                var cuts = Enumerable.Range(0, form == row.Hash ? form.Length : 0).Select(length => form[..length]);
                foreach (var damaged in cuts.Concat(Enumerable.Range(0, 40).Select(_ => random.Mutate(form))))
                {
                    Assert.False(service.Verify(damaged, "not the password").IsMatch, row.Id);
                    Assert.Equal(service.Inspect(damaged).IsReadable, service.Inspect(damaged).Cause is null);
                    Assert.Null(service.PreviewWrap(damaged).Hash);
                }
            }
        }
    }

    [Fact]
    public void No_cause_quotes_the_string()
    {
        var random = new Random(5);
        using var app = new App();

        foreach (var row in Vector.All.Where(row => row.Hash.Length > 24))
        {
            var damaged = random.Mutate(row.Hash);
            var cause = app.Service.Inspect(damaged).Cause ?? "";
            Assert.DoesNotContain(row.Hash[^16..^2], cause, StringComparison.Ordinal);
            Assert.DoesNotContain(cause, char.IsControl);
        }
    }
}
