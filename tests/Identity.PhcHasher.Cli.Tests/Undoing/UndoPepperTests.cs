using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Undoing;

/// <summary>A rotation comes between the run and its undo.</summary>
public sealed class UndoPepperTests : IDisposable
{
    private static readonly Phc First = Phc.Cheap.WithKeys("k1");
    private static readonly Phc Second = Phc.Cheap.WithKeys("k2", "k1");
    private static readonly Phc Leaving = Second.With("Pepper:Current", "");

    private readonly ScratchDirectory _scratch = new();

    private string Journal => _scratch.PathOf("run.journal");

    [Theory]
    [InlineData("sqlite", "text")]
    [InlineData("postgres", "char(250)")]
    [InlineData("mysql", "binary(250)")]
    [InlineData("sqlserver", "nchar(250)")]
    public async Task A_wrap_is_taken_back_after_the_pepper_is_removed_and_a_new_password_wins(
        string provider, string type)
    {
        using var table = new HashTable(provider, hash: type).AddWeak(3);
        var before = table.Read();
        await ApplyAsync(First, "wrap", table, "--journal", Journal);
        var newPassword = First.Application().Hash("new");
        table.Execute($"""UPDATE "AspNetUsers" SET "PasswordHash" = '{newPassword}' WHERE "Id" = 'u0'""");
        await ApplyAsync(Leaving, "rotate", table, "--remove");

        var undo = await ApplyAsync(Leaving.With("Algorithm", "IdentityV3"), "undo", table, Journal);

        Assert.Equal((2, 1), (undo.Number("changed"), undo.Number("changedMeanwhile")));
        Assert.Equal(before[1..], table.Read()[1..]);
        Assert.True(Phc.Cheap.Application().Verify(table["u0"], "new").IsMatch);
        Assert.DoesNotContain(table.Read("ConcurrencyStamp"), row => row.Value == "old");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_wrap_is_taken_back_after_a_new_or_a_first_key(bool hadPepper)
    {
        using var table = new HashTable("sqlite").AddWeak(1);
        var before = table.Read();
        await ApplyAsync(hadPepper ? First : Phc.Cheap, "wrap", table, "--journal", Journal);
        await ApplyAsync(Second, "rotate", table);

        await ApplyAsync(Second, "undo", table, Journal);

        Assert.Equal(before, table.Read());
    }

    [Fact]
    public async Task A_rotation_is_taken_back_once_even_where_a_pepper_is_required()
    {
        using var table = new HashTable("sqlite").Add(("a", First.Application().Hash("a")));
        var before = table.Read();
        var third = Phc.Cheap.WithKeys("k3", "k2", "k1").With("Pepper:Required", "true");
        await ApplyAsync(Second, "rotate", table, "--journal", Journal);
        await ApplyAsync(third, "rotate", table);

        Assert.Equal(1, (await ApplyAsync(third, "undo", table, Journal)).Number("changed"));
        Assert.Equal(1, (await ApplyAsync(third, "undo", table, Journal)).Number("unchanged"));
        Assert.Equal(before, table.Read());
    }

    [Theory]
    [InlineData("k1", "k2")]
    [InlineData("k2", "k1")]
    public async Task A_row_that_cannot_be_compared_without_a_key_is_refused(string known, string missing)
    {
        using var table = new HashTable("sqlite").AddWeak(1);
        await ApplyAsync(First, "wrap", table, "--journal", Journal);
        await ApplyAsync(Second, "rotate", table);
        var rotated = table.Read();

        var undo = await Phc.Cheap.WithKeys(known).RunAsync("undo", table.Database, Journal, "--apply");

        Assert.Contains($"pepper key '{missing}'", undo.Expect(1).Out);
        Assert.Equal(rotated, table.Read());
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task<Outcome> ApplyAsync(Phc tool, string command, HashTable table, params string[] args) =>
        (await tool.RunAsync(command, table.Database, [.. args, "--apply", "--json"])).Expect(0);
}
