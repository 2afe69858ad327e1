using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Identity.PhcHasher.Tests.Settings;

public sealed class ValidationTests
{
    private const string Secret = "c2VjcmV0LXNlY3JldC1zZWNyZXQ";

    [Theory]
    [InlineData("Argon2:MemoryKiB=1024", "Argon2:MemoryKiB is 1024", "12288", "AllowWeakParameters")]
    [InlineData("Argon2:MemoryKiB=47103;Argon2:Iterations=1", "Argon2:MemoryKiB is 47103", "47104")]
    [InlineData("Algorithm=Argon2i;Argon2:Iterations=2", "Argon2:Iterations is 2", "to 3")]
    [InlineData("Algorithm=Scrypt;Scrypt:LogN=16", "Scrypt:LogN is 16", "to 17")]
    [InlineData("Algorithm=Scrypt;Scrypt:BlockSize=4", "Scrypt:LogN is 17", "to 18")]
    [InlineData("Algorithm=Bcrypt;Bcrypt:Cost=9", "Bcrypt:Cost is 9", "to 10")]
    [InlineData("Algorithm=Bcrypt;Bcrypt:Revision=2x", "Bcrypt:Revision is '2x'", "2b")]
    [InlineData("Algorithm=Pbkdf2Sha256;Pbkdf2:Iterations=220000", "Pbkdf2:Iterations is 220000", "600000")]
    [InlineData("Algorithm=IdentityV3;Pbkdf2:Iterations=100000", "Pbkdf2:Iterations is 100000", "220000")]
    [InlineData("Algorithm=Pbkdf2Sha1", "Algorithm is 'Pbkdf2Sha1'", "Argon2id")]
    [InlineData("AllowWeakParameters=true;Argon2:Iterations=0", "Argon2:Iterations is 0", "Use 1 to")]
    [InlineData("Argon2:Parallelism=-1", "Argon2:Parallelism is -1")]
    [InlineData("Argon2:MemoryKiB=64MB", "Argon2:MemoryKiB is '64MB'", "whole number")]
    [InlineData("Argon2:Engine=7", "Argon2:Engine is '7'", "Konscious")]
    [InlineData("Argon2:Memory=65536", "Argon2:Memory is not a setting", "MemoryKiB")]
    [InlineData("Algoritm=Bcrypt", "Algoritm is not a setting", "Algorithm")]
    [InlineData("Algorithm:Name=Bcrypt", "Algorithm is a section")]
    [InlineData("Preset=Strong", "Preset is 'Strong'", "OwaspArgon2id19MiB")]
    [InlineData("Policies:admin:Argon2:MemoryKiB=64", "Policies:admin:Argon2:MemoryKiB is 64")]
    [InlineData("Policies:admin:AllowPlaintext=true", "Policies:admin:AllowPlaintext is not a setting")]
    [InlineData("Limits:MemoryKiB=32768", "Algorithm is argon2id", "m=65536", "Limits:MemoryKiB is 32768")]
    [InlineData("Algorithm=Bcrypt;Bcrypt:Cost=19", "Algorithm is bcrypt", "Limits:BcryptCost", "Bcrypt:Cost")]
    [InlineData("Limits:StoredLength=60", "Algorithm is argon2id", "Limits:StoredLength")]
    [InlineData("Limits:PasswordBytes=0", "Limits:PasswordBytes is 0")]
    [InlineData("Queue:MemoryBudgetMiB=32", "Algorithm is argon2id", "Queue:MemoryBudgetMiB")]
    [InlineData("Queue:Concurrency=0", "Queue:Concurrency is 0")]
    [InlineData("Queue:MaxWait=30", "Queue:MaxWait is '30'", "00:00:30")]
    [InlineData("AllowedFormats:0=bcrpyt", "AllowedFormats names 'bcrpyt'")]
    [InlineData("Legacy:argon2:Enabled=false", "Legacy:argon2:Enabled is 'false'")]
    [InlineData("Legacy:bcrpyt:Enabled=true", "Legacy:bcrpyt is not a format", "bcrypt")]
    [InlineData("Legacy:bcrypt:Quirks:0=wrap", "Legacy:bcrypt:Quirks is 'wrap'", "wraparound")]
    [InlineData("Legacy:bcrypt=true", "Legacy:bcrypt is a single value")]
    [InlineData("Legacy:devise:Enabled=true", "Legacy:devise:Pepper is missing")]
    [InlineData("Legacy:dropbox:Enabled=true", "Legacy:dropbox:Pepper is missing")]
    [InlineData("Legacy:pwd-hasher:Enabled=true", "Legacy:pwd-hasher:Pepper is missing")]
    [InlineData("Legacy:firebase:Enabled=true", "Legacy:firebase:SignerKey is missing")]
    [InlineData(
        "Legacy:firebase:Enabled=true;Legacy:firebase:SignerKey=!" + Secret, "Legacy:firebase:SignerKey is not base64")]
    [InlineData("Legacy:devise:Peper=" + Secret, "Legacy:devise:Peper is not a setting", "Pepper")]
    [InlineData("Pepper=" + Secret, "Pepper is a single value")]
    [InlineData("Pepper:Current=k9", "Pepper:Current is 'k9'")]
    [InlineData("Pepper:Current=" + Secret, "Pepper:Current is '(27 characters)'")]
    [InlineData("Pepper:Keys:k1=" + Secret, "Pepper:Keys:k1 is not 32 bytes", "phc keygen")]
    [InlineData("Pepper:Keys:ninechars=" + App.Key1, "Pepper:Keys:ninechars is not a key id")]
    [InlineData("Pepper:Required=true", "Pepper:Required is true", "Pepper:Current")]
    [InlineData("Pepper:Cache:MaxAge=00:00:01", "Pepper:Cache:MaxAge is 00:00:01")]
    [InlineData(
        "Algorithm=IdentityV3;Pepper:Current=k1;Pepper:Keys:k1=" + App.Key1,
        "Algorithm is IdentityV3",
        "Pepper:Current")]
    public void A_bad_setting_stops_start_up_with_its_key_value_and_mend(
        string settings, string start, params string[] parts)
    {
        using var app = App.AtRealCost(settings.Split(';'));

        var error =
            Assert.Throws<OptionsValidationException>(app.Services.GetRequiredService<IStartupValidator>().Validate);

        Assert.StartsWith("PhcPasswordHasher:" + start, Assert.Single(error.Failures));
        Assert.All(parts, part => Assert.Contains(part, error.Message));
        Assert.DoesNotContain(Secret, error.Message);
        Assert.DoesNotContain(App.Key1, error.Message);
        Assert.Throws<OptionsValidationException>(() => app.Hasher);
    }

    [Fact]
    public void All_bad_settings_are_reported_at_once()
    {
        using var app =
            App.AtRealCost("Typo=1", "Argon2:MemoryKiB=64", "Legacy:devise:Enabled=true", "Queue:MaxLength=-1");

        Assert.Equal(4, Assert.Throws<OptionsValidationException>(() => app.Service).Failures.Count());
    }

    [Theory]
    [InlineData(HashPreset.OwaspArgon2id46MiB, "$argon2id$v=19$m=47104,t=1,p=1$")]
    [InlineData(HashPreset.OwaspArgon2id19MiB, "$argon2id$v=19$m=19456,t=2,p=1$")]
    [InlineData(HashPreset.OwaspArgon2id12MiB, "$argon2id$v=19$m=12288,t=3,p=1$")]
    [InlineData(HashPreset.OwaspArgon2id9MiB, "$argon2id$v=19$m=9216,t=4,p=1$")]
    [InlineData(HashPreset.OwaspArgon2id7MiB, "$argon2id$v=19$m=7168,t=5,p=1$")]
    [InlineData(HashPreset.OwaspScrypt128MiB, "$scrypt$ln=17,r=8,p=1$")]
    [InlineData(HashPreset.OwaspScrypt64MiB, "$scrypt$ln=16,r=8,p=2$")]
    [InlineData(HashPreset.OwaspScrypt32MiB, "$scrypt$ln=15,r=8,p=3$")]
    [InlineData(HashPreset.OwaspScrypt16MiB, "$scrypt$ln=14,r=8,p=5$")]
    [InlineData(HashPreset.OwaspScrypt8MiB, "$scrypt$ln=13,r=8,p=10$")]
    [InlineData(HashPreset.OwaspBcrypt, "$2b$10$")]
    [InlineData(HashPreset.OwaspPbkdf2Sha256, "$pbkdf2-sha256$i=600000$")]
    [InlineData(HashPreset.OwaspPbkdf2Sha512, "$pbkdf2-sha512$i=220000$")]
    [InlineData(HashPreset.Rfc9106HighMemory, "$argon2id$v=19$m=2097152,t=1,p=4$")]
    [InlineData(HashPreset.Rfc9106LowMemory, "$argon2id$v=19$m=65536,t=3,p=4$")]
    public void A_preset_is_valid_and_has_its_published_values(HashPreset preset, string start)
    {
        using var app = App.AtRealCost($"Preset={preset}");

        Assert.StartsWith(start, app.Service.Settings.DefaultPolicy.Decoy());
        Assert.Empty(app.Logged("WeakPolicy"));
    }

    [Fact]
    public void Explicit_keys_change_a_preset()
    {
        using var app = App.AtRealCost("Argon2:Iterations=3", "Preset=OwaspArgon2id19MiB");

        Assert.Contains("m=19456,t=3,", app.Service.Hash("password"));
    }

    [Fact]
    public void One_call_makes_every_policy_cheap_and_says_so()
    {
        using var app = new App(
            builder => builder.Services.AddPhcPasswordHasher(options => options.UseCheapHashingForTests()),
            "AllowWeakParameters=false",
            "Policies:admin:Preset=Rfc9106HighMemory");

        Assert.Contains("m=8,t=1,p=1", app.Service.Hash("password"));
        Assert.Contains("m=8,t=1,p=1", app.Service.Hash("password", new() { Policy = "admin" }));
        Assert.Equal(LogLevel.Warning, Assert.Single(app.Logged("WeakPolicy")).Level);
    }

    [Fact]
    public void A_reload_takes_effect()
    {
        using var app = new App();
        var (hasher, before) = (app.Hasher, app.Service.Hash("password"));

        app.Reload("Argon2:Iterations=4");

        Assert.Contains(",t=4,", hasher.HashPassword(new(), "password"));
        Assert.True(app.Service.NeedsRehash(before));
        Assert.Single(app.Logged("EngineChosen"));
    }

    [Theory]
    [InlineData("Argon2:Iterations=0")]
    [InlineData("Argon2:Iterations=many")]
    [InlineData("Argon2:Iteration=4")]
    [InlineData("Pepper:Current=k9")]
    public void An_invalid_reload_is_logged_and_the_last_good_policy_stays(string setting)
    {
        using var app = new App();
        var service = app.Service;
        app.Reload("Argon2:Iterations=5");

        app.Reload(setting);

        Assert.Contains(",t=5,", service.Hash("password"));
        Assert.Contains(setting.Split('=')[0], Assert.Single(app.Logged("ReloadRefused")).Message);
    }

    [Fact]
    public void Reloads_go_on_after_an_invalid_one_even_before_first_use()
    {
        using var app = new App();
        app.Services.GetRequiredService<IStartupValidator>().Validate();

        app.Reload("Argon2:Iterations=0");
        Assert.Contains(",t=2,", app.Service.Hash("password"));

        app.Reload("Argon2:Iterations=6");
        Assert.Contains(",t=6,", app.Service.Hash("password"));
    }

    [Fact]
    public void Changing_the_options_object_afterwards_changes_nothing()
    {
        var options = new PhcPasswordHasherOptions();
        options.UseCheapHashingForTests();
        var service = new PasswordHashService(options);

        (options.Argon2.Iterations, options.Limits.PasswordBytes) = (0, 1);

        Assert.Contains(",t=1,", service.Hash("password"));
    }
}
