using Identity.PhcHasher.Admission;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Keys;
using Identity.PhcHasher.Pepper;
using Identity.PhcHasher.Recipes;
using Identity.PhcHasher.Wrapping;

namespace Identity.PhcHasher.Pipeline;

/// <summary>Changes a stored hash without its password. It never gives a string that could not be read back.</summary>
internal sealed class Updater(AdmissionQueue queue, KeyProvider keyProvider)
{
    public async ValueTask<HashUpdate> RotateAsync(string? value, Call call)
    {
        var stored = await ReadAsync(value, call).ConfigureAwait(false);

        // A hash that only a limit or a setting keeps out must still be able to leave its old key.
        return stored is { Problem: not null } and not { KeyId: not null, Text: not null } ? Leave(stored)
            : stored.Keys?.Current is null ? HashUpdate.Refused("no pepper key is current: set Pepper:Current")
            : stored.Keys.IsCurrent(stored.KeyId) ? HashUpdate.Unchanged("it is under the current key")
            : stored.Readings.Exists(IsPlaintext) ? HashUpdate.Refused("it is plaintext: wrap it instead")
            : Seal(stored.Text!, stored, call);
    }

    public async ValueTask<HashUpdate> RemoveAsync(string? value, Call call)
    {
        var stored = await ReadAsync(value, call).ConfigureAwait(false);
        return stored is { KeyId: not null, Text: { } text }
            ? call.Settings.PepperRequired ? HashUpdate.Refused("Pepper:Required is on") : HashUpdate.Changed(text)
            : stored.Problem is null ? HashUpdate.Unchanged("it has no pepper") : Leave(stored);
    }

    public async ValueTask<HashUpdate> WrapAsync(string? value, Call call, bool preview = false)
    {
        var stored = await ReadAsync(value, call).ConfigureAwait(false);
        if (WithoutHashing(stored, call) is { } settled)
        {
            return settled;
        }

        var outer = call.Policy.CreateFunction();
        using var plaintext = OnlyPlaintext(stored, call);
        if (plaintext.Bytes is null && call.Policy.IsIdentityV3)
        {
            return HashUpdate.Refused("the policy is IdentityV3, and the built-in hasher cannot read a wrapped hash");
        }

        // A blank of the same shape shows whether the result would be readable, before any work is spent on it.
        var digests = WrapFormat.DistinctDigests(stored.OwnReadings);
        var tags = new byte[digests.Length * outer.Length];
        var blank = plaintext.Bytes is null ? WrapFormat.Write(outer, stored.OwnReadings, tags) : call.Policy.Decoy();
        var planned = WhyUnreadable(blank, call) is { } cause
            ? HashUpdate.Refused($"wrapped, it could not be verified: {cause}")
            : Seal(blank, stored, call);
        if (preview || planned.Outcome != HashUpdateOutcome.Changed)
        {
            return planned;
        }

        var cost = outer.CostFor(WrapFormat.OuterInputLength);
        return Seal(await queue.RunAsync("wrap", cost, call, Derive).ConfigureAwait(false), stored, call);

        string Derive(DeriveContext context) => plaintext.Bytes is { } password
            ? Hasher.Derive(outer, password, call, context)
            : WrapFormat.Write(outer, stored.OwnReadings, DeriveTags(outer, digests, tags, context));
    }

    private static HashUpdate? WithoutHashing(StoredHash stored, Call call) =>
        stored.Problem is not null ? Leave(stored)
        : stored.Keys is null ? HashUpdate.Refused(KeyProvider.SourceIsDown)
        : stored.Outer is not null ? HashUpdate.Unchanged("it is wrapped already")
        : stored.RehashReasonsUnder(call) switch
        {
            RehashReasons.Pepper when stored.Keys.Current is not null => Seal(stored.Text!, stored, call),
            RehashReasons.None or RehashReasons.Pepper => HashUpdate.Unchanged("it is current"),
            _ => null,
        };

    // Where several passwords could be meant, or the policy refuses the one, only wrapping keeps the login working.
    private static Password OnlyPlaintext(StoredHash stored, Call call)
    {
        if (stored.Readings is not [{ Plaintext: { } text }])
        {
            return default;
        }

        var password = Password.From(text, call);
        if (Hasher.Refusal(password, call) is null)
        {
            return password;
        }

        password.Dispose();
        return default;
    }

    private static byte[] DeriveTags(HashFunction outer, byte[][] digests, byte[] tags, DeriveContext context)
    {
        var progress = StagedProgress.Over(ref context, digests.Length);
        for (var i = 0; i < digests.Length; i++)
        {
            WrapFormat.DeriveTag(outer, digests[i], tags.AsSpan(i * outer.Length, outer.Length), context);
            progress?.NextStage();
        }

        return tags;
    }

    // Judged for a password longer than people use, since the cost of some legacy functions grows with it.
    private static string? WhyUnreadable(string text, Call call)
    {
        const int LongPassword = 128;
        var stored = StoredHashReader.Parse(text, call.Settings.Formats);
        return stored.Problem?.Cause ?? call.Settings.Limits.Check(stored.CostFor(LongPassword));
    }

    // With no current key a hash keeps its own: taking a pepper off is never a side effect.
    private static HashUpdate Seal(string text, StoredHash stored, Call call)
    {
        var result = PepperSeal.Close(text, stored.Keys!, stored.Keys!.Current ?? stored.KeyId);
        return call.Settings.Limits.CheckStoredLength(result.Length) is { } tooLong
            ? HashUpdate.Refused($"the result could not be verified: {tooLong}")
            : HashUpdate.Changed(result);
    }

    private static bool IsPlaintext(Reading reading) => reading.Plaintext is not null;

    private static HashUpdate Leave(StoredHash stored) => stored.Problem!.Verdict == PasswordVerdict.NoPassword
        ? HashUpdate.Unchanged(stored.Problem.Cause!)
        : HashUpdate.Refused(stored.Problem.Cause!);

    private ValueTask<StoredHash> ReadAsync(string? value, Call call) =>
        StoredHashReader.ReadAsync(value, passwordLength: 0, keyProvider, call);
}
