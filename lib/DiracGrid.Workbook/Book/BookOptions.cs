namespace DiracGrid.Workbook;

/// <summary>What a book has besides the pages of its lessons.</summary>
internal sealed record BookOptions
{
    /// <summary>Whether the whole is also printed as one file.</summary>
    public bool WithPdf { get; init; }

    /// <summary>Whether its pages can run their cells.</summary>
    public bool IsLive { get; init; }

    /// <summary>The students' copies, which become its last chapters.</summary>
    public IReadOnlyList<Notebook> Assignments { get; init; } = [];
}
