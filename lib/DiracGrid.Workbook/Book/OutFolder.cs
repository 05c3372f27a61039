using System.Security.Cryptography;

namespace DiracGrid.Workbook;

/// <summary>The folder that the book goes to. A file there is replaced only if the workbook wrote it and nobody has changed it since.</summary>
internal sealed class OutFolder(string path)
{
    private const string ListName = ".diracgrid", ListTitle = "Files written by DiracGrid.Workbook, each after its SHA-256";

    private readonly string _path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public bool Is(string folder) => string.Equals(Files.RealPath(folder), Files.RealPath(_path), StringComparison.OrdinalIgnoreCase);

    public override string ToString() => _path;

    /// <summary>Throws if one of these names is taken by somebody else's file.</summary>
    public void RequireOurs(IEnumerable<string> names)
    {
        if (File.Exists(_path)) throw new WorkbookException($"{_path} is a file, and --out needs a folder.");
        var written = Written();
        bool IsOurs(string name) => File.Exists(Full(name)) && (written.Contains(name) ? written[name].Contains(Hash(Full(name))) : IsOfVersion1(name));
        if (names.FirstOrDefault(name => Path.Exists(Full(name)) && !IsOurs(name)) is { } foreign) throw Refusal(foreign);
    }

    public async Task WriteAsync(IReadOnlyDictionary<string, byte[]> files, CancellationToken cancellation)
    {
        using var turn = await Files.LockAsync("out", cancellation);
        RequireOurs(files.Keys);
        var before = Written().SelectMany(name => name.Select(hash => (Name: name.Key, Hash: hash))).ToList();
        var replaced = files.Keys.Where(name => File.Exists(Full(name))).Select(name => (name, Hash(Full(name))));
        var now = files.Select(file => (file.Key, Convert.ToHexStringLower(SHA256.HashData(file.Value)))).ToList();

        // While the files are being replaced the list has both versions, in case this run is killed.
        WriteList([.. before, .. replaced, .. now]);
        foreach (var (name, bytes) in files) Files.Write(Full(name), bytes);
        WriteList([.. before.Where(entry => !files.ContainsKey(entry.Name)), .. now]);
    }

    private static string Hash(string file) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)));

    private string Full(string name) => Path.Combine(_path, name);

    private WorkbookException Refusal(string name) => new(
        $"The output would overwrite {Full(name)}, which the workbook did not write or which has been edited since. Move it away, or choose another folder with --out.");

    private ILookup<string, string> Written()
    {
        string[] lines = File.Exists(Full(ListName)) ? File.ReadAllLines(Full(ListName)) : [ListTitle];
        if (lines is not [ListTitle, .. var entries]) throw Refusal(ListName);
        return entries.Select(line => line.Split(' ', 2)).ToLookup(entry => entry[^1], entry => entry[0]);
    }

    private void WriteList(List<(string Name, string Hash)> entries) =>
        Files.Write(Full(ListName), string.Concat(entries.Select(entry => $"{entry.Hash} {entry.Name}").Distinct().Prepend(ListTitle).Select(line => line + "\n")));

    /// <summary>Format version 1 kept no list, so its files are known by their look.</summary>
    private bool IsOfVersion1(string name)
    {
        if (name.StartsWith("assets/", StringComparison.Ordinal)) return IsPage("index.html");
        return name.EndsWith(".ipynb", StringComparison.Ordinal) ? IsPage(Path.ChangeExtension(name, ".html")) && IsExecutedCopy(name) : IsPage(name);
    }

    private bool IsPage(string name) => File.Exists(Full(name))
        && File.ReadAllText(Full(name)).Contains(" · DiracGrid</title>\n<link rel=\"stylesheet\" href=\"assets/katex/katex.min.css\">", StringComparison.Ordinal);

    /// <summary>An executed copy has no pictures, and any client that saves it writes it in another way.</summary>
    private bool IsExecutedCopy(string name)
    {
        var notebook = new Notebook(Full(name));
        bool IsFromUs(Output output) => (output.Figure is null || !output.HasPicture) && (string?)output.Node["output_type"] != "execute_result";
        return notebook.Contents == File.ReadAllText(Full(name)) && notebook.Cells.SelectMany(cell => cell.Outputs).All(IsFromUs);
    }
}
