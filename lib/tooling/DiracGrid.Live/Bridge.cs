using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;
using Microsoft.CodeAnalysis;

namespace DiracGrid.Live;

/// <summary>The calls between Page/worker.js and C#, in both directions.</summary>
[SupportedOSPlatform("browser")]
internal static partial class Bridge
{
    /// <summary>The name under which worker.js offers its functions.</summary>
    private const string Worker = "worker";

    private const string Course = "/course";

    private static readonly List<MetadataReference> References = [];
    private static readonly List<Cell> Cells = [];
    private static Session? _session;
    private static Request? _request;

    [JSExport]
    public static void AddReference(byte[] image) =>
        References.Add(
            MetadataReference.CreateFromImage(
                System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(image)
            )
        );

    /// <summary>Puts a file of the course into the runtime's own file system, which is in memory.</summary>
    [JSExport]
    public static void AddFile(string path, byte[] contents)
    {
        string full = Path.Combine(Course, path);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        File.WriteAllBytes(full, contents);
    }

    /// <param name="folder">The notebook's folder in the course.</param>
    [JSExport]
    public static Task StartAsync(string folder)
    {
        Environment.CurrentDirectory = Directory.CreateDirectory(Path.Combine(Course, folder)).FullName;
        _session = new Session(References, new WorkersPage());

        // LiveSetUp.cs has cut setup.csx into these.
        string[] pieces = Directory.GetFiles(Path.Combine(Course, "set-up"));
        return _session.SetUpAsync(pieces.Order(StringComparer.Ordinal).Select(File.ReadAllText));
    }

    [JSExport]
    public static void ClearCells() => Cells.Clear();

    [JSExport]
    public static void AddCell(string id, string source, string? published, string? shownKey, string label, int turn) =>
        Cells.Add(
            new Cell(id, source)
            {
                Published = published,
                ShownKey = shownKey,
                Label = label,
                Turn = turn,
            }
        );

    /// <param name="id">A cell, or null for all.</param>
    [JSExport]
    public static async Task RunAsync(string? id)
    {
        using var request = _request = new Request(_session!, [.. Cells]);
        await (id is null ? request.RunAllAsync() : request.RunAsync(id));
        _request = null;
    }

    [JSExport]
    public static void Stop() => _request?.Stop();

    /// <summary>Of the last cell.</summary>
    [JSExport]
    public static string[] Faults() => Hints.Faults(LastCell());

    /// <summary>In the last cell.</summary>
    [JSExport]
    public static string[] Names(int line, int column) => Hints.Names(LastCell(), line, column);

    private static BrowserAnalysis LastCell() => _session!.Analyses.Of(Cells.Select(cell => cell.Source)).Last();

    [JSImport("pause", Worker)]
    private static partial Task PauseAsync();

    [JSImport("begin", Worker)]
    private static partial void Begin(string cell);

    [JSImport("print", Worker)]
    private static partial void Print(string stream, string text);

    [JSImport("display", Worker)]
    private static partial void Display(string id, string[] mediaTypes, string[] texts);

    [JSImport("end", Worker)]
    private static partial void End(string cell, string key, string? error);

    [JSImport("skip", Worker)]
    private static partial void Skip(string cell, string failedCell);

    [JSImport("judge", Worker)]
    private static partial void Judge(string cell, bool isCurrent);

    private sealed class WorkersPage : IPage
    {
        Task IPage.PauseAsync() => PauseAsync();

        void IPage.Begin(string cell) => Begin(cell);

        void IPage.Print(string stream, string text) => Print(stream, text);

        void IPage.Display(string id, string[] mediaTypes, string[] texts) => Display(id, mediaTypes, texts);

        void IPage.End(string cell, string key, string? error) => End(cell, key, error);

        void IPage.Skip(string cell, string failedCell) => Skip(cell, failedCell);

        void IPage.Judge(string cell, bool isCurrent) => Judge(cell, isCurrent);
    }
}
