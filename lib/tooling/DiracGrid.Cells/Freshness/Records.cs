namespace DiracGrid.Cells;

/// <summary>A cell of the notebook, through all its edits and runs.</summary>
/// <param name="order">Its place in the notebook. No client tells that, so it starts as the order of first runs.</param>
internal sealed class KnownCell(int order)
{
    public int Order { get; set; } = order;

    /// <summary>The client's name for it, if the client gives one.</summary>
    public string? Id { get; set; }

    /// <summary>The code of its last run, without comments or spacing.</summary>
    public string Text { get; set; } = "";

    /// <summary>How to tell the reader which cell is meant.</summary>
    public string Label { get; set; } = "";

    /// <summary>The values that its last run left, by name: those that it declared, assigned or changed.</summary>
    public Dictionary<string, Value> Made { get; set; } = [];

    public IEnumerable<string> Declared => Made.Keys.Where(Declares);

    public bool Declares(string name) => Made.GetValueOrDefault(name)?.IsDeclaration ?? false;
}

/// <summary>One declaration as the kernel holds it. Running its cell again makes another of the same name.</summary>
internal sealed class Variable(string name, KnownCell cell)
{
    public string Name => name;

    /// <summary>"V(double)" is V to the reader.</summary>
    public string PlainName => name.Split('(')[0];

    public KnownCell Cell => cell;

    /// <summary>What it holds now.</summary>
    public Value Latest { get; set; } = null!;
}

/// <summary>What a variable held after one run of a cell.</summary>
/// <param name="variable">The variable.</param>
/// <param name="writer">The cell.</param>
/// <param name="fingerprint">Equal for equal values: a hash of the value itself, or of its code and its inputs.</param>
internal sealed class Value(Variable variable, KnownCell writer, string fingerprint)
{
    public Variable Variable => variable;

    public KnownCell Writer => writer;

    public string Fingerprint => fingerprint;

    public bool IsDeclaration { get; init; }

    /// <summary>What it was computed from.</summary>
    public Reading[] Inputs { get; init; } = [];

    /// <summary>The variables that its code reads when it is called. They stay the same ones for good.</summary>
    public Variable[] Captured { get; init; } = [];

    /// <summary>Those among them that its code changes.</summary>
    public Variable[] Changed { get; init; } = [];
}

/// <summary>A value that a cell has read.</summary>
/// <param name="Value">The value.</param>
/// <param name="Through">The function that read it for the cell, or null if the cell named it itself.</param>
internal sealed record Reading(Value Value, Value? Through);
