using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Processes;

public sealed class FullStreamTests
{
    [Theory]
    [InlineData("phc audit 2>/dev/full")]
    [InlineData("phc wrap --apply --connection \"$DB\" 2>/dev/full")]
    [InlineData("phc keygen >/dev/full")]
    [InlineData("phc keygen >/dev/full 2>&1")]
    public async Task Output_that_cannot_be_written_ends_the_run_with_exit_code_2(string line)
    {
        using var table = new HashTable("sqlite").AddWeak(1);
        using var shell = Child.Start(
            Phc.Cheap.WithVariable("PATH", Child.PathWithTool).WithVariable("DB", table.Database.SqliteFile),
            ["bash", "-c", line]);

        (await shell.EndAsync()).Expect(2);

        Assert.Equal(HashTable.Weak("u0"), table["u0"]);
    }
}
