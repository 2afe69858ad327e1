using Identity.PhcHasher.Cli.Shell;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Shell;

public sealed class UsageTests
{
    [Theory]
    [InlineData("", "Give one of the commands")]
    [InlineData("hunter2", "Give one of the commands")]
    [InlineData("hash hunter2", "argument too many")]
    [InlineData("hash --password hunter2", "no option --password")]
    [InlineData("hash --password=hunter2", "no option --password")]
    [InlineData("hash --json=hunter2", "argument too many")]
    [InlineData("hash --cost", "--cost")]
    [InlineData("hash --cost hunter2", "m=65536,t=3,p=1")]
    [InlineData("hash --cost m=99999999999", "whole numbers")]
    [InlineData("hash --algorithm bcrypt --cost m=12", "cost=12")]
    [InlineData("hash --algorithm hunter2", "Argon2id")]
    [InlineData("hash --preset 3", "OwaspBcrypt")]
    [InlineData("hash --cost m=8", "OWASP minimum")]
    [InlineData("verify", "missing")]
    [InlineData("verify --verbose", "no option --verbose")]
    [InlineData("verify x hunter2", "argument too many")]
    [InlineData("calibrate --target-ms hunter2", "--target-ms must be a number")]
    [InlineData("calibrate --logins-per-second 0", "--logins-per-second must be a number")]
    [InlineData("audit", "--provider")]
    [InlineData("audit --provider hunter2", "sqlite, postgres, mysql, sqlserver")]
    [InlineData("audit --provider postgres", "PHC_CONNECTION")]
    [InlineData("audit --provider sqlite --apply", "no option --apply")]
    [InlineData("audit --provider sqlite --fail-above 101", "from 0 to 100")]
    [InlineData("audit --provider sqlite --fail-above NaN", "from 0 to 100")]
    [InlineData("audit --provider sqlite --format [id] --json", "not both")]
    [InlineData("audit --provider sqlite --format [hash]", "is unknown")]
    [InlineData("audit --provider sqlite --connection Data Source=x;Password=hunter2", "argument too many")]
    [InlineData("audit --provider sqlite --connection hunter2 --connection hunter2", "--connection")]
    [InlineData("wrap --provider sqlite --shard 3/2", "0/2 and 1/2")]
    [InlineData("wrap --provider sqlite --shard 0/0", "0/2 and 1/2")]
    [InlineData("wrap --provider sqlite --shard /16", "0/2 and 1/2")]
    [InlineData("wrap --provider sqlite --only ldap,bcrpyt", "'bcrpyt', which is not a format")]
    [InlineData("rotate --provider sqlite", "Pepper:Current")]
    public async Task A_mistake_gets_one_line_that_quotes_no_stray_word(string line, string expected)
    {
        var outcome = await Phc.Default.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Single(outcome.ExpectError(expected).Error.TrimEnd().Split('\n'));
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    [Fact]
    public async Task An_at_sign_does_not_name_a_file_of_arguments()
    {
        using var scratch = new ScratchDirectory();

        var outcome = await Phc.Default.RunAsync("inspect", "@" + scratch.Write("args", HashTable.Weak("x")), "--json");

        Assert.Equal("unreadable", outcome.Expect(1).Text("verdict"));
    }

    [Theory]
    [InlineData("Duplicate entry '{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g='", "Duplicate entry '{SHA}<hidden>'.")]
    [InlineData("Login failed for user 'SA'.\nMore", "Login failed for user '<user id>'.")]
    [InlineData("Table AspNetUsersWithALongName is unsafe", "Table AspNetUsersWithALongName is unsafe.")]
    public void A_drivers_message_loses_hashes_and_parts_of_the_connection_string(string message, string expected)
    {
        var redactor = new Redactor();
        redactor.Hide("sa", "user id");

        Assert.Equal(expected, redactor.Describe(new InvalidOperationException(message)));
    }
}
