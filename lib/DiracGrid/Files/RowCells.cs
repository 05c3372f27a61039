using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace DiracGrid;

/// <summary>Splits a line into cells and reads numbers from them.</summary>
internal static partial class RowCells
{
    /// <summary>In order of preference; a space stands for any run of white space.</summary>
    public static readonly char[] Separators = [';', '\t', ',', '|', ' '];

    public static string[] Split(string line, char separator)
    {
        if (separator == ' ')
            return SplitAtSpaces(line);
        if (line.Contains('"', StringComparison.Ordinal))
            return SplitWithQuotes(line, separator);
        return line.Split(separator, StringSplitOptions.TrimEntries);
    }

    /// <summary>
    /// Reads 1.5, 1,5, 1.5E-03, Fortran's 1.5D-03 and 1.5-103, Mathematica's 1.5*^-3, and a typographic minus. A cell
    /// with thousands separators is not a number.
    /// </summary>
    public static bool TryNumber(string cell, out double value)
    {
        if (TryPlainNumber(cell, out value))
            return true;

        string withPlainMarks = cell.Replace(',', '.').Replace('−', '-');
        return TryPlainNumber(UnusualExponent().Replace(withPlainMarks, "E"), out value);
    }

    public static bool IsNumber(string cell) => TryNumber(cell, out _);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    public static int CountFilled(string[] cells) => cells.Count(cell => cell.Length > 0);

    public static int CountNumbers(string[] cells) => cells.Count(IsNumber);

    /// <summary>A row of data has three numbers, or else a radius and one field with at most one other cell.</summary>
    public static bool IsData(string[] cells)
    {
        int numbers = CountNumbers(cells);
        return numbers >= 3 || (numbers == 2 && Width(cells) <= 3);
    }

    private static bool TryPlainNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static string[] SplitAtSpaces(string line)
    {
        string spaced = BetweenTouchingNumbers().Replace(line, " ");
        return [.. Word().Matches(spaced).Select(match => match.Value.Trim('"'))];
    }

    private static string[] SplitWithQuotes(string line, char separator)
    {
        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [separator.ToString()] };
        try
        {
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException)
        {
            // The stray quote is then reported with its cell.
            return line.Split(separator, StringSplitOptions.TrimEntries);
        }
    }

    /// <summary>One cell of a line that spaces separate.</summary>
    [GeneratedRegex(
        """
            "[^"]*"                                    # a quoted text:                  "V + S"
            | [^\s(\["]+ (?: \s* [(\[][^)\]]*[)\]] )*  # a word with its brackets:       V (r) [MeV]
            | \S+                                      # anything else, up to a space:   (fm)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Word();

    /// <summary>The place where a fixed-width format has left no space before a sign, as in 0.2E+00-0.39E+03.</summary>
    [GeneratedRegex(
        """
            (?<= \.[0-9]+ (?:[eEdD][-+]?[0-9]+)? )  # after the end of one number:   .2E+00
            (?= [-+][0-9]*\.[0-9] )                 # before the start of the next:  -0.3
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex BetweenTouchingNumbers();

    /// <summary>What stands, or is missing, in the place of the E of an exponent.</summary>
    [GeneratedRegex(
        """
            (?<=[0-9.])
            (?: (?:[dD]|\*\^) (?=[-+]?[0-9]+$)      # the D of 1.5D-03, or the *^ of 1.5*^-3
              | (?<=\.[0-9]*) (?=[-+][0-9]{3}$)     # the place before the sign in 1.5-103
            )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnusualExponent();
}
