namespace DiracGrid.Cells;

/// <summary>A piece of C# as the reader typed it. A cell with directives, such as #!import, has several.</summary>
/// <param name="Label">What the editor shows beside its cell, such as "[7]".</param>
/// <param name="Code">The piece.</param>
/// <param name="LinesAbove">The number of lines of its cell that stand above it.</param>
internal sealed record Source(string Label, string Code, int LinesAbove)
{
    /// <summary>A line of the piece, counted from 0.</summary>
    public string Line(int index) => Code.Split('\n').ElementAtOrDefault(index)?.TrimEnd() ?? "";

    /// <summary>The number that the editor shows for it.</summary>
    public int NumberOf(int index) => LinesAbove + index + 1;
}
