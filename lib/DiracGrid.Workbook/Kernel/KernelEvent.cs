using System.Text.Json.Nodes;
using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>
/// An event of the kernel that shows something: text on a stream, or else a display in one or more media types.
/// </summary>
internal sealed record KernelEvent(string? Stream, string Text, JsonObject? Display)
{
    private const string NoViewer =
        "A chart. To draw it, VS Code needs the extension Jupyter Notebook Renderers, and JupyterLab needs Plotly's.";

    /// <summary>Whether the display is the cell's last value.</summary>
    public bool IsResult { get; private init; }

    /// <summary>Whether the display replaces an earlier one.</summary>
    public bool IsUpdate { get; init; }

    /// <summary>Whether the display is a progress bar.</summary>
    public bool IsProgress { get; private init; }

    public string? DisplayId { get; init; }

    /// <summary>Null for an event that shows nothing.</summary>
    public static KernelEvent? From(string kind, JsonNode body) =>
        kind switch
        {
            "StandardOutputValueProduced" => Printed("stdout", Values(body).Select(TextOf)),
            "StandardErrorValueProduced" => Printed("stderr", Values(body).Select(TextOf)),
            "ErrorProduced" => Printed("stderr", [$"{body["message"]}\n"]),
            "DiagnosticsProduced" => Printed("stderr", Warnings(body)),
            "ReturnValueProduced" or "DisplayedValueProduced" or "DisplayedValueUpdated" => Displayed(kind, body),
            _ => null,
        };

    /// <summary>What the compiler has said in an event, at one severity: "warning" or "error".</summary>
    public static IEnumerable<(string Code, string Message)> Diagnostics(JsonNode body, string severity) =>
        (body["diagnostics"] as JsonArray ?? [])
            .Where(diagnostic => (string?)diagnostic!["severity"] == severity)
            .Select(diagnostic => ($"{diagnostic!["code"]}", $"{diagnostic["message"]}"));

    /// <summary>What is shown, once for each media type.</summary>
    private static JsonArray Values(JsonNode body) => body["formattedValues"] as JsonArray ?? [];

    private static string TextOf(JsonNode? value) => (string?)value!["value"] ?? "";

    private static KernelEvent? Printed(string stream, IEnumerable<string> parts)
    {
        string text = string.Concat(parts).Replace("\r\n", "\n", StringComparison.Ordinal);
        return text.Length == 0 ? null : new KernelEvent(stream, text, Display: null);
    }

    private static KernelEvent? Displayed(string kind, JsonNode body)
    {
        var values = Values(body);
        if (values.Count == 0)
            return null;

        JsonObject display = ByMediaType(values);
        return new KernelEvent(Stream: null, Text: "", display)
        {
            IsProgress = display.Remove(MediaTypes.Progress),
            IsResult = kind == "ReturnValueProduced",
            IsUpdate = kind == "DisplayedValueUpdated",
            DisplayId = (string?)body["valueId"],
        };
    }

    private static IEnumerable<string> Warnings(JsonNode body) =>
        Diagnostics(body, "warning").Select(warning => $"warning {warning.Code}: {warning.Message}\n");

    private static JsonObject ByMediaType(JsonArray values)
    {
        var data = new JsonObject();
        foreach (var value in values)
        {
            string type = (string)value!["mimeType"]!;
            bool isJson = type.EndsWith("json", StringComparison.Ordinal);
            data[type] = isJson ? ObjectOrText(TextOf(value)) : TextOf(value);
        }

        if (data.ContainsKey(MediaTypes.Figure))
        {
            // Plotly's own HTML is a script from the network.
            data.Remove("text/html");
            data["text/plain"] = NoViewer;
        }

        return data;
    }

    /// <summary>The kernel sends JSON as a string, and the notebook format wants an object.</summary>
    private static JsonNode? ObjectOrText(string text)
    {
        try
        {
            return JsonNode.Parse(text);
        }
        catch (System.Text.Json.JsonException)
        {
            return text;
        }
    }
}
