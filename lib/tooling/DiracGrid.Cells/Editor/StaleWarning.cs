namespace DiracGrid.Cells;

/// <summary>Puts into words what <see cref="StalenessCheck"/> finds.</summary>
/// <param name="order">The known cells.</param>
/// <param name="reader">The cell that is about to run.</param>
/// <param name="held">What the kernel holds.</param>
internal sealed class StaleWarning(CellOrder order, EditorCell reader, VariableTable held)
{
    private const int MaxCellsNamed = 6;

    /// <summary>One line on what the cell reads that Run All would not give it. Null if there is nothing.</summary>
    /// <param name="version">What the cell is now.</param>
    /// <param name="run">What it is about to read and leave.</param>
    public string? For(TrackedCell version, CellEffects run)
    {
        var graph = new DependencyGraph();
        order.Above(reader).ForEach(cell => graph.Add(cell.LastRun));
        CellNode node = graph.Add(version);

        // A function that is only defined here is judged when it is called.
        var names = run.Inputs.Select(value => value.Name).Distinct();
        Dependency[] read = [.. names.SelectMany(name => node.Dependencies.Where(one => one.Name == name))];
        if (StalenessCheck.FirstStale(node, read, held) is not { } stale)
            return null;

        // By the time that the reader follows the advice, this cell has run, and has left wrong values.
        VariableTable then = held.After(run).WithUnknown(run.Written.Select(value => value.Variable), version);
        string advice = Advice(StalenessCheck.CellsToRerun(node, read, then));
        return $"⚠ {Variable.PlainNameOf(stale.Name)} is out of date: {Reason(stale, node)}. {advice}";
    }

    /// <summary>Follows a wrong value back through its inputs, to the one at the root of the trouble. Null if all are right.</summary>
    private static Value? RootCause(IEnumerable<Value> actual, Value[] expected)
    {
        bool IsRight(Value value) =>
            expected.Any(one => one.Name == value.Name && one.Fingerprint == value.Fingerprint);
        if (actual.FirstOrDefault(value => !IsRight(value)) is not { } wrong)
            return null;

        // If the same code has made both, the fault is in its inputs.
        Value? right = Array.Find(expected, one => one.Name == wrong.Name && one.Writer.Id == wrong.Writer.Id);
        bool isSameCode = right?.Writer.Text == wrong.Writer.Text;
        return (isSameCode ? RootCause(wrong.Inputs, right!.Inputs) : null) ?? wrong;
    }

    private string Reason(Dependency stale, CellNode node)
    {
        if (stale.Values.Length == 0)
            return "its cell no longer gives it";

        // If every value is right, a function holds an old copy of something that this cell changes.
        Value[] actual = held.ReachableFrom(stale.Name);
        Value? cause = RootCause(actual, stale.Values) ?? actual.LastOrDefault(one => node.Changes.Contains(one.Name));
        if (cause is not null && cause.Name != stale.Name)
            return $"it uses an old {cause.Variable.PlainName}";

        EditorCell? writer = actual.Length > 0 ? order.Find(actual[0].Writer) : null;
        if (writer == reader)
            return "an earlier run of this cell has changed it";
        if (writer is not null && !order.Above(reader).Contains(writer))
            return "a later cell has changed it";
        return "it is not what the cells above would leave in it";
    }

    private string Advice(List<CellNode> rerun)
    {
        // The pieces of one cell share its label.
        static string LabelOf(string name) => name.Split(' ')[0];
        List<string> names = [.. rerun.Select(node => order.Find(node.Cell)!.Name).DistinctBy(LabelOf)];

        // An editor does not wrap the line, so only the first cell is quoted.
        var labels = names.Select((name, i) => i == 0 ? name : LabelOf(name));
        return names.Count switch
        {
            0 => "Declare it again above.",
            <= MaxCellsNamed => $"Rerun {string.Join(", ", labels)}, then this.",
            _ => $"Rerun from {order.Above(reader).Find(cell => names.Contains(cell.Name))!.Name} down to this cell.",
        };
    }
}
