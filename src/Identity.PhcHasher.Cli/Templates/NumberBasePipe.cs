using System.Numerics;
using System.Text;

namespace Identity.PhcHasher.Cli.Templates;

/// <summary><c>base:TO</c> and <c>base:TO,FROM</c>: a whole number, written in another base.</summary>
internal static class NumberBasePipe
{
    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyz";

    // The work grows with the square of the length.
    private const int MostDigits = 1024;

    public static Pipe Create(int[] bases) => bases is { Length: 1 or 2 } && bases.All(radix => radix is >= 2 and <= 36)
        ? value => value.IsEmpty ? value : new(Convert(value.Text.Trim(), bases is [_, var from] ? from : 10, bases[0]))
        : throw new TemplateException("needs a base from 2 to 36 to write and perhaps one to read, as in base:10,16");

    private static string Convert(string text, int from, int to)
    {
        var sign = text.StartsWith('-') ? "-" : "";
        int[] digits = [.. text[sign.Length..].Select(digit => Digits.IndexOf(char.ToLowerInvariant(digit)))];
        if (digits.Length is 0 or > MostDigits || digits.Any(digit => digit < 0 || digit >= from))
        {
            throw new TemplateException($"was given something that is not a whole number in base {from}");
        }

        var number = digits.Aggregate(BigInteger.Zero, (total, digit) => (total * from) + digit);
        var written = new StringBuilder();
        do
        {
            (number, var digit) = BigInteger.DivRem(number, to);
            written.Insert(0, Digits[(int)digit]);
        }
        while (!number.IsZero);
        return sign + written;
    }
}
