namespace DiracGrid.Workbook;

/// <summary>Makes a course folder: the lessons and their data, with no source code.</summary>
internal static class CourseFolder
{
    private const string MarkText = """
        {
          "about": "This file makes its folder a DiracGrid course.",
          "format": 1
        }

        """;

    private const string Readme = """
        # A DiracGrid course

        Lessons on the radial Dirac equation, as C# notebooks. Start with [the guide](notebooks/README.md).
        The assignments are in [notebooks/homework](notebooks/homework/README.md).
        If you were given a folder `out/`, open `out/index.html` in a browser.
        With the .NET SDK and the tool `DiracGrid.Workbook` installed, type in this folder:

        ```sh
        diracgrid           # runs every lesson and writes the book: open out/index.html
        diracgrid --live    # the same, as a book that runs in a browser
        diracgrid install   # registers the kernel
        diracgrid --help    # every command and flag
        ```

        Then open this folder in VS Code, accept the two recommended Jupyter extensions, and open a notebook.
        Choose *Select Kernel*, *Jupyter Kernel*, *DiracGrid (C#)*.

        The tool writes `out/` and `artifacts/`, and both can be deleted. All else here is yours to change.

        """;

    private static readonly string[] Folders = ["notebooks", "data", ".vscode"];

    /// <summary>A course's files by their paths within it, which have forward slashes.</summary>
    public static Dictionary<string, byte[]> FilesOf(string root)
    {
        var files = new Dictionary<string, byte[]>();
        foreach (string folder in Folders.Select(name => Path.Combine(root, name)).Where(Directory.Exists))
        {
            foreach (string file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
            {
                string name = Path.GetRelativePath(root, file).Replace('\\', '/');
                if (BelongsInCourse(name))
                    files[name] = File.ReadAllBytes(file);
            }
        }

        files[Course.Mark] = System.Text.Encoding.UTF8.GetBytes(MarkText);
        files["README.md"] = System.Text.Encoding.UTF8.GetBytes(Readme);
        files[".gitignore"] = "out/\nartifacts/\n.ipynb_checkpoints/\n"u8.ToArray();
        return files;
    }

    /// <summary>Whether a path lies in one of the folders that <see cref="FilesOf"/> reads.</summary>
    public static bool WouldCopy(string root, string path) =>
        Folders.Any(folder => Files.IsWithin(path, Path.Combine(root, folder)));

    /// <summary>Throws unless the folder is empty or does not exist.</summary>
    public static void RequireEmpty(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new WorkbookException("The folder's name is empty.");
        if (folder[0] is '-' or '~')
        {
            throw new WorkbookException(
                $"\"{folder}\" is no option, and ~ is not expanded here. For a folder of that name, write ./{folder}"
            );
        }

        for (string? part = Path.GetFullPath(folder); part is not null; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
                throw new WorkbookException($"{part} is a file. Name a new folder.");
        }

        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new WorkbookException($"{folder} is not empty, so it was left alone. Name a new or an empty folder.");
    }

    public static void Write(string folder, IReadOnlyDictionary<string, byte[]> files)
    {
        RequireEmpty(folder);

        // The mark comes last, so that a folder left half written is no course.
        foreach (var (name, bytes) in files.OrderBy(file => file.Key == Course.Mark))
            Files.Write(Path.Combine(folder, name), bytes);
    }

    /// <summary>table2.cs compiles the library's source, and the checkpoints are an editor's old copies.</summary>
    private static bool BelongsInCourse(string name) =>
        name != "notebooks/table2.cs" && !name.Contains("/.ipynb_checkpoints/", StringComparison.Ordinal);
}
