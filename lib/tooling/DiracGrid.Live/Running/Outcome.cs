using Microsoft.CodeAnalysis;

namespace DiracGrid.Live;

/// <summary>What came of running a piece of C#.</summary>
internal sealed record Outcome(Diagnostic[] Diagnostics)
{
    /// <summary>That of its last expression.</summary>
    public object? Value { get; init; }

    /// <summary>What it threw.</summary>
    public Exception? Failure { get; init; }

    public bool HasCompilerErrors => Array.Exists(Diagnostics, d => d.Severity == DiagnosticSeverity.Error);
}
