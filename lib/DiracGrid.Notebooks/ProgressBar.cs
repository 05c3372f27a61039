using System.Diagnostics;

namespace DiracGrid.Notebooks;

/// <summary>A line of progress that appears once the work has taken a while, and is then redrawn in place.</summary>
/// <param name="title">What is being done.</param>
/// <param name="draw">Shows a text in the place of the last one.</param>
/// <param name="elapsed">The time since the work began.</param>
internal sealed class ProgressBar(string title, Action<string> draw, Func<TimeSpan> elapsed) : IProgress<double>
{
    private const int Width = 20;

    /// <summary>Work that is quicker than this shows no bar.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenDrawings = TimeSpan.FromSeconds(0.2);

    private readonly Lock _drawing = new();
    private TimeSpan _nextDrawing = Patience;
    private bool _hasAppeared;

    /// <summary>A bar under the cell that is running. Outside a kernel it draws nothing.</summary>
    public static ProgressBar InCell(string title)
    {
        var clock = Stopwatch.StartNew();
        return new ProgressBar(title, Notebook.Host.NewProgressLine(), () => clock.Elapsed);
    }

    public void Report(double value)
    {
        lock (_drawing)
        {
            // A bar that has appeared always gets to show 100%.
            TimeSpan now = elapsed();
            bool endsShownBar = value >= 1 && _hasAppeared;
            if (now < _nextDrawing && !endsShownBar)
                return;

            _nextDrawing = now + BetweenDrawings;
            _hasAppeared = true;
            double done = Math.Clamp(value, 0, 1);
            string bar = new string('█', (int)(Width * done)).PadRight(Width, '░');
            draw(Invariant($"⏳ {title} {bar} {100 * done:F0}% after {now.TotalSeconds:F0} s"));
        }
    }
}
