namespace Identity.PhcHasher.Cli.Import;

/// <summary>What is read, where it goes, and how. The review, the preview and the import all follow it.</summary>
internal sealed record ImportPlan(UserSet Users, UserMapping Mapping, IdentityTable Table, PasswordIntake Passwords)
{
    public UserReader Reader { get; } = new(Mapping, Table, Users, Passwords);
}
