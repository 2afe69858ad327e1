using Microsoft.CodeAnalysis;

namespace Identity.PhcHasher.Analyzers;

/// <summary>The warnings. The packages' targets file keeps each id from stopping a build.</summary>
internal static class Rules
{
    private const string Category = "Usage";

    public static DiagnosticDescriptor RehashNotHandled { get; } = new(
        "PHC001",
        "Accept SuccessRehashNeeded as well as Success",
        "This accepts only Success, so the right password fails on an older hash. Accept SuccessRehashNeeded too.",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "With Identity.PhcHasher, the right password gives SuccessRehashNeeded until its hash has been replaced.");

    public static DiagnosticDescriptor StockHasher { get; } = new(
        "PHC002",
        "Do not verify with Identity's own PasswordHasher",
        "PasswordHasher<{0}> throws on the hash that a user has after the first login. Get IPasswordHasher<{0}> from "
            + "dependency injection, or use new PhcPasswordHasher<{0}>().",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "Identity's own hasher reads only its own format. Identity.PhcHasher replaces that format at login.");

    public static DiagnosticDescriptor BcryptReadsStoredHash { get; } = new(
        "PHC003",
        "Do not verify with BCrypt.Net",
        "BCrypt.{0} fails on the hash that a user has after the first login. {1} of PasswordHashService, from "
            + "dependency injection.",
        Category,
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "BCrypt.Net throws on any hash that is not bcrypt. Identity.PhcHasher replaces a bcrypt hash at login.");
}
