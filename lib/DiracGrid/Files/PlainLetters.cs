using System.Text;

namespace DiracGrid;

/// <summary>Unicode's compatibility form, which turns such letters as a mathematical italic V into plain ones.</summary>
internal static class PlainLetters
{
    // Each style of mathematical letters has these, in this order.
    private const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    // The second is the plain form of the first, letter by letter. The last four are the signs micro, ohm, ångström and Planck's.
    private const string Odd = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉⁺⁻₊₋ₛᵥₜℏϕϵ\u00B5\u2126\u212B\u210E";
    private const string Plain = "01234567890123456789+−+−svtħφεμΩÅh";

    /// <summary>
    /// The text in compatibility form. A browser's runtime lacks that form, so there it is approximated.
    /// </summary>
    public static string Of(string text) =>
        OperatingSystem.IsBrowser() ? WithoutTables(text) : text.Normalize(NormalizationForm.FormKC);

    /// <summary>
    /// The compatibility form without Unicode's tables, for the letters that a column's heading may have.
    /// </summary>
    public static string WithoutTables(string text) => string.Concat(text.EnumerateRunes().Select(PlainForm));

    private static string PlainForm(Rune letter) =>
        letter.Value switch
        {
            >= 0x1D400 and <= 0x1D6A3 => $"{Latin[(letter.Value - 0x1D400) % Latin.Length]}",
            >= 0x1D6A8 and <= 0x1D7C9 => $"{Greek[(letter.Value - 0x1D6A8) % Greek.Length]}",

            // The full-width forms of ASCII, and spaces of every width.
            >= 0xFF01 and <= 0xFF5E => $"{(char)(letter.Value - 0xFF01 + '!')}",
            0xA0 or (>= 0x2000 and <= 0x200A) or 0x202F or 0x205F or 0x3000 => " ",
            _ when letter.IsBmp && Odd.IndexOf((char)letter.Value) is >= 0 and int place => $"{Plain[place]}",
            _ => letter.ToString(),
        };
}
