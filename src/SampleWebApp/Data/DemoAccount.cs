using System.Security.Cryptography;
using Microsoft.AspNetCore.Identity;

namespace SampleWebApp.Data;

/// <summary>An account as it would arrive from another system, with a hash that the named software wrote.</summary>
public sealed record DemoAccount(string Name, string WrittenBy, string Password, string Hash)
{
    /// <summary>Registered users get a GUID, so none of them can be taken for a demo account.</summary>
    public string Id => $"demo-{Name}";

    /// <summary>A rehash keeps the security stamp and a new password replaces it.</summary>
    public bool HasOriginalPassword(IdentityUser user) =>
        user.SecurityStamp?.StartsWith(Id, StringComparison.Ordinal) == true;

    /// <summary>Marks the original password. It never repeats, or a cookie that had ended would work again.</summary>
    public string NewSecurityStamp() => $"{Id}-{RandomNumberGenerator.GetHexString(32)}";

    public IdentityUser ToUser() => new(Name)
    {
        Id = Id,
        NormalizedUserName = Name.ToUpperInvariant(),
        PasswordHash = Hash,
        SecurityStamp = NewSecurityStamp(),
        LockoutEnabled = true,
    };
}
