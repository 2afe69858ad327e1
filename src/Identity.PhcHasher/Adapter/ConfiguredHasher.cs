namespace Identity.PhcHasher.Adapter;

/// <summary>
/// What the container gives for <see cref="PhcPasswordHasher{TUser}"/>. An open registration cannot have a factory,
/// and the public constructors know no container.
/// </summary>
internal sealed class ConfiguredHasher<TUser>(IdentityHasher<TUser> hasher) : PhcPasswordHasher<TUser>(hasher)
    where TUser : class;
