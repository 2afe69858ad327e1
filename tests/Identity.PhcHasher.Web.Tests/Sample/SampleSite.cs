using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.AspNetCore.Mvc.Testing.Handlers;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SampleWebApp.Data;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>The sample as it ships, with its real hashing policy, on a test's database.</summary>
internal sealed class SampleSite(TestDatabase database, string environment = "Development")
    : WebApplicationFactory<AppDbContext>
{
    public Dictionary<string, string> Settings { get; } = new()
    {
        ["Database:Provider"] = database.Provider,
        ["ConnectionStrings:Default"] = database.ConnectionString,
    };

    public Action<IServiceCollection>? MoreServices { get; init; }

    public PostCheckpoints Posts { get; } = new();

    public Visitor NewVisitor(CookieContainer? cookies = null) =>
        new(CreateDefaultClient(new CookieContainerHandler(cookies ?? new())));

    public async Task<Dictionary<string, IdentityUser>> RowsAsync()
    {
        await using var scope = Services.CreateAsyncScope();
        return await scope.ServiceProvider.GetRequiredService<AppDbContext>().Users.ToDictionaryAsync(u => u.UserName!);
    }

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.UseEnvironment(environment).ConfigureLogging(logging => logging.ClearProviders());
        builder.ConfigureServices(services =>
        {
            services.AddDataProtection().UseEphemeralDataProtectionProvider();
            Posts.AddTo(services);
            MoreServices?.Invoke(services);
        });
        foreach (var (key, value) in Settings)
        {
            builder.UseSetting(key, value);
        }
    }
}
