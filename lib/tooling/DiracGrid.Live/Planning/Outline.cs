using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>A Run All on paper. It follows what each cell declares and reads, only as far down as it is asked.</summary>
internal sealed class Outline(IReadOnlyList<Cell> cells, Analyst analyst) : IDisposable
{
    private readonly IEnumerator<Analysis> _analyses = analyst.Of(cells.Select(cell => cell.Source)).GetEnumerator();
    private readonly Variables _variables = new();
    private readonly List<Entry> _entries = [];

    public int Count => cells.Count;

    /// <summary>The names of the variables that a cell so far assigns, or whose contents it changes.</summary>
    public HashSet<string> Changing { get; } = [];

    public Entry this[int index]
    {
        get
        {
            while (_entries.Count <= index && _analyses.MoveNext())
                _entries.Add(Follow(cells[_entries.Count], _analyses.Current));
            return _entries[index];
        }
    }

    /// <summary>The entries above one, from the top.</summary>
    public IEnumerable<Entry> Above(Entry entry) => [.. _entries.TakeWhile(other => other.Id != entry.Id)];

    public void Dispose() => _analyses.Dispose();

    /// <summary>A step that reads the world gives the same value for as long as the world is the same.</summary>
    private static Step InWorld(Step step, string world) =>
        step.ReadsTheWorld ? step with { Text = $"{step.Text} in {world}", ReadsTheWorld = false } : step;

    private Entry Follow(Cell cell, Analysis analysis)
    {
        // A cell above may have written the file that this one reads.
        var effects = _entries.Where(entry => entry.Analysis.HasOtherEffects).Select(entry => entry.Key);
        string world = $"turn {cell.Turn} after {string.Concat(effects)}";
        List<Step> steps = analysis.Steps.ConvertAll(step => InWorld(step, world));
        var named = steps.SelectMany(step => step.Reads.Concat(step.Captures).Concat(step.Assigns));
        var fromAbove = named.Except(steps.SelectMany(step => step.Declares)).Order(StringComparer.Ordinal);
        Need[] needs = [.. fromAbove.Select(name => new Need(name, _variables.Behind(name)))];

        // A using can change what a name means, and no step shows that.
        Entry[] withDirectives = [.. _entries.Where(entry => entry.Analysis.HasDirectives)];
        string[] inputs =
        [
            CellRun.TextOf(steps),
            .. needs.Select(need => need.Fingerprint),
            .. withDirectives.Select(entry => entry.Analysis.Outward),
        ];
        string key = $"{CellRun.Hash(analysis.Code)}:{CellRun.Hash(string.Join('\0', inputs))}";

        HashSet<string> sources = [.. needs.SelectMany(need => need.Writers), .. withDirectives.Select(e => e.Id)];
        foreach (Entry above in Enumerable.Reverse(_entries).Where(above => sources.Contains(above.Id)))
            sources.UnionWith(above.Sources.Select(source => source.Id));

        _variables.Record(cell.Id, steps);
        Changing.UnionWith(steps.SelectMany(step => step.Assigns.Concat(step.Changes).Concat(step.ChangesWhenCalled)));
        return new Entry(cell, analysis, steps, needs, key)
        {
            Sources = [.. _entries.Where(entry => sources.Contains(entry.Id))],
        };
    }
}
