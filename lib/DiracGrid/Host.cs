namespace DiracGrid;

/// <summary>What a notebook lends to every calculation unasked: its stop button and a progress bar.</summary>
internal static class Host
{
    private static readonly AsyncLocal<bool> HasBar = new();

    /// <summary>The token of the cell that is running, if there is one.</summary>
    public static Func<CancellationToken>? StopButton { get; set; }

    /// <summary>Makes a bar with a title.</summary>
    public static Func<string, IProgress<double>>? NewBar { get; set; }

    public static void ThrowIfStopped(CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        StopButton?.Invoke().ThrowIfCancellationRequested();
    }

    /// <summary>Runs work with the caller's progress or else the notebook's bar. Work inside it gets no bar of its own.</summary>
    public static T WithProgress<T>(string title, IProgress<double>? progress, Func<IProgress<double>?, T> work)
    {
        if (NewBar is null || HasBar.Value) return work(progress);
        var bar = progress ?? NewBar(title);
        HasBar.Value = true;
        try
        {
            var result = work(bar);
            if (progress is null) bar.Report(1);
            return result;
        }
        finally
        {
            HasBar.Value = false;
        }
    }
}
