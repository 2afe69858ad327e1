using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Adapter;

internal static partial class AdapterLog
{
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
}
