using System.Text;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>What the kernel showed for one cell, as nbformat outputs.</summary>
internal sealed class CellResult
{
    public const int MostPrintedCharacters = 1 << 20;
    public const string TheRestIsLeftOut = "\n(The rest is left out.)\n";

    private readonly List<(KernelEvent Shown, StringBuilder Text)> _parts = [];

    public string? Error { get; private set; }

    public List<Output> Outputs
    {
        get
        {
            // A cell that has timed out is still printing.
            lock (_parts)
            {
                var shown = _parts.Select(part => part.Shown.Display is { } data ? Output.Display(data) : Output.Stream(part.Shown.Stream!, part.Text.ToString()));
                return [.. shown.Concat(Error is null ? [] : [Output.Error(Error)])];
            }
        }
    }

    public CellResult Fail(string error)
    {
        Error = error;
        return this;
    }

    public void Add(string kind, JsonNode body)
    {
        if (KernelEvent.From(kind, body) is not { } shown || Output.IsProgressBar(shown.Display)) return;
        lock (_parts)
        {
            int replaced = shown.IsUpdate ? _parts.FindLastIndex(part => part.Shown.Display is not null && part.Shown.DisplayId == shown.DisplayId) : -1;
            if (replaced < 0 && shown.IsUpdate) replaced = _parts.FindLastIndex(part => part.Shown.Display is not null);
            if (replaced >= 0) _parts[replaced] = (shown, new());
            else if (shown.Stream is null) _parts.Add((shown, new()));
            else Print(shown);
        }
    }

    private void Print(KernelEvent shown)
    {
        if (_parts.Count == 0 || _parts[^1].Shown.Stream != shown.Stream) _parts.Add((shown, new()));
        var printed = _parts[^1].Text;
        if (printed.Length < MostPrintedCharacters && printed.Append(shown.Text).Length >= MostPrintedCharacters) printed.Append(TheRestIsLeftOut);
    }
}
