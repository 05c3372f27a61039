using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>What the kernel showed for one cell, as nbformat outputs.</summary>
internal sealed class CellResult
{
    private const int MostPrintedCharacters = 1 << 20;

    private readonly List<(string? Stream, System.Text.StringBuilder Text, JsonObject? Display)> _parts = [];

    public string? Error { get; private set; }

    public IEnumerable<Output> Outputs => _parts.Select(part => part.Display is { } data ? Output.Display(data) : Output.Stream(part.Stream!, part.Text.ToString()))
        .Concat(Error is null ? [] : [Output.Error(Error)]);

    public CellResult Fail(string error)
    {
        Error = error;
        return this;
    }

    public void Add(string kind, JsonNode body)
    {
        var values = (body["formattedValues"] as JsonArray ?? []).Select(value => (Type: (string)value!["mimeType"]!, Text: (string?)value["value"] ?? "")).ToList();
        switch (kind)
        {
            case "StandardOutputValueProduced" or "StandardErrorValueProduced":
                Print(kind == "StandardOutputValueProduced" ? "stdout" : "stderr", string.Concat(values.Select(value => value.Text)));
                break;
            case "ErrorProduced":
                Print("stderr", $"{body["message"]}\n");
                break;
            case "DiagnosticsProduced":
                foreach (var warning in (body["diagnostics"] as JsonArray ?? []).Where(diagnostic => (string?)diagnostic!["severity"] == "warning"))
                    Print("stderr", $"warning {warning!["code"]}: {warning["message"]}\n");
                break;
            case "ReturnValueProduced" or "DisplayedValueProduced" or "DisplayedValueUpdated" when values.Count > 0:
                // The kernel sends a figure as a string, and the notebook format wants an object.
                var data = new JsonObject(values.Select(value => KeyValuePair.Create(value.Type, value.Type.EndsWith("json", StringComparison.Ordinal) ? JsonNode.Parse(value.Text) : Notebook.Lines(value.Text))));
                if (kind == "DisplayedValueUpdated" && _parts is [.., (null, _, _)]) _parts.RemoveAt(_parts.Count - 1);
                _parts.Add((null, new(), data));
                break;
        }
    }

    private void Print(string stream, string text)
    {
        if (_parts.Count == 0 || _parts[^1].Stream != stream) _parts.Add((stream, new(), null));
        var printed = _parts[^1].Text;
        if (printed.Length < MostPrintedCharacters && printed.Append(text.ReplaceLineEndings("\n")).Length >= MostPrintedCharacters) printed.Append("\n(The rest is left out.)\n");
    }
}
