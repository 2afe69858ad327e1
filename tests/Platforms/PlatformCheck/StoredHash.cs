using Identity.PhcHasher.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace PlatformCheck;

/// <summary>A string that must accept its password and no other, under settings given as <c>Key=value</c>.</summary>
internal sealed record StoredHash(string Name, string Hash, string Password, string[] Settings)
{
    // A failed check may be padded to the policy's cost, which takes seconds under an emulator.
    private static readonly string[] CheapPolicy = ["AllowWeakParameters=true", "Argon2:MemoryKiB=64"];

    public string FindProblem(bool tryWrongPassword)
    {
        var configuration = new ConfigurationBuilder().AddCommandLine([.. CheapPolicy, .. Settings]).Build();
        using var provider = new ServiceCollection()
            .AddPhcPasswordHasher(configuration).AddFormat<DemoAlgorithm>().Services.BuildServiceProvider();
        var service = provider.GetRequiredService<PasswordHashService>();

        if (service.Verify(Hash, Password) is { IsMatch: false } refusal)
        {
            return $"the right password gave {refusal.Verdict}. {refusal.Cause}";
        }

        return tryWrongPassword
            && service.Verify(Hash, "wrong" + Password) is { Verdict: not PasswordVerdict.WrongPassword } result
                ? $"a wrong password gave {result.Verdict}."
                : null;
    }
}
