using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Upgrading;

public sealed class CacheAdviceTests
{
    [Theory]
    [InlineData("phc wrap --apply")]
    [InlineData("phc rotate --apply")]
    [InlineData("phc rotate --remove --apply")]
    [InlineData("phc wrap --apply --journal j && phc undo j --apply")]
    [InlineData("phc audit")]
    public async Task The_last_line_says_to_flush_caches_and_audit_again(string script)
    {
        using var scratch = new ScratchDirectory();
        using var table = new HashTable("sqlite").AddWeak(1);
        var tool = Phc.Cheap.WithKeys("k2", "k1").WithVariable("PATH", Child.PathWithTool)
            .WithVariable("PHC_CONNECTION", table.Database.SqliteFile);

        using var shell = Child.Start(tool, ["bash", "-c", $"exec 2>&1; {script}"], scratch.Root);

        var lastLine = (await shell.EndAsync()).Expect(0).Out.TrimEnd().Split('\n')[^1];
        Assert.Matches("caches users.*[Rr]estart.*flush.*audit", lastLine);
    }
}
