using System.Security.Cryptography;
using System.Text;

namespace DiracGrid.Cells;

/// <summary>Follows the steps of one run of a cell, to learn what each value that it leaves is made of.</summary>
internal sealed class CellRun
{
    private readonly IReadOnlyDictionary<string, Variable> _visible;
    private readonly Dictionary<string, Variable> _declared = [];
    private readonly Dictionary<Variable, Draft> _drafts = [];

    /// <param name="cell">The cell.</param>
    /// <param name="steps">Its steps.</param>
    /// <param name="visible">The variable that each name means before the run.</param>
    public CellRun(KnownCell cell, List<Step> steps, IReadOnlyDictionary<string, Variable> visible)
    {
        Cell = cell;
        Text = TextOf(steps);
        _visible = visible;

        // A function can be called above its definition, so all definitions come first.
        foreach (string name in steps.SelectMany(step => step.Declares))
            _declared[name] = new Variable(name, cell);
        foreach (Step step in steps)
        {
            foreach (Variable variable in Find(step.Declares))
                _drafts[variable] = new Draft(Hash(step.Text), [], Find(step.Captures), Find(step.ChangesWhenCalled));
        }

        steps.ForEach(Follow);
    }

    public KnownCell Cell { get; }

    public string Text { get; }

    /// <summary>Whether it declares or assigns anything.</summary>
    public bool GivesValues => _drafts.Keys.Except(Changed).Any();

    /// <summary>All that the run reads from other runs.</summary>
    public HashSet<Reading> Readings { get; } = [];

    /// <summary>The objects of other runs whose contents it may change.</summary>
    public HashSet<Variable> Changed { get; } = [];

    public static string TextOf(List<Step> steps) => string.Join('\n', steps.Select(step => step.Text));

    /// <summary>The values that the run has left.</summary>
    /// <param name="plainValue">The text of a variable that holds a number or the like, or else null.</param>
    public Dictionary<string, Value> Finish(Func<string, string?> plainValue)
    {
        var made = new Dictionary<string, Value>();
        foreach (var (variable, draft) in _drafts)
        {
            // A function may have changed an old variable that a newer one of its name now hides.
            bool isVisible = Find([variable.Name]).Contains(variable);
            string? plain = isVisible ? plainValue(variable.Name) : null;
            variable.Latest = new Value(variable, Cell, plain is null ? draft.Fingerprint : Hash(plain))
            {
                IsDeclaration = _declared.ContainsValue(variable),
                Inputs = draft.Inputs,
                Captured = draft.Captured,
                Changed = draft.Changed,
            };
            if (isVisible)
                made[variable.Name] = variable.Latest;
        }

        return made;
    }

    public static string Hash(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private void Follow(Step step)
    {
        var inputs = new HashSet<Reading>();
        var changed = new HashSet<Variable>(Find(step.Changes));
        var seen = new HashSet<Variable>();
        var recipe = new StringBuilder(step.Text);

        // To read a function is to read all that it has captured, as it is now.
        void Read(Variable variable, Value? through)
        {
            if (!seen.Add(variable))
                return;

            Value? earlier = _drafts.ContainsKey(variable) ? null : variable.Latest;
            Draft now = Current(variable);
            inputs.UnionWith(earlier is null ? now.Inputs : [new Reading(earlier, through)]);
            changed.UnionWith(now.Changed);
            recipe.Append(now.Fingerprint);
            foreach (Variable captured in now.Captured)
                Read(captured, earlier);
        }

        foreach (Variable variable in Find(step.Reads))
            Read(variable, through: null);
        if (step.ReadsTheWorld)
            recipe.Append(Guid.NewGuid());

        Readings.UnionWith(inputs);
        Changed.UnionWith(changed.Except(_declared.Values));

        var result = new Draft(Hash(recipe.ToString()), [.. inputs], Find(step.Captures), []);
        foreach (Variable variable in changed.Concat(Find(step.Assigns)))
            _drafts[variable] = result with { Captured = [.. Current(variable).Captured.Union(result.Captured)] };
        foreach (Variable variable in Find(step.Declares))
            _drafts[variable] = result with { Changed = _drafts[variable].Changed };
    }

    private Draft Current(Variable variable) =>
        _drafts.GetValueOrDefault(variable)
        ?? new Draft(variable.Latest.Fingerprint, [], variable.Latest.Captured, variable.Latest.Changed);

    /// <summary>Names that no cell has declared, such as those of the set-up, are left out.</summary>
    private Variable[] Find(IEnumerable<string> names) =>
        [
            .. names
                .Select(name => _declared.GetValueOrDefault(name) ?? _visible.GetValueOrDefault(name))
                .OfType<Variable>(),
        ];

    /// <summary>A <see cref="Value"/> while its cell is still running.</summary>
    private sealed record Draft(string Fingerprint, Reading[] Inputs, Variable[] Captured, Variable[] Changed);
}
