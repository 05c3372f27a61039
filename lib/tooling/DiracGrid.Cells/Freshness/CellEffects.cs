using System.Text;

namespace DiracGrid.Cells;

/// <summary>Follows the statements of one run of a cell, to learn which values it leaves and what each is made of.</summary>
internal sealed class CellEffects
{
    private readonly TrackedCell _cell;
    private readonly VariableTable _before;
    private readonly Dictionary<string, Variable> _declared = [];
    private readonly Dictionary<Variable, Draft> _drafts = [];

    /// <param name="cell">The cell.</param>
    /// <param name="before">What the names hold before it runs.</param>
    public CellEffects(TrackedCell cell, VariableTable before)
    {
        (_cell, _before) = (cell, before);

        // A function can be called above its definition, so all definitions come first.
        foreach (string name in cell.Declares)
            _declared[name] = new Variable(name, cell);
        foreach (Statement statement in cell.Statements)
        {
            var (captures, changes) = (Find(statement.Captures), Find(statement.ChangesWhenCalled));
            foreach (Variable variable in Find(statement.Declares))
                _drafts[variable] = new Draft(Value.Hash(statement.Text), Inputs: [], captures, changes);
        }

        foreach (Statement statement in cell.Statements)
            Follow(statement);
    }

    public IEnumerable<Variable> Declared => _declared.Values;

    /// <summary>The values of other cells that it reads, itself or through a function, in that order.</summary>
    public List<Value> Inputs { get; } = [];

    /// <summary>The variables of other cells whose objects it may change, or that a function it calls assigns.</summary>
    public HashSet<Variable> Changed { get; } = [];

    /// <summary>The values of all the variables that it declares, assigns or changes.</summary>
    public IEnumerable<Value> Written => _drafts.Select(draft => ValueOf(draft.Key, draft.Value));

    public bool DeclaresOrAssigns => _drafts.Keys.Except(Changed).Any();

    /// <summary>A function may change an old variable that a newer one of its name now hides.</summary>
    public bool IsVisible(Variable variable) => Find(variable.Name) == variable;

    private Value ValueOf(Variable variable, Draft draft) =>
        new(variable, _cell, draft.Recipe)
        {
            Fingerprint = IsVisible(variable) ? _cell.FingerprintOf(variable.Name, draft.Recipe) : draft.Recipe,
            Inputs = draft.Inputs,
            Captures = draft.Captures,
            ChangesWhenCalled = draft.ChangesWhenCalled,
        };

    private void Follow(Statement statement)
    {
        var inputs = new HashSet<Value>();
        var changed = new HashSet<Variable>(Find(statement.Changes));
        var seen = new HashSet<Variable>();
        var recipe = new StringBuilder(statement.Text);

        // To read a function is to read all that it has captured, as it is now.
        void Read(Variable variable)
        {
            if (!seen.Add(variable))
                return;

            Draft now = Current(variable);
            inputs.UnionWith(now.Inputs);
            changed.UnionWith(now.ChangesWhenCalled);
            recipe.Append(now.Recipe);
            Array.ForEach(now.Captures, Read);
        }

        Array.ForEach(Find(statement.Reads), Read);
        if (statement.ReadsTheWorld)
            recipe.Append(_cell.World);
        Inputs.AddRange([.. inputs.Except(Inputs)]);
        Changed.UnionWith(changed.Except(Declared));

        var result = new Draft(Value.Hash(recipe.ToString()), [.. inputs], Find(statement.Captures), []);
        foreach (Variable variable in changed.Concat(Find(statement.Assigns)))
            _drafts[variable] = result with { Captures = [.. Current(variable).Captures.Union(result.Captures)] };
        foreach (Variable variable in Find(statement.Declares))
            _drafts[variable] = result with { ChangesWhenCalled = _drafts[variable].ChangesWhenCalled };
    }

    private Draft Current(Variable variable)
    {
        if (_drafts.TryGetValue(variable, out Draft? own))
            return own;

        Value earlier = _before[variable];
        return new Draft(earlier.Fingerprint, Inputs: [earlier], earlier.Captures, earlier.ChangesWhenCalled);
    }

    private Variable? Find(string name) => _declared.GetValueOrDefault(name) ?? _before.Find(name)?.Variable;

    /// <summary>Names that no cell has declared, such as those of the set-up, are left out.</summary>
    private Variable[] Find(IEnumerable<string> names) => [.. names.Select(Find).OfType<Variable>()];

    /// <summary>A <see cref="Value"/> while its cell is still running.</summary>
    private sealed record Draft(string Recipe, Value[] Inputs, Variable[] Captures, Variable[] ChangesWhenCalled);
}
