namespace DiracGrid.Cells;

/// <summary>Compares what an engine holds with what Run All would give a cell, and finds the cells to run first.</summary>
/// <remarks>The live book runs those cells. A kernel cannot, so it names them in a warning.</remarks>
internal static class StalenessCheck
{
    /// <summary>The first of these dependencies of a cell that is not as Run All would leave it, or null.</summary>
    public static Dependency? FirstStale(CellNode node, IEnumerable<Dependency> dependencies, VariableTable held) =>
        dependencies.FirstOrDefault(one => !IsHeld(one, held)) ?? FirstWronglyShared(node, dependencies, held);

    /// <summary>The cells to run, in this order, so that these dependencies of a cell are as Run All would leave them.</summary>
    public static List<CellNode> CellsToRerun(CellNode target, IEnumerable<Dependency> dependencies, VariableTable held)
    {
        List<CellNode> plan = [];
        HashSet<CellNode> tried = [];

        // Runs, on paper, the cells that leave the missing values. Returns whether the cell is then ready.
        bool Prepare(CellNode node, IEnumerable<Dependency> all)
        {
            // No rerun brings back a name that no cell above declares.
            Dependency[] wanted = [.. all.Where(one => one.Values.Length > 0)];
            if (FirstStale(node, wanted, held) is null)
                return true;

            foreach (CellNode source in node.Sources)
            {
                bool isMissed = wanted.Any(one => MissingFrom(one, held).Any(value => value.Writer == source.Cell));
                if (isMissed && tried.Add(source) && Prepare(source, source.Dependencies))
                {
                    plan.Add(source);
                    held = held.After(new CellEffects(source.Cell, held));
                }
            }

            return FirstStale(node, wanted, held) is null;
        }

        // One rerun can undo another. Running all the sources in their order is always right.
        return Prepare(target, dependencies) ? plan : target.Sources;
    }

    private static bool IsHeld(Dependency dependency, VariableTable held) =>
        Dependency.FingerprintOf(held.ReachableFrom(dependency.Name)) == dependency.Fingerprint;

    /// <summary>A stale function is made again. What it reads is made again only if that name is stale too.</summary>
    private static IEnumerable<Value> MissingFrom(Dependency dependency, VariableTable held)
    {
        if (IsHeld(dependency, held))
            return [];

        var captured = dependency.Values.Skip(1);
        return captured.Where(one => held.Find(one.Name)?.Fingerprint != one.Fingerprint).Prepend(dependency.Values[0]);
    }

    /// <summary>A function keeps the variable that it was made with. An equal one will do, until somebody changes it.</summary>
    /// <remarks>In "list.Add(1); Sum()", Sum must read that very list, and not an equal one from an earlier run.</remarks>
    private static Dependency? FirstWronglyShared(
        CellNode node,
        IEnumerable<Dependency> dependencies,
        VariableTable held
    )
    {
        bool IsChanged(Value value) => node.Changes.Contains(value.Name);
        var all = dependencies.Union(node.Dependencies.Where(one => node.Changes.Contains(one.Name)));

        // Such as 0, 0, 2 if the first two of three uses are of the same variable.
        IEnumerable<int> Pattern(Func<Dependency, Value[]> valuesOf)
        {
            var uses = all.SelectMany(valuesOf).Where(IsChanged).Select(value => value.Variable).ToList();
            return uses.Select(variable => uses.IndexOf(variable));
        }

        bool isSharedAlike = Pattern(one => one.Values).SequenceEqual(Pattern(one => held.ReachableFrom(one.Name)));
        return isSharedAlike ? null : dependencies.FirstOrDefault(one => one.Values.Skip(1).Any(IsChanged));
    }
}
