namespace DiracGrid.Workbook;

/// <summary>What each command does. All input is checked before anything is built or run.</summary>
internal static class Commands
{
    public static async Task RunAsync(RunOptions options, CancellationToken cancellation)
    {
        var notebooks = Read(options.Names);
        var folder = new OutFolder(options.OutFolder ?? Path.Combine(Course.Root, "out"));
        RequireApart(folder, notebooks);
        Parameters.Apply(notebooks, options.Settings, options.Book.IsLive);
        var book = new BookWriter(notebooks, options.Book);
        folder.RequireOurs(book.FileNames);
        if (options.Book.WithPdf)
            Chromium.Require();
        if (options.Book.IsLive)
            await LiveRuntime.BuildAsync(cancellation);

        string[] failures = await BuildAndRunAsync(notebooks, options.Timeout, cancellation);
        string? verdict = VerdictOf(notebooks);
        await folder.WriteAsync(await book.FilesAsync(verdict).WaitAsync(cancellation), cancellation);
        if (options.Book.WithPdf)
            Console.WriteLine($"The PDF is at {Path.Combine(folder.ToString(), Pdf.File)}");
        Console.WriteLine($"The book is at {Path.Combine(folder.ToString(), "index.html")}");
        ThrowIfAny(failures);
        if (verdict is not null)
            Console.WriteLine(verdict);
    }

    public static async Task RefreshAsync(string[] names, TimeSpan timeout, CancellationToken cancellation)
    {
        var fresh = Read(names);
        ThrowIfAny(await BuildAndRunAsync(fresh, timeout, cancellation));
        await using var chromium = new Chromium();
        int changed = 0;
        foreach (var notebook in fresh)
        {
            cancellation.ThrowIfCancellationRequested();
            var saved = new Notebook(notebook.Path);
            if (!Sources(saved).SequenceEqual(Sources(notebook)))
            {
                throw new WorkbookException(
                    $"{notebook.Name}.ipynb was edited while it ran, so it was left alone. Refresh it again."
                );
            }

            await SavedResults.UpdateAsync(saved, notebook, chromium.PictureAsync);
            if (saved.SaveAs(saved.Path))
                changed++;
        }

        Console.WriteLine($"{changed} of {fresh.Length} notebooks changed.");
    }

    public static async Task InstallAsync(CancellationToken cancellation)
    {
        HomeCourse.UseIfNeeded();
        await BuildAsync(cancellation);
        using var turn = await FolderLock.TakeAsync(
            Product.IsClone ? Product.Root : Course.Root,
            "build",
            cancellation
        );
        string kernelSpec = KernelSpec.Register(KernelSpec.JupyterDataFolder());
        Console.WriteLine($"Registered {kernelSpec}");
        Console.WriteLine(
            "Open a notebook in VS Code and choose Select Kernel, Jupyter Kernel, DiracGrid (C#). "
                + "Restart a kernel that is already running."
        );
        Console.WriteLine(
            "For completion after a dot, add this line to your user settings in VS Code:\n"
                + """  "jupyter.completionTriggerCharacters": { "csharp": ["."] }"""
        );
    }

    public static void New(string folder)
    {
        CourseFolder.Write(folder, CourseFolder.FilesOf(Product.Root));
        Console.WriteLine($"The course is in {Path.GetFullPath(folder)}. Its README.md says how to run it.");
    }

    private static Notebook[] Read(string[] names) =>
        Array.ConvertAll(Course.Select(names), path => new Notebook(path));

    private static IEnumerable<string> Sources(Notebook notebook) => notebook.Cells.Select(cell => cell.Source);

    /// <summary>The executed copies have the names of their sources, so they need another folder.</summary>
    private static void RequireApart(OutFolder folder, Notebook[] notebooks)
    {
        var paths = notebooks.Select(notebook => AtomicFile.RealPath(notebook.Path));
        var sourceFolders = paths.Select(path => Path.GetDirectoryName(path)!).Append(Course.Notebooks);
        if (sourceFolders.Any(folder.Is))
        {
            throw new WorkbookException(
                $"The output would overwrite the notebooks in {folder}. Choose another folder with --out."
            );
        }
    }

    /// <summary>What the first cell tagged "verdict" has shown, if there is one and it has run.</summary>
    private static string? VerdictOf(Notebook[] notebooks)
    {
        var cells = notebooks.SelectMany(notebook => notebook.Cells).Where(cell => cell.Has("verdict"));
        var outputs = cells.SelectMany(cell => cell.Outputs);
        return outputs.FirstOrDefault(output => !output.IsProblem)?.Text.Trim();
    }

    public static async Task BuildAsync(CancellationToken cancellation)
    {
        if (Product.IsClone)
            Console.WriteLine("Building the library...");
        await StagedLibrary.BuildAsync(cancellation);
    }

    private static async Task<string[]> BuildAndRunAsync(
        Notebook[] notebooks,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        await BuildAsync(cancellation);
        string noun = notebooks.Length == 1 ? "notebook" : "notebooks";
        Console.WriteLine($"Running {notebooks.Length} {noun}...");
        return await new Runner(timeout, cancellation).RunAllAsync(notebooks);
    }

    private static void ThrowIfAny(string[] failures)
    {
        if (failures.Length > 0)
            throw new WorkbookException(string.Join("\n\n", failures));
    }
}
