namespace DiracGrid.Cells;

/// <summary>Compares what a run reads with what Run All would give it.</summary>
/// <remarks>
/// There is one rule. In Run All, a name holds what the last cell above has left in it. So a value is out of date if
/// it is not what that cell left when it last ran, or if it was computed from one that is out of date.
/// </remarks>
/// <param name="cells">The known cells, from the top of the notebook.</param>
/// <param name="visible">The variable that each name means now.</param>
internal sealed class Audit(List<KnownCell> cells, IReadOnlyDictionary<string, Variable> visible)
{
    private const int MaxCellsNamed = 6;

    private readonly Dictionary<Value, string?> _causes = [];
    private readonly HashSet<KnownCell> _toRerun = [];

    /// <summary>Null if all is well.</summary>
    public string? Warning(CellRun run)
    {
        // Every reading is judged, so that all the cells to rerun are found.
        var faults = run.Readings.Select(reading => (Reading: reading, Cause: CauseOf(reading, run.Cell))).ToList();
        var (first, cause) = faults.Find(fault => fault.Cause is not null);
        if (cause is null)
            return null;

        string name = (first.Through ?? first.Value).Variable.PlainName;
        string why =
            first.Through is null && first.Value.Variable.PlainName == cause
                ? WhatHappenedTo(first, run.Cell)
                : $"it uses an old {cause}";

        KnownCell[] rerun = [.. _toRerun.Where(cell => cell != run.Cell).OrderBy(cell => cell.Order)];

        // An editor does not wrap the line, so only the first cell is quoted.
        var labels = rerun.Select((cell, i) => i == 0 ? cell.Label : cell.Label.Split(' ')[0]);
        string advice = rerun.Length switch
        {
            0 => "Declare it again above.",
            <= MaxCellsNamed => $"Rerun {string.Join(", ", labels)}, then this.",
            _ => $"Rerun from {rerun[0].Label} down to this cell.",
        };
        return $"⚠ {name} is out of date: {why}. {advice}";
    }

    private string WhatHappenedTo(Reading reading, KnownCell reader)
    {
        KnownCell writer = reading.Value.Writer;
        if (Expected(reading, reader) is null)
            return "its cell no longer gives it";
        if (writer == reader)
            return "an earlier run of this cell has changed it";
        if (writer.Order > reader.Order)
            return "a later cell has changed it";
        return "it is not what the cells above would leave in it";
    }

    /// <summary>The name at the root of the trouble with a reading, or null if there is none.</summary>
    private string? CauseOf(Reading reading, KnownCell reader)
    {
        Value? expected = Expected(reading, reader);
        if (expected?.Fingerprint == reading.Value.Fingerprint)
        {
            string? cause = CauseWithin(expected);
            if (cause is not null && reading.Through is { } user)
                _toRerun.Add(user.Writer);
            return cause;
        }

        // A function keeps the variable that it was made with, so only making it again will do.
        if (reading.Through is { } function)
            _toRerun.Add(function.Writer);

        string name = reading.Value.Variable.Name;
        if (expected is null)
            return reading.Value.Variable.PlainName;

        // If the name does not hold the right value now either, it must be built up again from its declaration.
        if (visible[name].Latest.Fingerprint != expected.Fingerprint)
            BuildAgain(expected);

        CauseWithin(expected);
        return reading.Value.Variable.PlainName;
    }

    /// <summary>The same for the inputs of a value.</summary>
    private string? CauseWithin(Value value)
    {
        // The entry is made first, since cells that ran out of order can feed each other.
        if (!_causes.TryAdd(value, null))
            return _causes[value];

        string? cause = value
            .Inputs.Select(input => CauseOf(input, value.Writer))
            .ToList()
            .Find(name => name is not null);
        if (cause is not null)
            _toRerun.Add(value.Writer);

        // A cell that adds to a list must start from a new one.
        if (cause is not null && value.Inputs.Any(input => input.Value.Variable == value.Variable))
            BuildAgain(value);
        return _causes[value] = cause;
    }

    /// <summary>Asks for a rerun of the cell that declares a value, and of each that changes it on the way.</summary>
    private void BuildAgain(Value value)
    {
        var between = cells.Take(value.Variable.Cell.Order..(value.Writer.Order + 1));
        _toRerun.UnionWith(between.Where(cell => cell.Made.ContainsKey(value.Variable.Name)));
    }

    /// <summary>What Run All would read here, so far as the cells' last runs tell. Null if no cell gives it.</summary>
    private Value? Expected(Reading reading, KnownCell reader)
    {
        string name = reading.Value.Variable.Name;
        int scope = (reading.Through?.Writer ?? reader).Order;
        Value? expected = null;
        foreach (KnownCell cell in cells.Take(reader.Order))
        {
            // A function does not see a declaration below its own.
            if (cell.Order > scope && cell.Declares(name))
                break;
            expected = cell.Made.GetValueOrDefault(name) ?? expected;
        }

        // If only a cell that first ran later gives it, that cell has been put in above.
        return expected ?? reading.Value.Variable.Cell.Made.GetValueOrDefault(name);
    }
}
