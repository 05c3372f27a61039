namespace DiracGrid;

/// <summary>A file as rows of cells: the separator is found, and titles, comments and empty rows are set aside.</summary>
internal sealed class NumberTable
{
    private const int FewestRows = 8;

    private static readonly char[] CommentMarks = ['#', '!', '%'];

    private readonly List<(int Line, string[] Cells)> _rows;
    private (char Mark, int Line)? _decimalMark;

    /// <param name="file">The file.</param>
    /// <param name="block">Which of its tables to read, counting from 1, or null if it must hold just one.</param>
    public NumberTable(TextFile file, int? block)
    {
        File = file;
        var lines = file.Lines.Select((text, i) => (Line: i + 1, Text: WithoutComment(text)));
        List<(int Line, string Text)> content = [.. lines.Where(line => line.Text.AsSpan().Trim(" \t,;|\"\u00A0").Length > 0)];
        Separator = FindSeparator(file, Middle(content));
        content = Block(content, block);
        var sample = Middle(content);

        // The table starts at the first row shaped like those in its middle. Other numbers above it are part of the title, unless they follow the header.
        string[] CellsOf(int i) => Cells.Split(content[i].Text, Separator);
        var typical = sample.Select(line => Cells.Split(line.Text, Separator)).Where(IsData).ToList();
        int width = typical.Max(Filled), numbers = typical.Min(Numbers);
        int first = Enumerable.Range(0, content.Count).First(i => Numbers(CellsOf(i)) >= numbers && Filled(CellsOf(i)) <= width);
        int header = Header.Above(file, content[first].Line, Separator).FirstOrDefault()?.Line ?? int.MaxValue;
        bool IsBrokenRow(int i) => CellsOf(i) is var cells && (content[i].Line > header
            ? Numbers(cells) * 3 >= Filled(cells)
            : cells.Length >= width && Numbers(cells) == Used(cells));
        while (first > 0 && IsBrokenRow(first - 1)) first--;

        _rows = [.. content.Skip(first).Select(line => (line.Line, Cells.Split(line.Text, Separator)))];

        // A closing word or summary starts with text, and has too few numbers to be a row.
        while (_rows[^1].Cells is var cells && Numbers(cells) < numbers && Cells.Number(cells.First(cell => cell.Length > 0)) is null) _rows.RemoveAt(_rows.Count - 1);
        if (_rows.Count < FewestRows) throw file.Error(null, $"the table has {_rows.Count} rows, and needs at least {FewestRows}");
        Width = _rows.CountBy(row => Filled(row.Cells)).MaxBy(group => group.Value).Key;
    }

    public TextFile File { get; }

    public char Separator { get; }

    public int Count => _rows.Count;

    /// <summary>The usual number of cells in a row, up to its last that is not empty.</summary>
    public int Width { get; }

    public int LineOf(int row) => _rows[row].Line;

    /// <summary>A column's value in every row. Only the row given as the origin may hold one that is not finite.</summary>
    public double[] Read(Column column, int origin = -1) => [.. _rows.Select((row, i) =>
    {
        double value = column.Of(index => Number(row.Line, row.Cells, index, mayBeInfinite: i == origin));
        return double.IsFinite(value) || i == origin ? value : throw File.Error(row.Line, Invariant($"the map gives {value} for this row"));
    })];

    /// <summary>A row with a cell too many, or too few where spaces separate them, has its columns shifted.</summary>
    public void RefuseShiftedRows(int width)
    {
        foreach (var (line, cells) in _rows)
        {
            if (Filled(cells) > width || (Separator == ' ' ? cells.Length != width : cells.Length < Math.Min(width, Width)))
                throw File.Error(line, $"the row has {Filled(cells)} cells where {width} are expected; a cell is empty, split or missing, or this is text that needs a # before it");
        }
    }

    private static List<(int Line, string Text)> Middle(List<(int Line, string Text)> content) => [.. content.Skip(content.Count / 2).Take(20)];

    private static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static int Used(string[] cells) => cells.Count(cell => cell.Length > 0);

    private static int Numbers(string[] cells) => cells.Count(cell => Cells.Number(cell) is not null);

    private static bool IsData(string[] cells) => Numbers(cells) >= 3 || (Numbers(cells) == 2 && Filled(cells) <= 3);

    /// <summary>The separator that finds the most numbers in some rows, with the fewest other cells.</summary>
    private static char FindSeparator(TextFile file, List<(int Line, string Text)> sample)
    {
        var splits = Cells.Separators.Select(mark => (Mark: mark, Rows: sample.ConvertAll(line => Cells.Split(line.Text, mark))))
            .Where(split => split.Rows.Count(IsData) * 2 > sample.Count).ToList();
        if (splits.Count == 0) throw file.Error(null, "no table of numbers was found; it needs a radius and a field on each row");
        var (best, rows) = splits[0].Mark == ';' ? splits[0] : splits.MaxBy(split => split.Rows.Sum(cells => 2 * Numbers(cells) - Used(cells)));

        // Tabs that only line the columns up leave empty cells, although every named column has a value.
        int named = Header.Above(file, sample[0].Line, best).FirstOrDefault()?.Named ?? Used(rows[0]);
        bool isPadded = best == '\t' && rows.Exists(cells => Used(cells) < Filled(cells)) && rows.TrueForAll(cells => Used(cells) == named);
        return isPadded ? ' ' : best;
    }

    private static string WithoutComment(string line)
    {
        string start = line.TrimStart(' ', '\t', '"');
        if (start.StartsWith("//", StringComparison.Ordinal) || start.IndexOfAny(CommentMarks) == 0) return "";

        // After data a mark counts only if it follows a blank, so that a spreadsheet's #N/A is reported.
        int mark = line.IndexOfAny(CommentMarks);
        return mark > 0 && line[mark - 1] == ' ' && !line.Contains('"', StringComparison.Ordinal) ? line[..mark] : line;
    }

    private List<(int Line, string Text)> Block(List<(int Line, string Text)> content, int? block)
    {
        var rows = content.Select(line => (line.Line, Cells: Cells.Split(line.Text, Separator))).Where(row => IsData(row.Cells))
            .Select(row => (row.Line, Array.ConvertAll(row.Cells, cell => Cells.Number(cell) ?? double.NaN))).ToList();
        List<int> ends = [0, .. Blocks.LastLines(rows, FewestRows)];
        int count = ends.Count - 1;
        if (block is null && count > 1)
        {
            throw File.Error(rows.Find(row => row.Line > ends[1]).Line,
                $"the radius starts over, so the file holds {count} tables. Choose one with PotentialFile.ReadBlock, counting from 1");
        }

        if (block > count) throw File.Error(null, $"block is {block}, but the file holds {(count == 1 ? "one table" : $"{count} tables")}");
        return content.FindAll(line => line.Line > ends[(block ?? 1) - 1] && line.Line <= ends[block ?? 1]);
    }

    private double Number(int line, string[] cells, int index, bool mayBeInfinite)
    {
        if (index >= cells.Length) throw File.Error(line, $"the row has {cells.Length} cells, but column {index + 1} is needed");
        string cell = cells[index];
        if (cell.Length == 0) throw File.Error(line, $"the cell in column {index + 1} is empty");
        if (mayBeInfinite && cell.TrimStart('-', '+').ToUpperInvariant() is "INF" or "INFINITY" or "NAN") return double.NaN;
        if (Cells.Number(cell) is not { } value || !double.IsFinite(value))
            throw File.Error(line, $"\"{cell[..Math.Min(cell.Length, 40)]}\" in column {index + 1} is not a finite number");

        // With both marks in one file, one of them may be grouping thousands.
        if (cell.IndexOfAny(['.', ',']) is var at and >= 0 && (_decimalMark ??= (cell[at], line)) is var usual && usual.Mark != cell[at])
            throw File.Error(line, $"\"{cell}\" in column {index + 1} has the decimal mark '{cell[at]}', but line {usual.Line} has '{usual.Mark}'");
        return value;
    }
}
