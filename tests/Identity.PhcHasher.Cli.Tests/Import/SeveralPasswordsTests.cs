namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>In the tables, A and B stand for two different hashes.</summary>
public sealed class SeveralPasswordsTests : IDisposable
{
    private const string OtherHash = "$2b$04$PeJ6cvb2RrZqtF4pesub/OoXtayZ4yzTN1H.20t6Te6//KpNdCd6W";

    private readonly Site _site = new();

    [Theory]
    [InlineData("id,login,hash", "1,ann,A", "2,bob,A", "1,ann,B")]
    [InlineData("id,login,hash", "1,ann,A", "2,bob,A", "1,renamed,B")]
    [InlineData("id,login,hash", "1,ann,A", "2,bob,A", "1,ANN,B", "--map", "id=")]
    [InlineData("login,hash", "ann,A", "bob,A", "ann,B")]
    [InlineData("email,hash", "a@x.org,A", "b@x.org,A", "a@x.org,B")]
    [InlineData("login,plain_password", "ann,first-one", "bob,other", "ann,second-one")]
    [InlineData("id,user_id,login,hash", "7,1,ann,A", "8,2,bob,A", "9,1,ann,B", "--map", "id=id")]
    [InlineData("id,login,email,hash", "7,ann,a@x.org,A", "8,bob,b@x.org,A", "9,ann,a@x.org,B")]
    [InlineData("id,login,hash,active", "1,ann,A,0", "2,bob,A,1", "1,ann,B,1")]
    [InlineData(
        "Id,CustomerId,Email,Password,PasswordFormatId,PasswordSalt",
        "7,1,a@x.org,A,1,", "8,2,b@x.org,A,1,", "9,1,a@x.org,B,1,", "--map", "id=")]
    [InlineData(
        "Id,Username,Password,PasswordFormatId,PasswordSalt",
        "1,ann,old-one,0,", "2,bob,other,0,", "1,ann,qeGnyHjjjCBAKdLI,2,", "--map", "plaintext=Password")]
    public async Task One_user_with_two_passwords_stops_the_run(
        string header, string first, string second, string third, params string[] args)
    {
        var outcome = await _site.ImportAsync(Csv(header, first, second, third), args);

        outcome.ExpectError("different passwords on line 2 and line 4");
        Assert.Empty(_site.Users);
        Assert.All([Old.Hash, OtherHash, "-one"], secret => Assert.DoesNotContain(secret, outcome.All));
    }

    [Theory]
    [InlineData("id,login,hash", "1,ann,A", "2,ann,B")]
    [InlineData("id,email,hash", "1,ann@x.org,A", "2,ann@x.org,B")]
    [InlineData("login,email,hash", "ann,a@x.org,A", "ann,b@x.org,B")]
    [InlineData("login,hash", "ann,A", "Ann,B")]
    [InlineData("id,login,hash", "1,ann,A", "1,ann, A")]
    [InlineData("id,login,hash", "1,ann,A", "1,ann,")]
    [InlineData("login,email,hash,deleted", "ann,a@x.org,B,1", "ann,a@x.org,A,0")]
    public async Task Other_repeats_refuse_one_row(string header, string first, string second)
    {
        (await _site.ImportAsync(Csv(header, first, second))).Expect(1);

        Assert.Equal(Old.Hash, Assert.Single(_site.Users).PasswordHash);
    }

    [Fact]
    public async Task A_barred_user_gets_neither_password()
    {
        (await _site.ImportAsync(Csv("id,login,hash,deleted", "1,ann,A,1", "1,ann,B,1"))).Expect(1);

        Assert.Null(Assert.Single(_site.Users).PasswordHash);
    }

    [Fact]
    public async Task An_id_that_is_not_kept_may_belong_to_two_users()
    {
        (await _site.ImportAsync(Csv("id,login,hash", "1,ann,A", "1,bob,B"), "--map", "id=")).Expect(0);

        Assert.Equal(["ann", "bob"], _site.Names);
    }

    [Fact]
    public async Task The_rows_may_be_far_apart_and_in_different_files()
    {
        var first = _site.Scratch.Write("1.csv", Old.Csv(Enumerable.Range(1, 5000).Select(number => $"u{number}")));
        var second = _site.Scratch.Write("2.csv", Csv("username,hash", "u1,B"));

        var outcome = await _site.Tool.RunAsync("import", _site.Database, first, second, "--apply");

        outcome.ExpectError($"on line 2 of {first} and line 2 of {second}");
        Assert.Empty(_site.Users);
    }

    public void Dispose() => _site.Dispose();

    private static string Csv(string header, params string[] rows) => string.Join('\n', rows
        .Select(row => string.Join(',', row.Split(',').Select(cell => cell.Trim() switch
        {
            "A" => cell.Replace("A", Old.Hash),
            "B" => OtherHash,
            _ => cell,
        })))
        .Prepend(header));
}
