namespace DiracGrid.Cells;

/// <summary>A function with other parameters does not replace an old one. Both stay, and Roslyn mixes them up.</summary>
internal sealed class OverloadWarning
{
    /// <summary>For each name of a function, the last run that has declared it.</summary>
    private readonly Dictionary<string, TrackedCell> _newest = [];

    public void Record(TrackedCell run)
    {
        foreach (string name in run.Declares)
            _newest[Variable.PlainNameOf(name)] = run;
    }

    /// <summary>One line on a call that may reach the wrong function or variables. Null if there is none.</summary>
    public string? For(List<Value> inputs) => inputs.Select(For).FirstOrDefault(line => line is not null);

    private string? For(Value called)
    {
        string name = called.Variable.PlainName;
        bool isFunction = name != called.Name;
        if (!isFunction || !_newest.TryGetValue(name, out TrackedCell? newest) || newest.Declares.Contains(called.Name))
            return null;

        if (newest.Id == called.Variable.Cell.Id)
            return $"⚠ {called.Name} is out of date: it is left from before your edit, and fits this call better. Restart the kernel, or rename the function.";
        if (called.Captures.Length > 0)
            return $"⚠ {called.Name} may read the wrong variables, as another cell has an overload of it. Put both in one cell, or rename one.";
        return null;
    }
}
