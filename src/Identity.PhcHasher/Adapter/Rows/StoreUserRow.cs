using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Adapter;

/// <summary>A row in any store, reached through Identity's interfaces alone.</summary>
internal sealed class StoreUserRow<TUser>(UserManager<TUser> users, IUserStore<TUser> store, TUser user)
    : UserRow<TUser>(store, user, Extra.Of(users))
    where TUser : class
{
    private TUser? _copy;
    private TUser? _target;
    private (string? Before, string? Last) _versions;

    // A store that does not keep the concurrency stamp gives each object a random one, so two must agree.
    protected override bool HasNewerVersion
    {
        get
        {
            var own = UsualUsers.VersionOf(User);
            var isKeptByTheStore = _versions.Before is { } before && (before == own || before == _versions.Last);
            return isKeptByTheStore && _versions.Last != own;
        }
    }

    public override bool TryStartFromLastRead()
    {
        var isAnother = _copy is not null && _copy != User && _copy != _target;
        _target = isAnother ? _copy : _target;
        return isAnother;
    }

    public override async Task<IdentityResult> WriteAsync(WriteKind kind, Write<TUser> write)
    {
        var validate = _target is null
            && await Extra.TryAsync(() => MayBeRenamedAsync(kind), otherwise: true).ConfigureAwait(false);
        var target = _target ?? User;
        var undo = kind == WriteKind.Upgrade ? await PrepareUndoAsync(target).ConfigureAwait(false) : null;
        IdentityResult? result = null;
        try
        {
            return result = await write(target, validate).ConfigureAwait(false);
        }
        finally
        {
            if (result is not { Succeeded: true } && undo is not null)
            {
                await undo().ConfigureAwait(false);
            }
        }
    }

    protected override async Task<LoginState?> ReadAsync()
    {
        try
        {
            var id = await Store.GetUserIdAsync(User, default).ConfigureAwait(false);
            _copy = await Store.FindByIdAsync(id, default).ConfigureAwait(false);
            _versions = (_versions.Last, UsualUsers.VersionOf(_copy));
            return _copy is null ? null : await StateOfAsync(_copy).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NotImplementedException or NotSupportedException)
        {
            // Such a store can never be read again, and must still migrate.
            Extra.Log(error);
            return null;
        }
    }

    // The login goes on after an upgrade that failed, and may save the same object again.
    private async Task<Func<Task>> PrepareUndoAsync(TUser target)
    {
        var old = await StateOfAsync(target).ConfigureAwait(false);
        var version = UsualUsers.VersionOf(target);
        return async () =>
        {
            // Many stores set the next concurrency stamp before the statement that fails.
            UsualUsers.SetVersion(target, version);
            await ((IUserPasswordStore<TUser>)Store).SetPasswordHashAsync(target, old.Hash, default)
                .ConfigureAwait(false);
            if (old.Stamp is not null && Store is IUserSecurityStampStore<TUser> stamps)
            {
                await stamps.SetSecurityStampAsync(target, old.Stamp, default).ConfigureAwait(false);
            }
        };
    }

    // Nothing tracks edits here. With no second object to compare, a login looks at the normalized names instead.
    private async Task<bool> MayBeRenamedAsync(WriteKind kind)
    {
        if (_copy is null)
        {
            await ReadAsync().ConfigureAwait(false);
        }

        var names = await NamesOfAsync(User).ConfigureAwait(false);
        return _copy is not null && _copy != User
            ? names != await NamesOfAsync(_copy).ConfigureAwait(false)
            : kind == WriteKind.Lockout || !await AreNormalizedAsync(names.Name, names.Email).ConfigureAwait(false);
    }

    private async Task<(string? Name, string? Email)> NamesOfAsync(TUser version) => (
        await Store.GetUserNameAsync(version, default).ConfigureAwait(false),
        Store is IUserEmailStore<TUser> emails
            ? await emails.GetEmailAsync(version, default).ConfigureAwait(false)
            : null);

    private async Task<bool> AreNormalizedAsync(string? name, string? email) =>
        users.NormalizeName(name) == await Store.GetNormalizedUserNameAsync(User, default).ConfigureAwait(false)
        && (Store is not IUserEmailStore<TUser> emails
            || users.NormalizeEmail(email)
                == await emails.GetNormalizedEmailAsync(User, default).ConfigureAwait(false));
}
