namespace DiracGrid;

/// <summary>A file as rows of cells: the separator is found, and titles, comments and empty rows are set aside.</summary>
internal sealed class NumberTable
{
    private const int FewestRows = 8;

    private static readonly char[] CommentMarks = ['#', '!', '%'];

    private readonly List<(int Line, string[] Cells)> _rows;
    private (char Mark, int Line)? _decimalMark;

    public NumberTable(TextFile file)
    {
        File = file;
        List<(int Line, string Text)> content = [.. file.Lines.Select((text, i) => (Line: i + 1, Text: WithoutComment(text))).Where(line => line.Text.AsSpan().Trim(" \t,;|\"\u00A0").Length > 0)];

        // The separator is the one that finds the most numbers in the middle of the table, with the fewest other cells.
        var sample = content.Skip(content.Count / 2).Take(20).ToList();
        int Score(char separator) => sample.Sum(line => Cells.Split(line.Text, separator).Sum(cell => Cells.Number(cell) is not null ? 1 : cell.Length > 0 ? -1 : 0));
        var working = Cells.Separators.Where(separator => sample.Count(line => IsData(Cells.Split(line.Text, separator))) * 2 > sample.Count).ToList();
        Separator = working.Count == 0 ? throw file.Error(null, "no table of numbers was found; it needs a radius and two fields on each row")
            : working.Contains(';') ? ';' : working.MaxBy(Score);

        // A shorter row of numbers at the top, such as a row count, is part of the title unless it follows the header.
        string[] CellsOf(int i) => Cells.Split(content[i].Text, Separator);
        int width = sample.Select(line => Cells.Split(line.Text, Separator)).Where(IsData).Min(Filled);
        int first = Enumerable.Range(0, content.Count).First(i => IsData(CellsOf(i)) && Filled(CellsOf(i)) >= width);
        int header = Header.Above(file, content[first].Line, Separator).FirstOrDefault()?.Line ?? int.MaxValue;
        while (first > 0 && CellsOf(first - 1) is var cells && NumberShare(cells) is var share
            && (content[first - 1].Line > header ? share >= 0.3 : share == 1 && cells.Length >= width))
        {
            first--;
        }

        _rows = [.. content.Skip(first).Select(line => (line.Line, Cells.Split(line.Text, Separator)))];
        if (_rows.Count < FewestRows) throw file.Error(null, $"the table has {_rows.Count} rows, and needs at least {FewestRows}");
        Width = _rows.CountBy(row => Filled(row.Cells)).MaxBy(group => group.Value).Key;
    }

    public TextFile File { get; }

    public char Separator { get; }

    public int Count => _rows.Count;

    /// <summary>The usual number of cells in a row, up to its last that is not empty.</summary>
    public int Width { get; }

    public int LineOf(int row) => _rows[row].Line;

    public double[] Read(Column column) => [.. _rows.Select(row => column.Terms.Sum(term => term.Weight * Number(row.Line, row.Cells, term.Index)))];

    /// <summary>A row with a cell too many, or too few where spaces separate them, has its columns shifted.</summary>
    public void RefuseShiftedRows(int width)
    {
        foreach (var (line, cells) in _rows)
        {
            if (Filled(cells) > width || (Separator == ' ' ? cells.Length != width : cells.Length < Math.Min(width, Width)))
                throw File.Error(line, $"the row has {Filled(cells)} cells where {width} are expected; a cell is empty, split or missing");
        }
    }

    private static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static bool IsData(string[] cells) => Filled(cells) >= 2 && NumberShare(cells) > 0.5;

    private static double NumberShare(string[] cells) => cells.Count(cell => Cells.Number(cell) is not null) / (double)cells.Count(cell => cell.Length > 0);

    private static string WithoutComment(string line)
    {
        string start = line.TrimStart(' ', '\t', '"');
        if (start.StartsWith("//", StringComparison.Ordinal) || start.IndexOfAny(CommentMarks) == 0) return "";

        // After data a mark counts only if it follows a blank, so that a spreadsheet's #N/A is reported.
        int mark = line.IndexOfAny(CommentMarks);
        return mark > 0 && line[mark - 1] == ' ' && !line.Contains('"', StringComparison.Ordinal) ? line[..mark] : line;
    }

    private double Number(int line, string[] cells, int index)
    {
        if (index >= cells.Length) throw File.Error(line, $"the row has {cells.Length} cells, but column {index + 1} is needed");
        string cell = cells[index];
        if (cell.Length == 0) throw File.Error(line, $"the cell in column {index + 1} is empty");
        if (Cells.Number(cell) is not { } value || !double.IsFinite(value))
            throw File.Error(line, $"\"{cell[..Math.Min(cell.Length, 40)]}\" in column {index + 1} is not a finite number");

        // With both marks in one file, one of them may be grouping thousands.
        if (cell.IndexOfAny(['.', ',']) is var at and >= 0 && (_decimalMark ??= (cell[at], line)) is var usual && usual.Mark != cell[at])
            throw File.Error(line, $"\"{cell}\" in column {index + 1} has the decimal mark '{cell[at]}', but line {usual.Line} has '{usual.Mark}'");
        return value;
    }
}
