using System.Security.Cryptography;
using System.Text;

namespace DiracGrid.Cells;

/// <summary>One declaration. Running its cell again makes another variable of the same name.</summary>
internal sealed class Variable(string name, TrackedCell cell)
{
    public string Name => name;

    /// <summary>"V(double)" is V to the reader.</summary>
    public string PlainName => PlainNameOf(name);

    public TrackedCell Cell => cell;

    public static string PlainNameOf(string name) => name.Split('(')[0];
}

/// <summary>What a variable holds after one run of a cell.</summary>
/// <param name="variable">The variable.</param>
/// <param name="writer">The cell.</param>
/// <param name="recipe">A hash of the code that made the value, and of that code's inputs.</param>
internal sealed class Value(Variable variable, TrackedCell writer, string recipe)
{
    public Variable Variable => variable;

    public string Name => variable.Name;

    public TrackedCell Writer => writer;

    public string Recipe { get; } = recipe;

    /// <summary>Equal fingerprints mean equal values. It is the recipe, unless the value itself has been seen.</summary>
    public string Fingerprint { get; init; } = recipe;

    /// <summary>The values of other cells that it was computed from.</summary>
    public Value[] Inputs { get; init; } = [];

    /// <summary>The variables that its code reads when it is called. They stay the same ones for good.</summary>
    public Variable[] Captures { get; init; } = [];

    /// <summary>Those among them that its code changes.</summary>
    public Variable[] ChangesWhenCalled { get; init; } = [];

    public static string Hash(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
