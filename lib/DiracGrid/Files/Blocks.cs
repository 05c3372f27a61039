namespace DiracGrid;

/// <summary>
/// Finds the tables in a file that holds several, one after another. A new one starts where the radius starts over.
/// </summary>
/// <remarks>
/// Which column is the radius is not yet known, so all are followed that run one way from the top of a table.
/// </remarks>
/// <param name="rows">The lines that hold numbers.</param>
/// <param name="minRows">The length of the shortest table.</param>
internal sealed class Blocks(List<Blocks.Row> rows, int minRows)
{
    /// <summary>A column starts over if it jumps back to its first value, to within this share of the jump.</summary>
    private const double RestartSlack = 0.25;

    /// <summary>The number of the last line of each table. The last table runs to the end of the file.</summary>
    public List<int> LastLines()
    {
        List<int> lastLines = [];
        List<Trend> trends = [];
        int top = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            List<Trend> continuing = trends.FindAll(trend => Continues(trend, row));
            if (continuing.Count > 0)
            {
                trends = continuing;
                continue;
            }

            // Every trend has broken. If one of them begins again from its first value, that was the radius.
            List<Trend> newTrends = TrendsFrom(row);
            if (newTrends.Intersect(trends).Any(trend => StartsOver(trend.Column, row, top)))
                lastLines.Add(rows[row - 1].Line);
            trends = newTrends;
            top = row;
        }

        lastLines.Add(int.MaxValue);
        return lastLines;
    }

    /// <summary>The columns that run one way from a row on, for the length of the shortest table.</summary>
    private List<Trend> TrendsFrom(int top)
    {
        List<Trend> trends = [];
        int bottom = top + minRows - 1;
        if (bottom >= rows.Count)
            return trends;

        for (int column = 0; column < rows[top].Numbers.Length; column++)
        {
            var trend = new Trend(column, Direction: At(bottom, column).CompareTo(At(top, column)));
            var rowsBelow = Enumerable.Range(top + 1, minRows - 1);
            if (trend.Direction != 0 && rowsBelow.All(row => Continues(trend, row)))
                trends.Add(trend);
        }

        return trends;
    }

    private bool Continues(Trend trend, int row) => Step(row, trend.Column) * trend.Direction >= 0;

    private bool StartsOver(int column, int row, int top)
    {
        double fromFirstValue = Math.Abs(At(row, column) - At(top, column));
        return fromFirstValue < RestartSlack * Math.Abs(Step(row, column));
    }

    private double Step(int row, int column) => At(row, column) - At(row - 1, column);

    private double At(int row, int column) => rows[row].Numbers.ElementAtOrDefault(column);

    /// <summary>The numbers on a line, with NaN for any other cell.</summary>
    public readonly record struct Row(int Line, double[] Numbers);

    /// <summary>A column that rises (+1) or falls (−1).</summary>
    private readonly record struct Trend(int Column, int Direction);
}
