using System.Reflection;

namespace DiracGrid.Workbook;

/// <summary>
/// Where this program's own files are: in the clone that it was built in, or in the folder that the tool brings along.
/// That folder is laid out as a clone is.
/// </summary>
internal static class Product
{
    private static readonly string Packed = Path.Combine(AppContext.BaseDirectory, "files");

    /// <summary>A clone builds its library. The tool brings one.</summary>
    public static bool IsClone { get; } = !Directory.Exists(Packed);

    public static string Root => field ??= IsClone ? FindClone() : Packed;

    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);

    /// <summary>The source of this program, which holds the files that it hands out.</summary>
    public static string Workbook => Path.Combine(Root, "lib", "DiracGrid.Workbook");

    /// <summary>The optimised library, with all that it needs.</summary>
    public static string Library => IsClone ? OutputOf("LessonLibrary") : Path.Combine(Root, "library");

    /// <summary>The runtime and the editor of a live book.</summary>
    public static string Browser => Path.Combine(IsClone ? OutputOf("DiracGrid.Live") : Root, "browser");

    /// <summary>Debug or Release. A clone builds its library as this program was built, and so shares it with the tests.</summary>
    public static string Configuration =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    /// <summary>A value that the project file has recorded in this assembly.</summary>
    public static string Setting(string key)
    {
        var settings = typeof(Product).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        return settings.Single(setting => setting.Key == key).Value!;
    }

    /// <summary>The nearest folder that holds a file of this name, from <paramref name="start"/> upwards.</summary>
    public static string? Above(string start, string file)
    {
        for (var folder = new DirectoryInfo(start); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, file)))
                return Path.TrimEndingDirectorySeparator(folder.FullName);
        }

        return null;
    }

    private static string OutputOf(string project) =>
        Path.Combine(Root, "lib", "tooling", project, "bin", Configuration, "net10.0");

    private static string FindClone() =>
        Above(AppContext.BaseDirectory, "DiracGrid.slnx")
        ?? throw new WorkbookException(
            "This build of the workbook must be run from its clone: dotnet run --project lib/DiracGrid.Workbook"
        );
}
