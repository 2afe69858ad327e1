using System.Reflection;

namespace Identity.PhcHasher.Analyzers.Tests;

public sealed class BcryptTests
{
    private const string Id = "PHC003";

    private const string Migrated =
        "$argon2id$v=19$m=65536,t=3,p=1$c29tZXNhbHRzb21lc2FsdA$RdescudvJCsgt3ub+b+dWRWJTmaaJObGRdescudvJCs";

    [Theory]
    [InlineData("[|BCrypt.Net.BCrypt.Verify(typed, stored)|];")]
    [InlineData("[|BC.Verify(hash: stored, text: typed, enhancedEntropy: true)|];")]
    [InlineData("[|Verify(typed, stored)|];")]
    [InlineData("Func<string, int, bool> isOld = [|BC.PasswordNeedsRehash|];")]
    [InlineData("_ = args.Select([|InterrogateHash|]);")]
    [InlineData("_ = args.Where(hash => [|BC.Verify(typed, hash)|]);")]
    [InlineData("class C { readonly Func<string, bool> _check = hash => [|BC.Verify(\"\", hash)|]; }")]
    [InlineData("namespace Shop { using BCrypt.Net; class C { bool M() => [|BCrypt.Verify(\"\", \"\")|]; } }")]
    public Task A_call_is_found_however_it_is_written(string marked) =>
        Application.AssertWarningsAsync(Id, InProgram(marked));

    [Theory]
    [InlineData("_ = [|BC.HashPassword(typed, stored)|] == stored;")]
    [InlineData("var again = [|BC.HashPassword(typed, args[2])|]; _ = stored != again;")]
    [InlineData("_ = [|BC.HashPassword(typed, stored, true)|].Equals(stored);")]
    [InlineData("_ = string.Equals(stored, [|BC.HashPassword(typed, stored)|], StringComparison.Ordinal);")]
    public Task Hashing_again_to_compare_is_found(string marked) =>
        Application.AssertWarningsAsync(Id, InProgram(marked));

    [Theory]
    [InlineData("stored = BC.HashPassword(typed, BC.GenerateSalt(12));")]
    [InlineData("var hash = BC.HashPassword(typed, BC.GenerateSalt()); _ = hash == null;")]
    [InlineData("_ = BC.HashPassword(typed) != stored;")]
    [InlineData("Func<string, string, string> hash = BC.HashPassword;")]
    [InlineData("_ = nameof(BC.Verify);")]
    [InlineData("Shop.BCrypt.Verify(); namespace Shop { class BCrypt { public static void Verify() { } } }")]
    public Task Other_uses_get_no_warning(string code) => Application.AssertWarningsAsync(Id, InProgram(code));

    [Fact]
    public Task Only_a_hasher_of_Identity_counts_as_the_applications_own() => Application.AssertWarningsAsync(
        Id,
        InProgram("""
            class Own : IPasswordHasher<string>
            {
                public string HashPassword(string user, string password) => BC.HashPassword(password);
                public Result VerifyHashedPassword(string user, string hash, string password) =>
                    BC.Verify(password, hash) ? Result.Success : Result.Failed;
            }
            class Derived : PasswordHasher<string> { Func<bool> Check => () => BC.Verify("", ""); }
            interface IPasswordHasher { bool Check(string password, string hash); }
            class Plain : IPasswordHasher { public bool Check(string p, string hash) => [|BC.Verify(p, hash)|]; }
            """));

    [Fact]
    public Task A_Razor_page_is_checked() =>
        Application.AssertWarningsAsync(Id, InProgram("[|BC.Verify(typed, stored)|];"), "Login_razor.g.cs");

    [Fact]
    public async Task A_project_without_Identity_is_checked() => Assert.Single(
        await Application.WithoutIdentity("BCrypt.Net.BCrypt.Verify(args[0], args[1]);").WarningsAsync(Id));

    [Theory]
    [InlineData("Verify(typed, stored)", "Verify", "VerifyAndUpgradeAsync")]
    [InlineData("ValidateAndReplacePassword(typed, stored, typed)", "ValidateAndReplacePassword", "HashAsync")]
    [InlineData("PasswordNeedsRehash(stored, 12)", "PasswordNeedsRehash", "NeedsRehash")]
    [InlineData("InterrogateHash(stored)", "InterrogateHash", "Inspect")]
    public async Task The_message_names_the_method_and_its_replacement(string call, string method, string replacement)
    {
        var warning = Assert.Single(await Application.Of(InProgram(call + ";")).WarningsAsync(Id));

        Assert.StartsWith($"BCrypt.{method} ", warning.GetMessage(null));
        Assert.Contains($" {replacement} of PasswordHashService", warning.GetMessage(null));
    }

    [Fact]
    public async Task Exactly_the_methods_that_throw_on_a_migrated_hash_are_found()
    {
        var methods = typeof(BCrypt.Net.BCrypt).GetMethods(BindingFlags.Public | BindingFlags.Static);
        Assert.Contains(methods, ThrowsOnMigratedHash);
        foreach (var method in methods)
        {
            var arguments = method.GetParameters().Select(parameter => $"default({parameter.ParameterType})");
            var call = $"BC.{method.Name}({string.Join(", ", arguments)})";
            var marked = ThrowsOnMigratedHash(method) ? $"[|{call}|]" : call;
            await Application.AssertWarningsAsync(Id, InProgram($"_ = {marked}.Equals(stored);"));
        }
    }

    private static bool ThrowsOnMigratedHash(MethodInfo method) =>
        Record.Exception(() => method.Invoke(null, [.. method.GetParameters().Select(ValueFor)])) is not null;

    private static object ValueFor(ParameterInfo parameter) => parameter switch
    {
        { Name: "hash" or "currentHash" or "salt" } => Migrated,
        { Name: "workFactor" or "newMinimumWorkLoad" } => 4,
        { HasDefaultValue: true } => parameter.DefaultValue,
        { ParameterType.IsEnum: true } => BCrypt.Net.HashType.SHA384,
        _ when parameter.ParameterType == typeof(bool) => false,
        _ => "password",
    };

    private static string InProgram(string code) => $"""
        using static BCrypt.Net.BCrypt;
        using BC = BCrypt.Net.BCrypt;
        var typed = args[0];
        var stored = args[1];
        {code}
        """;
}
