namespace DiracGrid.Workbook;

/// <summary>What each command does. All input is checked before anything is built or run.</summary>
internal static class Commands
{
    public static async Task RunAsync(string[] names, string[] settings, string? outFolder, TimeSpan timeout, CancellationToken cancellation)
    {
        var notebooks = Array.ConvertAll(Checkout.Select(names), path => new Notebook(path));
        var folder = new OutFolder(outFolder ?? Path.Combine(Checkout.Root, "out"));
        if (notebooks.Select(notebook => Path.GetDirectoryName(Files.RealPath(notebook.Path))!).Append(Checkout.Notebooks).Any(folder.Is))
            throw new WorkbookException($"The output would overwrite the notebooks in {folder}. Choose another folder with --out.");
        Parameters.Apply(notebooks, settings);
        var book = new BookWriter(notebooks);
        folder.RequireOurs(book.FileNames);

        string[] failures = await BuildAndRunAsync(notebooks, timeout, cancellation);
        var verdicts = notebooks.SelectMany(notebook => notebook.Cells).Where(cell => cell.Has("verdict")).SelectMany(cell => cell.Outputs);
        string? verdict = verdicts.FirstOrDefault(output => !output.IsProblem)?.Text.Trim();
        await folder.WriteAsync(book.Files(verdict), cancellation);
        Console.WriteLine($"The book is at {Path.Combine(folder.ToString(), "index.html")}");
        ThrowIfAny(failures);
        if (verdict is not null) Console.WriteLine(verdict);
    }

    public static async Task RefreshAsync(string[] names, TimeSpan timeout, CancellationToken cancellation)
    {
        var fresh = Array.ConvertAll(Checkout.Select(names), path => new Notebook(path));
        ThrowIfAny(await BuildAndRunAsync(fresh, timeout, cancellation));
        await using var chromium = new Chromium();
        int changed = 0;
        foreach (var notebook in fresh)
        {
            cancellation.ThrowIfCancellationRequested();
            var saved = new Notebook(notebook.Path);
            if (!saved.Cells.Select(cell => cell.Source).SequenceEqual(notebook.Cells.Select(cell => cell.Source)))
                throw new WorkbookException($"{notebook.Name}.ipynb was edited while it ran, so it was left alone. Refresh it again.");
            await SavedResults.UpdateAsync(saved, notebook, chromium.PictureAsync);
            if (saved.SaveAs(saved.Path)) changed++;
        }

        Console.WriteLine($"{changed} of {fresh.Length} notebooks changed.");
    }

    public static async Task InstallAsync(CancellationToken cancellation)
    {
        await BuildAsync(cancellation);
        using var turn = await Files.LockAsync("build", cancellation);
        Console.WriteLine($"Registered {KernelSpec.Register(KernelSpec.JupyterDataFolder())}");
        Console.WriteLine("Open a notebook in VS Code and choose Select Kernel, Jupyter Kernel, DiracGrid (C#). Restart a kernel that is already running.");
    }

    private static async Task BuildAsync(CancellationToken cancellation)
    {
        Console.WriteLine("Building the library...");
        await StagedLibrary.BuildAsync(cancellation);
    }

    private static async Task<string[]> BuildAndRunAsync(Notebook[] notebooks, TimeSpan timeout, CancellationToken cancellation)
    {
        await BuildAsync(cancellation);
        Console.WriteLine($"Running {notebooks.Length} notebook{(notebooks.Length == 1 ? "" : "s")}...");
        return await new Runner(timeout, cancellation).RunAllAsync(notebooks);
    }

    private static void ThrowIfAny(string[] failures)
    {
        if (failures.Length > 0) throw new WorkbookException(string.Join("\n\n", failures));
    }
}
