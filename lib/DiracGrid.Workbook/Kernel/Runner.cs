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

        async Task RunAndReportAsync(Notebook notebook, LibraryKernel kernel)
        {
            var clock = Stopwatch.StartNew();
            string? failure = await RunAsync(notebook, kernel);
            failures[notebook] = failure;

            string finished = $"{Interlocked.Increment(ref count)}".PadLeft(2);
            string name = notebook.Name.PadRight(28);
            string outcome = failure is null ? "ok    " : "FAILED";
            string seconds = $"{clock.Elapsed.TotalSeconds:F1}".PadLeft(5);
            Console.WriteLine($"[{finished}/{notebooks.Count}] {name} {outcome} {seconds} s");
        }

        await ForEachAsync(notebooks, RunAndReportAsync);
        return [.. notebooks.Select(notebook => failures[notebook]).OfType<string>()];
    }

    /// <summary>Gives each notebook a fresh kernel, so that nothing that one leaves behind can reach another.</summary>
    public Task ForEachAsync(IEnumerable<Notebook> notebooks, Func<Notebook, LibraryKernel, Task> work)
    {
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(MaxKernels, Environment.ProcessorCount),
            CancellationToken = cancellation,
        };
        return Parallel.ForEachAsync(notebooks, options, async (notebook, _) =>
        {
            using var kernel = new LibraryKernel(notebook.Folder);
            await work(notebook, kernel);
        });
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
