using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>One press of a button. It chooses the cells to run, so that each gets what Run All would give it.</summary>
internal sealed class Request : IDisposable
{
    private readonly Session _session;
    private readonly CancellationTokenSource _stop = new();
    private readonly Outline _outline;

    /// <summary>The notebook that the saved outputs came from.</summary>
    private readonly Outline _published;

    private readonly List<string> _publishedIds;

    /// <summary>The cells that have run for this request, and whether each has reached its end.</summary>
    private readonly Dictionary<string, bool> _ran = [];

    /// <param name="session">The runtime.</param>
    /// <param name="cells">The notebook's cells of C#, from the top.</param>
    public Request(Session session, IReadOnlyList<Cell> cells)
    {
        _session = session;
        Guard.IsStopping = false;
        Guard.Token = _stop.Token;
        session.RestartIfCluttered(cells);
        _outline = new Outline(cells, session.Analyst);

        var old = cells.Where(cell => cell.Published is not null).ToList();
        _published = new Outline(old.ConvertAll(cell => new Cell(cell.Id, cell.Published!)), session.Analyst);
        _publishedIds = old.ConvertAll(cell => cell.Id);
    }

    /// <summary>Runs every cell from a clean state. One that needs a failed cell is left out.</summary>
    public async Task RunAllAsync()
    {
        _session.Restart();
        for (int i = 0; i < _outline.Count && await GoesOnAsync(); i++)
            await RunWithSourcesAsync(_outline[i]);
    }

    /// <summary>Runs one cell, and then those below that no longer show what they would give.</summary>
    public async Task RunAsync(string id)
    {
        bool isBelow = false;
        for (int i = 0; i < _outline.Count && await GoesOnAsync(); i++)
        {
            Entry entry = _outline[i];
            bool isCurrent = IsCurrent(entry);

            // A cell that does not use this one is left alone if it would set off an edit that the reader has not run.
            bool usesIt = entry.Sources.Any(source => source.Id == id);
            bool follows = isBelow && !isCurrent && (usesIt || !entry.Sources.Append(entry).Any(IsUnrunEdit));
            if (entry.Id == id || follows)
                await RunWithSourcesAsync(entry);
            else
                _session.Page.Judge(entry.Id, isCurrent);
            isBelow |= entry.Id == id;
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
        _outline.Dispose();
        _published.Dispose();
    }

    private async Task<bool> GoesOnAsync()
    {
        await _session.Page.PauseAsync();
        return !_stop.IsCancellationRequested;
    }

    private Entry? PublishedAs(Entry entry) => _publishedIds.IndexOf(entry.Id) is >= 0 and int i ? _published[i] : null;

    private bool IsCurrent(Entry entry) => entry.Key == (entry.Cell.ShownKey ?? PublishedAs(entry)?.Key);

    /// <summary>A cell that was stopped counts as one.</summary>
    private bool IsUnrunEdit(Entry entry)
    {
        if (_ran.ContainsKey(entry.Id))
            return false;
        return entry.Cell.ShownKey is { } shown ? !entry.HasCodeOf(shown) : entry.Cell.Source != entry.Cell.Published;
    }

    private async Task RunWithSourcesAsync(Entry entry)
    {
        foreach (Entry above in _outline.Above(entry).Where(above => above.IsForAll && !_session.HasRun(above)))
        {
            if (!_ran.ContainsKey(above.Id))
                await RunAfterRepairsAsync(above);
        }

        await RunAfterRepairsAsync(entry);
    }

    private async Task RunAfterRepairsAsync(Entry entry)
    {
        // Mostly it is enough to rerun the cells that leave the missing values.
        await RepairAsync(entry, tried: []);

        // But one repair can undo another. Running all the sources in their order is always right.
        if (!IsReady(entry) && FailedSourceOf(entry) is null)
        {
            foreach (Entry source in entry.Sources)
                await RunOneAsync(source);
        }

        await RunOneAsync(entry);
    }

    private async Task RepairAsync(Entry entry, HashSet<string> tried)
    {
        foreach (Entry source in entry.Sources)
        {
            bool isWanted = entry.Needs.Any(need => need.Writers.Contains(source.Id) && !IsMet(need));
            if (!isWanted || !tried.Add(source.Id) || HasFailed(source))
                continue;

            await RepairAsync(source, tried);
            if (IsReady(source))
                await RunOneAsync(source);
        }
    }

    private async Task RunOneAsync(Entry entry)
    {
        if (!await GoesOnAsync())
            return;
        if (FailedSourceOf(entry) is { } failed)
            _session.Page.Skip(entry.Id, failed.Id);
        else
            _ran[entry.Id] = await _session.RunAsync(
                entry,
                isKnownToCompile: entry.Analysis == PublishedAs(entry)?.Analysis
            );
    }

    private bool HasFailed(Entry entry) => _ran.TryGetValue(entry.Id, out bool hasEnded) && !hasEnded;

    private Entry? FailedSourceOf(Entry entry) => Array.Find(entry.Sources, HasFailed);

    private bool IsReady(Entry entry) => Array.TrueForAll(entry.Needs, IsMet);

    /// <summary>Whether the runtime holds what Run All would have left in the name.</summary>
    private bool IsMet(Need need)
    {
        Value[] held = _session.Variables.Behind(need.Name);

        // A function keeps the variable that it was made with. An equal one will do, unless somebody changes it.
        bool IsAstray(Value value) =>
            _outline.Changing.Contains(value.Variable.Name) && _session.Variables.IsReplaced(value.Variable);
        return Need.FingerprintOf(held) == need.Fingerprint && !Array.Exists(held, IsAstray);
    }
}
