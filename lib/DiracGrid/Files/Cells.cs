using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace DiracGrid;

/// <summary>Splits a line into cells and reads numbers from them.</summary>
internal static partial class Cells
{
    /// <summary>In order of preference; a space stands for any run of white space.</summary>
    public static readonly char[] Separators = [';', '\t', ',', '|', ' '];

    public static string[] Split(string line, char separator)
    {
        if (separator == ' ') return [.. Word().Matches(Touching().Replace(line, " ")).Select(match => match.Value.Trim('"'))];
        if (!line.Contains('"', StringComparison.Ordinal)) return line.Split(separator, StringSplitOptions.TrimEntries);
        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [separator.ToString()] };
        try
        {
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            return line.Split(separator, StringSplitOptions.TrimEntries); // The stray quote is then reported with its cell.
        }
    }

    /// <summary>Reads 1.5, 1,5, 1.5E-03, Fortran's 1.5D-03 and 1.5-103, Mathematica's 1.5*^-3, and a typographic minus. Thousands separators are not numbers.</summary>
    public static double? Number(string cell)
    {
        const NumberStyles Plain = NumberStyles.Float;
        return double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out double value)
            || double.TryParse(Exponent().Replace(cell.Replace(',', '.').Replace('−', '-'), "E"), Plain, CultureInfo.InvariantCulture, out value)
            ? value
            : null;
    }

    /// <summary>A quoted text, or a word together with a bracketed unit after it.</summary>
    [GeneratedRegex("""
        "[^"]*"|[^\s(\["]+(?:\s*[(\[][^)\]]*[)\]])*|\S+
        """)]
    private static partial Regex Word();

    /// <summary>Where a fixed-width format has left no room before a sign, as in 0.2E+00-0.39E+03.</summary>
    [GeneratedRegex(@"(?<=\.[0-9]+(?:[eEdD][-+]?[0-9]+)?)(?=[-+][0-9]*\.[0-9])")]
    private static partial Regex Touching();

    [GeneratedRegex(@"(?<=[0-9.])(?:(?:[dD]|\*\^)(?=[-+]?[0-9]+$)|(?<=\.[0-9]*)(?=[-+][0-9]{3}$))")]
    private static partial Regex Exponent();
}
