using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>One notebook's runtime. It hands each cell to the runner, and tells the page what came of it.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>Every run makes the compiler a little slower, so after so many the notebook starts afresh.</summary>
    private const int MaxChainLength = 300;

    private readonly PageOutput _output;
    private readonly BrowserEngine _engine;
    private readonly CellRunner _runner;

    /// <summary>The last version of each cell that has run to its end.</summary>
    private readonly Dictionary<string, PlannedCell> _lastRuns = [];

    /// <summary>The key with which each cell has last run, unless it then failed.</summary>
    private readonly Dictionary<string, string> _ranWith = [];

    private Checkpoint _afterSetUp;

    public Session(IEnumerable<MetadataReference> references, IPage page)
    {
        Page = page;
        _output = new PageOutput(page);
        _engine = new BrowserEngine(references);
        _runner = new CellRunner(_engine);
        (_afterSetUp, Analyses) = (_runner.Save(), new AnalysisCache(_engine.Chain));
    }

    public IPage Page { get; }

    public AnalysisCache Analyses { get; private set; }

    /// <summary>What the runtime holds now.</summary>
    public VariableTable Variables => _runner.Variables;

    /// <summary>Runs the C# of the lessons' set-up, as the kernel does before any cell.</summary>
    public async Task SetUpAsync(IEnumerable<string> pieces)
    {
        foreach (string piece in pieces)
        {
            Execution run = await _engine.ExecuteAsync(piece, analysis: null, CancellationToken.None);
            var source = new Source(Directives.SetUpScript, piece, LinesAbove: 0);
            if (new ErrorReport(_engine).Of(run, source) is { } error)
                throw new InvalidOperationException($"The set-up has failed.\n{error}");
        }

        (_afterSetUp, Analyses) = (_runner.Save(), new AnalysisCache(_engine.Chain));
    }

    public bool HasRun(PlannedCell cell) => _ranWith.GetValueOrDefault(cell.Id) == cell.Key;

    /// <summary>Forgets every cell.</summary>
    public void Restart()
    {
        _runner.GoBackTo(_afterSetUp);
        _lastRuns.Clear();
        _ranWith.Clear();
    }

    /// <summary>A declaration can be hidden by a newer one, but an old overload or an old using would stay in force.</summary>
    public void RestartIfCluttered(IReadOnlyList<Cell> cells)
    {
        bool LeavesClutter(PlannedCell run) =>
            cells.FirstOrDefault(cell => cell.Id == run.Id) is not { } now
            || (now.Source != run.Cell.Source && ImportsAndOverloadsOf(now) != ImportsAndOverloadsOf(run.Cell));
        if (_engine.Chain.Length > MaxChainLength || _lastRuns.Values.Any(LeavesClutter))
            Restart();
    }

    /// <summary>Runs one cell on what the runtime holds. Returns whether it has succeeded.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="isKnownToCompile">Whether it is as it was published, below the same declarations.</param>
    /// <param name="stop">Cancelled by Stop.</param>
    public async Task<bool> RunAsync(PlannedCell cell, bool isKnownToCompile, CancellationToken stop)
    {
        Page.Begin(cell.Id);
        _ranWith.Remove(cell.Id);
        var source = new Source(cell.Cell.Label, cell.Analysis.Code, LinesAbove: 0);

        // The runtime also holds the names of later cells, so only the analysis can tell that one is used too early.
        CellOutcome outcome = (Refusal(source) ?? (isKnownToCompile ? null : cell.Analysis.Error(source))) is { } error
            ? new CellOutcome(Diagnostics: []) { Error = error }
            : await _runner.RunAsync(cell.Analysis, source, cell.Node.Cell, _runner.Save(), stop);
        if (outcome.Error is null)
        {
            (_lastRuns[cell.Id], _ranWith[cell.Id]) = (cell, cell.Key);
            foreach (Diagnostic warning in outcome.Diagnostics)
                Page.Print("stderr", $"warning {warning.Id}: {Hints.MessageOf(warning)}\n");
        }

        if (outcome.Result is not null)
            _output.ShowResult(outcome.Result);
        Page.End(cell.Id, outcome.WasStopped ? "stopped" : cell.Key, outcome.Error);
        return outcome.Error is null;
    }

    public void Dispose() => _output.Dispose();

    private static string? Refusal(Source source) =>
        Directives.FirstIn(source.Code) is { } line
            ? $"{line}\nThis line needs the desktop kernel. Download the notebook, and open it in VS Code."
            : null;

    /// <summary>The parts of a cell that a new run of it would add to, and not replace.</summary>
    private static string ImportsAndOverloadsOf(Cell cell)
    {
        CompilationUnitSyntax root = ScriptChain.Parse(Directives.AsCSharp(cell.Source)).GetCompilationUnitRoot();
        var heads = root.Members.OfType<MethodDeclarationSyntax>().Select(f => $"{f.Identifier}{f.ParameterList}");
        return CellAnalysis.ImportsOf(root) + string.Concat(heads);
    }
}
