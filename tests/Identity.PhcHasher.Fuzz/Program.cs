using System.Text;
using Identity.PhcHasher;
using Microsoft.Extensions.Options;
using SharpFuzz;

// Instrumented code must not run before the fuzzer has set up its coverage map.
var lazyService = new Lazy<PasswordHashService>(CreateService);
Fuzzer.OutOfProcess.Run(stream =>
{
    using var input = new MemoryStream();
    stream.CopyTo(input);
    var bytes = input.ToArray();
    var text = bytes is [1, ..] ? Wrapped(bytes) : Encoding.UTF8.GetString(bytes);
    if (text.Split('\n') is [var layout, var expression, var stored])
    {
        CheckScheme(layout, expression, stored);
    }
    else
    {
        Check(lazyService.Value, text);
    }
});

static void Check(PasswordHashService service, string stored)
{
    if (PhcString.TryParse(stored, out var phc) && PhcString.Parse(phc.ToString()).ToString() != phc.ToString())
    {
        throw new InvalidOperationException("A PHC string does not survive being written.");
    }

    string[] forms = [stored, service.Wrap(stored).Hash, service.RotatePepper(stored).Hash];
    foreach (var form in forms.OfType<string>())
    {
        var result = service.Verify(form, "nöt 'the' password");
        if (result.IsMatch)
        {
            throw new InvalidOperationException("A wrong password was accepted.");
        }

        // The library turns this exception into a verdict, which would hide a buffer that is too small.
        if (result.Cause?.Contains("(Argument", StringComparison.Ordinal) == true)
        {
            throw new InvalidOperationException("A function was given an argument that it refuses.");
        }

        if (!ReferenceEquals(form, stored) && service.Inspect(stored).IsReadable && !service.Inspect(form).IsReadable)
        {
            throw new InvalidOperationException("An update gave a string that cannot be read.");
        }
    }
}

// An input of three lines is a layout, an expression and a stored string.
static void CheckScheme(string layout, string expression, string stored)
{
    var options = TightOptions();
    Enable(options, "fuzzed", ("Layout", layout), ("Expression", expression));
    if (expression.Contains("pepper", StringComparison.Ordinal))
    {
        options.Legacy["fuzzed"].Settings["Pepper"] = "c0ffee";
    }

    PasswordHashService service;
    try
    {
        service = new(options);
    }
    catch (OptionsValidationException)
    {
        return;
    }

    Check(service, stored);
}

// Base64 hides a recipe's structure from the fuzzer, so an input that starts with version 1 is an expression's bytes.
static string Wrapped(byte[] expression)
{
    byte[] length = [(byte)(expression.Length | 0x80), (byte)(expression.Length >> 7)];
    var recipe = Convert.ToBase64String([5, .. "shiro"u8, 0, 12, .. length, .. expression, 0]).TrimEnd('=');
    return $"$wrap1-pbkdf2-sha256$i=1,recipe={recipe}${new string('A', 22)}${new string('A', 43)}";
}

// Every format that has a parser of its own is on.
static PasswordHashService CreateService()
{
    var options = TightOptions();
    var optIn = "node-pbkdf2-buffer umbraco umbraco-4 orchard membershipreboot nopcommerce servicestack forms-auth "
        + "sqlserver-hashbytes defuse simplecrypto hmac-salt-key better-auth passport-local-mongoose magento joomla "
        + "vbulletin mybb symfony-digest authlogic sorcery ruby-scrypt restful-authentication discourse grafana gitea "
        + "jasypt liferay des-crypt";
    Array.ForEach(optIn.Split(' '), format => Enable(options, format));
    Enable(options, "dropbox", ("Pepper", "shhh"));
    Enable(options, "shiro", ("Pepper", "c0ffee"));
    Enable(options, "membership-encrypted", ("DecryptionKey", "1AF8B9BDA7C7C6D2CEAA4DA5748671F2EA83371D5DAEB8BA"));
    Enable(
        options,
        "firebase",
        ("SignerKey", new string('A', 86)),
        ("SaltSeparator", "Bw=="),
        ("Rounds", "1"),
        ("MemCost", "1"));
    Enable(options, "spring", ("Iterations", "1"));
    Enable(options, "split", ("Function", "md5"), ("Input", "{password}{salt}"), ("Layout", "{digest}:{salt}"));
    Enable(
        options,
        "joined",
        ("Function", "pbkdf2-sha1"),
        ("Iterations", "1"),
        ("Layout", "{salt}{digest}"),
        ("SaltEncoding", "joined"));
    return new(options);
}

// The limits are tight, so that the time goes into parsing.
static PhcPasswordHasherOptions TightOptions()
{
    var options = new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Pbkdf2Sha256,
        AllowPlaintext = true,
        Limits = { MemoryWorkKiB = 128, BcryptCost = 4, Iterations = 100 },
        Pepper = { Current = "k1", Keys = { ["k1"] = Convert.ToBase64String([.. Enumerable.Repeat<byte>(1, 32)]) } },
    };
    options.UseCheapHashingForTests();
    return options;
}

static void Enable(PhcPasswordHasherOptions options, string format, params (string Key, string Value)[] settings)
{
    options.Legacy[format] = new() { Enabled = true };
    Array.ForEach(settings, setting => options.Legacy[format].Settings[setting.Key] = setting.Value);
}
