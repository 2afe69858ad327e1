using Identity.PhcHasher.Adapter;
using Microsoft.Extensions.Time.Testing;

namespace Identity.PhcHasher.Tests.Logins;

public sealed class RecentRehashesTests
{
    [Fact]
    public void A_rehash_that_was_rolled_back_can_be_made_again_after_two_minutes()
    {
        var time = new FakeTimeProvider();
        var recent = new RecentRehashes(time);
        Assert.True(recent.TryClaim("user", "hash"));

        time.Advance(TimeSpan.FromSeconds(119));
        Assert.False(recent.TryClaim("user", "hash"));

        time.Advance(TimeSpan.FromSeconds(2));
        Assert.True(recent.TryClaim("user", "hash"));
    }
}
