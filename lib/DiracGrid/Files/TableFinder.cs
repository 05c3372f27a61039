namespace DiracGrid;

/// <summary>The cells on one line of a file. Lines count from 1.</summary>
internal readonly record struct TableRow(int Line, string[] Cells);

/// <summary>Finds a table in a file: its separator, and its rows among the titles, comments and empty lines.</summary>
internal sealed class TableFinder
{
    private const int MinRows = 8;

    /// <summary>The middle of a file is surely data. This many lines from there show what a row looks like.</summary>
    private const int SampleSize = 20;

    /// <summary>A line of nothing but these is empty. The last is the no-break space.</summary>
    private const string Padding = " \t,;|\"\u00A0";

    private static readonly char[] CommentMarks = ['#', '!', '%'];

    private readonly TextFile _file;
    private readonly List<(int Line, string Text)> _content = [];

    public TableFinder(TextFile file)
    {
        _file = file;
        for (int i = 0; i < file.Lines.Length; i++)
        {
            string text = WithoutComment(file.Lines[i]);
            if (text.AsSpan().Trim(Padding).Length > 0)
                _content.Add((i + 1, text));
        }

        Separator = FindSeparator();
    }

    public char Separator { get; }

    /// <summary>The rows of a table.</summary>
    /// <param name="block">Which of the file's tables, counting from 1, or null if it must hold just one.</param>
    public List<TableRow> Rows(int? block)
    {
        List<TableRow> rows = ChooseBlock(Split(_content, Separator), block);
        List<string[]> typical = [.. Middle(rows).Select(row => row.Cells).Where(RowCells.IsData)];
        int width = typical.Max(RowCells.Width);
        int numbers = typical.Min(RowCells.CountNumbers);

        while (IsClosingText(rows[^1].Cells, numbers))
            rows.RemoveAt(rows.Count - 1);
        rows.RemoveRange(0, LengthOfPreamble(rows));
        rows.RemoveRange(0, FirstRow(rows, width, numbers));

        if (rows.Count < MinRows)
            throw _file.Error(null, $"the table has {rows.Count} rows, and needs at least {MinRows}");
        return rows;
    }

    private static string WithoutComment(string line)
    {
        string start = line.TrimStart(' ', '\t', '"');
        if (start.StartsWith("//", StringComparison.Ordinal) || start.IndexOfAny(CommentMarks) == 0)
            return "";

        // After data a mark counts only if it follows a blank, so that a spreadsheet's #N/A is reported.
        int mark = line.IndexOfAny(CommentMarks);
        bool followsBlank = mark > 0 && line[mark - 1] == ' ';
        return followsBlank && !line.Contains('"', StringComparison.Ordinal) ? line[..mark] : line;
    }

    private static List<T> Middle<T>(List<T> lines) => [.. lines.Skip(lines.Count / 2).Take(SampleSize)];

    private static List<TableRow> Split(List<(int Line, string Text)> lines, char separator) =>
        lines.ConvertAll(line => new TableRow(line.Line, RowCells.Split(line.Text, separator)));

    /// <summary>The cells that are numbers, minus those that are something else.</summary>
    private static int Score(TableRow row)
    {
        int numbers = RowCells.CountNumbers(row.Cells);
        int others = RowCells.CountFilled(row.Cells) - numbers;
        return numbers - others;
    }

    /// <summary>A closing word or summary starts with text, and has too few numbers to be a row.</summary>
    private static bool IsClosingText(string[] cells, int usualNumbers) =>
        RowCells.CountNumbers(cells) < usualNumbers && !RowCells.IsNumber(cells.First(cell => cell.Length > 0));

    private static Blocks.Row AsNumbers(TableRow row)
    {
        static double NumberOrNaN(string cell) => RowCells.TryNumber(cell, out double value) ? value : double.NaN;
        return new Blocks.Row(row.Line, Array.ConvertAll(row.Cells, NumberOrNaN));
    }

    /// <summary>Of the separators that make most lines of the sample into data, the one that scores best.</summary>
    private char FindSeparator()
    {
        var sample = Middle(_content);
        List<(char Mark, List<TableRow> Rows)> candidates = [];
        foreach (char mark in RowCells.Separators)
        {
            List<TableRow> rows = Split(sample, mark);
            if (2 * rows.Count(row => RowCells.IsData(row.Cells)) > sample.Count)
                candidates.Add((mark, rows));
        }

        if (candidates.Count == 0)
            throw _file.Error(null, "no table of numbers was found; it needs a radius and a field on each row");

        // Semicolons go with decimal commas, and splitting at those would find even more numbers.
        bool hasSemicolons = candidates[0].Mark == ';';
        var best = hasSemicolons ? candidates[0] : candidates.MaxBy(split => split.Rows.Sum(Score));
        return best.Mark == '\t' && AreTabsPadding(best.Rows) ? ' ' : best.Mark;
    }

    /// <summary>
    /// Tabs that only line the columns up leave empty cells, although every named column has a value.
    /// </summary>
    private bool AreTabsPadding(List<TableRow> sample)
    {
        Header? header = Header.Above(_file, sample[0].Line, '\t').FirstOrDefault();
        int columns = header is null ? RowCells.CountFilled(sample[0].Cells) : header.NameCount;
        bool hasEmptyCells = sample.Exists(row => RowCells.CountFilled(row.Cells) < RowCells.Width(row.Cells));
        return hasEmptyCells && sample.TrueForAll(row => RowCells.CountFilled(row.Cells) == columns);
    }

    /// <summary>The lines of one table, with any title above it.</summary>
    private List<TableRow> ChooseBlock(List<TableRow> rows, int? block)
    {
        List<Blocks.Row> data = [.. rows.Where(row => RowCells.IsData(row.Cells)).Select(AsNumbers)];
        List<int> lastLines = new Blocks(data, MinRows).LastLines();
        int count = lastLines.Count;
        if (block is null && count > 1)
        {
            throw _file.Error(
                data.Find(row => row.Line > lastLines[0]).Line,
                $"the radius starts over, so the file holds {count} tables. "
                    + "Choose one with PotentialFile.ReadBlock, counting from 1"
            );
        }

        int chosen = block ?? 1;
        if (chosen > count)
        {
            string tables = count == 1 ? "one table" : $"{count} tables";
            throw _file.Error(null, $"block is {chosen}, but the file holds {tables}");
        }

        int lineBefore = chosen == 1 ? 0 : lastLines[chosen - 2];
        int lastLine = lastLines[chosen - 1];
        return rows.FindAll(row => row.Line > lineBefore && row.Line <= lastLine);
    }

    /// <summary>How many lines at the top are settings, even if they look like rows.</summary>
    /// <remarks>
    /// They are fewer than a table has, and are closed by the first header or by the number of rows that follow.
    /// </remarks>
    private int LengthOfPreamble(List<TableRow> rows)
    {
        int length = 0;
        int rowsAbove = 0;
        for (int i = 0; i < rows.Count / 2 && rowsAbove < MinRows; i++)
        {
            string[] cells = rows[i].Cells;
            string rowsBelow = Invariant($"{rows.Count - 1 - i}");
            if (RowCells.CountFilled(cells) == 1 && cells.Contains(rowsBelow))
                length = i + 1;
            if (!RowCells.IsData(cells))
                continue;
            if (Header.Above(_file, rows[i].Line, Separator).Any())
                return rowsAbove == 0 ? length : i;
            rowsAbove++;
        }

        return length;
    }

    /// <summary>
    /// The table starts at the first row shaped like those in its middle. Broken rows just above it belong to it too,
    /// so that they are reported and not skipped as part of the title.
    /// </summary>
    private int FirstRow(List<TableRow> rows, int width, int numbers)
    {
        bool IsTypical(TableRow row) =>
            RowCells.CountNumbers(row.Cells) >= numbers && RowCells.Width(row.Cells) <= width;
        int first = rows.FindIndex(IsTypical);
        Header? header = Header.Above(_file, rows[first].Line, Separator).FirstOrDefault();

        // Below a header, a line is a row if a third of its cells are numbers. Elsewhere it must have nothing else.
        bool IsBrokenRow(TableRow row)
        {
            int found = RowCells.CountNumbers(row.Cells);
            if (header is not null && row.Line > header.Line)
                return 3 * found >= RowCells.Width(row.Cells);
            return row.Cells.Length >= width && found == RowCells.CountFilled(row.Cells);
        }

        while (first > 0 && IsBrokenRow(rows[first - 1]))
            first--;
        return first;
    }
}
