using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Settings;

public sealed class SecretWarningTests
{
    [Fact]
    public void A_secret_that_ends_in_a_line_break_is_named_once_and_not_quoted()
    {
        using var app = new App("Legacy:devise:Enabled=true", "Legacy:devise:Pepper=topsecret\n");
        Assert.NotNull(app.Service);

        app.Reload("Queue:MaxLength=5");

        var message = Assert.Single(app.Logged("SecretEndsInLineBreak")).Message;
        Assert.StartsWith("Legacy:devise:Pepper ends", message);
        Assert.DoesNotContain("topsecret", message);
    }
}
