using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Diagnostics;

/// <summary>Every log event. Ids and names never change. Of a foreign exception only the type is logged.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "The Argon2 engine is {Engine}.")]
    public static partial void EngineChosen(this ILogger logger, string engine);

    [LoggerMessage(2, LogLevel.Warning, "A password could not be checked: {Verdict}, format {Format}: {Cause}.")]
    public static partial void NotVerifiable(this ILogger logger, PasswordVerdict verdict, string format, string cause);

    [LoggerMessage(
        3, LogLevel.Error, "A password could not be checked, through no fault of the user: {Verdict}: {Cause}.")]
    public static partial void OperatorFault(this ILogger logger, PasswordVerdict verdict, string? cause);

    [LoggerMessage(4, LogLevel.Error, "The reloaded settings are invalid, so the last good ones stay. {Errors}")]
    public static partial void ReloadRefused(this ILogger logger, string errors);

    [LoggerMessage(5, LogLevel.Information, "The settings were reloaded.")]
    public static partial void Reloaded(this ILogger logger);

    [LoggerMessage(6, LogLevel.Warning, "A policy is below the OWASP minimum, as AllowWeakParameters permits.")]
    public static partial void WeakPolicy(this ILogger logger);

    [LoggerMessage(7, LogLevel.Warning, "The hashing queue is refusing calls ({Reason}). See the Queue settings.")]
    public static partial void Busy(this ILogger logger, string reason);

    [LoggerMessage(8, LogLevel.Information, "User {UserId} was rehashed from {Format}.")]
    public static partial void RehashSaved(this ILogger logger, string userId, string? format);

    [LoggerMessage(
        9,
        LogLevel.Warning,
        "The rehash of user {UserId} from {Format} was not saved: {Cause}. The next login tries again.")]
    public static partial void RehashLost(this ILogger logger, string userId, string? format, string cause);

    [LoggerMessage(10, LogLevel.Error, "The pepper key source {Source} failed with {ExceptionType}.")]
    public static partial void KeySourceFailed(this ILogger logger, string source, string exceptionType);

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
