using System.Text.Json;

namespace DiracGrid.Workbook;

/// <summary>The kernelspec, by which Jupyter clients start <see cref="FrontEnd"/>.</summary>
internal static class KernelSpec
{
    /// <summary>With a name that starts with ".net-", Polyglot would adopt the notebooks and drop their tags on saving.</summary>
    public const string Name = "diracgrid";

    private const string Author = "DiracGrid.Workbook";

    /// <summary>Writes the kernelspec into a Jupyter data folder and returns its path.</summary>
    public static string Register(string dataFolder)
    {
        string folder = Path.Combine(dataFolder, "kernels", Name);
        string path = Path.Combine(folder, "kernel.json"), viewer = Path.Combine(folder, "kernel.js");
        if (Array.Find([path, viewer], file => File.Exists(file) && !File.ReadAllText(file).Contains(Author, StringComparison.Ordinal)) is { } foreign)
            throw new WorkbookException($"{foreign} is a kernel that the workbook did not write, so it was left alone. Move that folder away and run this again.");

        string copies = Path.Combine(Checkout.Artifacts, "kernel");
        string copy = Stage.Copy([.. Directory.GetFiles(AppContext.BaseDirectory).Order(StringComparer.Ordinal)], copies);
        var spec = new
        {
            argv = new[] { Dotnet.Host, Path.Combine(copies, copy, Author + ".dll"), FrontEnd.Command, "{connection_file}" },
            display_name = "DiracGrid (C#)",
            language = "csharp",
            interrupt_mode = "message",
            metadata = new { written_by = Author },
        };
        Files.Write(viewer, File.ReadAllText(Path.Combine(Checkout.Root, "lib", Author, "Jupyter", "kernel.js")));
        Files.Write(Path.Combine(folder, "diracgrid-plotly.js"), StagedLibrary.PlotlyScript());
        Files.Write(path, JsonSerializer.SerializeToNode(spec)!.ToJsonString(Notebook.Json) + "\n");
        return path;
    }

    /// <summary>The user's data folder, by Jupyter's own rules.</summary>
    public static string JupyterDataFolder()
    {
        static string? Set(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Set("JUPYTER_DATA_DIR") ?? (OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter")
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
            : Path.Combine(Set("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share"), "jupyter"));
    }
}
