using Identity.PhcHasher.Hashing;
using static System.FormattableString;

namespace Identity.PhcHasher.Formats;

/// <summary>The table of formats that a layout and an expression describe. docs/expressions.md explains both.</summary>
internal static class DescribedFormats
{
    private const string HashAlgorithm = "HashAlgorithm";
    private const string Iterations = "Iterations";
    private const string Pepper = "Pepper";
    private const string Providers = "Providers";

    // A digest column and a salt column, joined by a colon.
    private const string HexAndSalt = "{digest:hex}:{salt}";

    private const string Pbkdf2Fields = "pbkdf2(algorithm, password, salt, count, bytes)";
    private const string JellyfinFields = "$iterations={count:number}${salt:hex}${digest:hex}";

    public static IReadOnlyList<FormatDefinition> All { get; } =
        [.. DotNet().Concat(Node()).Concat(Php()).Concat(RubyAndGo()).Concat(Others()).Select(row => row.Define())];

    private static DescribedFormat[] DotNet() =>
    [
        new("umbraco", s => [.. UmbracoDigests(s).Select(e => new Description("{salt:base64:16}{digest:base64}", e))])
        {
            Settings = [HashAlgorithm],
        },
        new("umbraco-4", [new("{digest:base64}", "hmac(sha1, utf16(password), utf16(password))")]),
        new("orchard",
        [
            new("{digest:base64}:{salt:base64:16}", "sha1(salt + utf16(password))"),
            new(
                "{base64:{0x00}{inner:16}{digest}}:{salt:base64:16}",
                "pbkdf2(sha1, fromutf16(salt) + password, inner, 1000, 32)"),
        ]),
        new("membershipreboot",
            [new("{count:hexnumber}.{base64:{0x00}{salt:16}{digest}}", "pbkdf2(sha1, password, salt, count, 32)")]),
        new("nopcommerce", ByLength(HexAndSalt, hash => $"{hash}(password + salt)")),
        new("jellyfin",
        [
            new("$PBKDF2-SHA512" + JellyfinFields, "pbkdf2(sha512, password, salt, count)"),
            new("$PBKDF2" + JellyfinFields, "pbkdf2(sha1, password, salt, count)"),
        ])
        {
            Mark = stored => stored.HasPrefix("$PBKDF2-SHA512$iterations=", "$PBKDF2$iterations="),
        },
        new("servicestack", [new("{digest:base64}:{salt:base64}", "sha256(password + salt)")]),
        new("sqlserver-hashbytes", s =>
        [
            .. SqlServerEncodings(s).SelectMany(encode => (Description[])
            [
                .. ByLength("0x{digest:hex}", hash => $"{hash}({encode("password")})"),
                .. ByLength("0x{digest:hex}:{salt:36}", hash => $"{hash}({encode("password + upper(salt)")})"),
            ]),
        ])
        {
            Settings = ["TextEncoding"],
        },
        new("sqlserver-pwdencrypt",
        [
            new("0x0300{salt:hex:4}{digest:hex}", "pbkdf2(sha512, utf16(password), salt, 100000, 64)"),
            new("0x0200{salt:hex:4}{digest:hex}", "sha512(utf16(password) + salt)"),
            new("0x0100{salt:hex:4}{digest:hex}", "sha1(utf16(password) + salt)"),

            // SQL Server 2000 adds a digest of the password in upper case.
            new("0x0100{salt:hex:4}{digest:hex}{_:hex:20}", "sha1(utf16(password) + salt)"),
        ])
        {
            Mark = stored => stored.HasPrefix("0x0300", "0x0200", "0x0100"),
        },
        new("forms-auth", ByLength("{digest:hex}", hash => $"{hash}(password)")),
        new("defuse",
        [
            new("{algorithm:algorithm}:{count:number}:{bytes:number}:{salt:base64}:{digest:base64}", Pbkdf2Fields),
            new("{count:number}:{salt:base64:24}:{digest:base64}", "pbkdf2(sha1, password, salt, count)"),
            new("{count:number}:{salt:hex:24}:{digest:hex}", "pbkdf2(sha1, password, salt, count)"),
            new(
                "{algorithm:algorithm}:{count:number}:{salt}:{digest:base64}",
                "pbkdf2(algorithm, password, salt, count)"),
        ]),
        new("simplecrypto",
            [new("{digest:base64}:{count:number}.{salt}", "pbkdf2(sha1, password, count + '.' + salt, count, 64)")]),
        new("hmac-salt-key",
        [
            new("0x{digest:hex}:0x{salt:hex}", "hmac(sha512, salt, password)"),
            new("{digest:base64}:{salt:base64}", "hmac(sha512, salt, password)"),
        ]),
    ];

    private static DescribedFormat[] Node() =>
    [
        new("better-auth", [new("{salt:32}:{digest:hex}", LuciaScrypt(16))]),
        new("lucia", s =>
        [
            new("s2:{salt}:{digest:hex}", LuciaScrypt(16)),
            .. If(s.Has("BlockSize"), new("{salt:16+}:{digest:hex}", LuciaScrypt(s.Number("BlockSize", 8)))),
        ])
        {
            Mark = stored => stored.HasPrefix("s2:"),
            Settings = ["BlockSize"],
        },
        new("passport-local-mongoose", s => [new(HexAndSalt, Pbkdf2(ShaOf(s, "sha256"), s, 25_000, bytes: 512))])
        {
            Settings = [HashAlgorithm, Iterations],
        },
        new("node-password-hash",
        [
            new(
                "{algorithm:algorithm}${salt}${count:number}${digest:hex}",
                "repeat(count, hmac(algorithm, salt, password), hmac(algorithm, salt, hex(x)))"),
        ])
        {
            Mark = stored => stored.AsSpan().Count('$') == 3
                && DigestAlgorithm.Find(stored[..stored.IndexOf('$', StringComparison.Ordinal)]) is not null,
        },
    ];

    private static DescribedFormat[] Php() =>
    [
        new("joomla", s =>
        [
            new("{{SHA256}}" + HexAndSalt, "sha256(password + salt)"),
            .. If(s.Enabled == true, new(HexAndSalt, "md5(password + salt)")),
        ])
        {
            Mark = stored => stored.HasPrefix("{SHA256}") && stored.Contains(':', StringComparison.Ordinal),
            Extras = (own, _) => LoginForms.Trimmed(own),
        },
        new("mediawiki", MediaWiki())
        {
            Mark = stored => stored.HasPrefix(":A:", ":B:", ":pbkdf2:", ":pbkdf2-legacy", ":bcrypt:", ":argon2:"),
        },
        new("vbulletin", [new(HexAndSalt, "md5(hex(md5(password)) + salt)")])
        {
            Extras = (own, _) => LoginForms.VBulletin(own),
        },
        new("mybb", [new(HexAndSalt, "md5(hex(md5(salt)) + hex(md5(password)))")])
        {
            Extras = (own, _) => LoginForms.Invision(own),
        },
        new("symfony-digest", s =>
        [
            new(SymfonyDigest(s) + ":{salt:1+}", Symfony(s, "password + '{' + salt + '}'")),
            new(SymfonyDigest(s) + ":", Symfony(s, "password")),
            new(SymfonyDigest(s), Symfony(s, "password")),
        ])
        {
            Settings = [HashAlgorithm, Iterations, "Encoding"],
        },
    ];

    private static DescribedFormat[] RubyAndGo() =>
    [
        new("authlogic", s => [.. Authlogic(s)]) { Settings = [Iterations, Providers] },
        new("sorcery", s => [new("{digest:bcrypt}:{salt}", $"bcrypt(password + salt + {PepperOf(s)})")])
        {
            Settings = [Pepper],
        },
        new("restful-authentication", s => [new(HexAndSalt, RestfulAuthentication(s))])
        {
            Settings = [Pepper, Iterations],
        },
        new("discourse", DiscourseFormat.Describe) { Settings = [Iterations], Extras = DiscourseFormat.NewerCount },
        new("grafana", s => [new(HexAndSalt, Pbkdf2("sha256", s, 10_000, bytes: 50))]) { Settings = [Iterations] },
        new("gitea",
        [
            .. Gitea("{salt:10}"),
            .. Gitea("{salt:hex:6+}"),
            new("{digest:bcrypt}:{_}:bcrypt{_}", "bcrypt(password)"),
        ]),
    ];

    private static DescribedFormat[] Others() =>
    [
        new("atlassian", [new("{{PKCS5S2}}{base64:{salt:16}{digest}}", "pbkdf2(sha1, password, salt, 10000, 32)")])
        {
            Mark = stored => stored.HasPrefix("{PKCS5S2}"),
        },
        new("shiro", s =>
        [
            new(
                "$shiro1${algorithm:algorithm}${count:number}${salt:base64}${digest:base64}",
                $"repeat(count, hash(algorithm, {PepperOf(s)} + salt + password), hash(algorithm, x))"),
        ])
        {
            Mark = stored => stored.HasPrefix("$shiro1$"),
            Settings = [Pepper],
        },
        new("jasypt", s =>
        [
            new("{base64:{salt:8}{digest}}", Repeat(s, 1000, "md5(salt + nfc(password))", "md5(x)")),
            new("{base64:{salt:16}{digest}}", Repeat(s, 100_000, "sha256(salt + nfc(password))", "sha256(x)")),
        ])
        {
            Settings = [Iterations],
        },
        new("liferay", s => [.. Liferay(s, saltLength: 8), .. Liferay(s, saltLength: 16)])
        {
            Settings = [HashAlgorithm],
        },
        new("mysql", [new("*{digest:hex}", "sha1(sha1(password))")])
        {
            // A star before anything else, as in *LK*, marks a locked account.
            Mark = stored => stored is ['*', ..] && stored.Length > 8 && Field.IsHex(stored.AsSpan(1)),
        },
        new("zitadel",
        [
            new("$md5salted-suffix${salt}${digest:base64}", "md5(password + salt)"),
            new("$md5salted-prefix${salt}${digest:base64}", "md5(salt + password)"),
        ])
        {
            Mark = stored => stored.HasPrefix("$md5salted-"),
        },
    ];

    // Without the setting, the digest's length tells Umbraco's two defaults apart.
    private static IEnumerable<string> UmbracoDigests(FormatSettings settings)
    {
        var expressions = DigestAlgorithm.All.SelectMany(digest => ((string Name, string Text)[])
        [
            (digest.Name, $"{digest.Name}(salt + utf16(password))"),
            ("hmac" + digest.Name, Invariant($"hmac({digest.Name}, cycle(salt, {digest.BlockSize}), utf16(password))")),
        ]).ToDictionary(algorithm => algorithm.Name.ToUpperInvariant(), algorithm => algorithm.Text);
        var names = settings.Choices(HashAlgorithm, [.. expressions.Keys]);
        return (names.Length > 0 ? names : ["HMACSHA256", "SHA1"]).Select(name => expressions[name]);
    }

    // The string does not show whether the argument was nvarchar or varchar, so by default both are tried.
    private static IEnumerable<Func<string, string>> SqlServerEncodings(FormatSettings settings)
    {
        const string Windows = "windows-";
        var pages = Enumerable.Range(1250, 9).Select(page => Invariant($"{Windows}{page}"));
        var names = settings.Choices("TextEncoding", ["utf-16le", "utf-8", .. pages]);
        return (names.Length > 0 ? names : ["utf-16le", "windows-1252"]).Select(Func<string, string> (name) =>
            text => name switch
            {
                "utf-16le" => $"utf16({text})",
                "utf-8" => text,
                _ => $"codepage({name[Windows.Length..]}, {text})",
            });
    }

    private static string LuciaScrypt(int r) => Invariant($"scrypt(nfkc(password), salt, 16384, {r}, 1, 64)");

    private static Description[] MediaWiki()
    {
        const string Parameters = "{algorithm:algorithm}:{count:number}:{bytes:number}";
        const string Argon2 = "$v=19$m={m:number},t={t:number},p={p:number}${salt:base64}${digest:base64}";
        const string TypeB = "md5(inner + '-' + hex(md5(password)))";
        return
        [
            new(":A:{digest:hex}", "md5(password)"),
            new(":A:{inner}:{digest:hex}", TypeB),
            new(":B:{inner}:{digest:hex}", TypeB),
            new(":pbkdf2:" + Parameters + ":{salt:base64}:{digest:base64}", Pbkdf2Fields),
            new(
                ":pbkdf2-legacyA:!" + Parameters + "!!{salt:base64}!{digest:base64}",
                "pbkdf2(algorithm, hex(md5(password)), salt, count, bytes)"),
            new(
                ":pbkdf2-legacyB:!" + Parameters + "!{inner}!{salt:base64}!{digest:base64}",
                $"pbkdf2(algorithm, hex({TypeB}), salt, count, bytes)"),
            new(":bcrypt:{cost:number}${salt:bcrypt64:16}${digest:bcrypt64}", "bcrypt(password, salt, cost)"),
            new(":argon2:$argon2id" + Argon2, "argon2id(password, salt, m, t, p)"),
            new(":argon2:$argon2i" + Argon2, "argon2i(password, salt, m, t, p)"),
        ];
    }

    private static string SymfonyDigest(FormatSettings settings) =>
        $"{{digest:{settings.Choice("Encoding", "base64", "hex")}}}";

    private static string Symfony(FormatSettings settings, string message)
    {
        var hash = settings.Choice(HashAlgorithm, "sha512", "sha384", "sha256", "sha1", "md5");
        return Repeat(settings, 5000, $"{hash}({message})", $"{hash}(x + {message})");
    }

    private static string RestfulAuthentication(FormatSettings settings)
    {
        const string Rest = "'--' + salt + '--' + password + '--'";
        return HasPepper(settings)
            ? Repeat(settings, 10, $"sha1(pepper + {Rest} + pepper)", $"sha1(hex(x) + {Rest} + pepper)")
            : $"sha1({Rest})";
    }

    // The V2 providers pass raw digests from round to round, where the older ones pass hex.
    private static IEnumerable<Description> Authlogic(FormatSettings settings)
    {
        foreach (var providers in settings.Choices(Providers, "v1", "v2").DefaultIfEmpty("v1").Distinct())
        {
            var x = providers == "v1" ? "hex(x)" : "x";
            yield return new(HexAndSalt, Repeat(settings, 20, "sha512(password + salt)", $"sha512({x})"));
            yield return new(HexAndSalt, Repeat(settings, 20, "sha256(password + salt)", $"sha256({x})"));
            yield return new(HexAndSalt, Repeat(settings, 1, "md5(password + salt)", $"md5({x})"));
            yield return new(
                HexAndSalt, Repeat(settings, 10, "sha1(password + '--' + salt)", $"sha1({x} + '--' + salt)"));
        }
    }

    // The name of the function comes first only in newer releases, which also have a longer salt.
    private static IEnumerable<Description> Liferay(FormatSettings settings, int saltLength)
    {
        var value = Invariant($"{{base64:{{bits:int32}}{{count:int32}}{{salt:{saltLength}}}{{digest}}}}");
        yield return new(value, $"pbkdf2({ShaOf(settings, "sha1")}, password, salt, count, bits / 8)");
        yield return new(
            "{{PBKDF2{_:8}{algorithm:algorithm}}}" + value, "pbkdf2(algorithm, password, salt, count, bits / 8)");
    }

    private static Description[] Gitea(string salt)
    {
        // Rows from before Gitea had a choice name no algorithm.
        const string FirstPbkdf2 = "pbkdf2(sha256, password, salt, 10000, 50)";
        var start = "{digest:hex}:" + salt;
        return
        [
            new(start + ":pbkdf2${count:number}${bytes:number}", "pbkdf2(sha256, password, salt, count, bytes)"),
            new(start + ":pbkdf2", FirstPbkdf2),
            new(start + ":", FirstPbkdf2),
            new(
                start + ":scrypt${n:number}${r:number}${p:number}${bytes:number}",
                "scrypt(password, salt, n, r, p, bytes)"),
            new(start + ":scrypt", "scrypt(password, salt, 65536, 16, 2, 50)"),
            new(
                start + ":argon2${t:number}${m:number}${p:number}${bytes:number}",
                "argon2id(password, salt, m, t, p, bytes)"),
            new(start + ":argon2", "argon2id(password, salt, 65536, 2, 8, 50)"),
        ];
    }

    /// <summary>One alternative for each digest algorithm. The stored digest's length picks one.</summary>
    private static Description[] ByLength(string layout, Func<string, string> expression) =>
        [.. DigestAlgorithm.All.Select(digest => new Description(layout, expression(digest.Name)))];

    private static Description[] If(bool condition, Description alternative) => condition ? [alternative] : [];

    private static bool HasPepper(FormatSettings settings) => !string.IsNullOrEmpty(settings.Text(Pepper));

    private static string PepperOf(FormatSettings settings) => HasPepper(settings) ? "pepper" : "''";

    private static string ShaOf(FormatSettings settings, string fallback) =>
        settings.Choice(HashAlgorithm, [.. new[] { fallback }.Union(["sha1", "sha256", "sha384", "sha512"])]);

    private static string Repeat(FormatSettings settings, int count, string first, string next) =>
        Invariant($"repeat({settings.Number(Iterations, count)}, {first}, {next})");

    private static string Pbkdf2(string hash, FormatSettings settings, int count, int bytes) =>
        Invariant($"pbkdf2({hash}, password, salt, {settings.Number(Iterations, count)}, {bytes})");
}
