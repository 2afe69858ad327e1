using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Tests.Formats;

public sealed class ApplicationFormatTests : IDisposable
{
    private readonly App _app = new(builder => builder.AddFormat<DemoAlgorithm>().AddFormat<DemoAlgorithm>());

    private DemoAlgorithm Demo => (DemoAlgorithm)_app.Services.GetRequiredService<IPasswordHashFormat>();

    public void Dispose() => _app.Dispose();

    [Fact]
    public void Limits_hold_before_its_code_hashes()
    {
        Demo.OnDerive = _ => Assert.Fail("It must not run.");

        Assert.Equal(PasswordVerdict.OverLimit, _app.Verdict(DemoAlgorithm.Stored(2_000_000_000), "password"));
        Assert.Equal(PasswordVerdict.OverLimit, _app.Verdict(DemoAlgorithm.Stored(1, memoryKiB: 1L << 40), "password"));
        Assert.Contains("too short", _app.Service.Verify("demo:1:0:00:", "password").Cause);
    }

    [Fact]
    public void It_is_inspected_like_a_built_in_one()
    {
        var info = _app.Service.Inspect(DemoAlgorithm.Stored(7));

        Assert.Equal(("demo", "demo", RehashReasons.OtherAlgorithm), (info.Format, info.Algorithm, info.RehashReasons));
        Assert.Equal([new("i", 7), new("m", 0)], info.Parameters);
    }

    [Fact]
    public void As_the_policy_it_replaces_only_its_weaker_hashes()
    {
        _app.Reload("Algorithm=demo");
        var hash = _app.Service.Hash("password");

        Assert.True(_app.Service.NeedsRehash(hash.Replace("demo:10:", "demo:9:")));
        Assert.False(_app.Service.NeedsRehash(hash.Replace("demo:10:", "demo:11:")));
    }

    [Fact]
    public void Its_exceptions_become_verdicts_without_their_text()
    {
        Demo.OnDerive = _ => throw new InvalidOperationException("topsecret");

        VerifyResult[] results =
            [_app.Service.Verify(DemoAlgorithm.Stored(1), "x"), _app.Service.Verify("demo:topsecret:0:00:00", "x")];

        Assert.All(
            results, result => Assert.Equal((PasswordVerdict.Malformed, "demo"), (result.Verdict, result.Format)));
        Assert.DoesNotContain(_app.Logs, log => log.Message.Contains("topsecret") || log.Exception is not null);
    }

    [Fact]
    public void Its_word_on_an_unproved_password_stops_the_rehash()
    {
        using var writer = new App(builder => builder.AddFormat<DemoAlgorithm>(), "Algorithm=demo");

        Assert.Equal(PasswordVerdict.Valid, _app.Verdict(writer.Service.Hash("password"), "password\0"));
    }

    [Fact]
    public void A_wrapped_hash_says_when_its_format_is_not_registered()
    {
        using var without = new App();

        var info = without.Service.Inspect(_app.Service.Wrap(DemoAlgorithm.Stored(1)).Hash);

        Assert.Equal(PasswordVerdict.Unsupported, info.Verdict);
        Assert.Contains("format demo", info.Cause);
    }
}
