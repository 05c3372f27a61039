using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>The line of a file that names its columns, with their units.</summary>
internal sealed partial class Header
{
    private const int MaxLinesOfTitle = 1000;

    private readonly char _separator;

    private Header(int line, string text, char separator)
    {
        Line = line;
        _separator = separator;
        Headings = Array.ConvertAll(RowCells.Split(text, separator), Heading.Parse);
    }

    public int Line { get; }

    /// <summary>One for each column.</summary>
    public Heading[] Headings { get; }

    public int NameCount => Headings.Count(heading => heading.Text.Length > 0);

    private int Width => Headings.Length;

    /// <summary>The lines above a given one that name the radius and a field, nearest first.</summary>
    public static IEnumerable<Header> Above(TextFile file, int line, char separator)
    {
        for (int above = Math.Min(line - 1, MaxLinesOfTitle); above >= 1; above--)
        {
            Header? header = Read(above, file.Lines[above - 1], separator);
            if (header is not null)
                yield return header;
        }
    }

    /// <summary>
    /// The header of a table: the nearest above it that has as many columns, or else the nearest of all.
    /// </summary>
    public static Header Of(NumberTable table)
    {
        int firstLine = table.LineOf(0);
        List<Header> candidates = [.. Above(table.File, firstLine, table.Separator)];
        if (candidates.Count == 0)
        {
            throw table.File.Error(
                firstLine,
                "no header above this row names the columns r, S and V, or r, Sigma and Delta, or r and V. "
                    + "For a file without one, pass a ColumnMap"
            );
        }

        Header header = candidates.Find(candidate => candidate.Width == table.Width) ?? candidates[0];

        // Only a shared, visible separator keeps names over their columns when the counts differ.
        bool staysAligned = header._separator != ' ' && header._separator == table.Separator;
        if (header.Width != table.Width && !staysAligned)
        {
            string cause = $"the header names {header.Width} columns, but the rows have {table.Width}";
            throw table.File.Error(header.Line, cause);
        }

        table.RefuseShiftedRows(header.Width);
        header.TakeUnitsFromNextLine(table);
        return header;
    }

    public bool Has(Quantity quantity) => Array.Exists(Headings, heading => heading.Quantity == quantity);

    /// <summary>The line as a header, or null if no way of splitting it names the radius and a field.</summary>
    private static Header? Read(int line, string text, char separator)
    {
        string bare = PlainLetters.Of(WithoutCommentMark(text));
        bare = string.Join(' ', bare.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        // A title may stand before the names, and end with a colon.
        int colon = bare.IndexOf(':', StringComparison.Ordinal);
        string[] readings = colon < 0 ? [bare] : [bare[(colon + 1)..].TrimStart(' '), bare];
        char[] separators = [separator, ',', ' '];
        foreach (string reading in readings)
        {
            foreach (char mark in separators)
            {
                // Brackets keep a unit with its name where spaces separate the cells.
                string names = mark == ' ' ? LooseUnit().Replace(reading, "[$1]") : reading;
                var header = new Header(line, names, mark);
                if (header.Has(Quantity.Radius) && header.Headings.Any(heading => heading.IsField))
                    return header;
            }
        }

        return null;
    }

    private static string WithoutCommentMark(string line) => CommentMark().Replace(line, "$1");

    /// <summary>Some programs write the units on a line of their own.</summary>
    private void TakeUnitsFromNextLine(NumberTable table)
    {
        if (Line + 1 >= table.LineOf(0))
            return;

        // Lines count from 1, so this index is that of the next line.
        string text = WithoutCommentMark(table.File.Lines[Line]);
        string[] cells = RowCells.Split(text.Replace('(', ' ').Replace('[', ' '), table.Separator);
        string[] units = Array.ConvertAll(cells, cell => cell.Trim(' ', ')', ']'));

        static bool IsUnit(string word) => Heading.Parse("x " + word).Unit.Length > 0;
        if (units.Length != Width || !units.Any(IsUnit))
            return;

        for (int i = 0; i < Width; i++)
        {
            if (Headings[i].Unit.Length == 0)
                Headings[i] = Headings[i] with { Unit = units[i] };
        }
    }

    /// <summary>
    /// The "# " of "# r S V", or likewise !, % or //. A quote before the mark is group 1, and is kept.
    /// </summary>
    [GeneratedRegex("""^\s*("?)\s*(?:[#!%]+|//)[ ]*""")]
    private static partial Regex CommentMark();

    /// <summary>A unit that only spaces tie to its name. The unit is group 1.</summary>
    [GeneratedRegex(
        """
            \s+ (?:/\s*|in\s+)? (fm|[kMG]?eV|bohr|hartree|Ha)\b  # r fm   r / fm   r in fm
            (?![^(\[]*[)\]])                                     # but not inside brackets, as in rV (MeV fm)
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex LooseUnit();
}
