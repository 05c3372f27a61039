using System.Reflection;
using System.Runtime.CompilerServices;
using Deedle;

namespace DiracGrid.Notebooks;

/// <summary>A Deedle frame or series as an HTML table, with notes below it.</summary>
internal static class FrameHtml
{
    private const int MaxRows = 60;
    private const int MaxColumns = 60;

    /// <summary>A longer frame shows this many rows at each end.</summary>
    private const int RowsAtEachEnd = 10;

    private const string EmptyCellNote =
        "An empty cell has no value: that level does not exist, or that comparison does not apply.";

    public static string OfAnyFrame(IFrame frame) => frame.Apply(new WithKeyTypes());

    /// <summary>A series as a frame of one column, or null if the value is not a series.</summary>
    public static string? OfSeries(object value)
    {
        // The type of its keys is known only at run time.
        Type? series = value.GetType().GetInterface(typeof(ISeries<>).Name);
        if (series is null)
            return null;

        const BindingFlags PrivateStatic = BindingFlags.NonPublic | BindingFlags.Static;
        MethodInfo generic = typeof(FrameHtml).GetMethod(nameof(AsColumn), PrivateStatic)!;
        object frame = generic.MakeGenericMethod(series.GenericTypeArguments).Invoke(null, [value])!;
        return Of((Frame<object, string>)frame);
    }

    public static string Of<TRow, TColumn>(Frame<TRow, TColumn> frame)
    {
        TRow[] keys = [.. frame.RowKeys];
        bool isLong = keys.Length > MaxRows;
        if (isLong)
            keys = [.. keys[..RowsAtEachEnd], .. keys[^RowsAtEachEnd..]];

        var (headers, rows) = Frames.Cells(frame, keys);
        List<TextColumn> columns = [];
        for (int j = 0; j < headers.Length; j++)
            columns.Add(Format(frame, headers[j], rows.ConvertAll(row => row[j])));

        List<TextColumn> parameters = TakeOutParameters(columns);
        string html = Render([.. columns.Take(MaxColumns)], keys.Length, isLong);
        if (isLong || columns.Count > MaxColumns)
            html += HtmlTable.Note(Invariant($"Part of {frame.RowCount} rows and {frame.ColumnCount} columns."));
        if (rows.Exists(row => row.Contains(null)))
            html += HtmlTable.Note(EmptyCellNote);
        if (parameters.Count > 0)
            html += HtmlTable.Note(string.Join(". ", parameters.Select(ParameterNote)) + ".");
        return html;
    }

    private static Frame<object, string> AsColumn<TKey>(ISeries<TKey> series)
    {
        var frame = Frame.FromRowKeys(series.Index.Keys.Cast<object>());
        frame.AddColumn("value", series.Vector.ObjectSequence.Select(cell => cell.ValueOrDefault).ToList());
        return frame;
    }

    private static TextColumn Format(object frame, object? header, List<object?> cells)
    {
        string name = HtmlTable.Text(header, null);
        string? format = Table.FormatOf(frame, name) ?? CommonDecimals([.. cells.SelectMany(Fractions)]);
        return new TextColumn(name, cells.ConvertAll(cell => HtmlTable.Text(cell, format)));
    }

    /// <summary>The numbers of a cell that a format would round.</summary>
    private static IEnumerable<double> Fractions(object? cell) =>
        cell switch
        {
            double number => [number],
            float number => [number],
            decimal number => [(double)number],
            ITuple tuple => Enumerable.Range(0, tuple.Length).SelectMany(i => Fractions(tuple[i])),
            _ => [],
        };

    /// <summary>Numbers that were all rounded to a few decimals line up on that many. Others get no format.</summary>
    private static string? CommonDecimals(List<double> column)
    {
        const int MaxDecimals = 6;

        // A larger number reads better with an exponent.
        const double MaxFixedPoint = 1e9;

        for (int decimals = 0; decimals <= MaxDecimals; decimals++)
        {
            if (column.TrueForAll(value => Math.Abs(value) < MaxFixedPoint && Math.Round(value, decimals) == value))
                return Invariant($"F{decimals}");
        }

        return null;
    }

    /// <summary>The potential and the method are too long for columns, so they go below the table.</summary>
    private static List<TextColumn> TakeOutParameters(List<TextColumn> columns)
    {
        bool hasPotential = columns.Exists(column => column.Name == Frames.PotentialColumn);
        bool hasMethod = columns.Exists(column => column.Name == Frames.MethodColumn);
        if (!hasPotential || !hasMethod)
            return [];

        static bool IsParameter(TextColumn column) => column.Name is Frames.PotentialColumn or Frames.MethodColumn;
        List<TextColumn> parameters = columns.FindAll(IsParameter);
        columns.RemoveAll(IsParameter);
        return parameters;
    }

    /// <summary>Parameters that differ from row to row are left to the CSV file.</summary>
    private static string ParameterNote(TextColumn column)
    {
        bool isShared = column.Cells.Distinct().Count() == 1;
        return isShared ? column.Cells[0] : $"The {column.Name} differs from row to row, and a saved CSV file has it";
    }

    private static string Render(List<TextColumn> columns, int rowCount, bool omitsMiddle)
    {
        List<List<string>> body = [];
        for (int i = 0; i < rowCount; i++)
            body.Add(columns.ConvertAll(column => column.Cells[i]));
        if (omitsMiddle)
            body.Insert(RowsAtEachEnd, columns.ConvertAll(_ => "⋮"));
        return HtmlTable.Render(columns.Select(column => column.Name), body);
    }

    private sealed record TextColumn(string Name, List<string> Cells);

    /// <summary>Deedle's way to call a generic method on a frame whose types of keys are not known.</summary>
    private sealed class WithKeyTypes : IFrameOperation<string>
    {
        public string Invoke<TRow, TColumn>(Frame<TRow, TColumn> frame) => Of(frame);
    }
}
