using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>What each name holds after some runs of cells, known by the code and the inputs that made it.</summary>
internal sealed class Variables
{
    private readonly Dictionary<string, Variable> _visible = [];

    /// <summary>The last run of each cell, by its id.</summary>
    private readonly Dictionary<string, KnownCell> _lastRuns = [];

    public IEnumerable<Variable> Visible => _visible.Values;

    /// <summary>The value of a name, and of all that it reads when it is called. Empty if no cell has declared it.</summary>
    public Value[] Behind(string name)
    {
        var look = new CellRun(new KnownCell(order: 0), [new Step("") { Reads = { name } }], _visible);
        return [.. look.Readings.Select(reading => reading.Value)];
    }

    /// <summary>Whether its cell has run again since, and so has made another variable of the same name.</summary>
    public bool IsReplaced(Variable variable) => _lastRuns[variable.Cell.Id!] != variable.Cell;

    public void Record(string cell, List<Step> steps)
    {
        var run = new CellRun(_lastRuns[cell] = new KnownCell(order: 0) { Id = cell }, steps, _visible);
        foreach (Value value in run.Finish(plainValue: _ => null).Values.Where(value => value.IsDeclaration))
            _visible[value.Variable.Name] = value.Variable;
    }

    /// <summary>A run that fails declares nothing, but nobody knows how far it has got with the other variables.</summary>
    public void RecordFailure(string cell, List<Step> steps)
    {
        var run = new CellRun(new KnownCell(order: 0) { Id = cell }, steps, _visible);
        var assigned = steps.SelectMany(step => step.Assigns).Select(_visible.GetValueOrDefault).OfType<Variable>();
        foreach (Variable variable in run.Changed.Concat(assigned))
            variable.Latest = new Value(variable, run.Cell, fingerprint: Guid.NewGuid().ToString());
    }
}
