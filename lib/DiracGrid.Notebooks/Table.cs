using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Deedle;

namespace DiracGrid.Notebooks;

/// <summary>Deedle frames whose headers can carry units, and whose numbers keep all their digits but show only some.</summary>
public static partial class Table
{
    private static readonly ConditionalWeakTable<object, Dictionary<string, string>> Formats = [];

    /// <summary>A frame with a row for each item.</summary>
    /// <param name="rows">The items.</param>
    /// <param name="columns">A header and a value for each column. End a header with a .NET format, as in "E (MeV):F3", to choose the digits shown.</param>
    public static Frame<int, string> Of<T>(IEnumerable<T> rows, params (string Header, Func<T, object?> Value)[] columns)
    {
        ArgumentNullException.ThrowIfNull(rows);
        ArgumentNullException.ThrowIfNull(columns);
        List<T> items = [.. rows];
        var frame = Frame.FromRowKeys(Enumerable.Range(0, items.Count));
        var formats = new Dictionary<string, string>();
        foreach (var (header, value) in columns)
        {
            var format = FormatSuffix().Match(header);
            string name = format.Success ? header[..format.Index] : header;
            if (!formats.TryAdd(name, format.Groups[1].Value)) throw new ArgumentException($"Two columns have the header \"{name}\".", nameof(columns));
            object?[] cells = [.. items.Select(value)];
            if (cells.All(cell => cell is int)) frame.AddColumn(name, cells.Cast<int>());
            else if (cells.All(cell => cell is double or int or null)) frame.AddColumn(name, cells.Select(cell => cell is int whole ? whole : cell as double? ?? double.NaN));
            else frame.AddColumn(name, cells.Select(cell => HtmlTable.Text(cell, format.Groups[1].Value)));
        }

        Formats.Add(frame, formats);
        return frame;
    }

    internal static string? FormatOf(object frame, string column) =>
        Formats.TryGetValue(frame, out var formats) && formats.GetValueOrDefault(column) is { Length: > 0 } format ? format : null;

    [GeneratedRegex(@":([FEGN][0-9]{1,2}|0[0.]*e0)$")]
    private static partial Regex FormatSuffix();
}
