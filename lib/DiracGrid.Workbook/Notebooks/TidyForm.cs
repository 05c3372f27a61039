using System.Text.Json;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>The one form in which a notebook is committed, whichever client saved it last.</summary>
internal static class TidyForm
{
    /// <summary>A whole number of 16 digits or more may not survive being a double.</summary>
    private const double MinLongInteger = 1e15;

    /// <summary>No integer of 64 bits is this large, so such a number was a double to begin with.</summary>
    private const double BeyondIntegers = 1e20;

    /// <summary>What clients note in a cell for themselves. A user's own metadata stays.</summary>
    private static readonly string[] ClientNotes = ["vscode", "execution", "ExecuteTime", "trusted"];

    public static JsonNode Of(JsonNode notebook)
    {
        if (notebook["metadata"] is JsonObject metadata)
        {
            string? kernel = (string?)metadata["kernelspec"]?["name"];
            if (kernel == KernelIdentity.Name)
                metadata["language_info"] = JsonSerializer.SerializeToNode(KernelIdentity.Language);
        }

        foreach (var cell in notebook["cells"]!.AsArray())
        {
            var notes = cell!["metadata"] as JsonObject;
            foreach (string note in ClientNotes)
                notes?.Remove(note);

            cell["source"] = NotebookJson.Lines(NotebookJson.Text(cell["source"]));
        }

        return Sorted(notebook)!;
    }

    /// <summary>
    /// A copy with its keys in order. Python, JavaScript and .NET each spell a number their own way, so that is made
    /// one too.
    /// </summary>
    public static JsonNode? Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject entries => SortedByKey(entries),
            JsonArray items => new JsonArray([.. items.Select(Sorted)]),

            // Adding zero turns −0 into 0.
            JsonValue value when value.TryGetValue(out double number) && IsExact(number) => number + 0.0,
            _ => node?.DeepClone(),
        };

    private static JsonObject SortedByKey(JsonObject entries)
    {
        var sorted = new JsonObject();
        foreach (var (key, value) in entries.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            sorted[key] = Sorted(value);
        return sorted;
    }

    private static bool IsExact(double number) =>
        Math.Abs(number) is < MinLongInteger or (> BeyondIntegers and <= double.MaxValue);
}
