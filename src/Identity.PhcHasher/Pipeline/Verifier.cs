using System.Diagnostics;
using System.Security.Cryptography;
using Identity.PhcHasher.Admission;
using Identity.PhcHasher.Diagnostics;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Keys;
using Identity.PhcHasher.Pepper;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Checks passwords. Each method takes over the password, and wipes it.</summary>
internal sealed class Verifier(AdmissionQueue queue, KeyProvider keys, Telemetry telemetry)
{
    public ValueTask<VerifyResult> VerifyAsync(string? value, Password password, Call call) =>
        RunAsync(value, password, call, isSignIn: false);

    /// <summary>
    /// As for a login: a failure takes as long as any other, and a due rehash is made in the same turn. Once begun it
    /// ignores cancellation, or a guesser could hang up whenever success is overdue and never be counted.
    /// </summary>
    public ValueTask<VerifyResult> VerifySignInAsync(string? value, Password password, Call call) =>
        RunAsync(value, password, call, isSignIn: true);

    private static VerifyResult SignIn(StoredHash stored, SecretBytes password, Call call, DeriveContext context)
    {
        var start = Stopwatch.GetTimestamp();
        var result = stored.Problem ?? Check(stored, password, call, context);
        call.Settings.Padding.Finish(stored, result.IsMatch, start, password, context);
        if (result.Verdict != PasswordVerdict.ValidNeedsRehash)
        {
            return result;
        }

        try
        {
            var hash = Hasher.Derive(call.Policy.CreateFunction(), password, call, context);
            hash = PepperSeal.Close(hash, stored.Keys!, stored.Keys!.Current);
            return new(result.Verdict, result.Format) { NewHash = hash };
        }
        catch (Exception error) when (error is OutOfMemoryException or MalformedHashException)
        {
            return result;
        }
    }

    private static VerifyResult Check(StoredHash stored, SecretBytes password, Call call, DeriveContext context)
    {
        try
        {
            var (reading, proves) = Matcher.Match(stored, password, context);
            if (reading is null)
            {
                return new(PasswordVerdict.WrongPassword, stored.Format);
            }

            var isCurrent =
                ReferenceEquals(reading, stored.Readings[0]) && stored.RehashReasonsUnder(call) == RehashReasons.None;
            var rehash = !isCurrent
                && call.Settings.RehashEnabled
                && proves
                && call.Policy.Refusal(password.Span) is null
                && Hasher.CanWriteWith(stored.Keys, call);
            return new(
                rehash ? PasswordVerdict.ValidNeedsRehash : PasswordVerdict.Valid,
                stored.Outer is null ? reading.Format : stored.Format);
        }
        catch (MalformedHashException error)
        {
            return new(PasswordVerdict.Malformed, stored.Format, error.Message);
        }
        catch (OutOfMemoryException)
        {
            return VerifyResult.OutOfMemory(stored.Format, "its memory is not to be had");
        }
        catch (Exception error)
            when (error is CryptographicException or NotSupportedException or ArgumentException or OverflowException)
        {
            // Such as MD5 on a FIPS system, or a cost that raised limits admit and no engine can do.
            return new(
                PasswordVerdict.Unsupported, stored.Format, $"its function cannot run here ({error.GetType().Name})");
        }
    }

    private async ValueTask<VerifyResult> RunAsync(string? value, Password password, Call call, bool isSignIn)
    {
        using var owned = password;
        if (password.Bytes is not { } bytes)
        {
            var limit = call.Settings.Limits.PasswordBytes;
            return telemetry.Verified(password.IsTooLong
                ? new(PasswordVerdict.OverLimit, null, $"the password is longer than Limits:PasswordBytes ({limit})")
                : new(PasswordVerdict.WrongPassword));
        }

        var stored = await StoredHashReader.ReadAsync(value, bytes.Array.Length, keys, call).ConfigureAwait(false);
        if (stored.Problem is not null && !isSignIn)
        {
            return telemetry.Verified(stored.Problem);
        }

        var cost = stored.Problem is null ? stored.CostFor(bytes.Array.Length) : default;
        var work = isSignIn
            ? queue.RunAsync(
                "verify",
                cost + call.Settings.Padding.Cost + call.Policy.Template.CostFor(0),
                call,
                context => SignIn(stored, bytes, call, context with { Cancellation = default }))
            : queue.RunAsync("verify", cost, call, context => Check(stored, bytes, call, context));
        return telemetry.Verified(await work.ConfigureAwait(false));
    }
}
