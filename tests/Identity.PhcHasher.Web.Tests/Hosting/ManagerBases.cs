using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Web.Tests.Hosting;

/// <summary>Identity's manager with a short constructor, for a test to derive from.</summary>
internal class StockManagerBase(IServiceProvider services) : UserManager<IdentityUser>(
    services.GetRequiredService<IUserStore<IdentityUser>>(),
    services.GetRequiredService<IOptions<IdentityOptions>>(),
    services.GetRequiredService<IPasswordHasher<IdentityUser>>(),
    services.GetServices<IUserValidator<IdentityUser>>(),
    services.GetServices<IPasswordValidator<IdentityUser>>(),
    new UpperInvariantLookupNormalizer(),
    new(),
    services,
    services.GetRequiredService<ILogger<UserManager<IdentityUser>>>());

/// <summary>The same for ours.</summary>
internal class OurManagerBase(IServiceProvider services) : PhcUserManager<IdentityUser>(
    services.GetRequiredService<IUserStore<IdentityUser>>(),
    services.GetRequiredService<IOptions<IdentityOptions>>(),
    services.GetRequiredService<IPasswordHasher<IdentityUser>>(),
    services.GetServices<IUserValidator<IdentityUser>>(),
    services.GetServices<IPasswordValidator<IdentityUser>>(),
    new UpperInvariantLookupNormalizer(),
    new(),
    services,
    services.GetRequiredService<ILogger<UserManager<IdentityUser>>>());
