using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>One press of a button. It chooses the cells to run, so that each gets what Run All would give it.</summary>
internal sealed class Request : IDisposable
{
    private readonly Session _session;
    private readonly CancellationTokenSource _stop = new();
    private readonly NotebookPlan _notebook;

    /// <summary>The notebook that the saved outputs came from.</summary>
    private readonly NotebookPlan _published;

    /// <summary>The cells that have run for this request, and whether each has succeeded.</summary>
    private readonly Dictionary<string, bool> _ran = [];

    /// <param name="session">The runtime.</param>
    /// <param name="cells">The notebook's cells of C#, from the top.</param>
    public Request(Session session, IReadOnlyList<Cell> cells)
    {
        _session = session;
        Guard.IsStopping = false;
        session.RestartIfCluttered(cells);
        _notebook = new NotebookPlan(cells, session.Analyses);

        var old = cells.Where(cell => cell.Published is not null).Select(cell => new Cell(cell.Id, cell.Published!));
        _published = new NotebookPlan([.. old], session.Analyses);
    }

    /// <summary>Runs every cell from a clean state. One that needs a failed cell is left out.</summary>
    public async Task RunAllAsync()
    {
        _session.Restart();
        foreach (PlannedCell cell in _notebook.Cells)
        {
            await RunWithSourcesAsync(cell);
            if (!await GoesOnAsync())
                return;
        }
    }

    /// <summary>Runs one cell, and then those below that no longer show what they would give.</summary>
    public async Task RunAsync(string id)
    {
        bool isBelow = false;
        foreach (PlannedCell cell in _notebook.Cells)
        {
            bool isCurrent = cell.Key == (cell.Cell.ShownKey ?? _published.Find(cell.Id)?.Key);
            if (cell.Id == id || (isBelow && !isCurrent && MayFollow(cell, id)))
                await RunWithSourcesAsync(cell);
            else
                _session.Page.Judge(cell.Id, isCurrent);

            isBelow |= cell.Id == id;
            if (!await GoesOnAsync())
                return;
        }
    }

    /// <summary>This arrives only between two cells, or while one awaits. One that computes is ended with its worker.</summary>
    public void Stop()
    {
        Guard.IsStopping = true;
        _stop.Cancel();
    }

    public void Dispose()
    {
        _stop.Dispose();
        _notebook.Dispose();
        _published.Dispose();
    }

    private async Task<bool> GoesOnAsync()
    {
        await _session.Page.PauseAsync();
        return !_stop.IsCancellationRequested;
    }

    /// <summary>A cell that does not use the one that was run is left alone if it would set off an edit that has not been run.</summary>
    private bool MayFollow(PlannedCell cell, string id)
    {
        var sources = cell.Node.Sources.ConvertAll(_notebook.Of);
        return sources.Exists(source => source.Id == id) || !sources.Append(cell).Any(IsUnrunEdit);
    }

    /// <summary>A cell that was stopped counts as one.</summary>
    private bool IsUnrunEdit(PlannedCell cell)
    {
        if (_ran.ContainsKey(cell.Id))
            return false;
        return cell.Cell.ShownKey is { } shown ? !cell.HasCodeOf(shown) : cell.Cell.Source != cell.Cell.Published;
    }

    private async Task RunWithSourcesAsync(PlannedCell cell)
    {
        foreach (PlannedCell above in _notebook.Cells.TakeWhile(other => other.Id != cell.Id))
        {
            if (above.PrecedesAll && !_session.HasRun(above) && !_ran.ContainsKey(above.Id))
                await RunAfterStaleSourcesAsync(above);
        }

        await RunAfterStaleSourcesAsync(cell);
    }

    private async Task RunAfterStaleSourcesAsync(PlannedCell cell)
    {
        CellNode node = cell.Node;
        foreach (CellNode source in StalenessCheck.CellsToRerun(node, node.Dependencies, _session.Variables))
        {
            if (FailedSourceOf(cell) is null)
                await RunOneAsync(_notebook.Of(source));
        }

        await RunOneAsync(cell);
    }

    private async Task RunOneAsync(PlannedCell cell)
    {
        if (!await GoesOnAsync())
            return;

        bool isAsPublished = cell.Analysis == _published.Find(cell.Id)?.Analysis;
        if (FailedSourceOf(cell) is { } failed)
            _session.Page.Skip(cell.Id, failed);
        else
            _ran[cell.Id] = await _session.RunAsync(cell, isKnownToCompile: isAsPublished, _stop.Token);
    }

    private string? FailedSourceOf(PlannedCell cell) =>
        cell.Node.Sources.Select(source => source.Cell.Id).FirstOrDefault(id => !_ran.GetValueOrDefault(id, true));
}
