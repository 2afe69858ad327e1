using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class RestoreTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task A_cookie_from_before_a_password_change_stays_invalid(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);
        var earlier = site.NewVisitor();
        var owner = site.NewVisitor();
        var bystander = site.NewVisitor();
        await earlier.SignInAsync("php");
        await owner.SignInAsync("php");
        await bystander.SignInAsync("wordpress");
        await owner.ChangePasswordAsync(Known.Password, Known.NewPassword);

        await owner.SubmitAsync("/?handler=Reset");

        Assert.False(await earlier.IsSignedInAsync());
        Assert.True(await owner.IsSignedInAsync());
        Assert.True(await bystander.IsSignedInAsync());
    }

    [Fact]
    public async Task A_demo_row_whose_stamp_is_its_id_as_in_release_1_2_works_and_never_gets_that_stamp_back()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        database.Execute("UPDATE AspNetUsers SET SecurityStamp = Id");
        await visitor.SignInAsync("php", (await visitor.OpenAsync()).Text("#demo-php code"));
        await visitor.ChangePasswordAsync(Known.Password, Known.NewPassword);

        await visitor.SubmitAsync("/?handler=Reset");

        Assert.NotEqual("demo-php", (await site.RowsAsync())["php"].SecurityStamp);
        Assert.Equal(Known.Password, (await visitor.OpenAsync()).Text("#demo-php code"));
    }
}
