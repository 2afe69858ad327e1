using System.Security.Cryptography;

namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class MappingTests : IDisposable
{
    private readonly Site _site = new();

    [Fact]
    public async Task A_template_joins_count_salt_and_digest()
    {
        byte[] salt = [0xFF, 0xFE, 0, 1, 2, 3, 4, 5];
        string Row(string name, string rounds, int count) => $"{name},{rounds},{Convert.ToHexString(salt)},"
            + $"{Convert.ToHexString(Rfc2898DeriveBytes.Pbkdf2("pw", salt, count, HashAlgorithmName.SHA256, 32))}\n";

        var outcome = await _site.ImportAsync(
            "login,rounds,salt,digest\n" + Row("ann", "5", 5) + Row("bob", "NULL", 10_000)
                + "cy,5,,\ndee,5,hunter2,00\n",
            "--map",
            "hash=$pbkdf2-sha256$i=[rounds|:10000]$[salt|hex_decode|b64]$[digest|hex_decode|b64]");

        Assert.DoesNotContain("hunter2", outcome.Expect(1).All + _site.Report);
        Assert.Contains("5,4,dee,the template for hash failed. The pipe 'hex_decode' at position 40", _site.Report);
        Assert.True(await _site.SignsInAsync("ann", "pw"));
        Assert.True(await _site.SignsInAsync("bob", "pw"));
        Assert.Null(_site["cy"].PasswordHash);
    }

    [Fact]
    public async Task Dotted_paths_reach_into_json_that_only_later_users_have()
    {
        const string File = $$$"""
            {"_id":{"$oid":"65a1"},"emails":[{"address":"a@example.com"}]}
            {"_id":{"$oid":"65a2"},"emails":[{"address":"b@example.com"}],"local":{"secret":"{{{Old.Hash}}}"}}
            """;

        (await _site.ImportAsync(File, "--map", "email=emails.0.address", "--map", "hash=[local.secret]")).Expect(0);

        Assert.Equal([("65a1", null), ("65a2", Old.Hash)], _site.Users.Select(user => (user.Id, user.PasswordHash)));
    }

    [Theory]
    [InlineData("username,password,password_hash", "", "'password' or 'password_hash'")]
    [InlineData("username,login,hash", "", "'username' or 'login'")]
    [InlineData("name,email,hash", "", "'name' or 'email'")]
    [InlineData("email,email,hash", "", "'email' or 'email#2'")]
    [InlineData("username,secret,note", "", "--map hash=COLUMN")]
    [InlineData("username,hash,note", "hash=hunter2", "names no column of the file: use one of username, hash, note")]
    [InlineData("username,hash,note", "hash=hunter2[nope]", "key 'nope' at position 9")]
    [InlineData("username,hash,note", "hash=[hash|nope]", "pipe 'nope' at position 7")]
    [InlineData("username,hash,note", "hunter2", "FIELD=COLUMN")]
    [InlineData("username,hash,note", "colour=note", "no field 'colour'")]
    [InlineData("username,hash,note", "password=note", "hash= for hashes, or plaintext=")]
    [InlineData("username,hash,note", "name=[username][random]", "same each time")]
    [InlineData("username,hash,note", "email=[hash]@example.com", "'hash' holds passwords")]
    [InlineData("username,hash,note", "plaintext=username", "'username' holds passwords")]
    [InlineData("username,hash,note", "column.SecurityStamp=note", "fills SecurityStamp itself")]
    [InlineData("username,hash,note", "column.Nope=note", "no column 'Nope'")]
    public async Task What_is_unclear_stops_the_run(string header, string map, string expected)
    {
        var outcome = await _site.ImportAsync($"{header}\na,hunter2,hunter2\n", map == "" ? [] : ["--map", map]);

        Assert.DoesNotContain("hunter2", outcome.ExpectError(expected).Error);
        Assert.Empty(_site.Users);
    }

    [Fact]
    public async Task The_email_names_a_user_who_has_no_other_name()
    {
        (await _site.ImportAsync("E-Mail\na@example.com\nA@example.com\nTotal\n")).Expect(1);
        (await _site.ImportAsync("username,email,hash\n,b@example.com,\ncy,,\n")).Expect(0);
        (await _site.ImportAsync("name,email,hash\nDee Dee,d@example.com,\n", "--map", "name=email")).Expect(0);

        Assert.Equal(["a@example.com", "b@example.com", "cy", "d@example.com"], _site.Names);
        Assert.Equal(["a@example.com", "b@example.com", null, "d@example.com"], _site.Users.Select(user => user.Email));
    }

    [Theory]
    [InlineData("is_active", "TRUE", false)]
    [InlineData("is_active", "f", true)]
    [InlineData("is_active", "", true)]
    [InlineData("enabled", "FALSCH", true)]
    [InlineData("disabled", "no", false)]
    [InlineData("disabled", "active", false)]
    [InlineData("active", "banned", true)]
    [InlineData("deleted_at", "2024-01-02 03:04:05", true)]
    [InlineData("deleted_at", "0000-00-00 00:00:00", false)]
    [InlineData("deleted_at", "2-Jan-24", true)]
    [InlineData("deleted_at", "NULL", false)]
    [InlineData("banned,deleted", "0,1", true)]
    [InlineData("LockoutEnabled", "1", false)]
    public async Task Any_mark_of_a_disabled_user_counts(string columns, string values, bool isDisabled)
    {
        (await _site.ImportAsync($"username,hash,{columns}\nann,{Old.Hash},{values}")).Expect(0);

        Assert.Equal(!isDisabled, await _site.SignsInAsync("ann", Old.Password));
    }

    [Fact]
    public async Task A_column_still_disables_when_it_fills_something_else_too()
    {
        (await _site.ImportAsync($"username,hash,is_active\nann,{Old.Hash},0", "--map", "confirmed=is_active"))
            .Expect(0);

        Assert.False(await _site.SignsInAsync("ann", Old.Password));
    }

    [Fact]
    public async Task A_flag_that_is_not_understood_refuses_its_row()
    {
        (await _site.ImportAsync("username,hash,disabled,confirmed\nann,,2,1\nbob,,0,maybe\ncy,,01/01/01,1\n"))
            .Expect(1);

        Assert.Empty(_site.Users);
    }

    [Fact]
    public async Task Whatever_would_keep_users_out_is_counted_with_its_remedy()
    {
        const string File = "username,email,hash,status\nAnn B,a@example.com,,1\nb@example.com,b@example.com,,1\n";

        var outcome = (await _site.PreviewAsync(File, "--json")).Expect(0);
        var settled = await _site.ImportAsync(
            File, "--map", "name=email", "--map", "confirmed=true", "--map", "active=status");

        Assert.Equal((1, 2), (outcome.Number("invalidNames"), outcome.Number("unconfirmed")));
        Assert.All(
            ["User.AllowedUserNameCharacters", "--map confirmed=true", "--map name=email", "'status' is not read"],
            advice => Assert.Contains(advice, outcome.Error));
        Assert.Empty(settled.Expect(0).Error);
        Assert.Equal([true, true], _site.Users.Select(user => user.EmailConfirmed));
    }

    [Fact]
    public async Task Values_of_the_environment_are_used_and_never_shown()
    {
        _site.Tool = _site.Tool.WithVariable("SECRET", "hunter2");
        string[] map = ["--map", "name=[username]-[env.SECRET]"];

        var preview = (await _site.PreviewAsync(Old.Csv("ann", "ANN"), map)).Expect(1);
        var outcome = (await _site.ImportAsync(Old.Csv("ann", "ANN"), map)).Expect(1);

        Assert.Equal(["ann-hunter2"], _site.Names);
        Assert.DoesNotContain("hunter2", preview.All + outcome.All + _site.Report);
    }

    public void Dispose() => _site.Dispose();
}
