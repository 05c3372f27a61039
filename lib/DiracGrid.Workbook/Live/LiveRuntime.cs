using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;

namespace DiracGrid.Workbook;

/// <summary>What a book needs in order to run: the build of DiracGrid.Live, and the files that cells read.</summary>
internal static class LiveRuntime
{
    /// <summary>Where all of that goes in the book.</summary>
    public const string Folder = "assets/live";

    /// <summary>It holds a plain page's modules too, since Firefox takes only one import map.</summary>
    public const string Modules = $"{Folder}/modules.js";

    private const string Notices = $"{Folder}/NOTICES.txt";

    /// <summary>Nobody can search an archive, so this names the course's files that are in it.</summary>
    private const string CarriedList = $"{Folder}/FILES.txt";

    /// <summary>Each is a folder that Browser.targets fills.</summary>
    private static readonly string[] BuiltArchives = ["runtime", "editor"];

    /// <summary>From the folder Page.</summary>
    private static readonly string[] CopiedFiles = ["live.css", "dompurify/LICENSE.txt"];

    /// <summary>Every file, from the book's folder. Nothing need have been built.</summary>
    public static IEnumerable<string> FileNames =>
        [
            .. BuiltArchives.Append("course").Select(NameOfArchive),
            Modules,
            Notices,
            CarriedList,
            .. CopiedFiles.Select(InBook),
        ];

    private static string Built => Product.Browser;

    private static string PageFolder => Path.Combine(Product.Root, "lib", "tooling", "DiracGrid.Live", "Page");

    /// <summary>The first build downloads the runtime and the editor. The tool brings them.</summary>
    public static async Task BuildAsync(CancellationToken cancellation)
    {
        if (!Product.IsClone)
            return;

        Console.WriteLine("Building the runtime for the browser...");
        await CloneBuild.RunAsync("lib/tooling/DiracGrid.Live", Built, cancellation);
    }

    /// <param name="withHomework">Whether the files beside the assignments go along. A teacher's may hold solutions.</param>
    public static Dictionary<string, byte[]> Files(bool withHomework)
    {
        var files = CopiedFiles.ToDictionary(InBook, file => File.ReadAllBytes(Path.Combine(PageFolder, file)));
        var modules = Scripts.ModulesOfBook().Concat(Scripts.ModulesIn(PageFolder)).ToDictionary();
        modules["dompurify"] = Path.Combine(PageFolder, "dompurify", "purify.es.mjs");
        files[Modules] = Encoding.UTF8.GetBytes(Scripts.ImportMap(modules));
        foreach (string archive in BuiltArchives)
            files[NameOfArchive(archive)] = Archive.Script(archive, FilesIn(Path.Combine(Built, archive)));

        var setUp = LiveSetUp.Files(references: Path.Combine(Built, "runtime", "references"));
        var carried = CourseFiles(withHomework).OrderBy(file => file.Key, StringComparer.Ordinal).ToList();
        files[NameOfArchive("course")] = Archive.Script("course", carried.Concat(setUp));
        files[CarriedList] = Encoding.UTF8.GetBytes(string.Concat(carried.Select(file => file.Key + "\n")));
        files[Notices] = [.. FilesIn(Path.Combine(Built, "notices")).SelectMany(file => file.Value)];
        return files;
    }

    private static string NameOfArchive(string archive) => $"{Folder}/archives/{archive}.js";

    private static string InBook(string file) => $"{Folder}/{file}";

    private static IEnumerable<KeyValuePair<string, byte[]>> CourseFiles(bool withHomework)
    {
        bool IsReadByCells(string name) =>
            (
                name.StartsWith("data/", StringComparison.Ordinal)
                || name.StartsWith("notebooks/", StringComparison.Ordinal)
            )
            && Path.GetExtension(name).ToLowerInvariant() is not (".ipynb" or ".md" or ".png")
            && !name.Contains("/.", StringComparison.Ordinal)
            && (withHomework || !name.StartsWith("notebooks/homework/", StringComparison.Ordinal));
        static bool MayBeSolution(string name, byte[] bytes) =>
            Solutions.IsNamedAsOne(name) || Solutions.HasMarkers(Encoding.UTF8.GetString(bytes));
        return CourseFolder
            .FilesOf(Course.Root)
            .Where(file => IsReadByCells(file.Key) && !MayBeSolution(file.Key, file.Value));
    }

    private static IEnumerable<KeyValuePair<string, byte[]>> FilesIn(string folder)
    {
        foreach (
            string path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        )
        {
            byte[] bytes = File.ReadAllBytes(path);
            if (path.EndsWith(".dll", StringComparison.Ordinal))
                BlankUnusedResources(bytes);
            yield return new(Path.GetRelativePath(folder, path).Replace('\\', '/'), bytes);
        }
    }

    /// <summary>Zeros take no room in an archive. The page has plotly.js already, and no F# is compiled there.</summary>
    private static void BlankUnusedResources(byte[] assembly)
    {
        static bool IsUnused(string name) =>
            name.EndsWith(".min.js", StringComparison.Ordinal)
            || name.StartsWith("FSharpSignature", StringComparison.Ordinal)
            || name.StartsWith("FSharpOptimization", StringComparison.Ordinal);

        using var image = new PEReader([.. assembly]);
        MetadataReader metadata = image.GetMetadataReader();
        image.PEHeaders.TryGetDirectoryOffset(image.PEHeaders.CorHeader!.ResourcesDirectory, out int firstResource);
        foreach (var resource in metadata.ManifestResources.Select(metadata.GetManifestResource))
        {
            if (!IsUnused(metadata.GetString(resource.Name)))
                continue;

            // A resource starts with its length.
            int start = firstResource + (int)resource.Offset;
            Array.Clear(assembly, start + sizeof(int), BitConverter.ToInt32(assembly, start));
        }
    }
}
