namespace Identity.PhcHasher.Web.Tests.SignIn;

public sealed class LostRehashTests
{
    [Theory]
    [InlineData("postgres", """ALTER TABLE "AspNetUsers" ALTER "PasswordHash" TYPE varchar(60)""", "DbUpdateException")]
    [InlineData("sqlite", """
        CREATE TRIGGER narrow BEFORE UPDATE ON AspNetUsers WHEN length(NEW.PasswordHash) > 60
        BEGIN SELECT RAISE(ABORT, 'too long: ' || NEW.PasswordHash); END
        """, "DbUpdateException")]
    [InlineData("postgres", """
        CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN NEW."PasswordHash" := left(NEW."PasswordHash", 60); RETURN NEW; END';
        CREATE TRIGGER cut BEFORE UPDATE ON "AspNetUsers" FOR EACH ROW EXECUTE FUNCTION cut()
        """, "the column holds 60 of")]
    [InlineData("sqlite", """
        CREATE TRIGGER cut AFTER UPDATE ON AspNetUsers
        BEGIN UPDATE AspNetUsers SET PasswordHash = substr(PasswordHash, 1, 60) WHERE Id = NEW.Id; END
        """, "the column holds 60 of")]
    public async Task A_column_that_is_too_narrow_keeps_the_old_hash_and_the_login_succeeds(
        string database, string narrowing, string cause)
    {
        await using var site = await Site.StartAsync(database);
        var imported = await site.ImportAsync(Known.Bcrypt, user => user.AccessFailedCount = 2);
        site.Database.Execute(narrowing);
        var device = site.NewDevice();

        Assert.Equal(Answer.Ok, await device.LogInAsync());

        var row = await site.RowAsync();
        Assert.Equal((Known.Bcrypt, 0), (row.PasswordHash, row.AccessFailedCount));
        Assert.True(await device.IsSignedInAsync());
        Assert.Equal((0, 1), site.Metrics.Rehashes);
        var log = Assert.Single(site.Logs("RehashLost"));
        Assert.Contains(cause, log.Message);
        Assert.Contains(imported.Id, log.Message);
        Assert.DoesNotContain("$argon2id", log.Message + log.Exception);
        Assert.Equal(Answer.Ok, await site.LogInAsync());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_rehash_that_loses_to_a_wrong_guess_is_made_at_the_next_login(string database)
    {
        await using var site = await Site.StartAsync(database);
        await site.ImportAsync(Known.Bcrypt);

        var answer = await site.Saves.InterruptAsync(
            () => site.LogInAsync(), () => site.LogInAsync(Known.WrongPassword));

        Assert.Equal((Answer.Ok, 1), (answer, (await site.RowAsync()).AccessFailedCount));
        Assert.Equal((0, 1), site.Metrics.Rehashes);
        Assert.Equal(Answer.Ok, await site.LogInAsync());
        Assert.Equal((1, 1), site.Metrics.Rehashes);
    }
}
