namespace Identity.PhcHasher.TestSupport;

public static class Repository
{
    public static string Root { get; } = FindRoot();

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "Identity.PhcHasher.sln")))
        {
            directory = directory.Parent ?? throw new InvalidOperationException("Run this from inside the checkout.");
        }

        return directory.FullName;
    }
}
