using DiracGrid.Cells;

namespace DiracGrid.Workbook;

/// <summary>How long one cell of a submission may run, and how much memory its kernel may take.</summary>
internal sealed record Limits(TimeSpan Time, int Megabytes);

/// <summary>
/// A fresh kernel for one submission. A cell that passes a limit or crashes fails alone: if the kernel is lost with it,
/// a new one runs the cells that had succeeded.
/// </summary>
internal sealed class LimitedKernel(
    Func<long, LibraryKernel> startWithHeap,
    Limits limits,
    CancellationToken cancellation
) : IDisposable
{
    private const long Megabyte = 1 << 20;

    /// <summary>The runtime limits its own heap. This allows for its code, and catches memory that is taken otherwise.</summary>
    private const long BesideHeap = 500 * Megabyte;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(2);

    private readonly List<Script.Step> _succeeded = [];
    private LibraryKernel? _kernel;

    private string OverTime => $"The cell was still running after {limits.Time.TotalSeconds} s, and was stopped.";

    private string OverMemory => $"The cell needed more than {limits.Megabytes} MB of memory, and was stopped.";

    public async Task<Outcome> RunAsync(Script.Step step)
    {
        while (_kernel is null)
            await StartAsync();

        var outcome = await RunOnceAsync(step);

        // A check of the library's declares nothing, but a teacher's own may.
        bool isNeededLater = step.Check is null || CodeNames.DeclaredIn(step.Code).Count > 0;
        if (outcome.Error is null && isNeededLater)
            _succeeded.Add(step);
        return outcome;
    }

    public void Dispose()
    {
        _kernel?.Dispose();
        _kernel = null;
    }

    private async Task StartAsync()
    {
        _kernel = startWithHeap(limits.Megabytes * Megabyte);
        if (await _kernel.Loaded.WaitAsync(cancellation) is { } failure)
            throw new WorkbookException($"The kernel did not start, so nothing was graded. {failure}");

        foreach (var step in _succeeded.ToList())
        {
            await RunOnceAsync(step);
            if (_kernel is null)
            {
                _succeeded.Remove(step);
                return;
            }
        }
    }

    private async Task<Outcome> RunOnceAsync(Script.Step step)
    {
        // Only the cell's own last value counts, and nothing that the student's code prints.
        string value = "";
        List<(string Code, string Message)> compilerErrors = [];
        void Note(string kind, System.Text.Json.Nodes.JsonNode body)
        {
            if (KernelEvent.From(kind, body) is { IsResult: true } result)
                value = result.Display!["text/plain"]?.ToString() ?? "";
            compilerErrors.AddRange(KernelEvent.Diagnostics(body, "error"));
        }

        using var stop = new CancellationTokenSource();
        var cell = _kernel!.SubmitAsync(
            step.Code,
            new() { [CellParameters.Number] = $"{step.Number}" },
            Note,
            stop.Token
        );
        if (await WatchAsync(cell) is { } overLimit)
        {
            await stop.CancelAsync();
            bool hasStopped = await Task.WhenAny(cell, Task.Delay(TimeToStop, cancellation)) == cell;
            if (!hasStopped || overLimit == OverMemory || !_kernel.IsSound)
                Dispose();
            return new Outcome("", overLimit, IsOverLimit: true);
        }

        string? error = await cell;
        bool isOutOfMemory = error?.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal) == true;
        if (!isOutOfMemory && _kernel.IsSound)
            return new Outcome(value, error, IsOverLimit: false) { CompilerErrors = compilerErrors };

        Dispose();
        return new Outcome("", isOutOfMemory ? OverMemory : "The cell crashed the kernel.", IsOverLimit: true);
    }

    /// <summary>Waits for the cell. Returns the limit that it has passed, or null if it has ended.</summary>
    private async Task<string?> WatchAsync(Task cell)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (await Task.WhenAny(cell, Task.Delay(BetweenLooks, cancellation)) != cell)
        {
            cancellation.ThrowIfCancellationRequested();
            if (clock.Elapsed > limits.Time)
                return OverTime;
            if (_kernel!.Session.Memory > limits.Megabytes * Megabyte + BesideHeap)
                return OverMemory;
        }

        return null;
    }

    /// <param name="Value">The cell's last value, as text.</param>
    /// <param name="Error">Why it failed, or null.</param>
    /// <param name="IsOverLimit">Whether it was stopped, or crashed the kernel.</param>
    internal sealed record Outcome(string Value, string? Error, bool IsOverLimit)
    {
        public List<(string Code, string Message)> CompilerErrors { get; init; } = [];
    }
}
