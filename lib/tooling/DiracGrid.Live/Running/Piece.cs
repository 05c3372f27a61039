namespace DiracGrid.Live;

/// <summary>C# for the <see cref="Machine"/>.</summary>
/// <param name="Code">The code.</param>
/// <param name="FileName">What errors call it.</param>
internal sealed record Piece(string Code, string FileName)
{
    /// <summary>The values that have been taken out of the code. See <see cref="Live.Constants"/>.</summary>
    public object[] Constants { get; init; } = [];

    /// <summary>The names that it declares, or null if they are not known.</summary>
    public HashSet<string>? Declares { get; init; }

    /// <summary>Those, and the names that it takes from other pieces.</summary>
    public HashSet<string> Names { get; init; } = [];

    /// <summary>Whether a second run of its compiled code starts as the first did. A static field would not.</summary>
    public bool MayRunAgain { get; init; }
}
