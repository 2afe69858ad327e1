using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Tests.Support;
using Identity.PhcHasher.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Http;
using Microsoft.Extensions.Logging;

namespace Identity.PhcHasher.Tests.Docs;

public sealed class ManualTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Repository.Root, "README.md"),
        Path.Combine(Repository.Root, "SECURITY.md"),
        Path.Combine(Repository.Root, "CONTRIBUTING.md"),
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
    ];

    [Fact]
    public void Every_CSharp_example_is_compiled()
    {
        var files = Directory.GetFiles($"{Repository.Root}/tests/Identity.PhcHasher.Tests/Docs", "Examples*.cs")
            .Append($"{Repository.Root}/tests/Identity.PhcHasher.Web.Tests/External/LdapExample.cs")
            .Append($"{Repository.Root}/tests/Identity.PhcHasher.Cli.Tests/Upgrading/OtherStoreTests.cs")
            .Append($"{Repository.Root}/tests/Platforms/BcryptApi/Program.cs")
            .Append($"{Repository.Root}/tests/Platforms/MigratedApi/Program.cs");
        var compiled = Unindent(string.Concat(files.Select(File.ReadAllText)));

        // A using directive stands at the top of its file, apart from the rest of its example.
        var parts = Blocks("csharp").SelectMany(block => Regex.Split(block, @"(?m)^(using [\w.]+;\n)\n?"));
        Assert.All(parts, part => Assert.Contains(Unindent(part), compiled));
    }

    [Fact]
    public void The_examples_do_what_the_manual_says()
    {
        Assert.StartsWith("$argon2id$v=19$m=65536,t=3,", HashIn(Examples.Register, new IdentityUser()));
        Assert.Contains(",t=6,", HashIn(Examples.SelectPolicy, new Employee(IsAdministrator: true)));
        Assert.StartsWith("$argon2id$", HashIn(Examples.SelectClient, new IdentityUser()));
        Assert.Contains("m=8,", HashIn(Examples.Cheap, new IdentityUser()));
        Assert.StartsWith("acme:300000:", HashIn(Examples.OwnFormat, new IdentityUser()));
        Assert.Contains(",keyid=k1$", HashIn(ExamplesForPepper.KeySource, new IdentityUser()));
    }

    [Fact]
    public void Every_configuration_example_is_valid() => Assert.All(
        Blocks("json").Where(block => block.Contains("\"PhcPasswordHasher\"")),
        block =>
        {
            using var json = new MemoryStream(Encoding.UTF8.GetBytes(block.Replace("<base64>", App.Key1)));
            var section = new ConfigurationBuilder().AddJsonStream(json).Build().GetSection("PhcPasswordHasher");
            using var provider = new ServiceCollection().AddPhcPasswordHasher(section).Services.BuildServiceProvider();
            Assert.NotNull(provider.GetService<PasswordHashService>());
        });

    [Fact]
    public void Every_setting_is_listed_with_its_default()
    {
        var listed = Rows("configuration.md").Concat(Rows("pepper-and-wrapping.md")).Concat(Rows("external.md"))
            .ToLookup(row => row[0]);
        var settings = Leaves(new PhcPasswordHasherOptions(), "")
            .Where(setting => setting.Key is not ("Pepper:Current" or "Pepper:Keys" or "Pepper:Required"));

        Assert.All(settings, setting => Assert.Equal(setting.Default, Assert.Single(listed[setting.Key])[1], true));
        Assert.All(Enum.GetNames<HashPreset>(), preset => Assert.Contains($"`{preset}`", Page("configuration.md")));
    }

    [Fact]
    public void Every_format_is_listed_with_a_real_example_and_its_settings()
    {
        var rows = Rows("formats.md").ToDictionary(row => row[0]);
        var formats = BuiltInFormats.All
            .Select(format => (format.Name, On: format.OnByDefault, Words: format.Settings.Concat(format.Quirks)))
            .Concat(BcryptLookAlike.All.Select(f => (f.Name, On: false, Words: f.Settings.Concat(f.Quirks))));

        Assert.All(formats, format =>
        {
            var row = rows[format.Name];
            var example = row[1].TrimEnd('…').Replace("\\|", "|");
            var real = Vector.All.Where(vector => vector.Format == format.Name);
            Assert.Contains(real, vector => vector.Hash.StartsWith(example, StringComparison.Ordinal));
            Assert.Equal(format.On ? "yes" : "no", row[3]);
            Assert.All(format.Words, word => Assert.Contains(word, row[4]));
        });
    }

    [Fact]
    public void Every_log_event_is_listed_and_each_warning_by_its_text()
    {
        var rows = Rows("troubleshooting.md").Where(row => row.Length > 4).ToDictionary(row => row[3]);
        var events = typeof(LogEvents).Assembly.GetTypes().SelectMany(type => type.GetMethods())
            .Select(method => (method.Name, Event: method.GetCustomAttribute<LoggerMessageAttribute>()))
            .Where(method => method.Event is not null).ToLookup(method => method.Event.Level > LogLevel.Information);

        Assert.All(events[false], info => Assert.Contains($" {info.Event.EventId} `{info.Name}`", Flat()));
        Assert.Equal(events[true].Select(problem => problem.Name).Append("name").Order(), rows.Keys.Order());
        Assert.All(events[true], problem =>
        {
            var row = rows[problem.Name];
            Assert.Equal(($"{problem.Event.EventId}", $"{problem.Event.Level}"), (row[2], row[4]));
            Assert.All(row[0].Split('…'), words => Assert.Contains(words.Trim(), problem.Event.Message));
        });

        static string Flat() => Page("troubleshooting.md").Replace('\n', ' ');
    }

    [Fact]
    public void The_stated_lengths_hold()
    {
        using var app = App.AtRealCost();
        using var peppered = App.AtRealCost("Pepper:Current=12345678", $"Pepper:Keys:12345678={App.Key1}");
        var (bcrypt, opaque) = (Vector.Named("bcryptnet420-2a-001").Hash, Vector.Named("django-pbkdf2-001").Hash);

        Assert.Equal(150, app.Service.PreviewWrap(bcrypt).Length);
        Assert.Equal(154, peppered.Service.Hash("password").Length);
        Assert.Equal(127, peppered.Service.RotatePepper(bcrypt).Length);
        Assert.InRange(peppered.Service.RotatePepper(opaque).Length - (4 * opaque.Length / 3), 78, 80);
    }

    [Fact]
    public void Every_link_leads_somewhere() => Assert.All(Pages, page =>
    {
        var links = Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)");
        foreach (var link in links.AsEnumerable())
        {
            var target = link.Groups[1].Length == 0
                ? page
                : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
            Assert.True(File.Exists(target), link.Value);
            if (link.Groups[2].Success)
            {
                Assert.Contains(
                    $"# {link.Groups[2].Value.Replace('-', ' ')}\n",
                    Regex.Replace(File.ReadAllText(target), "[`',:]", "").ToLowerInvariant());
            }
        }
    });

    private static string HashIn<TUser>(Action<WebApplicationBuilder> example, TUser user)
        where TUser : class
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        example(builder);

        // Only the network is replaced: an example must register its own HttpClient.
        builder.Services.ConfigureAll<HttpClientFactoryOptions>(
            http => http.HttpMessageHandlerBuilderActions.Add(handlers => handlers.PrimaryHandler = new Vault()));
        using var app = builder.Build();
        Examples.AnswerBusy(app);
        var hasher = app.Services.GetRequiredService<IPasswordHasher<TUser>>();
        var hash = hasher.HashPassword(user, "password");
        Assert.Equal(PasswordVerificationResult.Success, hasher.VerifyHashedPassword(user, hash, "password"));
        return hash;
    }

    private static IEnumerable<(string Key, string Default)> Leaves(object options, string path) =>
        options.GetType().GetProperties().SelectMany(property => property.GetValue(options) switch
        {
            var value when property.CanWrite =>
                [(path + property.Name, Convert.ToString(value, CultureInfo.InvariantCulture))],
            System.Collections.IEnumerable => [(path + property.Name, "")],
            var section => Leaves(section, $"{path}{property.Name}:"),
        });

    private static string Page(string name) => File.ReadAllText(Path.Combine(Repository.Root, "docs", name));

    private static IEnumerable<string[]> Rows(string page) => Page(page).Split('\n')
        .Where(line => line is ['|', ' ', not '-', ..])
        .Select(line => Regex.Split(line, @"(?<!\\)\|")[1..].Select(cell => cell.Trim(' ', '`')).ToArray());

    private static List<string> Blocks(string language)
    {
        var blocks = Pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), $"(?s)```{language}\n(.*?)```"));
        Assert.NotEmpty(blocks);
        return [.. blocks.Select(match => match.Groups[1].Value)];
    }

    private static string Unindent(string code) => Regex.Replace(code, "(?m)^ +", "");

    private sealed class Vault : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken token) =>
            Task.FromResult(new HttpResponseMessage { Content = new ByteArrayContent(new byte[32]) });
    }
}
