using System.Reflection;
using System.Text.Json;

namespace DiracGrid.Workbook;

/// <summary>The pinned .NET Interactive tool, and the kernelspec by which Jupyter clients start it.</summary>
internal static class KernelTool
{
    public const string SpecName = "diracgrid";

    public static readonly Dictionary<string, string> Variables = new()
    {
        ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1",

        // Profiling the compiler's own start-up costs more than it ever gains in a lesson.
        ["DOTNET_TieredPGO"] = "0",
    };

    /// <summary>The tool itself. Unlike <c>dotnet interactive</c>, this starts from any folder.</summary>
    public static string Assembly
    {
        get
        {
            string folder = typeof(KernelTool).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "KernelFolder").Value!;
            return Directory.Exists(folder)
                ? Directory.EnumerateFiles(folder, "Microsoft.DotNet.Interactive.App.dll", SearchOption.AllDirectories).First()
                : throw new WorkbookException($"The kernel is not in {folder}. Run dotnet restore in the checkout.");
        }
    }

    /// <summary>Writes the kernelspec into a Jupyter data folder and returns its path.</summary>
    public static string Register(string dataFolder)
    {
        string path = Path.Combine(dataFolder, "kernels", SpecName, "kernel.json");
        if (File.Exists(path) && !File.ReadAllText(path).Contains("\"DiracGrid.Workbook\"", StringComparison.Ordinal))
            throw new WorkbookException($"{path} is a kernel that the workbook did not write, so it was left alone. Move that folder away and run this again.");

        var spec = new
        {
            argv = new[] { Dotnet.Host, Assembly, "jupyter", "{connection_file}", "--default-kernel", "csharp", "--http-local-only" },
            display_name = "DiracGrid (C#)",
            language = "csharp",
            env = Variables,
            metadata = new { written_by = "DiracGrid.Workbook" },
        };
        Checkout.Write(path, JsonSerializer.SerializeToNode(spec)!.ToJsonString(Notebook.Json) + "\n");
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
