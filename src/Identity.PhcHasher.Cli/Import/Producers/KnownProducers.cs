using Identity.PhcHasher.Cli.Templates;
using static Identity.PhcHasher.Cli.Import.UserField;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The systems whose tables and exports need more than the usual names of columns.</summary>
internal static class KnownProducers
{
    // LDAP and /etc/shadow keep the same dates.
    private static readonly Rule ShadowExpiry =
        new(Expires, ["shadowExpire", "shadowLastChange", "shadowMax", "shadowInactive"], AccountDates.OfShadow);

    public static Producer None { get; } = new("");

    public static Producer Django { get; } = new("django", new(Hash, ["password"]), new(Id, ["pk"]))
    {
        Containers = ["model", "fields"],
    };

    /// <summary>Anonymous and phone users have no email.</summary>
    public static Producer Firebase { get; } =
        new("firebase", new Rule(Hash, ["passwordHash", "salt"], HashJoins.Firebase)) { FallbackNames = ["localId"] };

    public static Producer Keycloak { get; } = new("keycloak") { Containers = ["credentials"] };

    public static Producer Ldap { get; } = new(
        "ldap",
        new(Name, ["uid", "sAMAccountName"], names => names[0] ?? names[1]),
        new(Disabled, ["nsAccountLock"]),
        new(Disabled, ["userAccountControl"], AccountDates.IsDisabledInActiveDirectory),
        new(Disabled, ["pwdAccountLockedTime"], AccountDates.OfPolicyLock),
        new(Disabled, ["sambaAcctFlags"], flags => flags[0]?.Contains('D') == true ? "true" : "false"),
        new(Expires, ["krbPrincipalExpiration"], times => AccountDates.OfLdapTime(times[0])),
        new(Expires, ["accountExpires"], AccountDates.OfFileTime),
        new(Expires, ["pwdEndTime"], times => AccountDates.OfLdapTime(times[0])),
        ShadowExpiry)
    {
        Signature = ["dn", "objectClass"],
        FallbackNames = ["cn"],
        Unrelated = ["name", "pwdHistory", "lockoutTime"],
        FailureLock = "pwdAccountLockedTime",
    };

    // The first that fits is taken.
    private static Producer[] BySignature { get; } =
    [
        Ldap,
        Ldap with { Signature = ["dn", "uid"] },
        Ldap with { Signature = ["uid", "cn", "userPassword"] },
        Ldap with { Signature = ["nsAccountLock"] },
        Ldap with { Signature = ["userAccountControl"] },
        Ldap with { Signature = ["pwdAccountLockedTime"] },
        new("shadow", ShadowExpiry) { Signature = ["shadowExpire"] },
        new("orchard", new Rule(Hash, ["Password", "PasswordSalt"], HashJoins.WithColons))
        {
            Signature = ["Password", "PasswordFormat", "PasswordSalt", "HashAlgorithm"],
        },
        new("membership", new Rule(Hash, ["Password", "PasswordFormat", "PasswordSalt"], HashJoins.Membership))
        {
            Signature = ["Password", "PasswordFormat", "PasswordSalt"],
            FailureLock = "IsLockedOut",
        },
        new("nopcommerce", new Rule(Hash, ["Password", "PasswordSalt"], HashJoins.WithColons))
        {
            Signature = ["Password", "PasswordFormatId", "PasswordSalt"],
        },
        new(
            "gitea",
            new(Name, ["name"]),
            new(Hash, ["passwd", "salt", "passwd_hash_algo"], HashJoins.WithColons),
            new(Disabled, ["prohibit_login"]))
        {
            Signature = ["passwd", "salt", "passwd_hash_algo"],
        },
        new("auth0", new Rule(Hash, Auth0Hash.Columns, Auth0Hash.Join))
        {
            Signature = ["custom_password_hash"],
            Containers = ["custom_password_hash"],
            Unrelated = ["name"],
        },
        new("clerk", new Rule(Confirmed, ["primary_email_address", "verified_email_addresses"], IsListed))
        {
            Signature = ["primary_email_address", "verified_email_addresses"],
            FallbackNames = ["primary_phone_number", "id"],
        },

        // Its confirmed_at is also set when only the phone is confirmed.
        new("supabase", new Rule(Confirmed, ["email_confirmed_at"]))
        {
            Signature = ["encrypted_password", "email_confirmed_at", "confirmed_at"],
            FallbackNames = ["phone", "id"],
        },
    ];

    public static Producer Recognize(IReadOnlyCollection<string> columns) => Array.Find(
        BySignature, producer => producer.Signature.All(name => TemplateKeys.Matching(columns, name).Length > 0))
        ?? None;

    private static string IsListed(string?[] values) => $"{values[1]}"
        .Split(['|', ',', ';', ' ', '[', ']', '"'], StringSplitOptions.RemoveEmptyEntries)
        .Contains(Blanks.Trim(values[0]), StringComparer.OrdinalIgnoreCase) ? "true" : "false";
}
