using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>A teacher's notebook in notebooks/homework, and what the students get of it.</summary>
internal sealed partial class Assignment(Notebook notebook)
{
    /// <summary>A handout keeps its assignment's name under this key of its metadata, whatever its file is called.</summary>
    public const string NameKey = "diracgrid_assignment";

    public string Name => notebook.Name;

    public List<Cell> Cells { get; } = notebook.Cells;

    public List<Cell> Checks => Cells.FindAll(cell => cell.IsCheck);

    public List<Cell> Questions => Cells.FindAll(cell => cell.IsAnswer && !cell.IsCode);

    public double MaxPoints => Checks.Sum(check => check.Points);

    private bool IsHandout => notebook.Metadata?[NameKey] is not null;

    /// <summary>The course's assignments that have something to grade.</summary>
    public static List<Assignment> All()
    {
        var all = Course.Assignments.Select(path => new Assignment(new Notebook(path))).ToList();
        foreach (var assignment in all)
            assignment.RequireDistinctKeys();
        return all.FindAll(assignment => assignment.Checks.Count + assignment.Questions.Count > 0);
    }

    /// <summary>The cell as it was handed out.</summary>
    public string HandedOut(Cell cell)
    {
        if (IsHandout)
            return cell.Source;

        string stub = cell.IsCode ? Solutions.CodeStub : Solutions.TextStub;
        bool isAllSolution = cell.IsAnswer && !Solutions.AreIn(cell.Source);
        return isAllSolution ? stub : Solutions.Remove(cell.Source, stub, $"{Name}.ipynb, cell {cell.Number}");
    }

    /// <summary>The students' notebook. It is built anew, so nothing that is not named here can leak into it.</summary>
    public string Handout()
    {
        RequireDistinctKeys();
        var handout = new JsonObject
        {
            ["cells"] = new JsonArray([.. Cells.Select(HandoutOf)]),
            ["metadata"] = new JsonObject
            {
                [NameKey] = Name,
                ["kernelspec"] = notebook.Metadata?["kernelspec"]?.DeepClone() ?? KernelIdentity.Spec(),
            },
            ["nbformat"] = 4,
            ["nbformat_minor"] = 5,
        };
        return TidyForm.Of(handout).ToJsonString(NotebookJson.Options) + "\n";
    }

    /// <summary>The nearest heading above a cell, or else its key.</summary>
    public string TitleOf(Cell cell)
    {
        var above = Cells.Take(cell.Number - 1).Where(other => other.IsMarkdown);
        var headings = above.SelectMany(other => Heading().Matches(HandedOut(other)));
        return headings.LastOrDefault()?.Groups[1].Value.Trim() ?? cell.Key;
    }

    /// <summary>What the cell above a written answer asks.</summary>
    public string QuestionOf(Cell answer) =>
        answer.Number > 1 && Cells[answer.Number - 2] is { IsMarkdown: true } above ? HandedOut(above) : "";

    private JsonObject HandoutOf(Cell cell)
    {
        string source = HandedOut(cell);
        var copy = new JsonObject
        {
            ["cell_type"] = cell.Node["cell_type"]!.DeepClone(),
            ["id"] = cell.Node["id"]?.DeepClone() ?? $"cell-{cell.Number}",
            ["metadata"] = MetadataOf(cell),
            ["source"] = source,
        };
        if (cell.IsCode)
        {
            copy["execution_count"] = null;
            copy["outputs"] = new JsonArray();
        }

        // A picture that only the solution showed is a part of it.
        foreach (var (name, picture) in cell.Node["attachments"] as JsonObject ?? [])
        {
            if (Uri.UnescapeDataString(source).Contains($"attachment:{name}", StringComparison.Ordinal))
                (copy["attachments"] ??= new JsonObject())[name] = picture?.DeepClone();
        }

        return copy;
    }

    private static JsonObject MetadataOf(Cell cell)
    {
        var grading = new JsonObject
        {
            ["grade"] = cell.IsCheck,
            ["grade_id"] = cell.Key,
            ["locked"] = cell.IsLocked,
            ["schema_version"] = 3,
            ["solution"] = cell.IsAnswer,
        };
        if (cell.IsCheck)
            grading["points"] = cell.Points;

        var metadata = new JsonObject { ["nbgrader"] = grading };
        foreach (string kept in new[] { "tags", "polyglot_notebook", "raw_mimetype" })
        {
            if (cell.Node["metadata"]?[kept] is { } value)
                metadata[kept] = value.DeepClone();
        }

        return metadata;
    }

    private void RequireDistinctKeys()
    {
        if (Cells.GroupBy(cell => cell.Key).FirstOrDefault(cells => cells.Count() > 1) is { } twins)
        {
            string numbers = string.Join(" and ", twins.Select(cell => cell.Number));
            throw new WorkbookException(
                $"{Name}.ipynb: cells {numbers} have the same grade_id or id, \"{twins.Key}\"."
            );
        }
    }

    [GeneratedRegex("^#{2,} (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
