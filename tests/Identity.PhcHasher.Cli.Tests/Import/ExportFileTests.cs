using System.Text.Json;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>
/// The files in Exports have invented users, in the shapes that real producers write. For each, expected.jsonl gives
/// the users that must result, or a word that the refusal must hold. With both, the file is ambiguous.
/// </summary>
public sealed class ExportFileTests
{
    private static readonly string Folder =
        Path.Combine(Repository.Root, "tests", "Identity.PhcHasher.Cli.Tests", "Import", "Exports");

    private static readonly Dictionary<string, Expected> Results = File
        .ReadLines(Path.Combine(Folder, "expected.jsonl"))
        .Select(line => JsonSerializer.Deserialize<Expected>(line, JsonSerializerOptions.Web))
        .ToDictionary(expected => expected.File);

    private static readonly Dictionary<string, string[]> Answers = new()
    {
        ["ban-column.csv"] = ["--map", "active=state"],
        ["ldap-uid.csv"] = ["--map", "name=uid"],
        ["tsv-backslash.tsv"] = ["--dialect", "escaped"],
        ["tsv-stray-quotes.tsv"] = ["--dialect", "escaped"],
    };

    public static TheoryData<string> Files => [.. Results.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Each_gives_its_users_or_stops_before_writing(string name)
    {
        using var site = new Site();
        var (file, expected) = (File.ReadAllBytes(Path.Combine(Folder, name)), Results[name]);

        if (expected.Refuse is not null)
        {
            var stop = (await site.RunAsync(file, "--apply")).ExpectError(expected.Refuse);
            Assert.DoesNotContain("$2b$", stop.Error);
            Assert.Empty(site.Users);
        }

        if (expected.Users is not null)
        {
            (await site.RunAsync(file, ["--apply", .. Answers.GetValueOrDefault(name, [])])).Expect(0);
            Assert.Equal(
                expected.Users.Select(user => (user.Name, user.Email, user.Confirmed, user.Password is null)),
                site.Users.Select(user => (user.UserName, user.Email, user.EmailConfirmed, user.PasswordHash is null)));
            var hasher = site.Tool.Application();
            Assert.All(
                expected.Users.Where(user => user.Password is not null),
                user => Assert.True(hasher.Verify(site[user.Name].PasswordHash, user.Password).IsMatch));
        }
    }

    private sealed record Expected(string File, User[] Users, string Refuse);

    private sealed record User(string Name, string Email, string Password, bool Confirmed);
}
