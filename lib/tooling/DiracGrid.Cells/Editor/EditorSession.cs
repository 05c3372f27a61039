namespace DiracGrid.Cells;

/// <summary>Runs cells as an editor sends them, one at a time and in any order, and warns of old values.</summary>
internal sealed class EditorSession(IScriptEngine engine)
{
    private const int MaxQuoteLength = 22;

    private readonly CellOrder _order = new();
    private readonly OverloadWarning _overloads = new();

    /// <summary>The piece that has run last, and the state before its cell. All pieces of a cell share that state.</summary>
    private (EditorCell Piece, Checkpoint Before)? _last;

    public CellRunner Runner { get; } = new(engine) { ObservesValues = true };

    /// <param name="source">The cell, or one piece of it.</param>
    /// <param name="clientId">The client's name for it, or null.</param>
    /// <param name="before">The state to go back to if it fails.</param>
    /// <param name="warn">Shows a line, before the cell runs.</param>
    /// <param name="stop">Cancelled by Stop.</param>
    public async Task<CellOutcome> RunAsync(
        Source source,
        string? clientId,
        Checkpoint before,
        Action<string> warn,
        CancellationToken stop
    )
    {
        CellAnalysis analysis = engine.Analyse(source.Code);
        List<Statement> statements = analysis.HasSyntaxErrors ? [] : analysis.Statements;
        EditorCell cell =
            clientId is not null && _last?.Before == before
                ? _order.AddPieceAfter(_last.Value.Piece)
                : _order.Recognise(statements, clientId) ?? new EditorCell(clientId);
        _last = (cell, before);

        // Each run may find other files, and other random numbers.
        var version = new TrackedCell(cell.LastRun.Id, statements) { World = Guid.NewGuid().ToString() };
        _order.MoveSourcesAbove(cell, version, Runner.Variables);
        if (WarningFor(cell, version) is { } line)
            warn(line);

        CellOutcome outcome = await Runner.RunAsync(analysis, source, version, before, stop);
        if (outcome.Error is null)
            Record(cell, version, clientId, source);

        // A cell whose first run has failed keeps its place, if it can be known again.
        if (outcome.Error is null || clientId is not null)
            _order.Keep(cell);

        const string Undone = "\nThe cell has declared and assigned nothing. The earlier values stand.";
        return outcome.WasUndone ? outcome with { Error = outcome.Error + Undone } : outcome;
    }

    /// <summary>The warning for a new cell that only reads a name, as #!share does. Null if there is none.</summary>
    public string? WarningFor(string name)
    {
        var cell = new EditorCell(clientId: null);
        return WarningFor(cell, new TrackedCell(cell.LastRun.Id, [new Statement(name) { Reads = { name } }]));
    }

    private static string NameOf(Source source)
    {
        var lines = source.Code.Split('\n').Select(line => line.Trim());
        string first = lines.FirstOrDefault(line => line is not ("" or ['/', '/', ..]), "");
        return $"{source.Label} \"{(first.Length > MaxQuoteLength ? first[..MaxQuoteLength] + "…" : first)}\"";
    }

    private string? WarningFor(EditorCell cell, TrackedCell version)
    {
        var run = new CellEffects(version, Runner.Variables);
        return _overloads.For(run.Inputs) ?? new StaleWarning(_order, cell, Runner.Variables).For(version, run);
    }

    private void Record(EditorCell cell, TrackedCell run, string? clientId, Source source)
    {
        (cell.LastRun, cell.Name) = (run, NameOf(source));
        cell.ClientId = cell.FirstPiece is null ? clientId : null;
        _order.RemovePiecesAfter(cell);
        _overloads.Record(run);
        if (clientId is not null)
            return;

        // Without ids, a parameter that is declared again is taken for an edit of its earlier declaration.
        foreach (string name in run.Declares.Where(run.Observed.ContainsKey))
        {
            TrackedCell? earlier = _order.Above(cell).FindLast(above => above.LastRun.Declares.Contains(name))?.LastRun;
            if (earlier is not null && earlier.Observed.TryGetValue(name, out var old))
                earlier.Observed[name] = old with { Fingerprint = run.Observed[name].Fingerprint };
        }
    }
}
