using System.Globalization;
using System.Text;
using Deedle;

namespace DiracGrid.Notebooks;

/// <summary>Results as Deedle frames. Their columns "potential" and "method" hold the parameters, and follow a row wherever it goes.</summary>
public static class Frames
{
    internal const string PotentialColumn = "potential", MethodColumn = "method";

    /// <summary>One row for each level.</summary>
    public static Frame<int, string> ToFrame(this IEnumerable<BoundState> states)
    {
        List<BoundState> rows = [.. states];
        var (energy, length) = rows.Select(state => (state.Potential.Particle.EnergyUnit, state.Potential.Particle.LengthUnit)).Distinct().ToList() switch
        {
            [] => ("MeV", "fm"),
            [var units] => units,
            _ => throw new ArgumentException("The states are in different units, so they cannot share a column.", nameof(states)),
        };
        var frame = Table.Of(
            rows,
            ("state", state => state.Label),
            ("κ", state => state.Kappa),
            ($"E ({energy}):F6", state => state.Energy),
            ($"error ({energy}):0e0", state => state.ErrorEstimate),
            ($"rms radius ({length}):{(length == "fm" ? "F3" : "G5")}", state => state.RmsRadius),
            (PotentialColumn, state => state.Potential),
            (MethodColumn, state => state.Method));

        // On a named grid the estimate is only the eigensolver's rounding, and would pass for the accuracy of the level.
        if (rows.Exists(state => state.Scheme is not null)) frame.DropColumn($"error ({energy})");
        return frame;
    }

    /// <summary>G and F of a state at the given radii.</summary>
    public static Frame<int, string> ToFrame(this BoundState state, IEnumerable<double> radii)
    {
        ArgumentNullException.ThrowIfNull(state);
        string length = state.Potential.Particle.LengthUnit;
        return Table.Of(
            radii,
            ($"r ({length})", r => r),
            ($"G ({length}^-1/2)", r => state.G(r)),
            ($"F ({length}^-1/2)", r => state.F(r)),
            (PotentialColumn, _ => state.Potential),
            (MethodColumn, _ => $"{state} by {state.Method}"));
    }

    /// <summary>
    /// Writes a frame as CSV with every digit and a decimal point, in the UTF-8 that spreadsheets recognise. Text that a
    /// spreadsheet would run as a formula gets a leading apostrophe. An existing file is replaced only by a complete one.
    /// </summary>
    public static void SaveAsCsv<TRow, TColumn>(this Frame<TRow, TColumn> frame, string path)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var (headers, rows) = Cells(frame, [.. frame.RowKeys]);
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllLines(temporary, rows.Prepend(headers).Select(row => string.Join(',', row.Select(CsvCell))), Encoding.UTF8);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }

    /// <summary>Some rows of a frame as plain cells, null where missing. The keys come first, unless they only number the rows.</summary>
    internal static (object?[] Headers, List<object?[]> Rows) Cells<TRow, TColumn>(Frame<TRow, TColumn> frame, TRow[] keys)
    {
        var columns = frame.ColumnKeys.Select(key => frame.GetColumn<object>(key)).ToList();
        int skip = frame.RowKeys.Select((key, i) => key is int number && number == i).All(plain => plain) ? 1 : 0;
        object?[] Row(TRow key) => [key, .. columns.Select(column => column.TryGet(key).ValueOrDefault)];
        object?[] headers = ["", .. frame.ColumnKeys.Cast<object?>()];
        return (headers[skip..], [.. keys.Select(key => Row(key)[skip..])]);
    }

    private static string CsvCell(object? cell)
    {
        string text = Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
        if (HtmlTable.IsNumber(cell)) return text;
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..]) text = "'" + text;
        return !text.Any(c => c is ',' or ';' or '"' or < ' ') ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
