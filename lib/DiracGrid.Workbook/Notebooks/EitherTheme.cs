using System.Text.Json.Nodes;
using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>Recolours the library's charts for an editor, whose background may be light or dark.</summary>
/// <remarks>A kernel is not told the theme. So the paper becomes clear, and the ink a grey that shows on both.</remarks>
internal static class EitherTheme
{
    private const string Clear = "rgba(0,0,0,0)";

    private static readonly Dictionary<string, string> Inks = new()
    {
        ["#222"] = "#808080",
        ["#eee"] = "rgba(128,128,128,0.18)",
        ["#bbb"] = "rgba(128,128,128,0.5)",
        ["#000000"] = "#8a7f72",
        ["#555555"] = "#7d8590",
        ["#332288"] = "#7a68d6",
        ["#882255"] = "#b8487f",
    };

    /// <summary>A copy of a display, in which a chart is recoloured. Doing so twice changes nothing more.</summary>
    public static JsonObject Of(JsonObject display)
    {
        var copy = (JsonObject)display.DeepClone();
        if (copy[MediaTypes.Figure] is JsonObject figure)
            Recolour(figure);
        return copy;
    }

    /// <summary>Recolours a figure in place, if it has the library's white paper. One that a reader styled is theirs.</summary>
    public static void Recolour(JsonObject figure)
    {
        if (figure["layout"] is not JsonObject layout || layout["paper_bgcolor"]?.ToString() != "white")
            return;

        layout["paper_bgcolor"] = Clear;
        layout["plot_bgcolor"] = Clear;
        ReplaceInks(figure);
    }

    private static void ReplaceInks(JsonNode? node)
    {
        foreach (var item in node as JsonArray ?? [])
            ReplaceInks(item);
        if (node is not JsonObject properties)
            return;

        foreach (var (name, value) in properties.ToList())
        {
            bool isColour = name.EndsWith("color", StringComparison.Ordinal) && value is JsonValue;
            if (isColour && Inks.TryGetValue(value!.ToString(), out string? ink))
                properties[name] = ink;
            else
                ReplaceInks(value);
        }
    }
}
