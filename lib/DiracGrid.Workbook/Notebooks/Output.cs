using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>One nbformat output: printed text, an error, or a display in one or more media types.</summary>
internal sealed record Output(JsonNode Node)
{
    private const string FigureType = "application/vnd.plotly.v1+json";

    public JsonObject? Figure => Node["data"]?[FigureType] as JsonObject;

    public bool HasPicture => Node["data"]?["image/png"] is not null;

    public string? Html => Node["data"]?["text/html"] is { } html ? Notebook.Text(html) : null;

    public string Text => Notebook.Text(Node["text"] ?? Node["evalue"] ?? Node["data"]?["text/plain"]);

    public bool IsProblem => (string?)Node["output_type"] == "error" || (string?)Node["name"] == "stderr";

    public static Output Stream(string name, string text) => new(new JsonObject { ["name"] = name, ["output_type"] = "stream", ["text"] = Notebook.Lines(text) });

    public static Output Display(JsonObject data) => new(new JsonObject { ["data"] = data.DeepClone(), ["metadata"] = new JsonObject(), ["output_type"] = "display_data" });

    public static Output Error(string message) => new(new JsonObject { ["ename"] = "Error", ["evalue"] = message, ["output_type"] = "error", ["traceback"] = new JsonArray(message) });

    /// <summary>
    /// The chart as it is committed. A viewer that knows Plotly draws the figure. One that does not takes the HTML or
    /// the PNG, and since GitHub runs no script, the HTML is the picture too.
    /// </summary>
    public Output WithPicture(string base64)
    {
        string title = System.Net.WebUtility.HtmlEncode((string?)Figure!["layout"]?["title"]?["text"] ?? "Chart");
        return Display(new JsonObject
        {
            [FigureType] = Figure.DeepClone(),
            ["image/png"] = base64,
            ["text/html"] = Notebook.Lines($"<img alt=\"{title}\" src=\"data:image/png;base64,{base64}\">"),
        });
    }
}
