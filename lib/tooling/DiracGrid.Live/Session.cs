using DiracGrid.Cells;
using Microsoft.CodeAnalysis;

namespace DiracGrid.Live;

/// <summary>One notebook's runtime: what has run in it, and how a cell is run and its failure is told.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>Every run makes the compiler a little slower, so after so many the notebook starts afresh.</summary>
    private const int MaxChainLength = 300;

    private readonly Screen _screen;
    private readonly Machine _machine;
    private readonly Dictionary<string, Source> _sources = [];
    private readonly Dictionary<(string Cell, string Code), string> _fileNames = [];

    /// <summary>The key with which each cell has last run to its end.</summary>
    private readonly Dictionary<string, string> _ranWith = [];

    /// <summary>For each cell that has run, what it has brought into view.</summary>
    private readonly Dictionary<string, string> _inView = [];

    private Chain _setUp;

    public Session(IEnumerable<MetadataReference> references, IPage page)
    {
        Page = page;
        _screen = new Screen(page);
        _setUp = new Chain(references);
        _machine = new Machine(_setUp);
        Analyst = new Analyst(_setUp);
    }

    public IPage Page { get; }

    public Analyst Analyst { get; private set; }

    /// <summary>What the runtime holds now.</summary>
    public Variables Variables { get; private set; } = new();

    /// <summary>Runs the C# of the lessons' setup.csx, as the kernel does before any cell.</summary>
    public async Task SetUpAsync(IEnumerable<string> pieces)
    {
        foreach (string piece in pieces)
        {
            var source = new Source(Label: "setup.csx", piece, LinesAbove: 0);
            if (ErrorOf(await _machine.RunAsync(new Piece(piece, "setup")), source, "setup") is { } error)
                throw new InvalidOperationException($"The set-up has failed.\n{error}");
        }

        _setUp = _machine.Chain;
        Analyst = new Analyst(_setUp);
    }

    public bool HasRun(Entry entry) => _ranWith.GetValueOrDefault(entry.Id) == entry.Key;

    /// <summary>Forgets every cell.</summary>
    public void Restart()
    {
        _machine.GoBackTo(_setUp);
        Variables = new Variables();
        _ranWith.Clear();
        _inView.Clear();
    }

    /// <summary>A declaration can be hidden by a newer one, but an old overload or an old using would stay in force.</summary>
    public void RestartIfCluttered(IReadOnlyList<Cell> cells)
    {
        var now = cells.ToDictionary(cell => cell.Id, cell => cell.Source);
        bool HasChanged(string id) => !now.TryGetValue(id, out string? source) || InViewOf(source) != _inView[id];
        if (_machine.Chain.Length > MaxChainLength || _inView.Keys.Any(HasChanged))
            Restart();
    }

    /// <summary>Runs one cell on what the runtime holds. Returns whether it ran to its end.</summary>
    /// <param name="entry">The cell.</param>
    /// <param name="isKnownToCompile">Whether it is as it was published, below the same declarations.</param>
    public async Task<bool> RunAsync(Entry entry, bool isKnownToCompile)
    {
        Page.Begin(entry.Id);
        _ranWith.Remove(entry.Id);
        var source = new Source(entry.Cell.Label, entry.Analysis.Code, LinesAbove: 0);

        // The runtime also holds the names of later cells, so only the analysis can tell that one is used too early.
        string? error = Directives.Refusal(entry.Analysis.Code)
            ?? (isKnownToCompile ? null : entry.Analysis.Error(source))
            ?? await ExecuteAsync(entry, source);

        bool isStopped = error is not null && Guard.IsStopping;
        Page.End(entry.Id, isStopped ? "stopped" : entry.Key, isStopped ? ErrorReport.Stopped : error);
        return error is null;
    }

    public void Dispose() => _screen.Dispose();

    private static string InViewOf(string source) => Lasting.In(Directives.AsCSharp(source));

    private async Task<string?> ExecuteAsync(Entry entry, Source source)
    {
        // The same cell with the same code keeps its file name, and so may keep its compiled form.
        var identity = (entry.Id, entry.Analysis.Runnable.Code);
        _fileNames.TryAdd(identity, $"cell{_fileNames.Count}");
        string fileName = _fileNames[identity];
        _sources[fileName] = source;

        // If the guarded code does not compile, the reader's own gives errors at the reader's columns.
        Piece piece = entry.ToPiece(fileName);
        Outcome outcome = await _machine.RunAsync(piece);
        if (outcome.HasCompilerErrors)
            outcome = await _machine.RunAsync(piece with { Code = entry.Analysis.Code });
        if (ErrorOf(outcome, source, fileName) is { } error)
        {
            Variables.RecordFailure(entry.Id, entry.Steps);
            return error;
        }

        Variables.Record(entry.Id, entry.Steps);
        _ranWith[entry.Id] = entry.Key;
        _inView[entry.Id] = InViewOf(entry.Cell.Source);
        foreach (Diagnostic warning in outcome.Diagnostics.Where(Hints.IsWorthTelling))
            Page.Print("stderr", $"warning {warning.Id}: {Hints.MessageOf(warning)}\n");
        return entry.Analysis.HasValue ? Show(outcome.Value, source) : null;
    }

    /// <summary>A lazy sequence runs only now, and may fail.</summary>
    private string? Show(object? value, Source source)
    {
        try
        {
            _screen.ShowResult(value);
            return null;
        }
        catch (Exception failure)
        {
            return ErrorReport.OfException(failure, _sources, source);
        }
    }

    private string? ErrorOf(Outcome outcome, Source source, string fileName)
    {
        if (outcome.HasCompilerErrors)
            return ErrorReport.OfCompiler(outcome.Diagnostics, source, fileName);
        return outcome.Failure is null ? null : ErrorReport.OfException(outcome.Failure, _sources, source);
    }
}
