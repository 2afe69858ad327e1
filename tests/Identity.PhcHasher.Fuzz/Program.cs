using System.Text;
using Identity.PhcHasher;
using SharpFuzz;

// Instrumented code must not run before the fuzzer has set up its coverage map.
var lazyService = new Lazy<PasswordHashService>(CreateService);
Fuzzer.OutOfProcess.Run(stream =>
{
    using var reader = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
    Check(lazyService.Value, reader.ReadToEnd());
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
        if (service.Verify(form, "nöt 'the' password").IsMatch)
        {
            throw new InvalidOperationException("A wrong password was accepted.");
        }

        if (!ReferenceEquals(form, stored) && service.Inspect(stored).IsReadable && !service.Inspect(form).IsReadable)
        {
            throw new InvalidOperationException("An update gave a string that cannot be read.");
        }
    }
}

// Every format is on. The limits are tight, so that the time goes into parsing.
static PasswordHashService CreateService()
{
    var options = new PhcPasswordHasherOptions
    {
        Algorithm = HashAlgorithms.Pbkdf2Sha256,
        AllowPlaintext = true,
        Limits = { MemoryWorkKiB = 128, BcryptCost = 4, Iterations = 100 },
        Pepper = { Current = "k1", Keys = { ["k1"] = Convert.ToBase64String([.. Enumerable.Repeat<byte>(1, 32)]) } },
    };
    options.UseCheapHashingForTests();
    Enable("dropbox", ("Pepper", "shhh"));
    Enable("node-pbkdf2-buffer");
    Enable(
        "firebase", ("SignerKey", new string('A', 86)), ("SaltSeparator", "Bw=="), ("Rounds", "1"), ("MemCost", "1"));
    Enable("spring", ("Iterations", "1"));
    Enable("split", ("Function", "md5"), ("Input", "{password}{salt}"), ("Layout", "{digest}:{salt}"));
    Enable(
        "joined",
        ("Function", "pbkdf2-sha1"),
        ("Iterations", "1"),
        ("Layout", "{salt}{digest}"),
        ("SaltEncoding", "joined"));
    return new(options);

    void Enable(string format, params (string Key, string Value)[] settings)
    {
        options.Legacy[format] = new() { Enabled = true };
        Array.ForEach(settings, setting => options.Legacy[format].Settings[setting.Key] = setting.Value);
    }
}
