namespace DiracGrid.Live;

/// <summary>A cell of C# as the page has it.</summary>
/// <param name="Id">The page's name for it.</param>
/// <param name="Source">Its text now.</param>
internal sealed record Cell(string Id, string Source)
{
    /// <summary>Its text when the book was written, or null if the reader has added it.</summary>
    public string? Published { get; init; }

    /// <summary>The <see cref="PlannedCell.Key"/> of the outputs that it shows, or null if those are the saved ones.</summary>
    public string? ShownKey { get; init; }

    /// <summary>What the page shows beside it.</summary>
    public string Label { get; init; } = "";

    /// <summary>The page raises it whenever a file, the clock or a random number should be read anew.</summary>
    public int Turn { get; init; }
}
