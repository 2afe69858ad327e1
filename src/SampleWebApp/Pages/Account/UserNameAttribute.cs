using System.ComponentModel.DataAnnotations;

namespace SampleWebApp.Pages.Account;

/// <summary>Keeps out a name that is too long for its column, or holds a NUL, on which PostgreSQL throws.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class UserNameAttribute() : ValidationAttribute("That cannot be a user name.")
{
    private const int ColumnLength = 256;

    public override bool IsValid(object? value) =>
        value is not string name || (name.Length <= ColumnLength && !name.Any(char.IsControl));
}
