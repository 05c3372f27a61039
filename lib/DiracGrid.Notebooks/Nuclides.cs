using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Notebooks;

/// <summary>Raises the mass number of a nuclide, so that 16O is not read as 160.</summary>
internal static partial class Nuclides
{
    /// <summary>Known nuclei have A/Z within these bounds. So "2S" and "300K" are no nuclides.</summary>
    private const double MinRatio = 1;
    private const double MaxRatio = 4;

    /// <param name="html">Text that has been escaped.</param>
    public static string Raised(string html) => Name().Replace(html, Raised);

    private static string Raised(Match name)
    {
        int a = int.Parse(name.Groups["a"].Value, CultureInfo.InvariantCulture);
        string symbol = name.Groups["symbol"].Value;
        int z = Array.IndexOf(Elements.Symbols, symbol) + 1;
        bool isNuclide = z > 0 && a >= MinRatio * z && a <= MaxRatio * z;
        return isNuclide ? $"<sup>{a}</sup>{symbol}" : name.Value;
    }

    [GeneratedRegex(@"(?<![\w./\\])(?<a>[1-9][0-9]{0,2})(?<symbol>[A-Z][a-z]?)(?!\w|\.\w)")]
    private static partial Regex Name();
}
