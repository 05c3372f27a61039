using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook;

/// <summary>Decides whether the outputs committed with a notebook still say what its code says.</summary>
internal static class SavedResults
{
    private const int DigitsOfFingerprint = 12;

    /// <summary>A cell's note of the code that its outputs came from: its own, and all above it.</summary>
    private const string RanSource = "ran_source";

    /// <summary>The lessons plot errors down to rounding, which differs by this much between processors.</summary>
    private const double NoiseOfLessons = 1e-9;

    /// <summary>
    /// The cells of a fresh run whose saved results are out of date. How a client has laid them out makes no
    /// difference.
    /// </summary>
    public static List<Cell> Stale(Notebook saved, Notebook fresh)
    {
        var stale = new List<Cell>();
        foreach (var (savedCell, freshCell) in saved.Cells.Zip(fresh.Cells))
        {
            if (freshCell.IsRun && !Holds(saved, savedCell, freshCell))
                stale.Add(freshCell);
        }

        return stale;
    }

    /// <summary>
    /// Brings the stale cells up to date, and gives every cell its tidy form. A refresh with nothing new changes no
    /// byte.
    /// </summary>
    public static async Task UpdateAsync(Notebook saved, Notebook fresh, Func<JsonObject, Task<string>> draw)
    {
        foreach (var (savedCell, freshCell) in saved.Cells.Zip(fresh.Cells))
        {
            if (!savedCell.IsRun)
                continue;

            // A chart that an editor saved has no picture, and has the editor's colours.
            bool holds = Holds(saved, savedCell, freshCell);
            bool isFromEditor = savedCell.Outputs.Exists(output => output.Figure is not null && !output.HasPicture);
            var current = holds && !isFromEditor ? savedCell : freshCell;
            var outputs = new List<Output>();
            foreach (var output in Results(current))
                outputs.Add(await WithPictureAsync(output, draw));

            savedCell.Outputs = outputs;
            savedCell.Node["execution_count"] = freshCell.Node["execution_count"]?.DeepClone();
            if (savedCell.Has("timing"))
                savedCell.Node["metadata"]!["timed_source"] = Fingerprint([savedCell]);
            else if (!holds || saved.IsLesson)
                (savedCell.Node["metadata"] ??= new JsonObject())[RanSource] = FingerprintDownTo(saved, savedCell);
        }

        saved.Tidy();
    }

    /// <summary>Whether a cell notes that its outputs came from other code than now stands in it and above it.</summary>
    public static bool AreOfOtherCode(Notebook notebook, Cell cell) =>
        (string?)cell.Node["metadata"]?[RanSource] is { } ranSource && ranSource != FingerprintDownTo(notebook, cell);

    /// <summary>A chart keeps the picture that it has, or is drawn. Any other output stays as it is.</summary>
    private static async Task<Output> WithPictureAsync(Output output, Func<JsonObject, Task<string>> draw)
    {
        if (output.Figure is not { } figure)
            return output;

        string picture = output.As("image/png")?.Trim() ?? await draw(figure);
        return output.WithPicture(picture);
    }

    private static bool Holds(Notebook notebook, Cell saved, Cell fresh)
    {
        var savedResults = Results(saved);
        var freshResults = Results(fresh);
        bool hasError = !saved.MayFail && savedResults.Exists(output => output.Node["evalue"] is not null);
        if (hasError || savedResults.Count != freshResults.Count)
            return false;

        // A cell tagged "timing" differs on every run, so its saved output stands for as long as its source does.
        if (saved.Has("timing"))
            return (string?)saved.Node["metadata"]!["timed_source"] == Fingerprint([saved]);

        if (AreOfOtherCode(notebook, saved))
            return false;

        double noise = notebook.IsLesson ? NoiseOfLessons : 0;
        return savedResults
            .Zip(freshResults)
            .All(pair => Rounding.SameText(Content(pair.First), Content(pair.Second), noise));
    }

    /// <summary>
    /// The results as the workbook writes them: every value is a display, and text that came in pieces is one.
    /// </summary>
    private static List<Output> Results(Cell cell)
    {
        var results = new List<Output>();
        foreach (var output in cell.Outputs.Where(output => output.IsResult))
        {
            string? stream = output.StreamName;
            if (stream is null)
                results.Add(output.Node["data"] is JsonObject data ? Output.Display(data) : output);
            else if (results.LastOrDefault()?.StreamName == stream)
                results[^1] = Output.Stream(stream, Output.Overprinted(results[^1].Text + output.Text));
            else
                results.Add(Output.Stream(stream, Output.Overprinted(output.Text)));
        }

        return results;
    }

    private static string Content(Output output)
    {
        var shown = TidyForm.Sorted(output.Figure ?? output.Node["data"]);
        if (output.Figure is not null)
            EitherTheme.Recolour((JsonObject)shown!);
        return shown?.ToJsonString(NotebookJson.Options) ?? output.Text;
    }

    private static string FingerprintDownTo(Notebook notebook, Cell last) =>
        Fingerprint(notebook.Cells.Take(last.Number).Where(cell => cell.IsCode));

    private static string Fingerprint(IEnumerable<Cell> cells)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', cells.Select(cell => cell.Source))));
        return Convert.ToHexStringLower(hash)[..DigitsOfFingerprint];
    }
}
