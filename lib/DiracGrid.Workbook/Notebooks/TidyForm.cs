using System.Text.Json;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>The one form in which a notebook is committed, whichever client saved it last.</summary>
internal static class TidyForm
{
    /// <summary>What clients note in a cell for themselves. A user's own metadata stays.</summary>
    private static readonly string[] ClientNotes = ["vscode", "execution", "ExecuteTime", "trusted"];

    public static JsonNode Of(JsonNode notebook)
    {
        if (notebook["metadata"] is JsonObject metadata && (string?)metadata["kernelspec"]?["name"] == KernelSpec.Name)
            metadata["language_info"] = JsonSerializer.SerializeToNode(FrontEnd.Language);

        foreach (var cell in notebook["cells"]!.AsArray())
        {
            foreach (string note in ClientNotes) (cell!["metadata"] as JsonObject)?.Remove(note);
            cell!["source"] = Notebook.Lines(Notebook.Text(cell["source"]));
        }

        return Sorted(notebook)!;
    }

    /// <summary>A copy with its keys in order. Python, JavaScript and .NET each spell a number their own way, so that is made one too.</summary>
    public static JsonNode? Sorted(JsonNode? node) => node switch
    {
        JsonObject entries => new JsonObject(
            entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => KeyValuePair.Create(entry.Key, Sorted(entry.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Sorted)]),
        JsonValue value when value.TryGetValue(out double number) && IsExact(number) => number + 0.0,
        _ => node?.DeepClone(),
    };

    /// <summary>A whole number of 16 digits or more may not survive being a double.</summary>
    private static bool IsExact(double number) => Math.Abs(number) is < 1e15 or (> 1e20 and <= double.MaxValue);
}
