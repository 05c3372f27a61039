namespace DiracGrid.Workbook;

/// <summary>The optimised build that notebooks load. setup.csx finds the newest copy through load.csx.</summary>
internal static class StagedLibrary
{
    /// <summary>LessonLibrary/Assemblies.props lists them.</summary>
    private static readonly string[] Assemblies = Product.Setting("LessonAssemblies").Split(',');

    /// <summary>The file that names the newest copy.</summary>
    public static string Current => Path.Combine(Copies, "current");

    /// <summary>The folder of the newest copy.</summary>
    public static string Folder => Path.Combine(Copies, File.ReadAllText(Current));

    private static string Copies => Path.Combine(Course.Artifacts, "notebook");

    /// <summary>Builds the library if this program has its source, and then gives the course a copy.</summary>
    public static async Task BuildAsync(CancellationToken cancellation)
    {
        if (Product.IsClone)
            await CloneBuild.RunAsync("lib/tooling/LessonLibrary", Product.Library, cancellation);
        await CopyAsync(cancellation);
    }

    /// <summary>Gives the course a copy of the library as it was last built.</summary>
    public static async Task CopyAsync(CancellationToken cancellation)
    {
        using var turn = await FolderLock.TakeAsync(Course.Root, "copy", cancellation);
        var names = Assemblies.SelectMany(name => new[] { name + ".dll", name + ".xml" });
        var files = names.Select(name => Path.Combine(Product.Library, name)).Where(File.Exists);
        string copy = Stage.Copy([.. files], Copies);

        var references = Assemblies.Select(name => $"#r \"../artifacts/notebook/{copy}/{name}.dll\"\n");
        Files.Write(Path.Combine(Copies, "load.csx"), string.Concat(references));
        Files.Write(Current, copy);
    }

    /// <summary>Plotly.NET carries plotly.js inside its assembly, so charts can be drawn with no network.</summary>
    public static string PlotlyScript()
    {
        byte[] image = File.ReadAllBytes(Path.Combine(Folder, "Plotly.NET.dll"));
        var plotly = System.Reflection.Assembly.Load(image);
        string[] resources = plotly.GetManifestResourceNames();
        string resource = resources.Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        using var reader = new StreamReader(plotly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
