using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Analyzers.Rehash;
using Microsoft.AspNetCore.Identity;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Analyzers.Tests;

/// <summary>A program of one file, in which <c>[|</c> and <c>|]</c> surround each expected warning.</summary>
internal sealed class Application(Document document)
{
    private const string Prelude = """
        using System;
        using System.Linq;
        using System.Threading.Tasks;
        using Microsoft.AspNetCore.Identity;
        using Result = Microsoft.AspNetCore.Identity.PasswordVerificationResult;

        """;

    private static readonly Project Empty = new AdhocWorkspace().AddProject("Application", LanguageNames.CSharp)
        .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.ConsoleApplication))
        .WithMetadataReferences(
            new[] { "System.Runtime", "System.Linq", "System.Linq.Expressions", "System.ComponentModel" }
                .Select(System.Reflection.Assembly.Load)
                .Concat([typeof(object).Assembly, typeof(UserManager<>).Assembly, typeof(IOptions<>).Assembly])
                .Concat([typeof(ILogger).Assembly, typeof(BCrypt.Net.BCrypt).Assembly])
                .Select(assembly => MetadataReference.CreateFromFile(assembly.Location)));

    public static Application Of(string marked, string fileName = "Program.cs") =>
        new(Empty.AddDocument(fileName, Prelude + marked.Replace("[|", "").Replace("|]", "")));

    /// <summary>A project whose only references are the runtime and BCrypt.Net.</summary>
    public static Application WithoutIdentity(string code)
    {
        var references = Empty.MetadataReferences.Where(reference => !Path.GetFileName(reference.Display)
            .StartsWith("Microsoft.", StringComparison.Ordinal));
        return new(Empty.WithMetadataReferences(references).AddDocument("Program.cs", code));
    }

    public static async Task AssertWarningsAsync(string id, string marked, string fileName = "Program.cs")
    {
        var warnings = await Of(marked, fileName).WarningsAsync(id);

        Assert.Equal(
            Regex.Matches(marked, @"\[\|(.*?)\|\]").Select(match => match.Groups[1].Value),
            warnings.Select(warning => warning.Location.SourceTree.GetText().ToString(warning.Location.SourceSpan)));
    }

    public async Task<string> TextAsync() => (await document.GetTextAsync()).ToString()[Prelude.Length..];

    /// <summary>Fails if the program does not compile, or an analyzer throws.</summary>
    public async Task<List<Diagnostic>> WarningsAsync(string id)
    {
        ImmutableArray<DiagnosticAnalyzer> analyzers =
            [new RehashAnalyzer(), new StockHasherAnalyzer(), new BcryptAnalyzer()];
        var compilation = await document.Project.GetCompilationAsync();
        var all = await compilation.WithAnalyzers(analyzers).GetAllDiagnosticsAsync();
        Assert.Empty(all.Where(found => found.Severity == DiagnosticSeverity.Error || found.Id == "AD0001").ToList());
        return [.. all.Where(found => found.Id == id).OrderBy(found => found.Location.SourceSpan.Start)];
    }

    /// <summary>Null if no fix is offered. The result is parsed again, as it is when the file has been saved.</summary>
    public async Task<Application> FixAsync(Diagnostic warning)
    {
        CodeAction offered = null;
        await new RehashFix().RegisterCodeFixesAsync(
            new CodeFixContext(document, warning, (action, _) => offered = action, default));
        if (offered is null)
        {
            return null;
        }

        var change = (ApplyChangesOperation)Assert.Single(await offered.GetOperationsAsync(default));
        var text = await change.ChangedSolution.GetDocument(document.Id).GetTextAsync();
        return new(document.WithText(SourceText.From(text.ToString())));
    }
}
