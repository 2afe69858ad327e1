using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Pipeline;

/// <summary>
/// Every log event. Ids and names never change. Of a foreign exception only the type is logged. They are in one class
/// because the generator writes several in a random order, so that the same commit would give different packages.
/// </summary>
internal static partial class LogEvents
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

    [LoggerMessage(11, LogLevel.Warning, "Our hasher is in use, but {Managers} will run as registered. {Advice}")]
    public static partial void OwnManagers(this ILogger logger, string managers, string advice);

    [LoggerMessage(
        12,
        LogLevel.Warning,
        "{Hasher} was registered after AddPhcPasswordHasher, and is used in its place. That is fine for a decorator "
            + "that calls our hasher, and there is no warning if its constructor takes PhcPasswordHasher<TUser>. "
            + "Register a hasher that only reads a format of its own before that call.")]
    public static partial void OwnHasher(this ILogger logger, string hasher);

    [LoggerMessage(
        13, LogLevel.Error, "The selector chose a policy that is not under Policies, so the default one is used.")]
    public static partial void UnknownPolicy(this ILogger logger);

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

    [LoggerMessage(
        20,
        LogLevel.Information,
        "{Hasher}, the earlier hasher for {UserType}, is asked when no format matches a password. That is safe if it "
            + "only compares a password with a hash. If it also decides who may sign in, or asks a directory, give it "
            + "PhcPasswordHasher<TUser> in its constructor, and register it after AddPhcPasswordHasher. Set "
            + "UseEarlierHasher to false when no row needs it.")]
    public static partial void EarlierHasher(this ILogger logger, string hasher, string userType);

    [LoggerMessage(
        21,
        LogLevel.Warning,
        "PasswordHasherOptions.CompatibilityMode is IdentityV2, but new hashes are not written in that format. If a "
            + ".NET Framework application shares the user table, it cannot read them: set ReadOnly to true.")]
    public static partial void IdentityV2Mode(this ILogger logger);

    [LoggerMessage(
        22,
        LogLevel.Warning,
        "This container uses Identity's built-in hasher for {UserType}, which cannot read our hashes. If it is a copy "
            + "of the host's, such as a tenant's, call AddPhcPasswordHasher there too, after Identity.")]
    public static partial void StockHasher(this ILogger logger, string userType);

    [LoggerMessage(
        23,
        LogLevel.Information,
        "The factory for {Service} threw {ExceptionType} at start-up, so it was not checked.")]
    public static partial void FactoryNotChecked(this ILogger logger, string service, string exceptionType);

    [LoggerMessage(
        24,
        LogLevel.Error,
        "VerifyAndUpgradePasswordAsync is called without the base method, so {Manager} can skip the checks in "
            + "{BaseManager}.VerifyPasswordAsync. Pass base.VerifyPasswordAsync as the last argument.")]
    public static partial void SkippedOverride(this ILogger logger, string manager, string baseManager);

    [LoggerMessage(
        25,
        LogLevel.Information,
        "{Manager} overrides VerifyPasswordAsync. A rehash keeps the user's other sessions only if that method calls "
            + "VerifyAndUpgradePasswordAsync.")]
    public static partial void OwnOverride(this ILogger logger, string manager);

    [LoggerMessage(
        26,
        LogLevel.Warning,
        "The hasher for {Type} was replaced too, although that type has no UserManager. To leave it as it was, call "
            + "AddPhcPasswordHasher().ExcludeUserType<T>() with that type.")]
    public static partial void NoUserManager(this ILogger logger, string type);

    [LoggerMessage(27, LogLevel.Information, "ReadOnly is true: every format is read, and the earlier hasher writes.")]
    public static partial void ReadOnly(this ILogger logger);

    [LoggerMessage(
        28,
        LogLevel.Warning,
        "Rehashing is off, and the earlier hasher no longer writes. If it keeps a second column, a user can be locked "
            + "out, or a replaced password can work again. Set ReadOnly instead of IdentityV3 with rehashing off.")]
    public static partial void UseReadOnly(this ILogger logger);

    [LoggerMessage(
        29,
        LogLevel.Debug,
        "In {Method}, a call that Identity would not have made threw {ExceptionType}. The error was ignored.")]
    public static partial void ExtraCallFailed(this ILogger logger, string method, string exceptionType);

    [LoggerMessage(
        30,
        LogLevel.Warning,
        "ReadOnly is true, and no Identity hasher is registered. VerifyAndUpgradeAsync gives no NewHash, but Hash and "
            + "HashAsync still write {Algorithm}. To write only what the old code can read, set Algorithm to its "
            + "format and Rehash:Enabled to false.")]
    public static partial void ReadOnlyWithoutIdentity(this ILogger logger, string algorithm);

    [LoggerMessage(
        31,
        LogLevel.Error,
        "{Hasher} takes PhcPasswordHasher<TUser>, but was registered before a call to AddPhcPasswordHasher. It is "
            + "asked only when no format matches, so a user whom it refuses can sign in. Register it after the last "
            + "call.")]
    public static partial void WrapperIsEarlierHasher(this ILogger logger, string hasher);

    [LoggerMessage(
        60,
        LogLevel.Error,
        "Pepper key '{KeyId}' was given a new value. This process keeps the old one, which stored hashes need. After a "
            + "restart, their users could not sign in. Put the old value back, and turn off automatic rotation. To "
            + "rotate, add the new value under a new id, make that id current, and run 'phc rotate'. If the old value "
            + "was a mistake and no hash has it, restart.")]
    public static partial void PepperKeyChanged(this ILogger logger, string keyId);
}
