using System.Text;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>
/// Gathers what one cell shows. It decides where printing is cut off and which display an update replaces, both for
/// the book and for a Jupyter client.
/// </summary>
internal sealed class CellOutputs
{
    private const int MaxPrintedCharacters = 1 << 20;
    private const int MaxParts = 500;
    private const string TheRestIsLeftOut = "\n(The rest is left out.)\n";

    /// <summary>A cell that has timed out is still printing while its result is read.</summary>
    private readonly Lock _lock = new();

    private readonly List<Part> _parts = [];
    private long _printedCharacters;

    /// <summary>Takes an event of the kernel. Returns what a live client should show for it, or null.</summary>
    public KernelEvent? Add(string kind, JsonNode body)
    {
        var shown = KernelEvent.From(kind, body);
        if (shown is null)
            return null;

        lock (_lock)
        {
            // A loop that displays, or that prints to two streams in turn, makes a new part each time.
            if (_parts.Count >= MaxParts && !shown.IsUpdate && !shown.IsResult)
                return _parts.Count == MaxParts ? CutOff() : null;
            return shown.Stream is null ? Display(shown) : Print(shown);
        }
    }

    /// <summary>The outputs so far, as a notebook stores them.</summary>
    public CellResult ToResult(string? error)
    {
        lock (_lock)
        {
            var outputs = _parts.ConvertAll(part => part.ToOutput());
            if (error is not null)
                outputs.Add(Output.Error(error));
            return new CellResult(outputs, error);
        }
    }

    private KernelEvent CutOff()
    {
        var notice = new KernelEvent("stderr", TheRestIsLeftOut, Display: null);
        _parts.Add(new Part(notice));
        _parts[^1].Printed.Append(notice.Text);
        return notice;
    }

    private KernelEvent? Print(KernelEvent shown)
    {
        if (_printedCharacters >= MaxPrintedCharacters)
            return null;

        _printedCharacters += shown.Text.Length;
        if (_printedCharacters >= MaxPrintedCharacters)
            shown = shown with { Text = shown.Text + TheRestIsLeftOut };

        bool continuesLastPart = _parts.Count > 0 && _parts[^1].Shown.Stream == shown.Stream;
        if (!continuesLastPart)
            _parts.Add(new Part(shown));
        _parts[^1].Printed.Append(shown.Text);
        return shown;
    }

    private KernelEvent Display(KernelEvent shown)
    {
        // An update may belong to a display of an earlier cell. The client finds that, and the book shows it here.
        string id = shown.DisplayId ?? Guid.NewGuid().ToString();
        shown = shown with { DisplayId = id };

        // A progress bar is shown live, and never stored.
        if (shown.IsProgress)
            return shown;

        int replaced = shown.IsUpdate ? _parts.FindLastIndex(part => part.Shown.DisplayId == id) : -1;
        if (replaced >= 0)
            _parts[replaced] = new Part(shown);
        else
            _parts.Add(new Part(shown));
        return shown;
    }

    /// <summary>One display, or all that was printed to one stream with nothing else in between.</summary>
    private sealed record Part(KernelEvent Shown)
    {
        public StringBuilder Printed { get; } = new();

        public Output ToOutput() =>
            Shown.Display is { } data
                ? Output.Display(data)
                : Output.Stream(Shown.Stream!, Output.Overprinted(Printed.ToString()));
    }
}
