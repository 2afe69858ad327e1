using System.Text.RegularExpressions;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Processes;

/// <summary>Types into a pseudo-terminal, and reads all that it would show.</summary>
public sealed class PromptTests
{
    [Fact]
    public async Task A_password_is_typed_twice_and_never_shown()
    {
        // The second time with a slip, and the erase key.
        var screen = await TypeAsync("phc hash", ("Password: ", "hünter2\r"), ("Again: ", "hünter3\u007F2\r"));

        Assert.DoesNotContain("nter", screen.Out.Split("$argon2id")[0]);
        var hash = Regex.Match(screen.Expect(0).Out, @"\$argon2id\S+").Value;
        Assert.True(Phc.Cheap.Application().Verify(hash, "hünter2").IsMatch);
    }

    [Fact]
    public async Task Two_different_passwords_give_no_hash() =>
        Assert.Contains(
            "differ", (await TypeAsync("phc hash", ("Password: ", "a\r"), ("Again: ", "b\r"))).Expect(2).Out);

    [Fact]
    public async Task With_the_hash_on_a_pipe_the_password_is_asked_for_on_the_terminal()
    {
        var screen = await TypeAsync($"echo '{HashTable.Weak("hunter2")}' | phc verify -", ("Password: ", "hunter2\r"));

        Assert.DoesNotContain("hunter2", screen.Expect(0).Out);
    }

    [Theory]
    [InlineData("hun\u0003", "Stopped")]
    [InlineData("\u0004", "No password")]
    public async Task Giving_up_at_the_prompt_turns_echo_on_again(string keys, string expected)
    {
        var screen = await TypeAsync("trap : INT; phc hash; echo \"code $?\"; stty -a", ("Password: ", keys));

        Assert.Matches($"(?s){expected}.*code 2.* echo ", screen.Out);
    }

    private static async Task<Outcome> TypeAsync(string line, params (string Prompt, string Keys)[] answers)
    {
        var settings = Phc.Cheap.WithVariable("SHELL", "/bin/sh").WithVariable("PATH", Child.PathWithTool);
        using var terminal = Child.Start(settings, ["script", "--quiet", "--return", "--command", line, "/dev/null"]);
        foreach (var (prompt, keys) in answers)
        {
            await terminal.UntilAsync(() => terminal.Out.Contains(prompt));
            await terminal.In.WriteAsync(keys);
        }

        return await terminal.EndAsync();
    }
}
