using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.External;

public sealed class LdapTests
{
    private const string Row = "$external$ldap";

    [Theory]
    [InlineData(Known.Name, Known.Password)]
    [InlineData("müller, j", "pässwörd")]
    public async Task A_user_moves_at_the_first_login_and_no_longer_needs_the_directory(string name, string password)
    {
        using var ldap = await OpenLdap.StartAsync((name, password));
        await using var site = await StartAsync(ldap);
        var before = await site.ImportAsync(Row, user => user.UserName = name);

        foreach (var wrong in (string[])[Known.WrongPassword, "", "\0" + password])
        {
            Assert.Equal(Answer.Failed, await site.LogInAsync(wrong, name));
        }

        Assert.Equal(3, (await site.RowAsync(name)).AccessFailedCount);
        Assert.Equal(Answer.Ok, await site.LogInAsync(password, name));

        ldap.Stop();
        Assert.Equal(Answer.Ok, await site.LogInAsync(password, name));
        var after = await site.RowAsync(name);
        Assert.StartsWith(Known.Argon2idPrefix, after.PasswordHash);
        Assert.Equal(before.SecurityStamp, after.SecurityStamp);
    }

    [Fact]
    public async Task An_outage_lets_nobody_in_and_is_not_counted()
    {
        using var ldap = await OpenLdap.StartAsync((Known.Name, Known.Password));
        await using var site = await StartAsync(ldap);
        await site.ImportAsync(Row);
        ldap.Stop();

        Assert.Equal(Answer.Failed, await site.LogInAsync());

        var row = await site.RowAsync();
        Assert.Equal((Row, 0), (row.PasswordHash, row.AccessFailedCount));
        Assert.Contains("'ldap' threw LdapException", Assert.Single(site.Logs("OperatorFault")).Message);
    }

    private static Task<Site> StartAsync(OpenLdap ldap) => Site.StartAsync(
        hasher: options => (options.External.Timeout, options.Timing.Cap) = (Known.Patience, TimeSpan.Zero),
        identity: identity => LdapExample.Register(identity.Services.AddSingleton<IConfiguration>(
            new ConfigurationBuilder()
                .AddInMemoryCollection([new("Ldap:Url", ldap.Url), new("Ldap:People", OpenLdap.People)]).Build())));
}
