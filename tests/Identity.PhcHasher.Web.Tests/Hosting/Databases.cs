namespace Identity.PhcHasher.Web.Tests.Hosting;

public sealed class Databases : TheoryData<string>
{
    public Databases() => AddRange("sqlite", "postgres");
}
