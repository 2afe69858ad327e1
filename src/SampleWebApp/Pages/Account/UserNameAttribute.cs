using System.ComponentModel.DataAnnotations;

namespace SampleWebApp.Pages.Account;

/// <summary>Keeps out a name that cannot be stored or looked up. Identity checks the rest of the rule.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class UserNameAttribute() : ValidationAttribute($"That cannot be a user name. {UserNames.Rule}")
{
    public override bool IsValid(object? value) =>
        value is not string name || (name.Length <= UserNames.MaxLength && !name.Any(BreaksLookup));

    // PostgreSQL throws on a NUL, and string.Normalize on U+FFFE.
    private static bool BreaksLookup(char character) => char.IsControl(character) || character == '\uFFFE';
}
