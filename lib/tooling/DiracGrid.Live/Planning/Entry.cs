using DiracGrid.Cells;

namespace DiracGrid.Live;

/// <summary>A cell in its place in the notebook, with all that Run All would give it.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Analysis">What the compiler makes of it.</param>
/// <param name="Steps">What it declares, reads and changes.</param>
/// <param name="Needs">Each name that it takes from above.</param>
/// <param name="Key">Equal keys give equal outputs: it is a hash of the code, a colon, and a hash of its inputs.</param>
internal sealed record Entry(Cell Cell, Analysis Analysis, List<Step> Steps, Need[] Needs, string Key)
{
    public string Id => Cell.Id;

    /// <summary>The cells above that it depends on, directly or through others, from the top.</summary>
    public required Entry[] Sources { get; init; }

    /// <summary>Whether it must have run before any cell below, whatever that cell names.</summary>
    public bool IsForAll => Analysis.HasDirectives || Analysis.HasOtherEffects;

    public bool HasCodeOf(string otherKey) => otherKey.Split(':')[0] == Key.Split(':')[0];

    /// <summary>The cell for the machine. Overloads go by their common name, since a new one can hide an old one.</summary>
    public Piece ToPiece(string fileName)
    {
        static HashSet<string> Plain(IEnumerable<string> names) => [.. names.Select(name => name.Split('(')[0])];

        var declared = Steps.SelectMany(step => step.Declares);
        return new Piece(Analysis.Runnable.Code, fileName)
        {
            Constants = Analysis.Runnable.Constants,
            Declares = Analysis.HasDirectives ? null : Plain(declared),
            Names = Plain(declared.Concat(Needs.Select(need => need.Name))),
            MayRunAgain = !Analysis.HasDirectives && !Analysis.HasStaticState,
        };
    }
}

/// <summary>A name that a cell takes from above.</summary>
/// <param name="Name">The name.</param>
/// <param name="Values">Its value, and those that it reads when it is called.</param>
internal sealed record Need(string Name, Value[] Values)
{
    /// <summary>The ids of the cells that leave those values.</summary>
    public IEnumerable<string> Writers => Values.Select(value => value.Writer.Id!);

    public string Fingerprint => FingerprintOf(Values);

    public static string FingerprintOf(IEnumerable<Value> values)
    {
        var each = values.Select(value => $"{value.Variable.Name}={value.Fingerprint}");
        return string.Join(' ', each.Distinct().Order(StringComparer.Ordinal));
    }
}
