namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class ReportTests : IDisposable
{
    private const string Refusing = "username,hash\nann,?\n";

    private readonly Site _site = new();

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("＝1", "'＝1")]
    [InlineData("a;=1", "a;'=1")]
    [InlineData("a\u202Eb", @"a\u202Eb")]
    public async Task A_name_is_never_a_formula(string name, string expected)
    {
        (await _site.ImportAsync($"username,hash\n{name},?\n")).Expect(1);

        Assert.Contains($"\n2,1,{expected},", _site.Report);
    }

    [Fact]
    public async Task Names_and_headers_stay_text_in_a_terminal()
    {
        var outcome = await _site.PreviewAsync("username,hash,\u001B[2J\n[red]a[/],,\n[blink]\u202E,?,\n\u001B[2J,,\n");

        Assert.Contains("[red]a[/]", outcome.Expect(1).Out);
        Assert.Contains(@"[blink]\u202E", outcome.Out);
        Assert.DoesNotContain('\u001B', outcome.All);
    }

    [Fact]
    public async Task A_preview_writes_a_report_only_when_asked_and_replaces_an_earlier_one()
    {
        var path = _site.Scratch.PathOf("report.csv");

        (await _site.PreviewAsync(Refusing)).Expect(1);
        Assert.Equal([_site.Input], Directory.GetFiles(_site.Scratch.Root));
        Assert.Equal(path, (await _site.PreviewAsync(Refusing, "--report", path, "--json")).Text("report"));
        Assert.Equal(2, File.ReadAllLines(path).Length);
        (await _site.PreviewAsync(Old.Csv("ann"), "--report", path)).Expect(0);

        Assert.Equal(["line,record,user,reason"], File.ReadAllLines(path));
    }

    [Fact]
    public async Task The_report_never_replaces_the_input_or_another_file()
    {
        // An earlier report is the one input that its contents would not protect.
        const string Input = "\uFEFFline,record,user,reason\r\n2,1,ann,\r\n";
        var other = _site.Scratch.Write("appsettings.json", "{}");
        var link = File.CreateSymbolicLink(_site.Scratch.PathOf("link"), _site.Input).FullName;

        foreach (var path in (string[])[_site.Input, link, other, _site.Scratch.Root, _site.Scratch.PathOf("no/such")])
        {
            (await _site.ImportAsync(Input, "--map", "name=user", "--map", "hash=", "--report", path))
                .ExpectError("--report");
        }

        Assert.Equal((Input[1..], "{}"), (File.ReadAllText(_site.Input), File.ReadAllText(other)));
        Assert.Empty(_site.Users);
    }

    [Fact]
    public async Task The_default_report_goes_elsewhere_if_its_place_is_taken()
    {
        _site.Scratch.Write("users.txt.refused.csv", "mine");

        var path = (await _site.ImportAsync(Refusing, "--json")).Expect(1).Text("report");

        Assert.Equal("mine", _site.Report);
        Assert.Contains("2,1,ann,", File.ReadAllText(path));
        Directory.Delete(Path.GetDirectoryName(path), recursive: true);
    }

    [Fact]
    public async Task The_json_keeps_its_shape()
    {
        var outcome = await _site.PreviewAsync($"username,hash,banned\nann,{Old.Hash},0\nb b,,1\ncy,?,0\n", "--json");

        Assert.Equal(
            """
            {"applied":false,"source":"csv","encoding":"utf-8","rows":3,"imported":2,"existing":0,"refused":1,
            "withoutPassword":1,"disabled":1,"unconfirmed":2,"invalidNames":1,"formats":{"md5-crypt":1},"report":null}
            """.ReplaceLineEndings(""),
            string.Concat(outcome.Out.Split()));
    }

    public void Dispose() => _site.Dispose();
}
