using System.Collections.Immutable;
using Identity.PhcHasher.Analyzers.Rehash;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Identity.PhcHasher.Analyzers;

/// <summary>PHC003: BCrypt.Net is given a stored hash, which is not bcrypt after the user's first login.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class BcryptAnalyzer : DiagnosticAnalyzer
{
    private const string VerifyInstead = "Use VerifyAndUpgradeAsync";

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.BcryptReadsStoredHash];

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.Invocation, OperationKind.MethodReference);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        var use = context.Operation;
        var method = use is IInvocationOperation call ? call.TargetMethod : ((IMethodReferenceOperation)use).Method;
        if (!IsBcryptNet(method.ContainingType) || AdviceFor(method, use) is not { } advice)
        {
            return;
        }

        // The application's own hasher is there to read the old hashes, and its exception only fails the login.
        if (context.ContainingSymbol.ContainingType?.IsHasher() != true)
        {
            context.ReportDiagnostic(
                Diagnostic.Create(Rules.BcryptReadsStoredHash, use.Syntax.GetLocation(), method.Name, advice));
        }
    }

    // By the type's name, because the assembly's name differs between its packages and versions.
    private static bool IsBcryptNet(INamedTypeSymbol? type) =>
        type?.Name == "BCrypt" && type.ContainingNamespace.ToDisplayString() == "BCrypt.Net";

    /// <summary>What to call instead. Null if this use needs no stored hash.</summary>
    private static string? AdviceFor(IMethodSymbol method, IOperation use) => method.Name switch
    {
        "Verify" or "EnhancedVerify" => VerifyInstead,
        "HashPassword" when use is IInvocationOperation call && HashesAgainToCompare(call) => VerifyInstead,
        "ValidateAndReplacePassword" => VerifyInstead + " and HashAsync",
        "PasswordNeedsRehash" => "Use NeedsRehash",
        "InterrogateHash" => "Use Inspect",
        _ => null,
    };

    /// <summary>Whether it is Verify written by hand, as in <c>HashPassword(password, stored) == stored</c>.</summary>
    private static bool HashesAgainToCompare(IInvocationOperation call)
    {
        IOperation body = call;
        while (body.Parent is { } outer)
        {
            body = outer;
        }

        var takesSalt = call.TargetMethod.Parameters.Any(parameter => parameter.Name == "salt");
        return takesSalt && ResultFlow.From(call, body).Any(IsCompared);
    }

    // A comparison with a constant, such as null, checks no password.
    private static bool IsCompared(IOperation hash) => hash.Parent switch
    {
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test =>
            !test.LeftOperand.ConstantValue.HasValue && !test.RightOperand.ConstantValue.HasValue,
        IInvocationOperation call => IsStringEquals(call),
        IArgumentOperation { Parent: IInvocationOperation call } => IsStringEquals(call),
        _ => false,
    };

    private static bool IsStringEquals(IInvocationOperation call) =>
        call.TargetMethod is { Name: "Equals", ContainingType.SpecialType: SpecialType.System_String };
}
