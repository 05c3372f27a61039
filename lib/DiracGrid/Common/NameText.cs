using System.Text;

namespace DiracGrid;

/// <summary>Names as people type them, or paste them from a paper.</summary>
internal static class NameText
{
    /// <summary>The hyphen, figure dash, en dash, em dash and minus sign.</summary>
    private const string Dashes = "‐‒–—−";

    /// <summary>The fraction slash and the division slash.</summary>
    private const string Slashes = "⁄∕";

    /// <summary>TeX's marks for raised and lowered text.</summary>
    private const string TexMarks = "^_{}$";

    /// <summary>The text in lower case and on one line: "¹³²Sn" and "^{132}Sn" both become "132sn".</summary>
    public static string Normalise(string text)
    {
        // Unicode's compatibility form would do much of this, but not in an app with InvariantGlobalization.
        var plain = new StringBuilder();
        foreach (char letter in text.Replace("½", "1/2", StringComparison.Ordinal))
        {
            if (char.GetNumericValue(letter) is var digit and >= 0 and <= 9 && double.IsInteger(digit))
                plain.Append((int)digit);
            else if (char.IsWhiteSpace(letter))
                plain.Append(' ');
            else if (Dashes.Contains(letter))
                plain.Append('-');
            else if (Slashes.Contains(letter))
                plain.Append('/');
            else if (!TexMarks.Contains(letter))
                plain.Append(char.ToLowerInvariant(letter));
        }

        return plain.ToString().Trim();
    }
}
