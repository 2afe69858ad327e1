using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Pipeline;

internal static partial class KeyLog
{
    [LoggerMessage(
        60,
        LogLevel.Error,
        "Pepper key '{KeyId}' was given a new value. This process keeps the old one, which stored hashes need. After a "
            + "restart, their users could not sign in. Put the old value back, and turn off automatic rotation. To "
            + "rotate, add the new value under a new id, make that id current, and run 'phc rotate'. If the old value "
            + "was a mistake and no hash has it, restart.")]
    public static partial void PepperKeyChanged(this ILogger logger, string keyId);
}
