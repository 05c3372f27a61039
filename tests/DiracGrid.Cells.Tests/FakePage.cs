using Microsoft.CodeAnalysis;

// A session takes over the console, as it does in its worker.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace DiracGrid.Cells.Tests;

/// <summary>A notebook in a session on this runtime, with what Page/scheduler.js keeps of each cell. An id is a cell's index.</summary>
internal sealed class FakePage : IPage, IDisposable
{
    private static readonly string[] Assemblies =
    [
        "System.Private.CoreLib",
        "netstandard",
        "System.Runtime",
        "System.Collections",
        "System.Console",
        "System.Linq",
        "System.Linq.Expressions",
        "System.Threading",
        "System.Threading.Tasks.Parallel",
        "DiracGrid.Notebooks",
        "MathNet.Numerics",
        "DiracGrid.Cells",
        "DiracGrid.Live",
        "Microsoft.DotNet.Interactive.Formatting",
        "Microsoft.AspNetCore.Html.Abstractions",
    ];

    public static readonly MetadataReference[] References = Array.ConvertAll(Assemblies, name =>
        MetadataReference.CreateFromFile(System.Reflection.Assembly.Load(name).Location)
    );

    private readonly OrderedDictionary<string, string> _displays = [];
    private int _running;
    private Request _request;

    public FakePage(params string[] sources)
    {
        Cells = [.. sources.Select((source, i) => new Cell($"{i}", source) { Published = source, Label = $"[{i}]" })];
        Shown = new string[sources.Length];
        IsCurrent = [.. sources.Select(_ => true)];
        Session = new Session(References, this);
        Notebooks.Notebook.Start();
    }

    public Session Session { get; }

    public Cell[] Cells { get; }

    /// <summary>All that each cell has printed, displayed and failed with. Null while it shows its saved outputs.</summary>
    public string[] Shown { get; }

    public bool[] IsCurrent { get; }

    /// <summary>The cells that the last request has begun, in order.</summary>
    public List<int> Ran { get; } = [];

    /// <summary>The cell during which Stop is pressed.</summary>
    public int? StopsIn { get; set; }

    /// <summary>Is called in the place of keeping what is printed and displayed.</summary>
    public Action OnPrint { get; set; }

    public void Edit(int cell, string source)
    {
        Cells[cell] = Cells[cell] with { Source = source };
        Array.Fill(IsCurrent, false, cell, Cells.Length - cell);
    }

    /// <summary>Runs a cell, or all. Returns the cells that have run.</summary>
    public async Task<List<int>> RunAsync(int? cell = null, string source = null)
    {
        if (source is not null)
            Edit(cell.Value, source);

        Ran.Clear();
        using var request = _request = new Request(Session, [.. Cells]);
        await (cell is null ? request.RunAllAsync() : request.RunAsync($"{cell}"));
        return [.. Ran];
    }

    public Task PauseAsync() => Task.CompletedTask;

    public void Begin(string cell)
    {
        Ran.Add(_running = Index(cell));
        _displays.Clear();
        if (_running == StopsIn)
            _request.Stop();
    }

    public void Print(string stream, string text) => Show($"printed {_displays.Count}", text);

    public void Display(string id, string[] mediaTypes, string[] texts) => Show(id, texts[0]);

    public void End(string cell, string key, string error)
    {
        Shown[_running] = string.Concat(_displays.Values) + error;
        Cells[_running] = Cells[_running] with { ShownKey = key };
        IsCurrent[_running] = true;
    }

    public void Skip(string cell, string failedCell) => IsCurrent[Index(cell)] = false;

    public void Judge(string cell, bool isCurrent) => IsCurrent[Index(cell)] = isCurrent;

    public void Dispose() => Session.Dispose();

    private void Show(string id, string text)
    {
        if (OnPrint is null)
            _displays[id] = text;
        else
            OnPrint();
    }

    private static int Index(string cell) => int.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);
}
