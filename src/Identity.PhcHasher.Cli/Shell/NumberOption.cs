using System.CommandLine;
using System.Globalization;

namespace Identity.PhcHasher.Cli.Shell;

internal static class NumberOption
{
    /// <summary>An option for a number in a range, written with a decimal point in every culture.</summary>
    public static Option<double?> Create(string name, string description, double minimum, double maximum) => new(name)
    {
        Description = description,
        HelpName = "number",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
                && number >= minimum
                && number <= maximum)
            {
                return number;
            }

            result.AddError($"{name} must be a number from {minimum} to {maximum}.");
            return null;
        },
    };
}
