namespace DiracGrid.Live;

/// <summary>The page that shows the notebook. What is printed or displayed belongs to the cell that began last.</summary>
internal interface IPage
{
    /// <summary>Lets the worker take its messages, one of which may be Stop.</summary>
    Task PauseAsync();

    void Begin(string cell);

    /// <param name="stream">"stdout" or "stderr".</param>
    /// <param name="text">What was written.</param>
    void Print(string stream, string text);

    /// <summary>Shows a value in one or more media types, in the place of an earlier display with the same id.</summary>
    void Display(string id, string[] mediaTypes, string[] texts);

    /// <param name="cell">The cell that began last.</param>
    /// <param name="key">What its outputs were made from. See <see cref="PlannedCell.Key"/>.</param>
    /// <param name="error">Null if all went well.</param>
    void End(string cell, string key, string? error);

    /// <summary>A cell has not run, since it needs one that has failed.</summary>
    void Skip(string cell, string failedCell);

    /// <summary>Says whether the outputs that a cell shows are those that it would give now.</summary>
    void Judge(string cell, bool isCurrent);
}
