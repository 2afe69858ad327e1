using Xunit;

namespace Identity.PhcHasher.TestSupport;

public static class Prerequisite
{
    /// <summary>Skips the test when something it needs is absent. In CI that is a failure.</summary>
    public static void Require(bool present, string reason)
    {
        if (present)
        {
            return;
        }

        Assert.False(Environment.GetEnvironmentVariable("PHC_TEST_REQUIRE_ALL") == "1", reason);
        Assert.Skip(reason);
    }
}
