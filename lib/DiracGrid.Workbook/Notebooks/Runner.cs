using System.Collections.Concurrent;
using System.Diagnostics;

namespace DiracGrid.Workbook;

/// <summary>Runs notebooks in memory, each from a clean state.</summary>
internal sealed class Runner(TimeSpan cellTimeout, CancellationToken cancellation)
{
    private const int MostKernels = 4;

    /// <summary>Runs several at once and prints a line for each. Returns the failures.</summary>
    public async Task<string[]> RunAllAsync(IReadOnlyList<Notebook> notebooks)
    {
        var failures = new ConcurrentDictionary<Notebook, string?>();
        await ForEachAsync(notebooks, async (notebook, kernel) =>
        {
            var clock = Stopwatch.StartNew();
            string? failure = failures[notebook] = await RunAsync(notebook, kernel);
            Console.WriteLine($"[{failures.Count,2}/{notebooks.Count}] {notebook.Name,-28} {(failure is null ? "ok" : "FAILED"),-6} {clock.Elapsed.TotalSeconds,5:F1} s");
            return failure is null;
        });
        return [.. notebooks.Select(notebook => failures[notebook]).OfType<string>()];
    }

    /// <summary>Gives each notebook a kernel with nothing declared. The work returns whether that kernel is still sound.</summary>
    /// <remarks>Starting a kernel takes longer than most lessons, so they take turns in one. Any other notebook gets its own.</remarks>
    public async Task ForEachAsync(IEnumerable<Notebook> notebooks, Func<Notebook, LibraryKernel, Task<bool>> work)
    {
        var idle = new ConcurrentBag<LibraryKernel>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(MostKernels, Environment.ProcessorCount), CancellationToken = cancellation };
        try
        {
            await Parallel.ForEachAsync(notebooks, options, async (notebook, _) =>
            {
                var kernel = notebook.IsLesson && idle.TryTake(out var used) ? used : new LibraryKernel(Path.GetDirectoryName(notebook.Path)!);
                bool isReusable = false;
                try
                {
                    bool isClean = notebook.IsLesson && await kernel.ForgetAsync().WaitAsync(cancellation);
                    isReusable = await work(notebook, kernel) && isClean;
                }
                finally
                {
                    if (isReusable) idle.Add(kernel);
                    else kernel.Dispose();
                }
            });
        }
        finally
        {
            foreach (var kernel in idle) kernel.Dispose();
        }
    }

    /// <summary>Replaces every output, up to the first cell that fails. Returns that failure, or null.</summary>
    public async Task<string?> RunAsync(Notebook notebook, LibraryKernel kernel)
    {
        var cells = notebook.Cells.FindAll(cell => cell.IsCode);
        foreach (var cell in cells) (cell.Outputs, cell.Node["execution_count"]) = ([], null);
        foreach (var (index, cell) in cells.Index())
        {
            var result = await kernel.RunAsync(cell.Source, cellTimeout, cancellation);
            (cell.Outputs, cell.Node["execution_count"]) = (result.Outputs, index + 1);
            if (result.Error is { } error)
                return $"{notebook.Name}.ipynb, cell {cell.Number} ({cell.Source.Split('\n')[0].Trim()}): {Output.WithoutStack(error)}";
        }

        return null;
    }
}
