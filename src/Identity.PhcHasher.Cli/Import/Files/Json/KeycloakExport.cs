using System.Text.Encodings.Web;
using System.Text.Json;
using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The realm or users file of <c>kc.sh export</c>, in which a password is one credential of several.</summary>
internal sealed class KeycloakExport : JsonExport
{
    private static readonly string[] OwnKeys = ["credentials.0.type", "createdTimestamp", "totp", "requiredActions"];

    private static readonly string[] SecondFactors = ["otp", "totp", "hotp", "webauthn"];

    private static readonly string[] NotPasswords =
        [.. SecondFactors, "webauthnpasswordless", "recoveryauthncodes", "passwordhistory", "kerberos"];

    private static readonly JsonSerializerOptions Compact =
        new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public override Producer Producer => KnownProducers.Keycloak;

    public override string Others => "service accounts";

    public override bool Wrote(JsonRecord record) => record.Has("username") && OwnKeys.Any(record.Has)
        && (record.Has("enabled") || record.Has("credentials")) && !record.Paths.Any(ColumnNames.HoldsPassword);

    public override bool Adapt(JsonRecord record)
    {
        if (record.Get("serviceAccountClientId") is not null)
        {
            return false;
        }

        var credentials = Enumerable.Range(0, int.MaxValue).Select(index => $"credentials.{index}")
            .TakeWhile(record.Has).ToLookup(path => TemplateKeys.Fold(record.Get($"{path}.type") ?? ""));
        if (SecondFactors.Any(credentials.Contains))
        {
            record.Set("secondFactor", "true");
        }

        // The admin API lists users without credentials. Such a file gets no such column, and so is not taken as it is.
        if (record.Has("credentials"))
        {
            record.Set("hash", null);
        }

        switch (credentials["password"].ToList())
        {
            case [var only]:
                ReadPassword(record, name => record.Get($"{only}.{name}"));
                break;
            case [] when credentials.Any(type => !NotPasswords.Contains(type.Key)):
                throw new RowException("it has no password, but a credential of an unknown type that may be one");
            case [_, _, ..]:
                throw new RowException("it has more than one password credential");
        }

        return true;
    }

    public static bool IsSecondFactor(string type) => SecondFactors.Contains(TemplateKeys.Fold(type));

    /// <summary>The credential as the library reads it.</summary>
    public static string Join(object secretData, object? credentialData) =>
        JsonSerializer.Serialize(new { secretData, credentialData }, Compact);

    private static void ReadPassword(JsonRecord record, Func<string, string?> credential)
    {
        if (credential("secretData") is { } secretData)
        {
            record.Set("hash", Join(secretData, credential("credentialData")));
        }
        else if (credential("hashedSaltedValue") is { } value)
        {
            // Older releases kept the same facts as members of their own.
            var (hashIterations, algorithm) = (credential("hashIterations"), credential("algorithm") ?? "pbkdf2");
            record.Set("hash", Join(new { value, Salt = credential("salt") }, new { hashIterations, algorithm }));
        }
        else
        {
            // A realm file written by hand holds the password itself, or a variable for Keycloak to fill in.
            record.Set("plaintext", credential("value") is { } text && !text.Contains("${", StringComparison.Ordinal)
                ? text
                : throw new RowException("its password credential holds no secret: use the file of kc.sh export"));
        }
    }
}
