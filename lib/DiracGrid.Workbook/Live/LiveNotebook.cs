using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>What the scripts of a live page are told about its notebook.</summary>
internal static partial class LiveNotebook
{
    /// <summary>The script that holds a page's notebook, from the book's folder.</summary>
    public static string FileOf(string page) => $"{LiveRuntime.Folder}/notebooks/{Path.ChangeExtension(page, ".js")}";

    /// <summary>What a live page has in its head.</summary>
    public static string Head(string addressOfNotebook) =>
        $"""
            <link rel="stylesheet" href="{LiveRuntime.Folder}/live.css">
            <script src="{LiveRuntime.Modules}"></script>
            {Scripts.DataTag("published", addressOfNotebook)}
            {Scripts.ModuleTag("book.js")}
            {Scripts.ModuleTag("live.js")}
            """;

    /// <param name="notebook">The notebook.</param>
    /// <param name="wasRun">Whether its outputs are fresh. Saved ones may be older than its code.</param>
    public static string Script(Notebook notebook, bool wasRun)
    {
        var outdated = notebook.Cells.Select(cell => !wasRun && SavedResults.AreOfOtherCode(notebook, cell));
        var parameters = Parameters.Declared(notebook).Where(one => !one.IsConstant && Literal.Knows(one.Type));
        var published = new JsonObject
        {
            ["name"] = notebook.Name,
            ["heading"] = notebook.Heading,
            ["folder"] = Files.AreSame(notebook.Folder, Course.Homework) ? "notebooks/homework" : "notebooks",
            ["parameters"] = new JsonArray([.. parameters.Select(Describe)]),
            ["reasonsNotToRun"] = new JsonArray([.. notebook.Cells.Select(cell => (JsonNode?)ReasonNotToRun(cell))]),
            ["isOutdated"] = new JsonArray([.. outdated.Select(isSo => (JsonNode)isSo)]),

            // As text, so that it is read as JSON and not as JavaScript.
            ["notebook"] = JsonNode.Parse(notebook.Contents)!.ToJsonString(NotebookJson.Options),
        };
        return Scripts.Data(published.ToJsonString());
    }

    private static JsonObject Describe(Declaration parameter) =>
        new()
        {
            ["name"] = parameter.Name,
            ["type"] = parameter.Type,
            ["isFile"] = parameter.Type == "string" && Parameters.IsNamedAsPath(parameter.Name),
        };

    private static string? ReasonNotToRun(Cell cell)
    {
        if (!cell.IsCode)
            return null;
        if (!cell.IsRun)
            return "This cell is tagged skip-execution, so it keeps its saved output.";
        if (OtherLanguage().Match(cell.Submission) is not { Success: true } line)
            return null;

        string language = line.Groups[1].Value == "fsharp" ? "F#" : line.Groups[1].Value;
        return $"This cell is in {language}, and the page carries only the C# compiler. "
            + "It shows its saved output, which does not follow your changes. VS Code runs it.";
    }

    [GeneratedRegex(@"\A#!(?!csharp|time)([\w#-]+)[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex OtherLanguage();
}
