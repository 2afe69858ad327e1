using Identity.PhcHasher.Encodings;

namespace Identity.PhcHasher.Formats;

/// <summary>Applies <c>Legacy</c> and <c>AllowedFormats</c> to the formats, and reports each bad setting.</summary>
internal sealed class FormatCatalogBuilder(
    IReadOnlyList<FormatSettings> legacy,
    IReadOnlyCollection<string> allowList,
    IReadOnlyList<IPasswordHashFormat> applicationFormats,
    Action<string> report)
{
    /// <summary>The name under which a wrapped hash is reported.</summary>
    public const string WrappedName = "wrapped";

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> _names =
        new([.. BuiltInFormats.All.Select(f => f.Name), .. BcryptLookAlike.All.Select(f => f.Name)], AnyCase);

    /// <param name="written">The formats that policies write, which an allow-list need not name.</param>
    public FormatCatalog Build(IReadOnlyCollection<string> written)
    {
        FormatDefinition[] definitions = [.. BuiltInFormats.All, .. DefineApplicationFormats(), .. DefineHomeMade()];
        foreach (var name in allowList.Where(name => !_names.Contains(name)))
        {
            report($"AllowedFormats names '{name}', which is not a format. Use any of: {KnownNames()}.");
        }

        var lookAlikes = BcryptLookAlike.All.SelectMany(format => Try(() => Configure(format)) ?? []).ToArray();
        var configured = definitions.Select(format => Try(() =>
            Configure(format, written.Contains(format.Name), format == BcryptFormat.Definition ? lookAlikes : [])));
        return new([.. configured.OfType<ConfiguredFormat>()], applicationFormats);
    }

    private IEnumerable<FormatDefinition> DefineApplicationFormats()
    {
        foreach (var format in applicationFormats)
        {
            if (PhcSyntax.IsName(format.Name) && format.Name != WrappedName && _names.Add(format.Name))
            {
                yield return ApplicationFormat.Define(format);
            }
            else
            {
                report($"Legacy:{format.Name} cannot name {format.GetType().Name}. Give that format a name of its own, "
                    + "from 1 to 32 of a-z, 0-9 and -.");
            }
        }
    }

    private IEnumerable<FormatDefinition> DefineHomeMade()
    {
        foreach (var settings in legacy.Where(settings => !_names.Contains(settings.Format)))
        {
            var name = settings.Format.ToLowerInvariant();
            if (!settings.Has(HomeMadeFormat.FunctionSetting))
            {
                report($"Legacy:{settings.Format} is not a format. Use one of: {KnownNames()}. "
                    + $"Or describe a home-made scheme, with {settings.KeyOf(HomeMadeFormat.FunctionSetting)}.");
            }
            else if (!PhcSyntax.IsName(name) || name == WrappedName)
            {
                report($"Legacy:{settings.Format} needs another name. Use 1 to 32 of a-z, 0-9 and -.");
            }
            else
            {
                _names.Add(name);
                yield return HomeMadeFormat.Define(name);
            }
        }
    }

    private ConfiguredFormat Configure(FormatDefinition format, bool isWritten, Variant[] lookAlikes)
    {
        var settings = SettingsOf(format.Name);
        settings.RefuseUnknown([.. format.Settings, .. Variant.CommonSettings], format.Quirks);
        if (isWritten && settings.Enabled == false)
        {
            throw settings.Invalid(
                "Enabled", "false", "true while Algorithm writes this format, or nobody could sign in");
        }

        var isOn = isWritten || IsOn(settings, format.OnByDefault);
        var onlyVariants = !isOn && lookAlikes.Length > 0;
        var parser = isOn || onlyVariants ? format.Configure(settings) : null;
        return new(format, settings, parser, onlyVariants, [.. Variant.Of(format, settings), .. lookAlikes]);
    }

    private Variant[] Configure(BcryptLookAlike format)
    {
        var settings = SettingsOf(format.Name);
        settings.RefuseUnknown(format.Settings, format.Quirks);
        return IsOn(settings, byDefault: false) ? format.VariantsUnder(settings) : [];
    }

    private bool IsOn(FormatSettings settings, bool byDefault)
    {
        var allowed = allowList.Count == 0 || allowList.Contains(settings.Format, AnyCase);
        return settings.Enabled == true && !allowed
            ? throw settings.Invalid("Enabled", "true", $"false, or add {settings.Format} to AllowedFormats")
            : allowed && (settings.Enabled ?? byDefault);
    }

    private FormatSettings SettingsOf(string name) =>
        legacy.FirstOrDefault(settings => AnyCase.Equals(settings.Format, name)) ?? new(name, null, [], []);

    private string KnownNames() => string.Join(", ", _names.Order(StringComparer.Ordinal));

    private T? Try<T>(Func<T> configure) => SettingException.Collect(report, configure);
}
