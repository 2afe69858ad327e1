using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Data.SqlClient;

namespace Identity.PhcHasher.Cli.Tests.Harness;

/// <summary>Gives <c>TestDatabase</c> the large SQL Server driver, which no other test project needs.</summary>
internal static class SqlServerDriver
{
    [ModuleInitializer]
    public static void Register() => DbProviderFactories.RegisterFactory("sqlserver", SqlClientFactory.Instance);
}
