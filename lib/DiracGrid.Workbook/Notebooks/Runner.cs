using System.Diagnostics;

namespace DiracGrid.Workbook;

/// <summary>Runs notebooks in memory, each in a kernel of its own.</summary>
internal sealed class Runner(TimeSpan cellTimeout, CancellationToken cancellation)
{
    /// <summary>Runs several at once and prints a line for each. Returns the failures.</summary>
    public async Task<string[]> RunAllAsync(IReadOnlyList<Notebook> notebooks)
    {
        var failures = new string?[notebooks.Count];
        int done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(4, Environment.ProcessorCount), CancellationToken = cancellation };
        await Parallel.ForAsync(0, notebooks.Count, options, async (i, _) =>
        {
            var clock = Stopwatch.StartNew();
            using var kernel = new LibraryKernel(Path.GetDirectoryName(notebooks[i].Path)!);
            failures[i] = await RunAsync(notebooks[i], kernel);
            Console.WriteLine($"[{Interlocked.Increment(ref done),2}/{notebooks.Count}] {notebooks[i].Name,-28} {(failures[i] is null ? "ok" : "FAILED"),-6} {clock.Elapsed.TotalSeconds,5:F1} s");
        });
        return [.. failures.OfType<string>()];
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
