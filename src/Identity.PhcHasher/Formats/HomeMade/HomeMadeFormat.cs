using System.Text;
using System.Text.RegularExpressions;
using Identity.PhcHasher.Kdf;
using Identity.PhcHasher.Recipes;

namespace Identity.PhcHasher.Formats;

/// <summary>A scheme that configuration alone describes, under a name of the application's choosing.</summary>
internal sealed partial class HomeMadeFormat
{
    public const string FunctionSetting = "Function";

    private const string Pbkdf2Prefix = "pbkdf2-";

    private static readonly string[] Functions =
        ["md5", "sha1", "sha256", "sha384", "sha512", "pbkdf2-sha1", "pbkdf2-sha256", "pbkdf2-sha384", "pbkdf2-sha512"];

    private readonly DigestAlgorithm _digest;
    private readonly bool _isPbkdf2;
    private readonly int _iterations;
    private readonly string[] _input;
    private readonly Secret? _pepper;
    private readonly Encoding _text;
    private readonly HomeMadeLayout _layout;

    private HomeMadeFormat(FormatSettings settings)
    {
        var function = settings.Choice(FunctionSetting, Functions);
        _isPbkdf2 = function.StartsWith(Pbkdf2Prefix, StringComparison.Ordinal);
        _digest = DigestAlgorithm.Find(_isPbkdf2 ? function[Pbkdf2Prefix.Length..] : function)!;
        _iterations = settings.Number("Iterations", _isPbkdf2 ? null : 1);
        _text = settings.TextEncoding();
        var length = _isPbkdf2 ? settings.Number("DigestLength", _digest.Size, 10, 1024) : _digest.Size;
        _layout = new HomeMadeLayout(settings, length, _text);

        var input = settings.Text("Input") ?? "{password}";
        _input = [.. InputPart().Matches(input).Select(part => part.Value)];
        if (string.Concat(_input) != input || _input.Count(part => part == "{password}") != 1)
        {
            // The value is not shown: text that does not belong here is most likely a pepper.
            throw new SettingException(
                $"{settings.KeyOf("Input")} must hold {{password}} once, and otherwise only {{salt}}, {{pepper}} and "
                + $"punctuation. Put a fixed secret in {settings.KeyOf("Pepper")}.");
        }

        var usesSalt = _input.Contains("{salt}");
        if (usesSalt ? !_layout.HasSalt : _layout.HasSalt && !_isPbkdf2)
        {
            throw settings.Invalid(
                "Input", input, $"{{salt}} both there and in {settings.KeyOf("Layout")}, or in neither");
        }

        if (settings.Has("Pepper") && !_input.Contains("{pepper}"))
        {
            throw settings.Invalid("Input", input, $"{{pepper}} in it to say where {settings.KeyOf("Pepper")} goes");
        }

        _pepper = _input.Contains("{pepper}") ? settings.Secret("Pepper") : null;
    }

    public static FormatDefinition Define(string name) =>
        new(name, _ => false, settings => new HomeMadeFormat(settings).Parse)
        {
            OnByDefault = false,
            SeesEveryString = true,
            Settings =
            [
                FunctionSetting, "Input", "Layout", "Encoding", "SaltEncoding", "TextEncoding", "Iterations",
                "DigestLength", "Pepper",
            ],
        };

    [GeneratedRegex(@"\{(?:password|salt|pepper)\}|[^\p{L}\p{N}]")]
    private static partial Regex InputPart();

    private Reading[] Parse(string stored)
    {
        if (_layout.TryRead(stored) is not var (salt, digest))
        {
            return [];
        }

        var password = Array.IndexOf(_input, "{password}");
        InputStep[] steps =
        [
            .. _text == Encoding.Unicode ? [StepKind.Utf16] : Array.Empty<InputStep>(),
            .. _input[..password].Reverse().Select(part => Join(part, salt, before: true)),
            .. _input[(password + 1)..].Select(part => Join(part, salt, before: false)),
        ];
        HashFunction function = _isPbkdf2
            ? new Pbkdf2Function(_digest, _iterations, salt, digest.Length)
            : new DigestFunction(_digest, _iterations);
        return [new(function, digest, steps)];
    }

    private InputStep Join(string part, byte[] salt, bool before)
    {
        if (part == "{pepper}")
        {
            return before ? InputStep.Prepend(_pepper!) : InputStep.Append(_pepper!);
        }

        var bytes = part == "{salt}" ? salt : _text.GetBytes(part);
        return before ? InputStep.Prepend(bytes) : InputStep.Append(bytes);
    }
}
