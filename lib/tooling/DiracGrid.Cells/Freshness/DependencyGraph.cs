namespace DiracGrid.Cells;

/// <summary>A Run All on paper. It is given the cells from the top, and finds what each would take from those above.</summary>
internal sealed class DependencyGraph
{
    private readonly List<CellNode> _nodes = [];
    private VariableTable _variables = new();

    /// <summary>Adds a cell below the others.</summary>
    public CellNode Add(TrackedCell cell)
    {
        var named = cell.Statements.SelectMany(statement => statement.Uses);
        var fromAbove = named.Except(cell.Declares).Order(StringComparer.Ordinal);
        Dependency[] dependencies = [.. fromAbove.Select(name => new Dependency(name, _variables.ReachableFrom(name)))];

        HashSet<TrackedCell> writers = [.. dependencies.SelectMany(one => one.Values).Select(value => value.Writer)];
        var direct = _nodes.FindAll(above => writers.Contains(above.Cell) || above.Cell.HasImports);
        HashSet<CellNode> sources = [.. direct, .. direct.SelectMany(above => above.Sources)];

        var run = new CellEffects(cell, _variables);
        _variables = _variables.After(run);
        var changed = run.Changed.Select(variable => variable.Name).Concat(cell.Statements.SelectMany(s => s.Assigns));
        _nodes.Add(new CellNode(cell, dependencies, _nodes.FindAll(sources.Contains), [.. changed]));
        return _nodes[^1];
    }
}

/// <summary>A cell in its place in the notebook.</summary>
internal sealed class CellNode(TrackedCell cell, Dependency[] dependencies, List<CellNode> sources, string[] changes)
{
    public TrackedCell Cell => cell;

    public Dependency[] Dependencies => dependencies;

    /// <summary>The cells above that it depends on, directly or through others, from the top.</summary>
    public List<CellNode> Sources => sources;

    /// <summary>The names that it assigns, or whose objects it changes.</summary>
    public string[] Changes => changes;
}

/// <summary>A name that a cell takes from above.</summary>
/// <param name="Name">The name.</param>
/// <param name="Values">What Run All leaves in it, and in all that it reads when it is called.</param>
internal sealed record Dependency(string Name, Value[] Values)
{
    public string Fingerprint { get; } = FingerprintOf(Values);

    public static string FingerprintOf(IEnumerable<Value> values)
    {
        var each = values.Select(value => $"{value.Name}={value.Fingerprint}");
        return string.Join(' ', each.Distinct().Order(StringComparer.Ordinal));
    }
}
