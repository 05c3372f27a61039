namespace DiracGrid.Cells;

/// <summary>What every cell has declared and read, so far as the kernel has seen the notebook.</summary>
internal sealed class Ledger
{
    /// <summary>Without an id, a cell shorter than this may be a second look at a value, and not a rerun.</summary>
    private const int ShortestKnownText = 30;

    private readonly List<KnownCell> _cells = [];
    private readonly Dictionary<string, Variable> _visible = [];

    /// <summary>For each name of a function, the overloads of the last run that declared any.</summary>
    private readonly Dictionary<string, Variable[]> _newestOverloads = [];

    /// <summary>Works out what a cell will read and leave. Nothing is recorded yet.</summary>
    /// <param name="steps">The cell.</param>
    /// <param name="id">The client's name for it, or null.</param>
    public CellRun Plan(List<Step> steps, string? id) =>
        new(Recognise(steps, id) ?? new KnownCell(_cells.Count), steps, _visible);

    /// <summary>One line on what the run reads that Run All would not give it. Null if there is nothing.</summary>
    public string? Warning(CellRun run) =>
        run.Readings.Select(AboutOverloads).FirstOrDefault(line => line is not null)
        ?? new Audit(_cells, _visible).Warning(run);

    /// <summary>Keeps the place of a cell whose first run has failed.</summary>
    public void Reserve(string? id)
    {
        if (id is not null && !_cells.Exists(cell => cell.Id == id))
            _cells.Add(new KnownCell(_cells.Count) { Id = id });
    }

    /// <summary>Records a run that has succeeded.</summary>
    /// <param name="run">The run.</param>
    /// <param name="id">The client's name for the cell, or null.</param>
    /// <param name="label">How to tell the reader which cell it is.</param>
    /// <param name="plainValue">The text of a variable that holds a number or the like, or else null.</param>
    public void Record(CellRun run, string? id, string label, Func<string, string?> plainValue)
    {
        KnownCell cell = run.Cell;
        if (cell.Order == _cells.Count)
            _cells.Add(cell);
        (cell.Id, cell.Text, cell.Label) = (id, run.Text, label);
        cell.Made = run.Finish(plainValue);
        MoveSourcesAbove(cell, run.Readings);

        var declared = cell.Declared.Select(name => cell.Made[name].Variable);
        foreach (var overloads in declared.GroupBy(variable => variable.PlainName))
            _newestOverloads[overloads.Key] = [.. overloads];

        foreach (string name in cell.Declared)
        {
            // Without ids, a parameter that is declared again is taken for an edit of its first declaration.
            KnownCell? first = _visible.GetValueOrDefault(name)?.Cell;
            if (id is null && first?.Order < cell.Order && first.Declares(name) && plainValue(name) is not null)
                first.Made[name] = cell.Made[name];
            _visible[name] = cell.Made[name].Variable;
        }
    }

    /// <summary>A failed run declares nothing, but what it has done to an object cannot be undone.</summary>
    public static void RecordFailure(CellRun run, Func<string, string?> plainValue)
    {
        foreach (Variable variable in run.Changed)
        {
            // A number has been put back, and an unknown content is unlike any other.
            string unknown = Guid.NewGuid().ToString();
            if (plainValue(variable.Name) is null)
                variable.Latest = new Value(variable, run.Cell, unknown) { Captured = variable.Latest.Captured };
        }
    }

    /// <summary>A function with other parameters does not replace an old one. Both stay, and Roslyn mixes them up.</summary>
    private string? AboutOverloads(Reading reading)
    {
        Variable called = reading.Value.Variable;
        Variable[] newest = _newestOverloads.GetValueOrDefault(called.PlainName, []);
        if (
            newest.Length == 0
            || Array.Exists(newest, overload => overload.Name == called.Name)
            || called.Name == called.PlainName
        )
            return null;

        if (newest[0].Cell == called.Cell)
            return $"⚠ {called.Name} is out of date: it is left from before your edit, and fits this call better. Restart the kernel, or rename the function.";
        if (reading.Value.Captured.Length > 0)
            return $"⚠ {called.Name} may read the wrong variables, as another cell has an overload of it. Put both in one cell, or rename one.";
        return null;
    }

    /// <summary>A cell that first ran later, but alone gives what another reads, has been put in above that one.</summary>
    private void MoveSourcesAbove(KnownCell reader, IEnumerable<Reading> readings)
    {
        foreach (Value read in readings.Select(reading => reading.Value))
        {
            KnownCell source = read.Variable.Cell;
            if (
                source.Order <= reader.Order
                || _cells.Take(reader.Order + 1).Any(cell => cell.Declares(read.Variable.Name))
            )
                continue;

            _cells.Remove(source);
            _cells.Insert(reader.Order, source);
            foreach (var (order, cell) in _cells.Index())
                cell.Order = order;
        }
    }

    /// <summary>The known cell of which this is a new run, perhaps after an edit.</summary>
    private KnownCell? Recognise(List<Step> steps, string? id)
    {
        if (id is not null && _cells.Find(cell => cell.Id == id) is { } named)
            return named;

        // A cell that was cut and pasted has a new id, and its old text.
        string text = CellRun.TextOf(steps);
        HashSet<string> declared = [.. steps.SelectMany(step => step.Declares)];
        bool isTelling = declared.Count > 0 || (id is null && text.Length >= ShortestKnownText);
        if (_cells.FindLast(cell => cell.Text == text) is { } same && isTelling)
            return same;
        if (id is not null)
            return null;

        // Otherwise an edited cell is known by the names that it gives values to.
        if (declared.Count > 0)
            return _cells.FindLast(cell => declared.SetEquals(cell.Declared));
        HashSet<string> set = [.. steps.SelectMany(step => step.Assigns.Except(step.Reads))];
        return _cells.FindLast(cell => set.Count > 0 && !cell.Declared.Any() && set.SetEquals(cell.Made.Keys));
    }
}
