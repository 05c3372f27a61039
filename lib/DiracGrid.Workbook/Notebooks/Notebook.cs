using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>An .ipynb file, kept as its JSON so that whatever else it holds is written back.</summary>
internal sealed partial class Notebook
{
    public static readonly JsonSerializerOptions Json = new() { WriteIndented = true, IndentSize = 1, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private JsonNode _root;

    public Notebook(string path)
    {
        Path = path;
        try
        {
            _root = JsonNode.Parse(File.ReadAllText(path)) ?? new JsonObject();
            if (_root["cells"] is not JsonArray cells || cells.Any(cell => cell?["cell_type"] is null || cell["source"] is null))
                throw new JsonException("It has no list of cells, each with a type and a source.");
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new WorkbookException($"{path} is not a notebook. {failure.Message}");
        }
    }

    public string Path { get; }

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Title => Cells.Find(cell => !cell.IsCode && cell.Source.StartsWith("# ", StringComparison.Ordinal))?.Source.Split('\n')[0][2..].TrimEnd() ?? Name;

    /// <summary>The part of the course, and the lesson in one line, for the contents.</summary>
    public (string Part, string Summary) Entry => _root["metadata"]?["diracgrid"] is { } own ? ((string?)own["part"] ?? "", (string?)own["summary"] ?? "") : ("Other notebooks", "");

    public bool IsLesson => _root["metadata"]?["diracgrid"] is not null && System.IO.Path.GetDirectoryName(Path) == Checkout.Notebooks;

    public List<Cell> Cells => [.. _root["cells"]!.AsArray().Select((cell, i) => new Cell(cell!, i + 1))];

    /// <summary>nbformat stores text as one string or as a list of lines.</summary>
    public static string Text(JsonNode? node) => node is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)node ?? "";

    public static JsonNode Lines(string text) => new JsonArray([.. LineEnd().Split(text.ReplaceLineEndings("\n")).Where(line => line.Length > 0).Select(line => (JsonNode)line)]);

    /// <summary>The file as it would be saved.</summary>
    public string Contents => _root.ToJsonString(Json) + "\n";

    /// <summary>As papermill does, puts a tagged cell in the place of an earlier one with that tag, or else after the given cell.</summary>
    public void Inject(Cell after, string tag, string code)
    {
        var cells = _root["cells"]!.AsArray();
        var earlier = Cells.Find(cell => cell.Has(tag));
        if (earlier is not null) cells.RemoveAt(earlier.Number - 1);
        cells.Insert(earlier is null ? after.Number : earlier.Number - 1, new JsonObject
        {
            ["cell_type"] = "code",
            ["execution_count"] = null,
            ["id"] = tag,
            ["metadata"] = new JsonObject { ["tags"] = new JsonArray(tag) },
            ["outputs"] = new JsonArray(),
            ["source"] = Lines(code),
        });

        // Cells have ids from version 4.5 on, and then all must have one.
        const int FirstWithIds = 5;
        _root["nbformat_minor"] = Math.Max(FirstWithIds, (int?)_root["nbformat_minor"] ?? 0);
        foreach (var cell in Cells) cell.Node["id"] ??= $"cell-{cell.Number}";
    }

    public void Tidy() => _root = TidyForm.Of(_root);

    public bool SaveAs(string path) => Files.Write(path, Contents);

    [GeneratedRegex("(?<=\n)")]
    private static partial Regex LineEnd();
}

/// <summary>A cell, numbered from 1 among all cells of its notebook.</summary>
internal sealed record Cell(JsonNode Node, int Number)
{
    public bool IsCode => (string?)Node["cell_type"] == "code";

    public string Source => Notebook.Text(Node["source"]).ReplaceLineEndings("\n");

    public List<Output> Outputs
    {
        get => [.. (Node["outputs"] as JsonArray ?? []).Select(output => new Output(output!))];
        set => Node["outputs"] = new JsonArray([.. value.Select(output => output.Node.DeepClone())]);
    }

    public bool Has(string tag) => Node["metadata"]?["tags"] is JsonArray tags && tags.Any(item => (string?)item == tag);
}
