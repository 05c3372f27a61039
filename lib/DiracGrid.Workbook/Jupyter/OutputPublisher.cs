using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>Passes what one cell shows on to the client.</summary>
internal sealed class OutputPublisher(Wire wire, Message request, int count)
{
    private readonly HashSet<string> _displays = [];
    private string? _lastDisplay;
    private long _printed;

    public void Add(string kind, JsonNode body)
    {
        if (KernelEvent.From(kind, body) is not { } shown) return;
        if (shown.Stream is not null) Print(shown.Stream, shown.Text);
        else if (shown.IsResult) wire.Publish(request, "execute_result", new { execution_count = count, data = shown.Display, metadata = new { } });
        else Display(shown);
    }

    private void Print(string name, string text)
    {
        if (_printed >= CellResult.MostPrintedCharacters) return;
        _printed += text.Length;
        wire.Publish(request, "stream", new { name, text = _printed < CellResult.MostPrintedCharacters ? text : text + CellResult.TheRestIsLeftOut });
    }

    private void Display(KernelEvent shown)
    {
        // The kernel gives the update of a reader's own display a new id. It is taken to mean the cell's last display.
        string id = shown.DisplayId ?? Guid.NewGuid().ToString();
        if (shown.IsUpdate && !_displays.Contains(id)) id = _lastDisplay ?? id;
        if (!Output.IsProgressBar(shown.Display)) _lastDisplay = id;
        string type = _displays.Add(id) ? "display_data" : "update_display_data";
        wire.Publish(request, type, new { data = shown.Display, metadata = new { }, transient = new { display_id = id } });
    }
}
