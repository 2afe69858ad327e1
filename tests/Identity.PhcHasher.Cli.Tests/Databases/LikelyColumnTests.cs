using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Databases;

public sealed class LikelyColumnTests
{
    private const string Right = "may fit: --table members --id-column member_id --hash-column password";

    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task A_name_that_is_not_found_gets_the_likely_options_with_the_best_first(string provider)
    {
        using var database = new TestDatabase(provider);
        database.Execute("CREATE TABLE files (id int PRIMARY KEY, content_hash text)");
        database.Execute("""
            CREATE TABLE members (tenant int, member_id int PRIMARY KEY, password_reset_code text, password text)
            """);

        var noTable = await Phc.Cheap.RunAsync("audit", database);
        var noId = await Phc.Cheap.RunAsync("wrap", database, "--table", "members");
        var noHash = await Phc.Cheap.RunAsync("audit", database, "--table", "members", "--id-column", "member_id");

        Assert.All([noTable, noId, noHash], outcome => outcome.ExpectError(Right));
        Assert.Contains("--table files", noTable.Error);
        Assert.DoesNotContain("--table files", noHash.Error);
    }

    [Fact]
    public async Task Without_a_likely_column_nothing_is_suggested()
    {
        using var database = new TestDatabase("sqlite");
        database.Execute("CREATE TABLE orders (id int)");

        Assert.DoesNotContain("may fit", (await Phc.Cheap.RunAsync("audit", database)).ExpectError("no table").Error);
    }
}
