namespace DiracGrid.Cells;

/// <summary>The declarations of an engine, and the value in each variable, before a cell runs.</summary>
internal sealed class Checkpoint(IScriptEngine engine, VariableTable variables)
{
    private readonly object _state = engine.State;
    private readonly (ScriptField Field, object? Value)[] _values = [.. ValuesIn(engine)];

    public VariableTable Variables => variables;

    /// <summary>The variables whose objects may have been changed since. That cannot be undone.</summary>
    public HashSet<Variable> Changed { get; } = [];

    /// <summary>Forgets what has been declared since, and undoes each assignment.</summary>
    public void Restore()
    {
        engine.State = _state;
        foreach (var (field, value) in _values)
            field.Set?.Invoke(value);
    }

    private static IEnumerable<(ScriptField, object?)> ValuesIn(IScriptEngine engine)
    {
        foreach (ScriptField field in engine.Fields)
        {
            if (field.TryGet(out object? value))
                yield return (field, value);
        }
    }
}
