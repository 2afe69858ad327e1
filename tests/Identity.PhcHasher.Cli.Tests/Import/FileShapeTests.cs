using System.Text;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>Files as people save them give the rows of the clean one, or an error that names the cause.</summary>
public sealed class FileShapeTests : IDisposable
{
    private const string H = Old.Hash;
    private const string Clean =
        $"username,email,hash,note\nZoë,z@example.com,{H},\"a, \"\"b\"\"\nc\"\nbob,b@example.com,,\n";
    private const string Zoe = $$"""{"username":"Zoë","email":"z@example.com","hash":"{{H}}"}""";
    private const string Bob = """{"username":"bob","email":"b@example.com","hash":null,"data":[{"a":1}]}""";

    private readonly Site _site = new();

    static FileShapeTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TheoryData<string> Shapes =>
    [
        Clean,
        Clean.Replace("\n", "\r\n"),
        Clean.Replace("\n", "\r"),
        Clean.Replace(',', ';'),
        Clean.Replace(',', '\t'),
        Clean.Replace(',', '|'),
        "sep=;\n" + Clean.Replace(',', ';'),
        "\n\nUsers, as of May\nEmail,,,\n,,,\n" + Clean + ",,,\n \n\u001A",
        "[Confidential] made by root@example.com\n" + Clean,
        Clean + "\uFEFFusername,email,hash,note\n",
        $" User Name , E-Mail ,\"Encrypted_Password\"\nZoë\u00A0,z@example.com, {H} \nbob,b@example.com,NULL",
        $"LOGIN, mail, PasswordHash\nZoë, z@example.com, \"{H}\"\nbob, b@example.com, \\N",
        $"username,email,hash\nZoë,z@example.com,{H},\nbob,b@example.com,,",
        $",username,email,hash,size,\n0,Zoë,z@example.com,{H},5\" disk,\n1,bob,b@example.com,,,",
        $"[{Zoe},{Bob}]",
        $"// users\n[\n  {Zoe},\n  {Bob},\n]\n",
        $"{Zoe}\r\n\r\n{Bob}",
        $"{Zoe.Replace(",", ",\n")}{Bob}",
        $$"""{"count":2,"meta":{"users":0},"users":[{{Zoe}},{{Bob}}],"next":null}""",
        $$$"""{"data":{"users":[{{{Zoe}}},{{{Bob}}}]}}""",
        $$"""{"users":[{{Zoe}}]}{{"\n"}}{"users":[{{Bob}}]}""",
        $$"""[{"type":"header"},{"type":"database","name":"d"},{"type":"table","name":"t","data":[{{Zoe}},{{Bob}}]}]""",
    ];

    [Theory]
    [MemberData(nameof(Shapes))]
    public async Task Every_shape_gives_the_same_users(string text) => AssertClean(await _site.ImportAsync(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public async Task Every_encoding_gives_the_same_users(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (var text in (string[])[Clean, $"[{Zoe},{Bob}]"])
        {
            _site.Execute("DELETE FROM AspNetUsers");
            byte[] file = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)];

            var outcome = await _site.RunAsync(file, "--apply");

            AssertClean(outcome);
            Assert.Equal(name == "windows-1252", outcome.Error.Contains("read as Windows-1252"));
        }
    }

    [Theory]
    [InlineData("windows-1251", "Ольга")]
    [InlineData("windows-1250", "Michał")]
    [InlineData("macintosh", "Renée")]
    [InlineData("ibm850", "Jörg")]
    [InlineData("shift_jis", "さくら")]
    public async Task Another_code_page_must_be_named_even_if_it_shows_late(string encoding, string name)
    {
        var file = Encoding.GetEncoding(encoding).GetBytes("username,hash\n" + new string('\n', 70_000) + name + ",\n");

        (await _site.RunAsync(file, "--apply")).ExpectError("Line 70002 is not UTF-8").ExpectError("--encoding");
        (await _site.RunAsync(file, "--apply", "--encoding", encoding)).Expect(0);

        Assert.Equal([name], _site.Names);
    }

    [Fact]
    public async Task Mixed_encodings_and_workbooks_are_refused()
    {
        (await _site.RunAsync([.. Encoding.UTF8.GetBytes(Clean), 0xE9, .. ",,,"u8])).ExpectError("mix two");
        (await _site.RunAsync([.. "PK\u0003\u0004"u8, 0, 0])).ExpectError("workbook");
        (await _site.RunAsync([.. "SQLite format 3"u8, 0, 16])).ExpectError("not text");
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("username,hash\n", "no users")]
    [InlineData("[]", "no users")]
    [InlineData("ann,hunter2\nuser,hunter2\n", "--columns")]
    [InlineData("a@example.com,hunter2\nemail,password\n", "--columns")]
    [InlineData("username,hash\nann,\nbob,\"hunter2\ncy,\n", "line 3 has a quote")]
    [InlineData("username,hash\nann,\"hunter2\nbob,\"x\"\ncy,\n", "line 2 has a quote")]
    [InlineData($"[\n{Zoe},\n{{\"username\":\"hunter2", "breaks off at line 3")]
    [InlineData($"[\n{Zoe},\n{{\"hash\":hunter2}}]", "at line 3")]
    [InlineData($"{{\"users\":[{Zoe},", "breaks off at line 1")]
    [InlineData(
        $"[{{\"realm\":\"a\",\"users\":[{Zoe}]}},\n{{\"realm\":\"b\",\"users\":[{Bob}]}}]", "A second list")]
    [InlineData("System check passed\n[{\n\"email\": \"\",\n\"pass\": \"a@hunter2\"\n}]", "remove the text before it")]
    [InlineData("- email: ''\n  password: a@hunter2\n", "neither JSON nor htpasswd")]
    [InlineData("users:\n- name: ann\n  password: hunter2\n", "neither JSON nor htpasswd")]
    public async Task A_broken_file_writes_nothing_and_shows_no_value(string text, string expected)
    {
        var outcome = await _site.ImportAsync(text);

        Assert.DoesNotContain("hunter2", outcome.ExpectError(expected).Error);
        Assert.Empty(_site.Users);
    }

    [Theory]
    [InlineData("username,plaintext,note\nann,x,\"1\n2\"\n\nbob,hunter2,2,\ncy,x,", "5,2,,it has 4 fields and not 3")]
    [InlineData("username,plaintext,note\nann,x,\nhunter2\ncy,x,", "3,2,,it has only 1 of the 3")]
    [InlineData("username,plaintext\nann,x\nbob,\"hunter\"2\ncy,x", "3,2,,a quoted field")]
    [InlineData("username,plaintext\nann,x\n\"b\nb\",hunter2\ncy,x", "3,2,,its name has a line break")]
    [InlineData("username,plaintext\nann,x\nZo\uFFFD,hunter2\ncy,x", "3,2,,\"its name was damaged")]
    [InlineData("username,plaintext\nann,x\nbob,1.23457E+11\ncy,x", "3,2,bob,\"its plaintext was damaged")]
    [InlineData("username,plaintext\nann,x\nbob  ,hunter2  \ncy,x", "3,2,bob,\"there are spaces")]
    [InlineData($"ann:{H}\n# note\nhunter2\ncy:{H}:comment", "3,2,,it has no colon")]
    [InlineData("{\"login\":\"ann\"}\n{\"login\":hunter2\n{\"login\":\"cy\"}", "2,2,,it is not a JSON object")]
    [InlineData("[{\"login\":\"ann\"},\"hunter2\",{\"login\":\"cy\"}]", "1,2,,it is not a JSON object")]
    [InlineData(
        "[{\"login\":\"ann\"},\n{\"login\":\"a\",\"login\":\"b\"},{\"login\":\"cy\"}]", "2,2,,it has the same key")]
    [InlineData("[{\"login\":\"ann\"},{\"login\":\"\\ud800\"},{\"login\":\"cy\"}]", "1,2,,it has text that is not")]
    public async Task A_damaged_row_is_reported_and_the_others_are_imported(string text, string expected)
    {
        var outcome = (await _site.ImportAsync(text)).Expect(1);

        Assert.Equal(["ann", "cy"], _site.Names);
        Assert.Contains(expected, _site.Report);
        Assert.DoesNotContain("hunter", _site.Report + outcome.All);
    }

    [Fact]
    public async Task Options_settle_a_file_without_a_header_or_with_a_foreign_one()
    {
        var rows = $"Zoë~z@example.com~{H}\nbob~b@example.com~\n";

        AssertClean(await _site.ImportAsync(rows, "--columns", "username, email, hash", "--delimiter", "~"));
        _site.Execute("DELETE FROM AspNetUsers");
        AssertClean(await _site.ImportAsync(
            "Liste\nBenutzer;Post;Kennwort\n" + rows.Replace('~', ';'),
            ["--map", "name=benutzer", "--map", "email=[Post|lower]", "--map", "hash=Kennwort"]));
    }

    [Fact]
    public async Task A_wrapped_list_is_read_across_buffers_with_its_lines()
    {
        var filler = new string('é', 5000);
        var users = Enumerable.Range(1, 1000).Select(n => $$"""{"login":"u{{n}}","note":"{{filler}}"}""");
        var text = $"{{\"other\":[{string.Join(',', users)}],"
            + $"\"users\":[\n{string.Join(",\n", users)},\n{{\"login\":\"u7\"}}]}}";

        var outcome = await _site.ImportAsync(text, "--map", "hash=", "--json");

        Assert.Equal(1000, outcome.Expect(1).Number("imported"));
        Assert.Contains("1002,1001,u7,duplicate: the user on line 8 ", _site.Report);
    }

    [Theory]
    [InlineData("username,hash\nann,\"", "")]
    [InlineData("[{\"login\":\"", "\"}]")]
    [InlineData("{\"login\":\"ann\"}\n{\"login\":\"", "\"}")]
    public async Task A_value_without_end_is_not_read_into_memory(string before, string after) =>
        (await _site.ImportAsync(before + new string('x', 3 << 20) + after)).ExpectError("ine ");

    public void Dispose() => _site.Dispose();

    private void AssertClean(Outcome outcome)
    {
        outcome.Expect(0);
        Assert.Equal(
            [("Zoë", "z@example.com", H), ("bob", "b@example.com", null)],
            _site.Users.Select(user => (user.UserName, user.Email, user.PasswordHash)));
    }
}
