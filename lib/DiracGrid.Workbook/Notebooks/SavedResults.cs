using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Decides whether the outputs committed with a notebook still say what its code says.</summary>
internal static partial class SavedResults
{
    /// <summary>The cells of a fresh run whose saved results are out of date. How a client has laid them out makes no difference.</summary>
    public static List<Cell> Stale(Notebook saved, Notebook fresh) =>
        [.. fresh.Cells.Zip(saved.Cells).Where(pair => pair.First.IsCode && !Holds(pair.Second, pair.First)).Select(pair => pair.First)];

    /// <summary>Brings the stale cells up to date, and gives every cell its tidy form. A refresh with nothing new changes no byte.</summary>
    public static async Task UpdateAsync(Notebook saved, Notebook fresh, Func<JsonObject, Task<string>> picture)
    {
        foreach (var (old, now) in saved.Cells.Zip(fresh.Cells).Where(pair => pair.First.IsCode))
        {
            var outputs = new List<Output>();
            foreach (var output in Results(Holds(old, now) ? old : now))
            {
                if (output.Figure is not { } figure) outputs.Add(output);
                else outputs.Add(output.WithPicture(output.As("image/png")?.Trim() ?? await picture(figure)));
            }

            (old.Outputs, old.Node["execution_count"]) = (outputs, now.Node["execution_count"]?.DeepClone());
            if (old.Has("timing")) old.Node["metadata"]!["timed_source"] = Fingerprint(old);
        }

        saved.Tidy();
    }

    /// <summary>Equal texts, but for differences in numbers as small as those between two processors' rounding.</summary>
    public static bool SameText(string x, string y)
    {
        string[] left = Number().Split(x), right = Number().Split(y);
        return left.Length == right.Length && left.Index().All(part => part.Item == right[part.Index] || (part.Index % 2 == 1 && IsClose(part.Item, right[part.Index])));
    }

    /// <summary>A cell tagged "timing" differs on every run, so its saved output stands for as long as its source does.</summary>
    private static bool Holds(Cell saved, Cell fresh)
    {
        List<Output> old = Results(saved), now = Results(fresh);
        return old.Count == now.Count && !old.Exists(output => output.Node["evalue"] is not null) && (saved.Has("timing")
            ? (string?)saved.Node["metadata"]!["timed_source"] == Fingerprint(saved)
            : old.Zip(now).All(pair => SameText(Content(pair.First), Content(pair.Second))));
    }

    /// <summary>The results as the workbook writes them: every value is a display, and text that came in pieces is one.</summary>
    private static List<Output> Results(Cell cell)
    {
        var results = new List<Output>();
        foreach (var output in cell.Outputs.Where(output => output.IsResult))
        {
            if (output.StreamName is not { } name) results.Add(output.Node["data"] is JsonObject data ? Output.Display(data) : output);
            else if (results.LastOrDefault()?.StreamName == name) results[^1] = Output.Stream(name, results[^1].Text + output.Text);
            else results.Add(Output.Stream(name, output.Text));
        }

        return results;
    }

    private static string Content(Output output) => TidyForm.Sorted(output.Figure ?? output.Node["data"])?.ToJsonString(Notebook.Json) ?? output.Text;

    private static string Fingerprint(Cell cell) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(cell.Source)))[..12];

    /// <summary>Charts hold six digits, of which the last may round either way.</summary>
    private static bool IsClose(string x, string y)
    {
        double a = double.Parse(x, CultureInfo.InvariantCulture), b = double.Parse(y, CultureInfo.InvariantCulture);
        int digits = x.Split('e', 'E')[0].TrimStart('-', '0', '.').Count(char.IsAsciiDigit);
        return Math.Abs(a - b) <= 1e-9 + (digits >= 5 ? 1.01 * Math.Pow(10, Math.Ceiling(Math.Log10(Math.Abs(a))) - Math.Max(6, digits)) : 0);
    }

    [GeneratedRegex(@"(-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex Number();
}
