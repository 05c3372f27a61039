namespace DiracGrid.Notebooks;

/// <summary>The library's ties to the running kernel.</summary>
public static class Notebook
{
    /// <summary>
    /// Cancelled when the reader interrupts the cell. The library's calls watch it unasked; a long loop of your own
    /// should too.
    /// </summary>
    public static CancellationToken Interrupt => Host.Interrupt;

    internal static ICellHost Host { get; set; } = new InteractiveHost();

    /// <summary>Makes states, potentials, matrices, frames and charts display well. It is safe to call again.</summary>
    public static void Start()
    {
        CallScope.Host = new AmbientHost(() => Interrupt, ProgressBar.InCell);
        Host.Start();
    }

    /// <summary>A bar for a loop of your own, which appears after a second. Report the fraction done.</summary>
    public static IProgress<double> Progress() => ProgressBar.InCell("Working");
}
