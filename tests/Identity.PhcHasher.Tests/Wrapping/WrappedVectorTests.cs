using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Wrapping;

public sealed class WrappedVectorTests
{
    public static TheoryData<string> Formats => Vector.ReadableFormats;

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_row_gives_the_same_match_once_wrapped_and_peppered(string format)
    {
        // No row is current under this policy, so each readable one is wrapped.
        var wrong = Vector.Of(format, [.. App.Peppered, "Argon2:Iterations=7", "Rehash:RequireExactMatch=true"])
            .Select(pair => Check(pair.Row, pair.App.Service));

        Assert.Empty(wrong.OfType<string>());
    }

    private static string Check(Vector row, PasswordHashService service)
    {
        var update = service.Wrap(row.Hash);
        if (update.Outcome != HashUpdateOutcome.Changed)
        {
            return row.Match || service.Inspect(row.Hash).IsReadable ? $"{row.Id} was left: {update.Reason}" : null;
        }

        var result = service.Verify(update.Hash, row.Password);
        return result.IsMatch != row.Match ? $"{row.Id} gives {result.Verdict} {result.Cause}"
            : service.PreviewWrap(row.Hash).Length != update.Length ? $"{row.Id} has another length than previewed"
            : service.Wrap(update.Hash).Outcome != HashUpdateOutcome.Unchanged ? $"{row.Id} was wrapped twice"
            : null;
    }
}
