using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class ColumnGroupTests : IDisposable
{
    private readonly Site _site = new();

    [Theory]
    [InlineData("connexion", "locale", "annuaire", "locale (27), annuaire (3)")]
    [InlineData("вход", "пароль", "каталог", "пароль (27), каталог (3)")]
    [InlineData("認証", "", "外部", "<empty> (27), 外部 (3)")]
    [InlineData("tipo", "0", "12", "0 (27), 12 (3)")]
    public async Task The_preview_shows_the_groups_in_any_language(
        string column, string usual, string other, string expected)
    {
        var outcome = await PreviewAsync(column, 30, user => user < 3 ? other : usual);

        Assert.Equal(expected, GroupsOf(column, outcome));
    }

    [Theory]
    [InlineData("startkennwort", "Sommer2020!")]
    [InlineData("startkennwort", "hunter2")]
    [InlineData("geheimzahl", "4711")]
    [InlineData("sel", "c2FsdHM=")]
    [InlineData("jeton", "abcdefabcdefabcdefabcdefabcdefab")]
    [InlineData("PasswordAnswer", "fluffy")]
    [InlineData("security_answer", "fluffy")]
    [InlineData("api_key", "fluffy")]
    [InlineData("client_secret", "fluffy")]
    [InlineData("initial_pw", "fluffy")]
    [InlineData("farbe", "\u001b[31mred")]
    [InlineData("farbe", "[red]x[/]")]
    public async Task No_value_is_shown_of_a_column_that_may_hold_a_secret(string column, string secret)
    {
        var outcome = await PreviewAsync(column, 30, user => user < 10 ? secret : "letmein");

        Assert.Equal("<hidden> (20), <hidden> (10)", GroupsOf(column, outcome));
        Assert.DoesNotContain(secret, outcome.All);
    }

    [Theory]
    [InlineData(30, 2, "<empty> (28), <hidden> (2)")]
    [InlineData(9, 4, "<empty> (5), <hidden> (4)")]
    public async Task A_word_of_few_users_or_of_a_tiny_table_is_hidden(int users, int sharing, string expected)
    {
        var outcome = await PreviewAsync("antwort", users, user => user < sharing ? "Bello" : "");

        Assert.Equal(expected, GroupsOf("antwort", outcome));
    }

    [Fact]
    public async Task Rows_that_repeat_one_user_do_not_make_a_group()
    {
        var rows = Enumerable.Range(0, 30).Select(row => row < 5 ? $"ann,{Old.Hash},Bello" : $"u{row},{Old.Hash},");

        var outcome = await _site.PreviewAsync(string.Join('\n', rows.Prepend("login,hash,antwort")));

        Assert.Equal("<empty> (25), <hidden> (5)", GroupsOf("antwort", outcome));
    }

    [Fact]
    public async Task A_copy_of_the_passwords_is_hidden()
    {
        var rows = Enumerable.Range(0, 30).Select(row => $"u{row}," + (row < 5 ? "sonne,sonne" : "mond,mond"));

        var outcome = await _site.PreviewAsync(string.Join('\n', rows.Prepend("login,plain_password,kopie")));

        Assert.Equal("<hidden> (25), <hidden> (5)", GroupsOf("kopie", outcome));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    [InlineData(2, "--ignore", "ort")]
    public async Task Other_columns_are_left_out(int values, params string[] args)
    {
        var outcome = await PreviewAsync("ort", 30, user => $"{user % values}", args);

        Assert.Null(GroupsOf("ort", outcome));
    }

    [Fact]
    public async Task Of_many_columns_those_with_words_come_first_and_the_last_are_only_named()
    {
        var flags = Enumerable.Range(0, 40).Select(index => $"c{index}").ToArray();

        var outcome = await PreviewAsync(
            $"{string.Join(',', flags)},zugang",
            30,
            user => string.Concat(flags.Select(_ => $"{user % 2},")) + (user < 3 ? "extern" : "lokal"));

        Assert.Equal("lokal (27), extern (3)", GroupsOf("zugang", outcome));
        Assert.Matches("More columns with groups: c11, .*c39", outcome.Out);
    }

    [Fact]
    public async Task The_json_has_null_for_a_hidden_value()
    {
        var outcome = await PreviewAsync("zugang", 30, user => user < 1 ? "extern" : "lokal", "--json");

        Assert.Equal(
            """[{"column":"zugang","values":[{"value":"lokal","rows":29},{"value":null,"rows":1}]}]""",
            System.Text.Json.JsonSerializer.Serialize(outcome.Json.GetProperty("groups")));
    }

    public void Dispose() => _site.Dispose();

    private static string GroupsOf(string column, Outcome outcome) => outcome.Out.Split('\n')
        .SingleOrDefault(line => line.StartsWith($"{column} ", StringComparison.Ordinal))?[column.Length..].Trim();

    private async Task<Outcome> PreviewAsync(string column, int users, Func<int, string> value, params string[] args)
    {
        var rows = Enumerable.Range(0, users).Select(user => $"u{user},{Old.Hash},{value(user)}");
        return (await _site.PreviewAsync(string.Join('\n', rows.Prepend($"login,hash,{column}")), args)).Expect(0);
    }
}
