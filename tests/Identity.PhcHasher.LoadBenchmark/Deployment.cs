using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.LoadBenchmark;

/// <summary>What a scenario's servers share: a database of users, and the keys of their cookies.</summary>
internal sealed class Deployment : IDisposable
{
    public const string Password = "correct horse battery staple";
    public const string WarmUpUser = "warm-up";

    public Deployment(string provider)
    {
        Database = new(provider);
        using var db = Open();
        db.Database.EnsureCreated();
        if (provider == "sqlite")
        {
            Database.Execute("PRAGMA journal_mode = WAL");
        }

        AddUsers([WarmUpUser], CurrentHash);
    }

    public static string CurrentHash { get; } = new PasswordHashService().Hash(Password);

    /// <summary>Identity V2: a thousand rounds of PBKDF2-SHA1.</summary>
    public static string CheapHash { get; } = new PasswordHasher<string>(
        Options.Create(new PasswordHasherOptions { CompatibilityMode = PasswordHasherCompatibilityMode.IdentityV2 }))
        .HashPassword("", Password);

    public TestDatabase Database { get; }

    public DirectoryInfo Keys { get; } = Directory.CreateTempSubdirectory("phc-load-");

    public string[] AddUsers(int count, string hash) =>
        AddUsers([.. Enumerable.Range(0, count).Select(i => $"user{i}")], hash);

    /// <summary>Each user's security stamp starts as its name.</summary>
    public string[] AddUsers(string[] names, string? hash)
    {
        using var db = Open();
        db.Users.AddRange(names.Select(name => new IdentityUser(name)
        {
            NormalizedUserName = name.ToUpperInvariant(),
            PasswordHash = hash,
            SecurityStamp = name,
            LockoutEnabled = true,
        }));
        db.SaveChanges();
        return names;
    }

    /// <summary>The users who are under the policy, with their first stamp and no failure counted.</summary>
    public int CountMigratedAndIntact()
    {
        using var db = Open();
        var hasher = new PasswordHashService();
        return db.Users
            .Where(u => u.UserName != WarmUpUser && u.SecurityStamp == u.UserName && u.AccessFailedCount == 0)
            .AsEnumerable()
            .Count(user => hasher.Inspect(user.PasswordHash).Verdict == PasswordVerdict.Valid);
    }

    public void Dispose()
    {
        Database.Dispose();
        Keys.Delete(recursive: true);
    }

    private UserDb Open() => new(UserDb.Use(new(), Database.Provider, Database.ConnectionString).Options);
}
