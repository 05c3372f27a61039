using System.Globalization;
using System.Runtime.CompilerServices;

namespace DiracGrid.Notebooks;

/// <summary>Plain HTML tables, which take their look from whatever shows them. Every text is escaped here.</summary>
internal static class HtmlTable
{
    public static string Render(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows) =>
        $"<table><thead>{Row("th", headers)}</thead><tbody>\n{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table>\n";

    public static string Paragraph(string text) => $"<p>{Escape(text)}</p>\n";

    public static string Note(string text) => $"<p><small>{Escape(text)}</small></p>\n";

    public static bool IsNumber(object? cell) => cell is double or float or decimal or int or long or short or byte;

    public static string Text(object? cell, string? format) => cell switch
    {
        null or double.NaN => "",
        double or float => WithoutNegativeZero(((IFormattable)cell).ToString(string.IsNullOrEmpty(format) ? "G7" : format, CultureInfo.InvariantCulture)),
        bool yes => yes ? "yes" : "no",
        ITuple tuple => string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => Text(tuple[i], format))),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    public static string Escape(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal).Replace(">", "&gt;", StringComparison.Ordinal);

    private static string WithoutNegativeZero(string number) => number.Trim('-', '0', '.').Length == 0 ? number.TrimStart('-') : number;

    private static string Row(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
}
