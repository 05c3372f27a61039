using System.Collections.Concurrent;
using System.Diagnostics;

namespace DiracGrid.Workbook;

/// <summary>Runs notebooks in memory, each from a clean state.</summary>
internal sealed class Runner(TimeSpan cellTimeout, CancellationToken cancellation)
{
    private const int MaxKernels = 4;

    /// <summary>Runs several at once and prints a line for each. Returns the failures.</summary>
    public async Task<string[]> RunAllAsync(IReadOnlyList<Notebook> notebooks)
    {
        var failures = new ConcurrentDictionary<Notebook, string?>();
        int count = 0;

        async Task<bool> RunAndReportAsync(Notebook notebook, LibraryKernel kernel)
        {
            var clock = Stopwatch.StartNew();
            string? failure = await RunAsync(notebook, kernel);
            failures[notebook] = failure;

            string finished = $"{Interlocked.Increment(ref count)}".PadLeft(2);
            string name = notebook.Name.PadRight(28);
            string outcome = failure is null ? "ok    " : "FAILED";
            string seconds = $"{clock.Elapsed.TotalSeconds:F1}".PadLeft(5);
            Console.WriteLine($"[{finished}/{notebooks.Count}] {name} {outcome} {seconds} s");
            return failure is null;
        }

        await ForEachAsync(notebooks, RunAndReportAsync);
        return [.. notebooks.Select(notebook => failures[notebook]).OfType<string>()];
    }

    /// <summary>
    /// Gives each notebook a kernel with nothing declared. The work returns whether that kernel is still sound.
    /// </summary>
    /// <remarks>
    /// Starting a kernel takes longer than most lessons, so they take turns in one. Any other notebook gets its own.
    /// </remarks>
    public async Task ForEachAsync(IEnumerable<Notebook> notebooks, Func<Notebook, LibraryKernel, Task<bool>> work)
    {
        var idle = new ConcurrentBag<LibraryKernel>();
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(MaxKernels, Environment.ProcessorCount),
            CancellationToken = cancellation,
        };

        async ValueTask LendKernelAsync(Notebook notebook)
        {
            var kernel = notebook.IsLesson && idle.TryTake(out var used) ? used : new LibraryKernel(notebook.Folder);
            bool isReusable = false;
            try
            {
                bool canForget = notebook.IsLesson && await kernel.ForgetAsync().WaitAsync(cancellation);
                bool isSound = await work(notebook, kernel);
                isReusable = canForget && isSound;
            }
            finally
            {
                if (isReusable)
                    idle.Add(kernel);
                else
                    kernel.Dispose();
            }
        }

        try
        {
            await Parallel.ForEachAsync(notebooks, options, (notebook, _) => LendKernelAsync(notebook));
        }
        finally
        {
            foreach (var kernel in idle)
                kernel.Dispose();
        }
    }

    /// <summary>Replaces every output, up to the first cell that fails. Returns that failure, or null.</summary>
    public async Task<string?> RunAsync(Notebook notebook, LibraryKernel kernel)
    {
        var cells = notebook.Cells.FindAll(cell => cell.IsRun);
        foreach (var cell in cells)
        {
            cell.Outputs = [];
            cell.Node["execution_count"] = null;
        }

        foreach (var (index, cell) in cells.Index())
        {
            var result = await kernel.RunAsync(cell.Submission, cellTimeout, cancellation, cell.Number);
            cell.Outputs = result.Outputs;
            cell.Node["execution_count"] = index + 1;
            bool isForeseen = cell.MayFail && kernel.IsSound;
            if (result.Error is not null && !isForeseen)
            {
                string place = $"{notebook.Name}.ipynb, cell {cell.Number} ({cell.FirstLine.Trim()})";
                return $"{place}: {Output.WithoutStack(result.Error)}";
            }
        }

        return null;
    }
}
