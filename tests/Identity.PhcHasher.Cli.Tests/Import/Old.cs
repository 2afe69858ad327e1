using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.Cli.Tests.Import;

/// <summary>What old systems stored, made without the library.</summary>
internal static class Old
{
    public const string Password = "  correct horse battery ";

    /// <summary>Made by Apache's htpasswd.</summary>
    public const string Hash = "$apr1$26mQ5k6Z$NMLrON0A6dE4AK4UsE2K7.";

    public static string Md5(string password) =>
        Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(password)));

    /// <summary>A CSV file of users of these names, who all have <see cref="Password"/>.</summary>
    public static string Csv(params IEnumerable<string> names) =>
        "username,hash\n" + string.Concat(names.Select(name => $"{name},{Hash}\n"));
}
