namespace DiracGrid;

/// <summary>Finds the tables in a file that holds several, one after another. A new one starts where the radius starts over.</summary>
internal static class Blocks
{
    /// <summary>The line numbers of the last row of each table.</summary>
    /// <param name="rows">The lines that hold numbers, with NaN for any other cell.</param>
    /// <param name="fewestRows">The length of the shortest table.</param>
    public static List<int> LastLines(List<(int Line, double[] Numbers)> rows, int fewestRows)
    {
        var lastLines = new List<int>();
        double At(int row, int column) => rows[row].Numbers.ElementAtOrDefault(column);

        // Which column is the radius is not yet known, so all are followed that run one way from the top of the block.
        List<(int Column, int Direction)> Steady(int from) => from + fewestRows > rows.Count ? [] :
        [
            .. Enumerable.Range(0, rows[from].Numbers.Length)
                .Select(column => (Column: column, Direction: At(from + fewestRows - 1, column).CompareTo(At(from, column))))
                .Where(run => run.Direction != 0 && Enumerable.Range(from + 1, fewestRows - 1).All(row => Continues(run, row))),
        ];
        bool Continues((int Column, int Direction) run, int row) => (At(row, run.Column) - At(row - 1, run.Column)) * run.Direction >= 0;

        var steady = new List<(int Column, int Direction)>();
        for (int row = 0, start = 0; row < rows.Count; row++)
        {
            bool StartsOver((int Column, int Direction) run) =>
                Math.Abs(At(row, run.Column) - At(start, run.Column)) < Math.Abs(At(row, run.Column) - At(row - 1, run.Column)) / 4;
            if (steady.Count > 0 && !steady.Exists(run => Continues(run, row)) && Steady(row).Intersect(steady).Any(StartsOver))
                lastLines.Add(rows[row - 1].Line);
            steady.RemoveAll(run => !Continues(run, row));
            if (steady.Count == 0) (steady, start) = (Steady(row), row);
        }

        return [.. lastLines, int.MaxValue];
    }
}
