namespace DiracGrid.Cells;

/// <summary>One version of a cell, with all that decides which values it leaves.</summary>
/// <param name="id">Stays the same through the cell's edits.</param>
/// <param name="statements">What it declares, reads and changes.</param>
internal sealed class TrackedCell(string id, IReadOnlyList<Statement> statements)
{
    public string Id => id;

    public IReadOnlyList<Statement> Statements => statements;

    /// <summary>Its code, without comments or spacing.</summary>
    public string Text => field ??= string.Join('\n', statements.Select(statement => statement.Text));

    public HashSet<string> Declares { get; } = [.. statements.SelectMany(statement => statement.Declares)];

    /// <summary>Whether it has a using or loads a file, so that every cell below may depend on it.</summary>
    public bool HasImports { get; init; }

    /// <summary>Stands for files, the clock and random numbers. In the same world, the same code gives the same value.</summary>
    public string World { get; init; } = "";

    /// <summary>For each number, string or short array that it has left: how it was made, and a hash of what came out.</summary>
    /// <remarks>So a change of n from 4 to 5 goes no further than k = n / 2.</remarks>
    public Dictionary<string, (string Recipe, string Fingerprint)> Observed { get; } = [];

    /// <summary>The fingerprint of the value that a recipe leaves in a name.</summary>
    public string FingerprintOf(string name, string recipe) =>
        Observed.TryGetValue(name, out var seen) && seen.Recipe == recipe ? seen.Fingerprint : recipe;
}
