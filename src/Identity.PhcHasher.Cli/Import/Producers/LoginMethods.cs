namespace Identity.PhcHasher.Cli.Import;

/// <summary>The values that say whether a known system's login checks a row's password, and how.</summary>
internal static class LoginMethods
{
    // NoType, Plain and OAuth2, whose password form falls back to the database.
    private static readonly HashSet<string> GiteaLocal = Flags.Words("0 1 6 0.0 1.0 6.0");

    // The plugin db stores a hash only if it checks that hash.
    private static readonly HashSet<string> MoodleLocal = Flags.Words("manual email none db");

    private static readonly HashSet<string> MoodleOutside = Flags.Words(
        "webservice nologin ldap cas oauth2 shibboleth mnet lti imap pop3 nntp pam radius fc");

    private static readonly HashSet<string> HashedOrEncrypted = Flags.Words("1 2 1.0 2.0 Hashed Encrypted");

    /// <summary>The value is <c>login_type</c>. An SMTP or PAM user's row keeps the first password for ever.</summary>
    public static string IsPasswordlessInGitea(string?[] values) =>
        $"{Blanks.Trim(values[0]) is not "" and var type && !GiteaLocal.Contains(type)}";

    /// <summary>The values are <c>password</c> and <c>auth</c>.</summary>
    public static string IsPasswordlessInMoodle(string?[] values) =>
        (Blanks.Trim(values[0]), Blanks.Trim(values[1])) switch
        {
            ("not cached" or "restored", _) => "true",
            (_, var plugin) when plugin == "" || MoodleLocal.Contains(plugin) => "false",
            (_, var plugin) when MoodleOutside.Contains(plugin) => "true",
            _ => throw new RowException(
                "its auth is not one of Moodle's own plugins, and may never check this password: list the plugins "
                + "that do not, as in --map 'passwordless=[auth|is:webservice,ldap,oauth2]'"),
        };

    /// <summary>The password format of Membership, Orchard and nopCommerce.</summary>
    public static bool IsHashedOrEncrypted(string format) => HashedOrEncrypted.Contains(format);

    /// <summary>OpenLDAP hands the login of such an entry to another service.</summary>
    public static bool IsPassThrough(string password) =>
        password.StartsWith("{SASL}", StringComparison.OrdinalIgnoreCase);
}
