using Identity.PhcHasher.TestSupport;
using Microsoft.Extensions.DependencyInjection;
using SampleWebApp.Data;

namespace Identity.PhcHasher.Web.Tests.Sample;

public sealed class AccountTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task A_visitor_registers_changes_the_password_and_signs_out(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database, "Production");
        var (visitor, elsewhere) = (site.NewVisitor(), site.NewVisitor());

        await visitor.RegisterAsync("visitor", Known.NewPassword);
        var first = (await site.RowsAsync())["visitor"].PasswordHash;
        Assert.StartsWith(Known.Argon2idPrefix, first);
        await elsewhere.SignInAsync("visitor", Known.NewPassword);
        Assert.True(await elsewhere.IsSignedInAsync());

        var refusal = await visitor.ChangePasswordAsync(Known.WrongPassword, "a new pass phrase");
        Assert.Equal("Incorrect password.", await Visitor.ErrorsAsync(refusal));
        await visitor.ChangePasswordAsync(Known.NewPassword, "a new pass phrase");
        var second = (await site.RowsAsync())["visitor"].PasswordHash;
        Assert.True(new PasswordHashService().Verify(second, "a new pass phrase").IsMatch);
        Assert.Equal((true, false), (await visitor.IsSignedInAsync(), await elsewhere.IsSignedInAsync()));

        await visitor.SubmitAsync("/Account/Logout");
        Assert.False(await visitor.IsSignedInAsync());
        Assert.Equal(HttpStatusCode.Redirect, (await visitor.Http.GetAsync("/Account/ChangePassword")).StatusCode);
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Bad_input_gets_a_message_stays_text_and_adds_no_row(string provider)
    {
        using var database = new TestDatabase(provider);
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        (string Name, string Password, string? Again, string Message)[] forms =
        [
            ("<b>bold</b>", Known.NewPassword, null, "'<b>bold</b>' is invalid"),
            ("PHP", Known.NewPassword, null, "already taken"),
            ("nul\0", Known.NewPassword, null, "cannot be a user name"),
            (new('n', 257), Known.NewPassword, null, "cannot be a user name"),
            ("", Known.NewPassword, null, "required"),
            ("visitor", "short", null, "at least 12"),
            ("visitor", new('p', 5000), null, "at most 4096"),
            ("visitor", Known.NewPassword, Known.WrongPassword, "differ"),
        ];

        foreach (var (name, password, again, message) in forms)
        {
            Assert.Contains(message, await Visitor.ErrorsAsync(await visitor.RegisterAsync(name, password, again)));
        }

        Assert.Contains("cannot be a user name", await Visitor.ErrorsAsync(await visitor.SignInAsync("nul\0")));
        Assert.Equal(DemoAccounts.All.Count, (await site.RowsAsync()).Count);
    }

    [Fact]
    public async Task The_home_page_shows_a_name_as_text_and_no_part_of_any_hash()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        await site.NewVisitor().RegisterAsync("neighbour", Known.NewPassword);
        database.Execute("UPDATE AspNetUsers SET UserName = '<i>x</i>' WHERE UserName = 'php'");

        await visitor.SignInAsync("php");

        var home = await visitor.OpenAsync();
        Assert.Equal("<i>x</i>", home.Text("bdi"));
        Assert.DoesNotContain("neighbour", home.DocumentElement.OuterHtml);
        Assert.All(
            (await site.RowsAsync()).Values.Select(row => row.PasswordHash!).Append(DemoAccounts.All[0].Hash),
            hash => Assert.DoesNotContain(hash[^20..^8], home.DocumentElement.OuterHtml));
    }

    [Fact]
    public async Task A_changed_demo_password_is_no_longer_listed()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();
        await visitor.SignInAsync("php");
        Assert.Equal(Known.Password, (await visitor.OpenAsync()).Text("#demo-php code"));

        await visitor.ChangePasswordAsync(Known.Password, Known.NewPassword);

        Assert.Equal("changed", (await visitor.OpenAsync()).Text("#demo-php .muted"));
    }

    [Fact]
    public async Task A_sign_in_returns_to_local_addresses_only_and_every_form_needs_its_token()
    {
        using var database = new TestDatabase("sqlite");
        await using var site = new SampleSite(database);
        var visitor = site.NewVisitor();

        Assert.Equal("/Account/ChangePassword", await ReturnToAsync("/Account/ChangePassword"));
        foreach (var address in (string[])["https://example.com", "//example.com", "/\\example.com", "/\t/x", "/é"])
        {
            Assert.Equal("/", await ReturnToAsync(address));
        }

        foreach (var page in (string[])["Login", "Register", "ChangePassword", "Logout", "../?handler=Reset"])
        {
            var response = await visitor.Http.PostAsync("/Account/" + page, new FormUrlEncodedContent([]));
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        }

        await visitor.Http.GetAsync("/Account/Logout");
        Assert.True(await visitor.IsSignedInAsync());

        async Task<string?> ReturnToAsync(string address) =>
            (await visitor.SignInAsync("php", query: "?returnUrl=" + Uri.EscapeDataString(address)))
            .Headers.Location?.OriginalString;
    }

    [Fact]
    public async Task A_full_queue_gets_503_and_not_the_error_page()
    {
        using var database = new TestDatabase("sqlite");
        var probe = new ProbeFormat();
        await using var site = new SampleSite(database, "Production")
        {
            Settings = { ["PhcPasswordHasher:Queue:Concurrency"] = "1", ["PhcPasswordHasher:Queue:MaxLength"] = "0" },
            MoreServices = services => services.AddSingleton<IPasswordHashFormat>(probe),
        };
        var hasher = site.Services.GetRequiredService<PasswordHashService>();

        await probe.Checkpoint.InterruptAsync(() => hasher.VerifyAsync(ProbeFormat.HashOf("x"), "x"), async () =>
        {
            var response = await site.NewVisitor().SignInAsync("anyone");
            Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
            Assert.NotNull(response.Headers.RetryAfter);
        });
    }
}
