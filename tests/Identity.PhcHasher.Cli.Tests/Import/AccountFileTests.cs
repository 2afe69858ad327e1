using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>
/// The tables in Accounts have invented users, in rows that do not mean what they seem to. For each, expected.jsonl
/// gives the passwords that must and must not sign in, and what the run must say.
/// </summary>
public sealed class AccountFileTests
{
    private static readonly string Folder =
        Path.Combine(Repository.Root, "tests", "Identity.PhcHasher.Cli.Tests", "Import", "Accounts");

    private static readonly JsonSerializerOptions Keys =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private static readonly Case[] Cases = [.. File.ReadLines(Path.Combine(Folder, "expected.jsonl"))
        .Select(line => JsonSerializer.Deserialize<Case>(line, Keys))];

    public static TheoryData<string> Files => [.. Cases.Select(each => each.File)];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task No_password_signs_in_that_the_old_system_refuses(string file)
    {
        var expected = Cases.Single(each => each.File == file);
        using var site = new Site(
            tool: expected.Enable is { } format ? Phc.Cheap.With($"Legacy:{format}:Enabled", "true") : Phc.Cheap);
        using var old = new TestDatabase("sqlite");
        old.Execute(File.ReadAllText(Path.Combine(Folder, file)));

        var outcome = await site.FromAsync(old, ["--from-table", "old", "--apply", .. expected.Args ?? []]);

        if (expected.MustStop is not null || (expected.MayStop is not null && outcome.ExitCode == 2))
        {
            outcome.ExpectError(expected.MustStop ?? expected.MayStop);
            Assert.Empty(site.Users);
            return;
        }

        Assert.NotEmpty(site.Users);
        Assert.Contains(expected.Warns ?? "", outcome.Error);
        Assert.Contains(expected.Shows ?? "", outcome.Out);
        await Assert.AllAsync(
            expected.Admits ?? [], async user => Assert.True(await site.SignsInAsync(user.Key, user.Value)));
        await Assert.AllAsync(
            expected.Refuses ?? [], async user => Assert.False(await site.SignsInAsync(user.Key, user.Value)));
    }

    private sealed record Case(
        string File,
        string Enable,
        string[] Args,
        Dictionary<string, string> Admits,
        Dictionary<string, string> Refuses,
        string Warns,
        string Shows,
        string MayStop,
        string MustStop);
}
