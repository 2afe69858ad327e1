namespace Identity.PhcHasher.Cli.Import;

/// <summary>The JSON of <c>firebase auth:export</c>, which leaves out every key that has no value.</summary>
internal sealed class FirebaseExport : JsonExport
{
    private static readonly string[] MappedKeys = ["email", "salt", "passwordHash"];

    public override Producer Producer => KnownProducers.Firebase;

    public override bool Wrote(JsonRecord record) => record.Has("localId");

    public override bool Adapt(JsonRecord record)
    {
        foreach (var key in MappedKeys.Where(key => !record.Has(key)))
        {
            record.Set(key, null);
        }

        return true;
    }
}
