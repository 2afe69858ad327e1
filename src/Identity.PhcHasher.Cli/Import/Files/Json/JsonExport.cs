namespace Identity.PhcHasher.Cli.Import;

/// <summary>How one system lays its users out in JSON. This base takes them as they are.</summary>
internal class JsonExport
{
    public virtual Producer? Producer => null;

    /// <summary>What its records are that are not users.</summary>
    public virtual string Others => "other records";

    public virtual bool Wrote(JsonRecord record) => false;

    /// <summary>Prepares a record for the mapping; false if it is not a user.</summary>
    public virtual bool Adapt(JsonRecord record) => true;
}
