namespace Identity.PhcHasher.Cli.Import;

/// <summary>How one system lays its users out in JSON. This base takes them as they are.</summary>
internal class JsonExport
{
    public virtual string? Kind => null;

    public virtual KnownExport Known => KnownExport.None;

    /// <summary>What the records so far call for. Read it after the survey.</summary>
    public virtual IEnumerable<string> Notes => [];

    public virtual bool Wrote(JsonRecord record) => false;

    /// <summary>Readies a record for the mapping; false if it is not a user.</summary>
    public virtual bool Adapt(JsonRecord record) => true;
}
