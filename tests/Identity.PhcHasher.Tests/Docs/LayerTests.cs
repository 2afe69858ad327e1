using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Tests.Docs;

/// <summary>Holds the compiled library to the tables in docs/architecture.md.</summary>
public sealed class LayerTests
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
        | BindingFlags.Instance | BindingFlags.Static;

    private static readonly string Source = Path.Combine(Repository.Root, "src", "Identity.PhcHasher");
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md"));

    private static readonly Dictionary<short, OpCode> Instructions =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    [Fact]
    public void No_type_uses_one_from_a_higher_row()
    {
        var rowOf = Rows("## Layers").SelectMany((row, index) => Names(row[0]).Select(name => (name, index)))
            .ToDictionary();
        var folderOf = Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(file => (Folder: Path.GetRelativePath(Source, file).Split(Path.DirectorySeparatorChar)[0], file))
            .Where(source => source.Folder is not ("bin" or "obj"))
            .SelectMany(source => TypesIn(source.file).Select(type => (type, source.Folder)))
            .GroupBy(found => found.type, found => found.Folder)
            .ToDictionary(parts => parts.Key, parts => parts.MaxBy(folder => rowOf[folder]));

        var uses = (from type in typeof(PasswordHashService).Assembly.GetTypes()
                    from used in UsedBy(type).SelectMany(Parts)
                    let pair = (From: Outermost(type), To: Outermost(used))
                    where folderOf.ContainsKey(pair.From) && folderOf.ContainsKey(pair.To)
                    select pair).ToHashSet();

        Assert.Contains(("Identity.PhcHasher.Pipeline.ReadingsCheck", "Identity.PhcHasher.Pipeline.Matcher"), uses);
        Assert.Equal(rowOf.Keys.Order(), folderOf.Values.Distinct().Order());
        Assert.All(uses, use => Assert.True(rowOf[folderOf[use.To]] >= rowOf[folderOf[use.From]]));
    }

    [Fact]
    public void The_reading_order_names_files_that_exist()
    {
        var steps = Rows("## Reading order");

        Assert.NotEmpty(steps);
        Assert.All(steps, step =>
        {
            var folder = "";
            foreach (var name in Names(step[0]))
            {
                folder = name.Contains('/') ? Path.GetDirectoryName(name) : folder;
                Assert.True(File.Exists(Path.Combine(Source, folder, Path.GetFileName(name) + ".cs")), name);
            }
        });
    }

    private static List<string[]> Rows(string heading) =>
    [
        .. Page[Page.IndexOf(heading, StringComparison.Ordinal)..].Split("\n## ")[0].Split('\n')
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..]),
    ];

    private static IEnumerable<string> Names(string cell) => cell.Split(", ").Select(name => name.Trim('`'));

    private static IEnumerable<string> TypesIn(string file)
    {
        var text = File.ReadAllText(file);
        var space = Regex.Match(text, @"(?m)^namespace (.*);").Groups[1].Value;
        return Regex.Matches(text, @"(?m)^\w[\w ]* (?:class|struct|interface|enum|record|delegate \S+) ([A-Z]\w*)")
            .Select(match => $"{space}.{match.Groups[1].Value}");
    }

    private static string Outermost(Type type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : $"{type.Namespace}.{type.Name.Split('`')[0]}";

    private static IEnumerable<Type> Parts(Type type) => type is null or { IsGenericParameter: true } ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : [type, .. type.GenericTypeArguments.SelectMany(Parts)];

    private static IEnumerable<Type> UsedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(field => field.FieldType),
        .. type.GetMembers(Declared).OfType<MethodBase>().SelectMany(method => InBody(method)
            .Concat(method.GetParameters().Select(parameter => parameter.ParameterType))
            .Append((method as MethodInfo)?.ReturnType)),
    ];

    private static IEnumerable<Type> InBody(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var instruction = Instructions[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (instruction.OperandType is OperandType.InlineMethod or OperandType.InlineField
                or OperandType.InlineType or OperandType.InlineTok)
            {
                var member = method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    method.DeclaringType.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null);
                yield return member as Type ?? member.DeclaringType;
            }

            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
