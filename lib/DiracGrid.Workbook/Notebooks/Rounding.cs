using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Compares texts whose numbers may differ as much as two processors' rounding does.</summary>
internal static partial class Rounding
{
    /// <summary>Charts hold this many digits, of which the last may round either way.</summary>
    private const int ChartDigits = 6;

    /// <summary>A shorter number was rounded for the reader, and its last digit must hold.</summary>
    private const int MinDigitsThatMayDiffer = 5;

    /// <summary>One unit in the last place, and a little for the rounding of the difference itself.</summary>
    private const double UnitsAllowed = 1.01;

    /// <param name="saved">One text.</param>
    /// <param name="fresh">The other.</param>
    /// <param name="noise">Numbers may also differ by this much, however small they are.</param>
    public static bool SameText(string saved, string fresh, double noise = 0)
    {
        // The split keeps the numbers, so the parts alternate: words, number, words.
        string[] savedParts = Number().Split(saved);
        string[] freshParts = Number().Split(fresh);
        if (savedParts.Length != freshParts.Length)
            return false;

        for (int i = 0; i < savedParts.Length; i++)
        {
            if (savedParts[i] == freshParts[i])
                continue;

            bool isNumber = i % 2 == 1;
            if (!isNumber || !IsClose(savedParts[i], freshParts[i], noise))
                return false;
        }

        return true;
    }

    private static bool IsClose(string saved, string fresh, double noise)
    {
        double savedValue = double.Parse(saved, CultureInfo.InvariantCulture);
        double freshValue = double.Parse(fresh, CultureInfo.InvariantCulture);
        double tolerance = noise;

        int digits = SignificantDigits(saved);
        if (digits >= MinDigitsThatMayDiffer)
        {
            double digitsBeforePoint = Math.Ceiling(Math.Log10(Math.Abs(savedValue)));
            double lastPlace = Math.Pow(10, digitsBeforePoint - Math.Max(ChartDigits, digits));
            tolerance += UnitsAllowed * lastPlace;
        }

        return Math.Abs(savedValue - freshValue) <= tolerance;
    }

    private static int SignificantDigits(string number)
    {
        string mantissa = number.Split('e', 'E')[0];
        return mantissa.TrimStart('-', '0', '.').Count(char.IsAsciiDigit);
    }

    [GeneratedRegex(@"(-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex Number();
}
