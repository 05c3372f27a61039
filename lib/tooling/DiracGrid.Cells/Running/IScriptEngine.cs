using System.Diagnostics;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace DiracGrid.Cells;

/// <summary>Compiles and runs C#. Each piece sees what those before it have declared.</summary>
/// <remarks>There are two: .NET Interactive on the desktop, and Roslyn in WebAssembly. All else is <see cref="CellRunner"/>'s.</remarks>
internal interface IScriptEngine
{
    /// <summary>All that has been declared. Putting an earlier state back forgets the later declarations.</summary>
    object State { get; set; }

    /// <summary>Every variable, the hidden ones too, from the oldest.</summary>
    IEnumerable<ScriptField> Fields { get; }

    /// <summary>What some code would mean if it ran now.</summary>
    CellAnalysis Analyse(string code);

    /// <summary>The file of a call, and its line from 1. The file is null if it is not known.</summary>
    (string? File, int Line) PlaceOf(StackFrame frame);

    /// <param name="code">What to compile and run.</param>
    /// <param name="analysis">That of the cell, if the code is its guarded form. It lets an engine reuse its work.</param>
    /// <param name="stop">Cancelled by Stop.</param>
    Task<Execution> ExecuteAsync(string code, CellAnalysis? analysis, CancellationToken stop);
}

/// <summary>A variable that a cell has declared. Its setter is null if it is read-only.</summary>
internal sealed record ScriptField(string Name, Func<object?> Get, Action<object?>? Set)
{
    /// <summary>A static field is set up when it is first read. If that has thrown, every later try throws too.</summary>
    public bool TryGet(out object? value)
    {
        try
        {
            value = Get();
            return true;
        }
        catch (Exception failure) when (failure is TargetInvocationException or TypeInitializationException)
        {
            value = null;
            return false;
        }
    }
}

/// <summary>What came of compiling and running a piece of C#.</summary>
/// <param name="FileName">What errors and stack traces call the piece.</param>
/// <param name="Diagnostics">The compiler's errors and warnings.</param>
internal sealed record Execution(string FileName, Diagnostic[] Diagnostics)
{
    /// <summary>That of its last expression.</summary>
    public object? Value { get; init; }

    /// <summary>What it threw.</summary>
    public Exception? Failure { get; init; }

    public bool HasCompiled => !Array.Exists(Diagnostics, ErrorReport.IsError);
}
