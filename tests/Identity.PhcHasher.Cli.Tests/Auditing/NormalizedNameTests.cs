using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Auditing;

public sealed class NormalizedNameTests
{
    [Theory]
    [MemberData(nameof(HashTable.Providers), MemberType = typeof(HashTable))]
    public async Task Users_without_a_normalized_name_get_a_warning_and_the_same_exit_code(string provider)
    {
        using var table = new HashTable(provider, hash: "text, normalized_user_name varchar(50)");
        table.Execute("""
            INSERT INTO "AspNetUsers" ("Id", normalized_user_name) VALUES ('a', 'A'), ('b', NULL), ('c', '')
            """);

        var before = await Phc.Cheap.RunAsync("audit", table.Database, "--fail-above", "0");
        table.Execute("""UPDATE "AspNetUsers" SET normalized_user_name = "Id" """);
        var after = await Phc.Cheap.RunAsync("audit", table.Database);

        Assert.Contains("Warning: normalized_user_name is null or empty in 2 of", before.Expect(0).Error);
        Assert.DoesNotContain("normalized_user_name", after.Expect(0).All);
    }

    [Fact]
    public async Task An_account_that_may_not_read_the_names_still_gets_its_audit()
    {
        using var table = new HashTable("postgres", hash: "text, normalized_user_name text").AddWeak(1);
        table.Execute("""GRANT SELECT ("Id", "PasswordHash") ON "AspNetUsers" TO PUBLIC""");

        var outcome = await Phc.Cheap.RunAsync(
            "audit", "--json", "--provider", "postgres",
            "--connection", $"{table.Database.ConnectionString};Options=-c role=pg_read_all_stats");

        Assert.Equal(1, outcome.Expect(0).Number("rows"));
        Assert.Contains("normalized_user_name could not be checked", outcome.Error);
    }
}
