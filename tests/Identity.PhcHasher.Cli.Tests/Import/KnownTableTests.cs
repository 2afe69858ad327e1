using System.Security.Cryptography;
using System.Text;
using Identity.PhcHasher.Cli.Tests.Harness;
using Identity.PhcHasher.TestSupport;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>Tables with the columns of each system's own schema, and the rows that it makes itself.</summary>
public sealed class KnownTableTests : IDisposable
{
    private const string H = Old.Hash;
    private const string FromManual = "";

    private const string KeycloakTables = """
        CREATE TABLE user_entity (id, email, email_constraint, email_verified, enabled, federation_link, first_name,
            last_name, realm_id, username, created_timestamp, service_account_client_link, not_before DEFAULT 0);
        CREATE TABLE credential (id, salt, type, user_id, created_date, user_label, secret_data, credential_data,
            priority);
        """;

    private readonly Site _site = new(
        tool: Phc.Cheap.With("Legacy:gitea:Enabled", "true").With("Legacy:nopcommerce:Enabled", "true"));

    private readonly TestDatabase _old = new("sqlite");

    [Fact]
    public async Task Drupal_10()
    {
        await ImportAsync("drupal", "users_field_data", skipped: 2, $"""
            CREATE TABLE users_field_data (uid, langcode DEFAULT 'en', preferred_langcode, preferred_admin_langcode,
                name, pass, mail, timezone, status, created, changed, access, login, init, default_langcode);
            INSERT INTO users_field_data (uid, name, pass, mail, status, login, init, default_langcode) VALUES
                (0, '', NULL, NULL, 0, 0, NULL, 1), (1, 'ann', '{H}', 'a@x.org', 1, 1700000000, 'a@x.org', 0),
                (1, 'ann', '{H}', 'a@x.org', 1, 1700000000, 'a@x.org', 1), (2, 'bob', '{H}', 'b@x.org', 0, 0, '', 1)
            """);

        await ExpectAsync("ann signs in", "bob is barred");
    }

    [Theory]
    [InlineData]
    [InlineData("--map", "name=name", "--map", "disabled=[status|is:0]")]
    public async Task Drupal_7(params string[] args)
    {
        await ImportAsync("drupal", "users", skipped: 1, $"""
            CREATE TABLE users (uid, name, pass, mail, theme, signature, signature_format, created, access, login,
                status, timezone, language, picture, init, data);
            INSERT INTO users (uid, name, pass, mail, status, login) VALUES
                (0, '', '', '', 0, 0), (1, 'Ann B', '{H}', 'a@x.org', 1, 0), (2, 'bob', '{H}', 'b@x.org', 0, 0)
            """, args);

        await ExpectAsync("Ann B signs in", "bob is barred");
    }

    [Theory]
    [InlineData]
    [InlineData("--map", "disabled=suspended", "--map", "disabled=deleted", "--map", "disabled=auth")]
    [InlineData("--map", "hash=password", "--map", "plaintext=password")]
    public async Task Moodle(params string[] args)
    {
        await ImportAsync("moodle", "mdl_user", skipped: 1, $"""
            CREATE TABLE mdl_user (id INTEGER PRIMARY KEY, auth, confirmed DEFAULT 1, policyagreed DEFAULT 0, deleted,
                suspended, mnethostid DEFAULT 1, username, password, idnumber, firstname, lastname, email,
                emailstop DEFAULT 0, phone1, city, country, lang, firstaccess, lastaccess, lastlogin, currentlogin,
                lastip, secret, maildisplay DEFAULT 2, timecreated, timemodified);
            INSERT INTO mdl_user (auth, deleted, suspended, username, password, email) VALUES
                ('manual', 0, 0, 'guest', '{H}', 'root@localhost'), ('manual', 0, 0, 'ann', '{H}', 'a@x.org'),
                ('nologin', 0, 0, 'bob', '{H}', 'b@x.org'), ('ldap', 0, 0, 'cy', 'not cached', 'c@x.org'),
                ('manual', 0, 0, 'dee', 'restored', 'd@x.org'), ('email', 0, 1, 'eve', '{H}', 'e@x.org'),
                ('manual', 1, 0, 'f@x.org.1700000000', '{H}', '{Old.Md5("fay")}')
            """, args);

        await ExpectAsync(
            "ann signs in", "bob is barred", "cy has no password", "dee has no password", "eve is barred",
            "f@x.org.1700000000 is barred");
    }

    [Fact]
    public async Task WordPress_with_several_sites()
    {
        var outcome = await ImportAsync("wordpress", "wp_users", skipped: 0, $"""
            CREATE TABLE wp_users (ID INTEGER PRIMARY KEY, user_login, user_pass, user_nicename, user_email, user_url,
                user_registered, user_activation_key, user_status DEFAULT 0, display_name, spam, deleted DEFAULT 0);
            INSERT INTO wp_users (user_login, user_pass, user_email, spam) VALUES
                ('ann', '{H}', 'a@x.org', 0), ('bob', '{H}', 'b@x.org', 1)
            """);

        Assert.DoesNotContain("user_status", outcome.Error);
        await ExpectAsync("ann signs in", "bob is barred");
    }

    [Fact]
    public async Task Laravel_with_soft_deletes()
    {
        await ImportAsync("laravel", "users", skipped: 0, $"""
            CREATE TABLE users (id INTEGER PRIMARY KEY, name, email, email_verified_at, password, remember_token,
                created_at, updated_at, deleted_at);
            INSERT INTO users (name, email, email_verified_at, password, deleted_at) VALUES
                ('Kim Li', 'a@x.org', '2024-01-02 03:04:05', '{H}', NULL),
                ('Kim Li', 'b@x.org', NULL, '{H}', '2024-01-02')
            """);

        await ExpectAsync("a@x.org signs in", "b@x.org is barred");
        Assert.Equal([true, false], _site.Users.Select(user => user.EmailConfirmed));
    }

    [Fact]
    public async Task Gitea()
    {
        var digest = Convert.ToHexStringLower(Pbkdf2("0123456789"u8, 10_000, 50));

        await ImportAsync("gitea", "user", skipped: 2, $"""
            CREATE TABLE user (id INTEGER PRIMARY KEY, lower_name, name, full_name, email, keep_email_private,
                email_notifications_preference DEFAULT 'disabled', passwd, passwd_hash_algo DEFAULT 'pbkdf2',
                must_change_password DEFAULT 0, login_type, login_source DEFAULT 0, login_name, type, rands,
                salt DEFAULT '0123456789', last_login_unix, is_active, is_admin, is_restricted DEFAULT 0,
                allow_git_hook DEFAULT 0, prohibit_login, avatar_email, visibility DEFAULT 0);
            INSERT INTO user (name, email, passwd, type, is_active, prohibit_login) VALUES
                ('ann', 'a@x.org', '{digest}', 0, 1, 0), ('team', '', '', 1, 1, 0), ('robot', 'r@x.org', '', 4, 1, 0),
                ('bob', 'b@x.org', '{digest}', 0, 1, 1), ('cy', 'c@x.org', '{digest}', 0, 0, 0),
                ('dee', 'd@x.org', '', 0, 1, 0)
            """);

        await ExpectAsync("ann signs in", "bob is barred", "cy is barred", "dee has no password");
        Assert.DoesNotContain(_site.Users, user => user.EmailConfirmed);
    }

    [Theory]
    [InlineData("SELECT * FROM user u LEFT JOIN account a ON a.userId = u.id", 1)]
    [InlineData(FromManual, 0)]
    public async Task Better_auth(string query, int skipped)
    {
        await ImportAsync("better-auth", query, skipped, $"""
            CREATE TABLE user (id, name, email, emailVerified DEFAULT 1, image, createdAt, updatedAt, role, banned,
                banReason, banExpires);
            CREATE TABLE account (id, accountId, providerId, userId, accessToken, refreshToken, idToken,
                accessTokenExpiresAt DEFAULT '2020-01-01', refreshTokenExpiresAt, scope, password, createdAt,
                updatedAt);
            INSERT INTO user (id, name, email, banned, banExpires) VALUES
                ('1', 'A', 'a@x.org', 1, 1600000000000), ('2', 'B', 'b@x.org', 1, NULL),
                ('3', 'C', 'c@x.org', NULL, NULL),
                ('4', 'D', 'd@x.org', 1, '{DateTime.UtcNow.AddDays(7):O}'), ('5', 'E', 'e@x.org', 0, '2999-01-01');
            INSERT INTO account (id, providerId, userId) VALUES ('a', 'apple', '1'), ('b', 'google', '3');
            INSERT INTO account (id, providerId, userId, password)
                SELECT 'c' || id, 'credential', id, '{H}' FROM user WHERE id <> '3'
            """);

        await ExpectAsync(
            "a@x.org signs in", "b@x.org is barred", "c@x.org has no password", "d@x.org waits", "e@x.org signs in");
        Assert.Equal(["1", "2", "3", "4", "5"], _site.Users.Select(user => user.Id));
        (await _site.FromAsync(_old, "--from-table", "user")).ExpectError("in the table 'account'");
    }

    [Theory]
    [InlineData("SELECT * FROM user_entity u LEFT JOIN credential c ON c.user_id = u.id ORDER BY c.id", 3)]
    [InlineData(FromManual, 3)]
    public async Task Keycloak(string query, int skipped)
    {
        static string Password(byte[] digest) => $$"""
            '{"value":"{{Convert.ToBase64String(digest)}}","salt":"c2FsdHNhbHQ="}',
            '{"hashIterations":5,"algorithm":"pbkdf2-sha256"}'
            """;

        var outcome = await ImportAsync("keycloak", query, skipped, $$"""
            {{KeycloakTables}}
            CREATE TABLE realm AS SELECT 'r1' AS id, 'shop' AS name;
            INSERT INTO user_entity (id, username, enabled, realm_id, service_account_client_link) VALUES
                ('1', 'ann', 1, 'r1', NULL), ('2', 'bob', 0, 'r1', NULL), ('3', 'cy', 1, 'r1', NULL),
                ('4', 'service-account-api', 1, 'r1', 'c1');
            INSERT INTO credential (id, type, user_id, secret_data, credential_data) VALUES
                ('a', 'password-history', '1', {{Password(new byte[32])}}),
                ('b', 'password', '1', {{Password(Pbkdf2("saltsalt"u8, 5, 32))}}),
                ('c', 'otp', '1', '{"value":"JBSWY3DP"}', '{"subType":"totp"}'),
                ('d', 'password', '2', {{Password(Pbkdf2("saltsalt"u8, 5, 32))}}),
                ('e', 'webauthn-passwordless', '3', '{}', '{}')
            """);

        Assert.Contains("users lose a second factor (1)", outcome.Error);
        Assert.Equal(1, outcome.Number("secondFactors"));
        await ExpectAsync("ann signs in", "bob is barred", "cy has no password");
        Assert.Equal(["1", "2", "3"], _site.Users.Select(user => user.Id));
    }

    [Fact]
    public async Task Membership_with_two_applications()
    {
        await ImportAsync("membership", FromManual, skipped: 0, $"""
            CREATE TABLE aspnet_Applications (ApplicationName, LoweredApplicationName, ApplicationId, Description);
            CREATE TABLE aspnet_Users (ApplicationId, UserId, UserName, LoweredUserName, MobileAlias, IsAnonymous,
                LastActivityDate);
            CREATE TABLE aspnet_Membership (ApplicationId, UserId, Password, PasswordFormat DEFAULT 1,
                PasswordSalt DEFAULT 'c2FsdA==', MobilePIN, Email, LoweredEmail, PasswordQuestion, PasswordAnswer,
                IsApproved, IsLockedOut DEFAULT 0, CreateDate, LastLoginDate, FailedPasswordAttemptCount);
            INSERT INTO aspnet_Applications VALUES ('/Test', '/test', 't', NULL), ('/', '/', 'r', NULL);
            INSERT INTO aspnet_Users (ApplicationId, UserId, UserName) VALUES
                ('t', '1', 'admin'), ('r', '2', 'admin'), ('r', '3', 'bob');
            INSERT INTO aspnet_Membership (ApplicationId, UserId, Password, IsApproved) VALUES
                ('t', '1', 'Ph23I4yL1nDBzb+2jice0cDmACQ=', 1), ('r', '2', '{H}', 1), ('r', '3', '{H}', 0)
            """);

        await ExpectAsync("admin signs in", "bob is barred");
    }

    [Fact]
    public async Task NopCommerce_with_earlier_passwords()
    {
        static string Digest(string password) =>
            Convert.ToHexString(SHA512.HashData(Encoding.UTF8.GetBytes(password + "c2FsdHM=")));

        await ImportAsync("nopcommerce", FromManual, skipped: 0, $"""
            CREATE TABLE Customer (Id, CustomerGuid, Username, Email, Active DEFAULT 1, Deleted DEFAULT 0,
                FailedLoginAttempts, CannotLoginUntilDateUtc, IsSystemAccount, CreatedOnUtc);
            CREATE TABLE CustomerPassword (Id INTEGER PRIMARY KEY, CustomerId, Password, PasswordFormatId DEFAULT 1,
                PasswordSalt DEFAULT 'c2FsdHM=', CreatedOnUtc);
            CREATE TABLE CustomerRole (Id, SystemName);
            CREATE TABLE Customer_CustomerRole_Mapping (Customer_Id, CustomerRole_Id);
            INSERT INTO CustomerRole VALUES (1, 'Administrators'), (3, 'Registered'), (4, 'Guests');
            INSERT INTO Customer_CustomerRole_Mapping VALUES (1, 1), (1, 3), (2, 3), (3, 4);
            INSERT INTO Customer (Id, Username, CannotLoginUntilDateUtc) VALUES
                (1, 'ann', NULL), (2, 'bob', '{DateTime.UtcNow.AddDays(1):s}'), (3, 'not-registered', NULL);
            INSERT INTO CustomerPassword (CustomerId, Password, CreatedOnUtc) VALUES
                (1, '{Digest("first")}', '2018-01-01'), (1, '{Digest(Old.Password)}', '2023-01-01'),
                (1, '{Digest("second")}', '2020-01-01'), (2, '{Digest("b")}', '2020-01-01'),
                (3, '{Digest("c")}', '2020-01-01')
            """);

        await ExpectAsync("ann signs in", "bob waits");
    }

    [Fact]
    public async Task Keycloaks_realms_are_not_mixed()
    {
        _old.Execute(KeycloakTables
            + "INSERT INTO user_entity (id, username, enabled, realm_id) VALUES (1, 'b', 1, 'm'), (2, 'a', 1, 's')");

        var outcome = await _site.FromAsync(
            _old, "--from-query", "SELECT * FROM user_entity u LEFT JOIN credential c ON c.user_id = u.id");

        outcome.ExpectError("'realm_id' has several values");
    }

    public void Dispose()
    {
        _site.Dispose();
        _old.Dispose();
    }

    private static byte[] Pbkdf2(ReadOnlySpan<byte> salt, int iterations, int length) => Rfc2898DeriveBytes.Pbkdf2(
        Encoding.UTF8.GetBytes(Old.Password), salt, iterations, HashAlgorithmName.SHA256, length);

    private async Task<Outcome> ImportAsync(string system, string from, int skipped, string sql, params string[] args)
    {
        _old.Execute(sql);
        from = from == FromManual ? ManualTests.QueryOf(system) : from;
        var option = from.StartsWith("SELECT", StringComparison.Ordinal) ? "--from-query" : "--from-table";

        var outcome = (await _site.FromAsync(_old, [option, from, "--apply", "--json", .. args])).Expect(0);

        Assert.Equal(system, outcome.Text("producer"));
        Assert.Equal(
            skipped,
            outcome.Json.TryGetProperty("skipped", out var kinds)
                ? kinds.EnumerateObject().Sum(kind => kind.Value.GetInt32())
                : 0);
        return outcome;
    }

    private async Task ExpectAsync(params string[] expected)
    {
        List<string> found = [];
        foreach (var user in _site.Users)
        {
            found.Add($"{user.UserName} " + (await _site.Manager.IsLockedOutAsync(user), user.PasswordHash) switch
            {
                (true, null) => "is barred",
                (true, _) => "waits",
                (false, null) => "has no password",
                _ => await _site.SignsInAsync(user.UserName, Old.Password) ? "signs in" : "has another password",
            });
        }

        Assert.Equal(expected, found);
    }
}
