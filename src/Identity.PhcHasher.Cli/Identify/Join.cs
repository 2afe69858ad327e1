namespace Identity.PhcHasher.Cli.Identify;

/// <summary>How a hash column and a salt column become one stored string.</summary>
/// <param name="Template">A template of <c>phc import</c>, over the columns <c>hash</c> and <c>salt</c>.</param>
internal sealed record Join(string Template)
{
    public static Join None { get; } = new("[hash]");

    public static Join Colon { get; } = new("[hash]:[salt]");

    /// <summary>The template in words for a reader, as in <c>HASH:SALT</c>; null if nothing is joined.</summary>
    public string? Pattern => this == None ? null : Render("HASH", "SALT");

    public string Apply(Clues clues) => Render(clues.Hash, clues.Salt);

    // Import's own code does the joining, so the mapping that is printed makes the string that was tested.
    private string Render(string hash, string? salt) =>
        Templates.Template.Parse(Template, ["hash", "salt"]).Render(column => column == "hash" ? hash : salt);
}
