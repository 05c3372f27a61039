namespace DiracGrid.Cells;

/// <summary>What each name holds after some runs of cells, real or imagined. A table never changes.</summary>
internal sealed class VariableTable
{
    /// <summary>The variable that each name means.</summary>
    private readonly Dictionary<string, Variable> _visible = [];

    /// <summary>A hidden variable has its value here too, since a function may still read it.</summary>
    private readonly Dictionary<Variable, Value> _values = [];

    public VariableTable() { }

    private VariableTable(VariableTable before, IEnumerable<Variable> declared, IEnumerable<Value> written)
    {
        _visible = new(before._visible);
        foreach (Variable variable in declared)
            _visible[variable.Name] = variable;

        _values = new(before._values);
        foreach (Value value in written)
            _values[value.Variable] = value;
    }

    public Value this[Variable variable] => _values[variable];

    /// <summary>Null if no cell has declared the name.</summary>
    public Value? Find(string name) => _visible.TryGetValue(name, out Variable? variable) ? _values[variable] : null;

    /// <summary>The value of a name, and then of all that it reads when it is called. Empty if no cell has declared it.</summary>
    public Value[] ReachableFrom(string name)
    {
        List<Value> found = Find(name) is { } first ? [first] : [];
        for (int i = 0; i < found.Count; i++)
            found.AddRange([.. found[i].Captures.Select(captured => _values[captured]).Except(found)]);
        return [.. found];
    }

    /// <summary>The table after a cell has run to its end.</summary>
    public VariableTable After(CellEffects run) => new(this, run.Declared, run.Written);

    /// <summary>The table after these objects have been changed in a way that nobody knows.</summary>
    public VariableTable WithUnknown(IEnumerable<Variable> changed, TrackedCell writer)
    {
        Value Unknown(Variable variable) =>
            new(variable, writer, recipe: Guid.NewGuid().ToString()) { Captures = _values[variable].Captures };
        return new(this, declared: [], changed.Where(_values.ContainsKey).Select(Unknown));
    }
}
