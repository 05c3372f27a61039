namespace DiracGrid.Cells;

/// <summary>One statement or declaration at the top of a cell, and the names of the notebook that it touches.</summary>
/// <remarks>A function's name includes the types of its parameters, as in "V(double)".</remarks>
/// <param name="Text">Its code, without comments or spacing.</param>
internal sealed record Statement(string Text)
{
    public HashSet<string> Declares { get; } = [];

    /// <summary>What it reads as it runs.</summary>
    public HashSet<string> Reads { get; } = [];

    /// <summary>What its functions, lambdas and classes will read whenever they are called.</summary>
    public HashSet<string> Captures { get; } = [];

    /// <summary>The variables that it gives a new value.</summary>
    public HashSet<string> Assigns { get; } = [];

    /// <summary>The objects whose contents it changes, as a[0] = 1 and list.Add(1) do.</summary>
    public HashSet<string> Changes { get; } = [];

    /// <summary>What its functions assign or change whenever they are called.</summary>
    public HashSet<string> ChangesWhenCalled { get; } = [];

    /// <summary>Every name that must have been declared for it to compile.</summary>
    public IEnumerable<string> Uses => Reads.Concat(Captures).Concat(Assigns);

    /// <summary>Whether it reads a file, the clock or random numbers, so that the same code can give another value.</summary>
    public bool ReadsTheWorld { get; set; }
}
