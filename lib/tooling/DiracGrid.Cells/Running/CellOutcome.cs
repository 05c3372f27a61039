using Microsoft.CodeAnalysis;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>What a host has to show after a cell has run, besides what the cell has printed and displayed.</summary>
/// <param name="Diagnostics">The compiler's errors if it has failed, or else the compiler's warnings.</param>
internal sealed record CellOutcome(Diagnostic[] Diagnostics)
{
    /// <summary>The value of its last expression.</summary>
    public object? Value { get; init; }

    /// <summary>That value in each of its media types, or null if the cell has none to show.</summary>
    public IReadOnlyList<FormattedValue>? Result { get; init; }

    /// <summary>Null if all went well.</summary>
    public string? Error { get; init; }

    public bool WasStopped { get; init; }

    /// <summary>Whether it failed after it may have declared or assigned something, which has been taken back.</summary>
    public bool WasUndone { get; init; }
}
