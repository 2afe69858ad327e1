using Identity.PhcHasher.Cli.Templates;
using static Identity.PhcHasher.Cli.Import.UserField;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The known systems. Columns with a usual name and the usual meaning need no rule.</summary>
internal static class KnownProducers
{
    // LDAP and /etc/shadow keep the same dates.
    private static readonly Rule ShadowExpiry =
        new(Expires, ["shadowExpire", "shadowLastChange", "shadowMax", "shadowInactive"], AccountDates.OfShadow);

    // Users and their credentials each have an id.
    private static readonly Rule IdInJoin = new(Id, ["user_id", "id"], FirstOfTwo);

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
        new(Disabled, ["sambaAcctFlags"], flags => $"{flags[0]?.Contains('D') == true}"),
        new(Expires, ["krbPrincipalExpiration"], times => AccountDates.OfLdapTime(times[0])),
        new(Expires, ["accountExpires"], AccountDates.OfFileTime),
        new(Expires, ["pwdEndTime"], times => AccountDates.OfLdapTime(times[0])),
        ShadowExpiry)
    {
        Signatures =
        [
            "dn objectClass", "dn uid", "uid cn userPassword", "nsAccountLock", "userAccountControl",
            "pwdAccountLockedTime",
        ],
        FallbackNames = ["cn"],
        Unrelated = ["name", "pwdHistory", "lockoutTime"],
        FailureLock = "pwdAccountLockedTime",
        NotPlaintext = new("userPassword", new("userPassword", LoginMethods.IsPassThrough)),

        // servers/slapd/overlays/otp.c of OpenLDAP.
        SecondFactors = [new("oathTOTPToken", LostSecondFactors.IsSet), new("oathHOTPToken", LostSecondFactors.IsSet)],
    };

    // The first that fits is taken. A comment names the file of that system which says what the columns mean.
    private static Producer[] BySignature { get; } =
    [
        Ldap,
        new("shadow", ShadowExpiry) { Signatures = ["shadowExpire"] },

        // Orchard.Users/Services/MembershipService.cs.
        new(
            "orchard",
            new(Hash, ["Password", "PasswordSalt"], HashJoins.WithColons),
            new(Disabled, ["EmailStatus"], status => $"{Blanks.Trim(status[0]) is "Pending" or "0"}"))
        {
            Signatures = ["Password PasswordFormat PasswordSalt HashAlgorithm"],
            NotPlaintext = ByFormatIn("PasswordFormat"),
        },

        // SQLMembershipProvider.cs. A login looks only among the users of its own application.
        new("membership", new Rule(Hash, ["Password", "PasswordFormat", "PasswordSalt"], HashJoins.Membership))
        {
            Signatures = ["Password PasswordFormat PasswordSalt"],
            FailureLock = "IsLockedOut",
            Tenants = ["ApplicationId", "ApplicationName"],
            NotPlaintext = ByFormatIn("PasswordFormat"),
        },

        // AccountService/UserAccountService.cs.
        new("membershipreboot")
        {
            Signatures = ["HashedPassword AccountTwoFactorAuthMode", "HashedPassword Tenant IsAccountVerified"],
            Tenants = ["Tenant"],
            SecondFactors = [new("AccountTwoFactorAuthMode", mode => mode != "None" && LostSecondFactors.IsSet(mode))],
        },

        // CustomerRegistrationService.cs. In a join with CustomerPassword, Id may be the password's.
        new(
            "nopcommerce",
            new(Hash, ["Password", "PasswordSalt"], HashJoins.WithColons),
            new(Id, ["CustomerId", "Id"], FirstOfTwo))
        {
            Signatures = ["Password PasswordFormatId PasswordSalt"],
            NotPlaintext = ByFormatIn("PasswordFormatId"),
            SecondFactorTable = "GenericAttribute",
        },

        // models/user/user.go and services/auth/signin.go. Without is_active, a user can only activate the account.
        new(
            "gitea",
            new(Name, ["name"]),
            new(Hash, ["passwd", "salt", "passwd_hash_algo"], HashJoins.WithColons),
            new(Disabled, ["prohibit_login"]),
            new(Passwordless, ["login_type"], LoginMethods.IsPasswordlessInGitea))
        {
            Signatures = ["passwd salt passwd_hash_algo"],
            Others = [new("organizations, bots and reserved names", "type", type => !Flags.IsOff(type))],
            SecondFactorTable = "two_factor",
        },
        new("auth0", new Rule(Hash, Auth0Hash.Columns, Auth0Hash.Join))
        {
            Signatures = ["custom_password_hash"],
            Containers = ["custom_password_hash"],
            Unrelated = ["name"],
        },
        new("clerk", new Rule(Confirmed, ["primary_email_address", "verified_email_addresses"], IsListed))
        {
            Signatures = ["primary_email_address verified_email_addresses"],
            FallbackNames = ["primary_phone_number", "id"],
        },

        // internal/models/user.go. Its confirmed_at is also set when only the phone is confirmed.
        new("supabase", new(Confirmed, ["email_confirmed_at"]), new(Passwordless, ["is_sso_user"]))
        {
            Signatures = ["encrypted_password email_confirmed_at confirmed_at"],
            FallbackNames = ["phone", "id"],
            Tenants = ["aud"],
            SecondFactorTable = "mfa_factors",
        },

        // core/modules/user/src/Entity/User.php. Its login is the time of the last one.
        new("drupal", new(Name, ["name"]), new(Active, ["status"]))
        {
            Signatures = ["name pass mail init", "name pass mail access login"],
            Unrelated = ["login", "init"],
            Others =
                [new("the anonymous user", "uid", Flags.IsOff), new("translations", "default_langcode", Flags.IsOff)],
        },

        // lib/moodlelib.php and auth/*/auth.php. The password of its guest is "guest" on every site.
        new(
            "moodle",
            new(Disabled, ["auth"], auth => $"{Blanks.Trim(auth[0]) == "nologin"}"),
            new(Passwordless, ["password", "auth"], LoginMethods.IsPasswordlessInMoodle))
        {
            Signatures = ["auth mnethostid username", "auth confirmed suspended username password"],
            Others = [new("the guest", "username", name => name == "guest")],
            SecondFactorTable = "tool_mfa",
            PasswordWarning = "hashes that Moodle made with site peppers cannot be read, and they look like any other. "
                + "If config.php sets $CFG->passwordpeppers, those users must reset their passwords. Test a user who "
                + "signed in recently with --check-user NAME.",
        },

        // wp-includes/user.php. WordPress leaves user_status at 0, and plugins give it other values.
        new("wordpress", new Rule(Disabled, ["spam"])) { Signatures = ["user_login user_pass"], OpenStatus = "0" },

        // database/migrations/*_create_users_table.php. Users sign in by email, and name is the person's.
        new("laravel")
        {
            Signatures = ["email password remember_token", "name email password email_verified_at"],
            Unrelated = ["name"],
        },

        // plugins/admin/admin.ts. A ban that has ended stays in the table until the user's next login.
        new("better-auth", IdInJoin, new(Until, ["banExpires", "banned"], ban => Flags.IsOff(ban[1]) ? null : ban[0]))
        {
            Signatures =
            [
                "emailVerified banned banExpires", "emailVerified providerId accountId",
                "name emailVerified image createdAt updatedAt",
            ],
            Unrelated = ["name"],
            CredentialTable = "account",
        },

        // UserEntity.java and CredentialEntity.java.
        new("keycloak", IdInJoin, new(Hash, ["secret_data", "credential_data", "type"], HashJoins.Keycloak))
        {
            Signatures = ["secret_data credential_data", "realm_id email_constraint"],
            Unrelated = ["salt", "email_constraint"],
            Others = [new("service accounts", "service_account_client_link", _ => true)],
            Tenants = ["realm_id"],
            CredentialTable = "credential",
            SecondFactors = [new("type", KeycloakExport.IsSecondFactor)],
            SecondFactorTable = "credential",
        },
    ];

    public static Producer Recognize(IReadOnlyCollection<string> columns)
    {
        var names = columns.Select(TemplateKeys.Fold).ToHashSet();
        return Array.Find(BySignature, producer => producer.Signatures.Any(
            signature => signature.Split(' ').Select(TemplateKeys.Fold).All(names.Contains))) ?? None;
    }

    private static PlaintextGuard ByFormatIn(string column) =>
        new("Password", new(column, LoginMethods.IsHashedOrEncrypted));

    private static string? FirstOfTwo(string?[] values) => Blanks.IsBlank(values[0]) ? values[1] : values[0];

    private static string IsListed(string?[] values) => $"{values[1]}"
        .Split(['|', ',', ';', ' ', '[', ']', '"'], StringSplitOptions.RemoveEmptyEntries)
        .Contains(Blanks.Trim(values[0]), StringComparer.OrdinalIgnoreCase) ? "true" : "false";
}
