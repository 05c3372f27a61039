namespace DiracGrid.Notebooks;

/// <summary>What runs the cells: the kernel of .NET Interactive, or a worker in a browser.</summary>
internal interface ICellHost
{
    /// <summary>Cancelled when the reader stops the cell that is running.</summary>
    CancellationToken Interrupt { get; }

    /// <summary>Registers the displays. It may be called again.</summary>
    void Start();

    /// <summary>A line of progress under the cell that is running. Each call shows a text in the place of the last.</summary>
    Action<string> NewProgressLine();
}
