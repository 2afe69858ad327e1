using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>The ways in which an application's own code stands between Identity and the library.</summary>
internal static class Managers
{
    /// <summary>Called after the library is registered, as a decorator must be.</summary>
    public static void Add(IdentityBuilder identity, ManagerKind kind)
    {
        switch (kind)
        {
            case ManagerKind.Derived:
                identity.AddUserManager<Derived>();
                break;
            case ManagerKind.Override:
                identity.AddUserManager<WithOverride>();
                break;
            case ManagerKind.Decorated:
                Decorate(identity.Services);
                break;
            case ManagerKind.Stock:
                identity.Services.Configure<PhcPasswordHasherOptions>(options => options.ReplaceManagers = false);
                break;
        }
    }

    private static void Decorate(IServiceCollection services)
    {
        var ours = services.Last(service => service.ServiceType == typeof(IPasswordHasher<IdentityUser>));
        services.RemoveAll<IPasswordHasher<IdentityUser>>();
        services.Add(new(ours.ServiceType, scope => new Decorator(CreateOurs(scope)), ours.Lifetime));

        IPasswordHasher<IdentityUser> CreateOurs(IServiceProvider scope) => (IPasswordHasher<IdentityUser>)(
            ours.ImplementationFactory?.Invoke(scope)
            ?? ActivatorUtilities.CreateInstance(scope, ours.ImplementationType!));
    }

    private sealed class Decorator(IPasswordHasher<IdentityUser> inner) : IPasswordHasher<IdentityUser>
    {
        public string HashPassword(IdentityUser user, string password) => inner.HashPassword(user, password);

        public PasswordVerificationResult VerifyHashedPassword(IdentityUser user, string hash, string password) =>
            inner.VerifyHashedPassword(user, hash, password);
    }

    private sealed class Derived(IServiceProvider services) : OurManagerBase(services)
    {
        protected override async Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password)
        {
            await Task.Yield();
            return await base.VerifyPasswordAsync(store, user, password);
        }
    }

    private class Framework(IServiceProvider services) : StockManagerBase(services)
    {
        protected override async Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password)
        {
            await Task.Yield();
            return await base.VerifyPasswordAsync(store, user, password);
        }
    }

    private sealed class WithOverride(IServiceProvider services) : Framework(services)
    {
        protected override Task<PasswordVerificationResult> VerifyPasswordAsync(
            IUserPasswordStore<IdentityUser> store, IdentityUser user, string password) =>
            this.VerifyAndUpgradePasswordAsync(store, user, password, base.VerifyPasswordAsync);
    }
}
