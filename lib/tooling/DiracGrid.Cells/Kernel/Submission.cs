using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace DiracGrid.Cells;

/// <summary>One run of a whole cell. The kernel cuts it at its directives, and hands over each piece of C# alone.</summary>
/// <param name="context">The kernel's own record of the run.</param>
/// <param name="before">The state to go back to if any piece fails.</param>
internal sealed class Submission(KernelInvocationContext context, Checkpoint before)
{
    private const int MaxQuoteLength = 22;

    private int _pieces;
    private string _firstLine = "";

    public KernelInvocationContext Context => context;

    public Checkpoint Before => before;

    /// <summary>Whether an editor sent it. The workbook program runs every cell in order, and needs no ledger.</summary>
    public bool IsTracked => Parameter("count") is not null;

    /// <summary>The client's name for the cell and the piece, or null if the client gives none.</summary>
    public string? PieceId => Parameter("id") is { } id ? $"{id} {_pieces}" : null;

    /// <summary>Such as [7] "var states = Dirac.Spectrum(…".</summary>
    public string Name =>
        $"{Label} \"{(_firstLine.Length > MaxQuoteLength ? _firstLine[..MaxQuoteLength] + "…" : _firstLine)}\"";

    private SubmitCode? Whole => context.Command as SubmitCode;

    private string Label => Parameter("count") is { } count ? $"[{count}]" : Parameter("number") ?? "above";

    /// <summary>Moves on to the next piece.</summary>
    public Source Next(string code)
    {
        _pieces++;
        var lines = code.Split('\n').Select(line => line.Trim());
        _firstLine = lines.FirstOrDefault(line => line.Length > 0 && !line.StartsWith("//", StringComparison.Ordinal))
            ?? "";

        // A piece that is not in the cell's text comes from an imported file.
        int start = Whole?.Code.IndexOf(code, StringComparison.Ordinal) ?? -1;
        return new Source(Label, code, LinesAbove: start < 0 ? 0 : Whole!.Code.AsSpan(0, start).Count('\n'));
    }

    private string? Parameter(string name) =>
        Whole is not null && Whole.Parameters.TryGetValue(name, out string? value) ? value : null;
}
