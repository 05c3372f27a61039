using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>One nbformat output: printed text, an error, or a display in one or more media types.</summary>
internal sealed partial record Output(JsonNode Node)
{
    /// <summary>The Plotly figure, if this is a chart.</summary>
    public JsonObject? Figure =>
        Node["data"]?[MediaTypes.Figure] switch
        {
            null => null,
            JsonObject figure => figure,

            // The kernel's own Jupyter mode saves a figure as text.
            JsonNode text => JsonNode.Parse(NotebookJson.Text(text)) as JsonObject,
        };

    public bool HasPicture => Node["data"]?["image/png"] is not null;

    public string? Html => As("text/html");

    public string Text => NotebookJson.Text(Node["text"] ?? Node["evalue"] ?? Node["data"]?["text/plain"]);

    public string? StreamName => (string?)Node["name"];

    public bool IsProblem => (string?)Node["output_type"] == "error" || StreamName == "stderr";

    /// <summary>
    /// An editor saves a progress bar as plain text, and that depends on the machine's speed. The kernel's own Jupyter
    /// mode starts with a script that probes its port.
    /// </summary>
    public bool IsResult => !SavedProgressBar().IsMatch(Text) && !IsPortProbe;

    private bool IsPortProbe => Html is not null && Html.Contains("function probeAddresses", StringComparison.Ordinal);

    /// <summary>Text as a terminal leaves it: after a carriage return, a line is written over from its start.</summary>
    public static string Overprinted(string text)
    {
        static string Over(string old, string added) => added + old[Math.Min(old.Length, added.Length)..];
        return string.Join('\n', text.Split('\n').Select(line => line.Split('\r').Aggregate(Over)));
    }

    public static Output Stream(string name, string text)
    {
        var stream = new JsonObject
        {
            ["name"] = name,
            ["output_type"] = "stream",
            ["text"] = NotebookJson.Lines(text),
        };
        return new Output(stream);
    }

    /// <param name="data">One value for each media type.</param>
    public static Output Display(JsonObject data)
    {
        var stored = new JsonObject();
        foreach (var (type, value) in data)
        {
            bool isText = type.StartsWith("text/", StringComparison.Ordinal) || type == "image/svg+xml";
            stored[type] = isText ? NotebookJson.Lines(NotebookJson.Text(value)) : value?.DeepClone();
        }

        var display = new JsonObject
        {
            ["data"] = stored,
            ["metadata"] = new JsonObject(),
            ["output_type"] = "display_data",
        };
        return new Output(display);
    }

    public static Output Error(string message)
    {
        var error = Failure(message);
        error["output_type"] = "error";
        return new(error);
    }

    /// <summary>An error in Jupyter's three fields.</summary>
    public static JsonObject Failure(string message) =>
        new()
        {
            ["ename"] = "Error",
            ["evalue"] = WithoutStack(message),
            ["traceback"] = new JsonArray(WithoutStack(message)),
        };

    /// <summary>A cell's frames have no line numbers, and the others are the kernel's own.</summary>
    public static string WithoutStack(string message) => StackFrame().Replace(message, "").TrimEnd();

    /// <summary>The display in one media type, if it has that.</summary>
    public string? As(string type) => Node["data"]?[type] is { } value ? NotebookJson.Text(value) : null;

    /// <summary>
    /// The chart as it is committed. A viewer that knows Plotly draws the figure. One that does not takes the HTML or
    /// the PNG, and since GitHub runs no script, the HTML is the picture too.
    /// </summary>
    public Output WithPicture(string base64)
    {
        var givenTitle = Figure!["layout"]?["title"]?["text"];
        string title = System.Net.WebUtility.HtmlEncode((string?)givenTitle ?? "Chart");
        var data = new JsonObject
        {
            [MediaTypes.Figure] = Figure.DeepClone(),
            ["image/png"] = base64,
            ["text/html"] = NotebookJson.Lines($"<img alt=\"{title}\" src=\"data:image/png;base64,{base64}\">"),
        };
        return Display(data);
    }

    [GeneratedRegex(@"^(?:⏳.*[█░]{10}.*\n?)+\z")]
    private static partial Regex SavedProgressBar();

    [GeneratedRegex(@"^(?:   at | *--- End of ).*\n?", RegexOptions.Multiline)]
    private static partial Regex StackFrame();
}
