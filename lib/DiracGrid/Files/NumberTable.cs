namespace DiracGrid;

/// <summary>A table in a file, read as numbers. Any fault is reported with its line.</summary>
internal sealed class NumberTable
{
    /// <summary>A message quotes at most this many characters of a cell.</summary>
    private const int MaxQuoteLength = 40;

    private readonly List<TableRow> _rows;

    /// <summary>The first decimal mark that was read, and where.</summary>
    private (char Mark, int Line)? _decimalMark;

    /// <param name="file">The file.</param>
    /// <param name="block">Which of its tables to read, counting from 1, or null if it must hold just one.</param>
    public NumberTable(TextFile file, int? block)
    {
        var finder = new TableFinder(file);
        File = file;
        Separator = finder.Separator;
        _rows = finder.Rows(block);

        var rowsByWidth = _rows.CountBy(row => RowCells.Width(row.Cells));
        Width = rowsByWidth.MaxBy(group => group.Value).Key;
    }

    public TextFile File { get; }

    public char Separator { get; }

    /// <summary>The usual number of cells in a row, up to its last that is not empty.</summary>
    public int Width { get; }

    public int LineOf(int row) => _rows[row].Line;

    /// <summary>
    /// A column's value in every row. Only the row given as the origin may hold one that is not finite.
    /// </summary>
    public double[] Read(Column column, int origin = -1)
    {
        var values = new double[_rows.Count];
        for (int i = 0; i < values.Length; i++)
        {
            TableRow row = _rows[i];
            bool mayBeInfinite = i == origin;
            values[i] = column.ValueIn(index => Number(row, index, mayBeInfinite));
            if (!double.IsFinite(values[i]) && !mayBeInfinite)
                throw File.Error(row.Line, Invariant($"the map gives {values[i]} for this row"));
        }

        return values;
    }

    /// <summary>A row with a cell too many, or too few where spaces separate them, has its columns shifted.</summary>
    public void RefuseShiftedRows(int width)
    {
        // With a visible separator, the rows may all leave out the header's last columns.
        int minCells = Separator == ' ' ? width : Math.Min(width, Width);
        foreach (var (line, cells) in _rows)
        {
            int cellsThatCount = Separator == ' ' ? cells.Length : RowCells.Width(cells);
            if (cellsThatCount > width || cells.Length < minCells)
            {
                throw File.Error(
                    line,
                    $"the row has {RowCells.Width(cells)} cells where {width} are expected; "
                        + "a cell is empty, split or missing, or this is text that needs a # before it"
                );
            }
        }
    }

    private static bool SpellsInfinity(string cell) =>
        cell.TrimStart('-', '+').ToUpperInvariant() is "INF" or "INFINITY" or "NAN";

    private double Number(TableRow row, int index, bool mayBeInfinite)
    {
        int column = index + 1;
        if (index >= row.Cells.Length)
            throw File.Error(row.Line, $"the row has {row.Cells.Length} cells, but column {column} is needed");

        string cell = row.Cells[index];
        if (cell.Length == 0)
            throw File.Error(row.Line, $"the cell in column {column} is empty");
        if (mayBeInfinite && SpellsInfinity(cell))
            return double.NaN;
        if (!RowCells.TryNumber(cell, out double value) || !double.IsFinite(value))
        {
            string quote = cell[..Math.Min(cell.Length, MaxQuoteLength)];
            throw File.Error(row.Line, $"\"{quote}\" in column {column} is not a finite number");
        }

        RefuseMixedDecimalMarks(cell, row.Line, column);
        return value;
    }

    /// <summary>With both marks in one file, one of them may be grouping thousands.</summary>
    private void RefuseMixedDecimalMarks(string cell, int line, int column)
    {
        int position = cell.AsSpan().IndexOfAny('.', ',');
        if (position < 0)
            return;

        char mark = cell[position];
        _decimalMark ??= (mark, line);
        var first = _decimalMark.Value;
        if (mark != first.Mark)
        {
            throw File.Error(
                line,
                $"\"{cell}\" in column {column} has the decimal mark '{mark}', but line {first.Line} has '{first.Mark}'"
            );
        }
    }
}
