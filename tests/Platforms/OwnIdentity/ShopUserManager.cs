using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace OwnIdentity;

/// <summary>Stands for a framework's manager, which cannot derive from the library's.</summary>
public sealed partial class ShopUserManager(IServiceProvider services) : UserManager<IdentityUser>(
    services.GetRequiredService<IUserStore<IdentityUser>>(),
    services.GetRequiredService<IOptions<IdentityOptions>>(),
    services.GetRequiredService<IPasswordHasher<IdentityUser>>(),
    services.GetServices<IUserValidator<IdentityUser>>(),
    services.GetServices<IPasswordValidator<IdentityUser>>(),
    services.GetRequiredService<ILookupNormalizer>(),
    services.GetRequiredService<IdentityErrorDescriber>(),
    services,
    services.GetRequiredService<ILogger<ShopUserManager>>())
{
    public override Task<IdentityResult> CreateAsync(IdentityUser user)
    {
        user.PhoneNumber = "set by the shop";
        return base.CreateAsync(user);
    }
}
