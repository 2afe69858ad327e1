using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Diagnostics;

internal static partial class Log
{
    [LoggerMessage(8, LogLevel.Information, "User {UserId} was rehashed from {Format}.")]
    public static partial void RehashSaved(this ILogger logger, string userId, string? format);

    [LoggerMessage(
        9,
        LogLevel.Warning,
        "The rehash of user {UserId} from {Format} was not saved: {Cause}. The next login tries again.")]
    public static partial void RehashLost(this ILogger logger, string userId, string? format, string cause);

    [LoggerMessage(
        11,
        LogLevel.Warning,
        "Hashes are read and upgraded, but {Managers} will run as registered, which misses: {Missed}. Derive from "
            + "PhcUserManager and PhcSignInManager, and call AddPhcPasswordHasher after the rest of Identity.")]
    public static partial void OwnManagers(this ILogger logger, string managers, string missed);

    [LoggerMessage(
        12, LogLevel.Warning, "{Hasher} was registered after AddPhcPasswordHasher, and is used in its place.")]
    public static partial void OwnHasher(this ILogger logger, string hasher);

    [LoggerMessage(
        13, LogLevel.Error, "The selector chose a policy that is not under Policies, so the default one is used.")]
    public static partial void UnknownPolicy(this ILogger logger);
}
