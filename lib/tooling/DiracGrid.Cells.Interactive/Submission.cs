using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace DiracGrid.Cells;

/// <summary>One run of a whole cell. The kernel cuts it at its directives, and hands over each piece of C# alone.</summary>
/// <param name="context">The kernel's own record of the run.</param>
/// <param name="before">The state to go back to if any piece fails.</param>
internal sealed class Submission(KernelInvocationContext context, Checkpoint before)
{
    public KernelInvocationContext Context => context;

    public Checkpoint Before => before;

    /// <summary>Whether an editor sent it. The workbook program runs every cell in order, so nothing there is stale.</summary>
    public bool IsFromEditor => Parameter(CellParameters.Count) is not null;

    /// <summary>The client's name for the cell, or null if the client gives none.</summary>
    public string? Id => Parameter(CellParameters.Id);

    private SubmitCode? Whole => context.Command as SubmitCode;

    private string Label =>
        Parameter(CellParameters.Count) is { } count ? $"[{count}]" : Parameter(CellParameters.Number) ?? "above";

    /// <summary>A piece with its place in the cell.</summary>
    public Source SourceOf(string code)
    {
        // A piece that is not in the cell's text comes from an imported file.
        int start = Whole?.Code.IndexOf(code, StringComparison.Ordinal) ?? -1;
        return new Source(Label, code, LinesAbove: start < 0 ? 0 : Whole!.Code.AsSpan(0, start).Count('\n'));
    }

    private string? Parameter(string name) =>
        Whole is not null && Whole.Parameters.TryGetValue(name, out string? value) ? value : null;
}

/// <summary>The names under which the workbook program tells the kernel which cell it is sending.</summary>
public static class CellParameters
{
    /// <summary>The client's name for the cell.</summary>
    public const string Id = "id";

    /// <summary>The number that an editor shows beside this run.</summary>
    public const string Count = "count";

    /// <summary>The cell's place in a notebook that the workbook program runs.</summary>
    public const string Number = "number";
}
