using System.Security.Cryptography;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Hashes;

internal sealed class KeygenCommand() : ToolCommand("keygen", "Make a pepper key: 32 random bytes, as base64.")
{
    private const int KeyLength = 32;

    public override IReadOnlyList<string> Examples => ["export PhcPasswordHasher__Pepper__Keys__k1=\"$(phc keygen)\""];

    public override Task<ExitCode> RunAsync(Invocation run)
    {
        Span<byte> key = stackalloc byte[KeyLength];
        RandomNumberGenerator.Fill(key);
        run.Print(new { Key = Convert.ToBase64String(key) }, result => run.Terminal.WriteLine(result.Key));
        CryptographicOperations.ZeroMemory(key);
        return Task.FromResult(ExitCode.Done);
    }
}
