using System.Text.Json;
using Identity.PhcHasher.Cli.Tests.Harness;

namespace Identity.PhcHasher.Cli.Tests.Import;

public sealed class KnownExportTests
{
    private const string Salt = "+MWpo2uaqc7fZql+ySSufw==";
    private const string Digest =
        "zo32tNXSz9tWiEHUbAsl1CRmDHg6wztcSDPxCNID/oAzGb8XT6xI6hwP86Loo+nLA4YHQNkycOaMtElEozhlgg==";
    private const string Providers = ",,,,,,,,,,,,,,,";

    private const string FirebaseJson = $$"""
        {"users": [
        {
          "localId": "uid3",
          "phoneNumber": "+15555550100",
          "providerUserInfo": []
        },
        {
          "localId": "uid1",
          "email": "ann@example.com",
          "emailVerified": true,
          "passwordHash": "{{Digest}}",
          "salt": "{{Salt}}",
          "createdAt": "1700000000000"
        },
        {
          "localId": "uid2",
          "email": "off@example.com",
          "passwordHash": "{{Digest}}",
          "salt": "{{Salt}}",
          "disabled": true
        }]}
        """;

    private const string FirebaseCsv = $$"""
        uid3,,false,,,,,{{Providers}},1700000000000,,+15555550100,,,
        uid1,ann@example.com,true,{{Digest}},{{Salt}},"A, "B"",,{{Providers}},1700000000000,,,false,{"a":1,"b":2},
        uid2,off@example.com,false,{{Digest}},{{Salt}},,,{{Providers}},1700000000000,,,true,"{""a"":1}",

        """;

    private const string DjangoHash =
        "pbkdf2_sha256$1$zj2f65mc103yPEWmhF89g8$rTvZ1oMrcg+ZNeIcp4p3QXKY7K8PHVaGii3M3m1wVz4=";

    private static readonly Phc WithFirebase = Phc.Cheap.With("Legacy:firebase:Enabled", "true")
        .With(
            "Legacy:firebase:SignerKey",
            "uF9/x8Hw3JPdYxzrRdskC2vB/mBr0EmSnSAzI9o0KU/tPrcYGQJrl1M7OFR6GfmD/Fixv4bnAabghERyCPwFOg==")
        .With("Legacy:firebase:SaltSeparator", "Bw==")
        .With("Legacy:firebase:Rounds", "1")
        .With("Legacy:firebase:MemCost", "4");

    [Theory]
    [InlineData(FirebaseJson)]
    [InlineData(FirebaseCsv)]
    [InlineData("sep=,\nUsers,May\n" + FirebaseCsv)]
    public async Task Firebase(string export)
    {
        using var site = new Site(tool: WithFirebase);

        var outcome = await site.ImportAsync(export, "--json");

        Assert.Equal("firebase", outcome.Expect(0).Text("source"));
        Assert.Equal(
            [("uid1", "ann@example.com", true), ("uid2", "off@example.com", false), ("uid3", "uid3", false)],
            site.Users.Select(user => (user.Id, user.UserName, user.EmailConfirmed)));
        Assert.True(await site.SignsInAsync("ann@example.com", Old.Password));
        await AssertShutOutAsync(site, "off@example.com");
    }

    [Fact]
    public async Task Firebase_hashes_wait_for_the_projects_keys()
    {
        using var site = new Site();

        (await site.ImportAsync(FirebaseJson)).Expect(1);

        Assert.Contains("Legacy:firebase:Enabled", site.Report);
        Assert.DoesNotContain("ann@example.com", site.Names);
    }

    [Theory]
    [InlineData("w_1,h_1")]
    [InlineData("w_1,h_1,q_1")]
    public async Task A_comma_in_a_firebase_photo_does_not_hide_that_a_user_is_disabled(string photo)
    {
        using var site = new Site(tool: WithFirebase);

        (await site.ImportAsync(FirebaseCsv.Replace($"{Salt},,,", $"{Salt},,https://example.com/{photo},"))).Expect(1);

        Assert.Equal(["ann@example.com", "uid3"], site.Names);
    }

    [Fact]
    public async Task Keycloak()
    {
        using var site = new Site();
        var credential = JsonSerializer.Serialize(new
        {
            type = "password",
            secretData = """{"value":"vElwlbdVUpDiELElyna4n4iw1esobEludY5ZG4uWeC8=","""
                + """ "salt":"8kS74eo5BlbU6DqC97FGRg==","additionalParameters":{}}""",
            credentialData = """
                {"hashIterations":5,"algorithm":"argon2","additionalParameters":
                {"hashLength":["32"],"memory":["7168"],"type":["id"],"version":["1.3"],"parallelism":["1"]}}
                """,
        });
        var realm = $$"""
            { "id" : "r", "realm" : "shop", "enabled" : true, "roles" : { "realm" : [ { "name" : "user" } ] },
              "users" : [
              { "id" : "k0", "username" : "service-account-api", "enabled" : true, "serviceAccountClientId" : "api" },
              { "id" : "k1", "username" : "ann", "email" : "ann@example.com", "emailVerified" : true, "enabled" : true,
                "credentials" : [ { "type" : "otp", "secretData" : "{\"value\":\"OTPSEED\"}" }, {{credential}} ] },
              { "id" : "k2", "username" : "off", "enabled" : false, "credentials" : [ {{credential}} ] },
              { "id" : "k3", "username" : "social", "enabled" : true, "credentials" : [ ] },
              { "id" : "k4", "username" : "early", "enabled" : true, "credentials" : [ { "type" : "password",
                "hashedSaltedValue" : "nX2u8MXzzQG9hkFN4HnATIc3IjQncf0y3CoWL4BgqUI=",
                "salt" : "7CYWUQeLEBp8sISO9whQ1w==",
                "hashIterations" : 1, "algorithm" : "pbkdf2-sha256" } ] },
              { "username" : "typed", "enabled" : true,
                "credentials" : [ { "type" : "password", "value" : "hunter2" } ] },
              { "username" : "unset", "enabled" : true,
                "credentials" : [ { "type" : "password", "value" : "${PW}" } ] },
              { "username" : "odd", "enabled" : true, "credentials" : [ { "type" : "legacy-hash" } ] },
              { "username" : "bare", "enabled" : true, "credentials" : [ { "type" : "password" } ] } ],
              "clients" : [ { "clientId" : "api" } ] }
            """;

        var outcome = await site.ImportAsync(realm, "--json");

        Assert.Equal(("keycloak", 3), (outcome.Expect(1).Text("source"), outcome.Number("refused")));
        Assert.Equal(["ann", "early", "off", "social", "typed"], site.Names);
        Assert.Equal(("k1", "ann@example.com", true), (site["ann"].Id, site["ann"].Email, site["ann"].EmailConfirmed));
        Assert.All(site.Users, user => Assert.DoesNotMatch("OTPSEED|hunter2", $"{user.PasswordHash}"));
        Assert.Matches(@"second factors are not imported.*\(1\)", outcome.Error);
        Assert.True(await site.SignsInAsync("ann", "Tr0ub4dor&3"));
        Assert.True(await site.SignsInAsync("early", "Pässwörd-café-señor"));
        Assert.True(await site.SignsInAsync("typed", "hunter2"));
        Assert.Null(site["social"].PasswordHash);
        await AssertShutOutAsync(site, "off");
    }

    [Fact]
    public async Task Keycloaks_admin_api_has_no_passwords_to_import()
    {
        using var site = new Site();

        (await site.ImportAsync("""[{"id":"k1","username":"ann","enabled":true,"totp":false}]"""))
            .ExpectError("No column is known to hold the password");
    }

    [Theory]
    [InlineData("[", ",\n", "]")]
    [InlineData("", "\n", "\n")]
    public async Task Django(string start, string separator, string end)
    {
        using var site = new Site();
        string[] objects =
        [
            """{"model": "auth.permission", "pk": 1, "fields": {"name": "Can add user", "codename": "add_user"}}""",
            """{"model": "mail.server", "pk": 1, "fields": {"username": "smtp", "password": "hunter2"}}""",
            DjangoUser("auth.user", 1, "ann", DjangoHash, "true"),
            DjangoUser("auth.user", 2, "off", DjangoHash, "false"),
            DjangoUser("auth.user", 3, "social", "!unusable", "true"),
        ];

        var outcome = await site.ImportAsync(start + string.Join(separator, objects) + end, "--json");

        Assert.Equal("django", outcome.Expect(0).Text("source"));
        Assert.Equal(["1 ann", "2 off", "3 social"], site.Users.Select(user => $"{user.Id} {user.UserName}"));
        Assert.True(await site.SignsInAsync("ann", Old.Password));
        Assert.Null(site["social"].PasswordHash);
        await AssertShutOutAsync(site, "off");
    }

    [Fact]
    public async Task Django_with_a_custom_model_and_natural_keys()
    {
        using var site = new Site();
        const string Member = $$$"""
            {"model": "club.member", "fields":
              {"password": "{{{DjangoHash}}}", "last_login": null, "email": "a@example.com"}}
            """;

        (await site.ImportAsync($"[{Member},{DjangoUser("auth.user", 1, "b", "!", "true")}]"))
            .ExpectError("Both club.member and auth.user");
        (await site.ImportAsync($"[{Member}]")).Expect(0);

        Assert.True(await site.SignsInAsync("a@example.com", Old.Password));
    }

    [Fact]
    public async Task Htpasswd()
    {
        using var site = new Site();

        var outcome = await site.ImportAsync(
            $"# staff\r\nuser:{Old.Hash}\r\n\r\nAnn B:{{SHA}}W6ph5Mm5Pz8GgiULbPgzG37mj9g=:on leave\r\n"
            + "old:rl.3StKT.4T8M\r\n",
            "--json");

        Assert.Equal("htpasswd", outcome.Expect(1).Text("source"));
        Assert.Equal(["Ann B", "user"], site.Names);
        Assert.True(await site.SignsInAsync("user", Old.Password));
        Assert.True(await site.SignsInAsync("Ann B", "password"));
    }

    private static string DjangoUser(string model, int key, string name, string hash, string isActive) => $$$"""
        {"model": "{{{model}}}", "pk": {{{key}}}, "fields": {"password": "{{{hash}}}", "last_login": null,
        "username": "{{{name}}}", "email": "", "is_active": {{{isActive}}}, "groups": []}}
        """.ReplaceLineEndings(" ");

    private static async Task AssertShutOutAsync(Site site, string name)
    {
        Assert.Null(site[name].PasswordHash);
        Assert.True(await site.Manager.IsLockedOutAsync(site[name]));
    }
}
