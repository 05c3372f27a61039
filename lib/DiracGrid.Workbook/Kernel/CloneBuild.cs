using System.Security.Cryptography;
using System.Text;

namespace DiracGrid.Workbook;

/// <summary>Builds a project of the clone, unless nothing has changed. MSBuild takes seconds to find that out.</summary>
internal static class CloneBuild
{
    private static readonly string[] NoSources = ["bin", "obj", "node_modules"];

    /// <param name="project">Its folder, from the top of the clone.</param>
    /// <param name="output">The folder that it fills.</param>
    /// <param name="cancellation">Ends the build.</param>
    public static async Task RunAsync(string project, string output, CancellationToken cancellation)
    {
        using var turn = await FolderLock.TakeAsync(Product.Root, "build", cancellation);

        // A file that is saved during the build then counts as changed.
        string sources = StampOfSources(Product.Root);
        string record = Path.Combine(Product.Root, "artifacts", $"{Path.GetFileName(project)}.{Product.Configuration}");
        if (File.Exists(record) && File.ReadAllText(record) == sources + StampOf(FilesIn(output)))
            return;

        string[] options =
        [
            "--configuration",
            Product.Configuration,
            "--disable-build-servers",
            "--verbosity",
            "quiet",
        ];

        // The analyzers take longer than the compiler, and say nothing that a reader needs.
        string[] properties = ["-p:RunAnalyzers=false", "-p:ForBrowser=true"];
        await Dotnet.RunAsync(["build", project, .. options, .. properties], cancellation);
        Files.Write(record, sources + StampOf(FilesIn(output)));
    }

    /// <summary>A text that changes whenever a file that a build may read is saved, added or removed.</summary>
    internal static string StampOfSources(string clone)
    {
        string[] folders = [".config", "data", "lib"];
        return StampOf([
            .. Directory.GetFiles(clone),
            .. folders.SelectMany(name => FilesIn(Path.Combine(clone, name))),
        ]);
    }

    private static IEnumerable<string> FilesIn(string folder)
    {
        if (!Directory.Exists(folder))
            return [];

        var inner = Directory.GetDirectories(folder).Where(path => !NoSources.Contains(Path.GetFileName(path)));
        return Directory.GetFiles(folder).Concat(inner.SelectMany(FilesIn));
    }

    private static string StampOf(IEnumerable<string> files)
    {
        var lines = files
            .Order(StringComparer.Ordinal)
            .Select(file => $"{file} {File.GetLastWriteTimeUtc(file).Ticks}\n");
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(lines))));
    }
}
