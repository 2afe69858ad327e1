using System.Security.Cryptography;
using Identity.PhcHasher.Formats;
using Identity.PhcHasher.Hashing;
using Identity.PhcHasher.Pipeline;
using Identity.PhcHasher.Tests.Support;
using Microsoft.AspNetCore.Identity;

namespace Identity.PhcHasher.Tests.Pipeline;

/// <summary>A host may forbid a function, as FIPS does MD5. A guess is counted only if something tested it.</summary>
public sealed class ForbiddenFunctionTests
{
    [Theory]
    [InlineData("nothing", true)]
    [InlineData("nothing, as the earlier hasher throws", true)]
    [InlineData("another reading", false)]
    [InlineData("the earlier hasher", false)]
    public async Task It_is_the_operators_fault_unless_the_guess_was_tested_by(string tester, bool isOperatorFault)
    {
        using var app = new App();
        var call = app.Service.Begin(null) with
        {
            EarlierHasher = tester switch
            {
                "the earlier hasher" => new("guess", (_, _) => PasswordVerificationResult.Failed),
                "nothing, as the earlier hasher throws" => new("guess", (_, _) => throw new FormatException()),
                _ => null,
            },
        };
        List<Reading> readings = [new(new Forbidden(), new byte[16])];
        if (tester == "another reading")
        {
            readings.Add(Reading.Pbkdf2(DigestAlgorithm.Sha256, 1, new byte[16], new byte[32]));
        }

        using var password = Password.From("guess", call);
        var attempt = new Attempt("row", new() { Readings = readings }, password, call);
        var ours = ReadingsCheck.Run(attempt, default);
        var (result, _) = EarlierHasherCheck.IsNeeded(attempt, ours)
            ? await new EarlierHasherCheck(app.Service.Telemetry).RunAsync(attempt, ours)
            : ours;

        Assert.Equal((PasswordVerdict.Unsupported, isOperatorFault), (result.Verdict, result.IsOperatorFault));
    }

    private sealed class Forbidden() : HashFunction("forbidden", [], 16)
    {
        public override Cost CostFor(int passwordLength) => default;

        public override void Derive(ReadOnlySpan<byte> input, Span<byte> digest, in DeriveContext context) =>
            throw new CryptographicException();
    }
}
