using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>A cell of the page, with all that Run All would give it.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Analysis">What the compiler makes of it.</param>
/// <param name="Node">What it takes from the cells above.</param>
/// <param name="Key">Equal keys give equal outputs: it is a hash of the code, a colon, and a hash of its inputs.</param>
internal sealed record PlannedCell(Cell Cell, BrowserAnalysis Analysis, CellNode Node, string Key)
{
    public string Id => Cell.Id;

    /// <summary>Whether it must have run before any cell below, whatever that cell names.</summary>
    public bool PrecedesAll => Node.Cell.HasImports || Analysis.HasOtherEffects;

    public bool HasCodeOf(string otherKey) => otherKey.Split(':')[0] == Key.Split(':')[0];
}

/// <summary>The page's cells in a <see cref="DependencyGraph"/>. Each is analysed only when it, or one below, is asked for.</summary>
internal sealed class NotebookPlan(IReadOnlyList<Cell> cells, AnalysisCache cache) : IDisposable
{
    private readonly IEnumerator<BrowserAnalysis> _analyses = cache
        .Of(cells.Select(cell => cell.Source))
        .GetEnumerator();
    private readonly DependencyGraph _graph = new();
    private readonly List<PlannedCell> _planned = [];

    /// <summary>The cells from the top.</summary>
    public IEnumerable<PlannedCell> Cells => Enumerable.Range(0, cells.Count).Select(At);

    /// <summary>Null if there is no such cell.</summary>
    public PlannedCell? Find(string id) => cells.Any(cell => cell.Id == id) ? Cells.First(cell => cell.Id == id) : null;

    public PlannedCell Of(CellNode node) => _planned.Find(cell => cell.Node == node)!;

    public void Dispose() => _analyses.Dispose();

    private PlannedCell At(int index)
    {
        while (_planned.Count <= index && _analyses.MoveNext())
            _planned.Add(Plan(cells[_planned.Count], _analyses.Current));
        return _planned[index];
    }

    private PlannedCell Plan(Cell cell, BrowserAnalysis analysis)
    {
        // A cell above may have written the file that this one reads.
        var effects = _planned.Where(above => above.Analysis.HasOtherEffects).Select(above => above.Key);
        bool readsTheWorld = analysis.Statements.Exists(statement => statement.ReadsTheWorld);
        var tracked = new TrackedCell(cell.Id, analysis.Statements)
        {
            HasImports = analysis.Imports != "",
            World = readsTheWorld ? $"turn {cell.Turn} after {string.Concat(effects)}" : "",
        };
        CellNode node = _graph.Add(tracked);

        // A using can change what a name means, and no statement shows that.
        var imports = _planned.Where(above => above.Node.Cell.HasImports).Select(above => above.Analysis.Signature);
        string[] inputs =
        [
            tracked.Text,
            tracked.World,
            .. node.Dependencies.Select(one => one.Fingerprint),
            .. imports,
        ];
        string key = $"{Value.Hash(analysis.Code)}:{Value.Hash(string.Join('\0', inputs))}";
        return new PlannedCell(cell, analysis, node, key);
    }
}
