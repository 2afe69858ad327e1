using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Ids and names of log events never change. Of a foreign exception only the type is logged.</summary>
internal static partial class PipelineLog
{
    [LoggerMessage(1, LogLevel.Information, "The Argon2 engine is {Engine}. The bcrypt engine is {BcryptEngine}.")]
    public static partial void EngineChosen(this ILogger logger, string engine, string bcryptEngine);

    [LoggerMessage(
        2, LogLevel.Warning, "A password could not be checked (user {UserId}): {Verdict}, format {Format}: {Cause}.")]
    public static partial void NotVerifiable(
        this ILogger logger, string userId, PasswordVerdict verdict, string format, string cause);

    [LoggerMessage(
        3,
        LogLevel.Error,
        "A password could not be checked, through no fault of the user (user {UserId}): {Verdict}: {Cause}.")]
    public static partial void OperatorFault(
        this ILogger logger, string userId, PasswordVerdict verdict, string? cause);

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
        "The rehash of user {UserId} from {Format} did not complete: {Cause}. If the row still has its old hash, the "
            + "next login tries again.")]
    public static partial void RehashLost(this ILogger logger, string userId, string? format, string cause);

    [LoggerMessage(10, LogLevel.Error, "The pepper key source {Source} failed with {ExceptionType}.")]
    public static partial void KeySourceFailed(this ILogger logger, string source, string exceptionType);

    [LoggerMessage(
        14,
        LogLevel.Warning,
        "Checking a password against format {Format} took {Milliseconds} ms, more than Timing:Cap ({Cap}). The time of "
            + "a failed login can show that such an account exists. Raise the cap, or replace these hashes.")]
    public static partial void OverTimingCap(this ILogger logger, string format, long milliseconds, TimeSpan cap);

    [LoggerMessage(
        15,
        LogLevel.Warning,
        "{Key} ends in a line break, and is used as it is. If the old system's secret had none, remove it, or no "
            + "password will match.")]
    public static partial void SecretEndsInLineBreak(this ILogger logger, string key);

    [LoggerMessage(
        16,
        LogLevel.Warning,
        "The earlier hasher refused a password that matches the {Format} hash of user {UserId}. The password was "
            + "accepted. If that hasher also decides who may sign in, give it PhcPasswordHasher<TUser> in its "
            + "constructor, and register it after AddPhcPasswordHasher.")]
    public static partial void EarlierHasherOverruled(this ILogger logger, string userId, string? format);
}
