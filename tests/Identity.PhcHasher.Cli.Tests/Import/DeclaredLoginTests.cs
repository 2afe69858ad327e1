namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>What a known system's login looks at besides the password.</summary>
public sealed class DeclaredLoginTests : IDisposable
{
    private const string H = Old.Hash;
    private const string Cipher = "qeGnyHjjjCBAKdLIpINNZYcP+Bp6xNxi";

    private const string Gitea = "name,passwd,salt,passwd_hash_algo,login_type";
    private const string Moodle = "username,password,mnethostid,auth";
    private const string Supabase = "email,encrypted_password,email_confirmed_at,confirmed_at";
    private const string Membership = "UserName,Password,PasswordSalt,PasswordFormat";
    private const string NopCommerce = "Username,Password,PasswordSalt,PasswordFormatId";
    private const string Reboot = "Username,HashedPassword,AccountTwoFactorAuthMode";

    private readonly Site _site = new();

    [Theory]
    [InlineData(Gitea, ",,", "0 1 6", "2 3 4 5 7")]
    [InlineData(Moodle, "1,", "manual email none db", "webservice ldap cas oauth2 shibboleth mnet lti")]
    [InlineData(Supabase + ",is_sso_user", ",,", "false", "true")]
    [InlineData(Membership + ",HashAlgorithm,EmailStatus", ",Hashed,SHA1,", "Approved", "Pending")]
    public async Task Only_a_password_that_the_login_checks_is_kept(
        string header, string between, string checks, string doesNot)
    {
        var rows = $"{checks} {doesNot}".Split(' ').Select(way => $"{way}@x.org,{H},{between}{way}");

        (await _site.ImportAsync(string.Join('\n', rows.Prepend(header)))).Expect(0);

        Assert.Equal(
            checks.Split(' ').Select(way => $"{way}@x.org").Order(StringComparer.Ordinal),
            _site.Users.Where(user => user.PasswordHash is not null).Select(user => user.UserName));
    }

    [Fact]
    public async Task A_hash_under_an_unknown_Moodle_plugin_is_refused_until_the_command_decides()
    {
        const string Csv = $"{Moodle}\nann,{H},1,addon\nbob,not cached,1,addon";

        (await _site.ImportAsync(Csv)).Expect(1);
        Assert.Equal(["bob"], _site.Names);
        Assert.Contains("passwordless=", _site.Report);

        (await _site.ImportAsync(Csv, "--map", "passwordless=[password|is:not cached]")).Expect(0);
        Assert.True(await _site.SignsInAsync("ann", Old.Password));
    }

    [Theory]
    [InlineData(NopCommerce, "0", "2")]
    [InlineData(NopCommerce, "0", "2", "--map", "hash=Password")]
    [InlineData(Membership, "0", "2")]
    [InlineData(Membership + ",HashAlgorithm", "Clear,SHA1", "Encrypted,SHA1")]
    public async Task A_ciphertext_is_no_plaintext(string header, string clear, string encrypted, params string[] args)
    {
        var csv = $"{header}\nann,in-the-clear,,{clear}\nbob,{Cipher},,{encrypted}";

        var outcome = await _site.ImportAsync(csv, ["--map", "plaintext=Password", .. args]);

        Assert.Contains("PasswordFormat", outcome.Expect(1).Out.Split('\n').Single(line => line.Contains("bob")));
        Assert.Equal(["ann"], _site.Names);
        Assert.True(await _site.SignsInAsync("ann", "in-the-clear"));
    }

    [Theory]
    [InlineData("--map", "plaintext=Decrypted")]
    [InlineData("--map", "plaintext=Password", "--ignore", "PasswordFormatId", "--ignore", "Decrypted")]
    public async Task A_password_that_somebody_decrypted_is_plaintext(params string[] args)
    {
        (await _site.ImportAsync($"{NopCommerce},Decrypted\nann,opened,,2,opened", args)).Expect(0);

        Assert.True(await _site.SignsInAsync("ann", "opened"));
    }

    [Fact]
    public async Task A_pointer_to_another_login_service_is_no_plaintext()
    {
        var outcome = await _site.ImportAsync(
            "uid,cn,userPassword\nann,A,in-the-clear\nbob,B,{SASL}bob", "--map", "plaintext=userPassword");

        outcome.Expect(1);
        Assert.Equal(["ann"], _site.Names);
    }

    [Theory]
    [InlineData(Membership, ",1", "ApplicationId")]
    [InlineData(Membership, ",1", "ApplicationName", "--map", "hash=Password")]
    [InlineData(Reboot, "0", "Tenant")]
    [InlineData(Supabase, ",", "aud")]
    public async Task Several_applications_stop_the_run_until_the_command_decides(
        string header, string rest, string column, params string[] args)
    {
        var csv = $"{header},{column}\na@x.org,{H},{rest},shop\nb@x.org,{H},{rest},test";

        (await _site.ImportAsync(csv, args)).ExpectError($"'{column}' has several values");
        Assert.Empty(_site.Users);

        (await _site.PreviewAsync(csv, [.. args, "--ignore", column])).Expect(0);
        (await _site.PreviewAsync(csv, [.. args, "--map", $"name=[{column}]"])).Expect(0);
    }

    [Theory]
    [InlineData($"{Reboot}\nann,{H},2\nbob,{H},0", "(1). They will sign in with a password alone")]
    [InlineData($"uid,cn,mail,userPassword,oathTOTPToken\nann,A,a@x.org,{H},ou=token", "'oathTOTPToken'")]
    [InlineData($"{Gitea}\nann,{H},,,0", "second factors in the table 'two_factor'")]
    [InlineData($"{Gitea},second_factor\nann,{H},,,0,1", "lose a second factor (1)")]
    [InlineData("username,secret_data,credential_data\nann,,", "second factors in the table 'credential'")]
    [InlineData("username,secret_data,credential_data,type\nann,,,x\nann,,,otp\nann,,,otp", "a second factor (1)")]
    [InlineData($"{Moodle}\nann,{H},1,manual", "peppers")]
    [InlineData($"{Gitea}\nann,{H},,,3", "--map passwordless= replaces", "--map", "passwordless=")]
    public async Task The_preview_warns(string csv, string warning, params string[] args) =>
        Assert.Contains(warning, (await _site.PreviewAsync(csv, args)).Expect(0).Error);

    public void Dispose() => _site.Dispose();
}
