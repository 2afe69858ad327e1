using Identity.PhcHasher.Cli.Import;

namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class SeveralSourcesTests : IDisposable
{
    private const string Ann = $$"""{"login":"ann","hash":"{{Old.Hash}}"}""";
    private const string Bob = $$"""{"login":"bob","hash":"{{Old.Hash}}"}""";

    private readonly Site _site = new();

    [Fact]
    public async Task Files_are_one_source_and_a_refusal_names_its_file()
    {
        var first = _site.Scratch.Write("a.csv", Old.Csv("ann"));
        var second = _site.Scratch.Write("b.csv", $"hash,banned,username\n{Old.Hash},1,bob\n,0,ANN\n");

        var outcome = await _site.Tool.RunAsync(
            "import", _site.Database, first, second, "--apply", "--report", _site.Input);

        outcome.Expect(1);
        Assert.Equal(
            [("ann", Old.Hash), ("bob", null)], _site.Users.Select(user => (user.UserName, user.PasswordHash)));
        Assert.Contains($"in {second}, duplicate: the user on line 2 of {first} has", File.ReadAllText(_site.Input));
    }

    [Fact]
    public async Task Keycloaks_directory_is_read_for_one_realm()
    {
        string Users(string realm, string name) =>
            $$"""{"realm":"{{realm}}","users":[{"username":"{{name}}","enabled":true,"totp":false}]}""";
        _site.Scratch.Write("shop-realm.json", """{"realm":"shop","clients":[{"clientId":"api","name":"x"}]}""");
        _site.Scratch.Write("shop-users-0.json", Users("shop", "ann"));
        _site.Scratch.Write("shop-users-1.json", Users("shop", "bob"));
        var master = _site.Scratch.Write("master-users-0.json", Users("master", "admin"));

        (await _site.Tool.RunAsync("import", _site.Database, _site.Scratch.Root, "--apply")).ExpectError("one realm");
        File.Delete(master);
        (await _site.Tool.RunAsync("import", _site.Database, _site.Scratch.Root, "--apply", "--map", "hash="))
            .Expect(0);

        Assert.Equal(["ann", "bob"], _site.Names);
    }

    [Fact]
    public async Task Standard_input_is_read_like_a_file()
    {
        var tool = _site.Tool.WithInput(Old.Csv(Enumerable.Range(0, 3000).Select(number => $"u{number}")));

        (await tool.RunAsync("import", _site.Database, "-", "--check-user", "u1")).ExpectError("standard input");
        var outcome = await tool.RunAsync("import", _site.Database, "-", "--apply", "--json");

        Assert.Equal(3000, outcome.Expect(0).Number("imported"));
        Assert.Equal(Old.Hash, _site["u2999"].PasswordHash);
    }

    [Fact]
    public void The_spool_gives_back_any_part_of_what_was_written()
    {
        var random = new Random(1);
        var data = new byte[5000];
        random.NextBytes(data);
        using var spool = new Spool();
        Array.ForEach([.. data.Chunk(777)], part => spool.Write(part));

        Assert.All(Enumerable.Range(0, 100), _ =>
        {
            var (start, read) = (random.Next(4000), new byte[random.Next(1000)]);
            spool.Position = start;
            spool.ReadExactly(read);
            Assert.Equal(data[start..(start + read.Length)], read);
        });
    }

    [Theory]
    [InlineData($$"""{"count":2,"exported":"today","members":[{{Ann}},{{Bob}}]}""")]
    [InlineData($$$"""{"response":{"roles":[{"name":"a"}],"accounts":[{{{Ann}}},{{{Bob}}}]}}""")]
    [InlineData($$"""{"SELECT * FROM a.b":[{{Ann}},{{Bob}}]}""")]
    [InlineData($$"""{"invites":[{"email":"c@example.com"}],"people":[{{Ann}},{{Bob}}]}""")]
    public async Task A_list_is_found_under_any_key(string text)
    {
        (await _site.ImportAsync(text)).Expect(0);

        Assert.Equal(["ann", "bob"], _site.Names);
    }

    [Theory]
    [InlineData("users", "admins", "bob")]
    [InlineData("staff", "staff", "ann")]
    [InlineData("users", "users", "ann")]
    public async Task A_second_list_of_users_is_left_out_only_on_request(string key, string ignored, string name)
    {
        var text = $$"""{"admins":[{{Ann}}],"{{key}}":[{{Bob}}]}""";

        (await _site.ImportAsync(text)).ExpectError("admins").ExpectError("--ignore");
        var outcome = (await _site.ImportAsync(text, "--ignore", ignored, "--json")).Expect(0);

        Assert.Equal([name], _site.Names);
        Assert.Equal(1, outcome.Json.GetProperty("skipped").GetProperty($"entries of the list '{ignored}'").GetInt32());
    }

    public void Dispose() => _site.Dispose();
}
