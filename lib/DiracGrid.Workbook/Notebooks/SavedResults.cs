using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Decides whether the outputs committed with a notebook still say what its code says.</summary>
internal static partial class SavedResults
{
    /// <summary>The cells of a fresh run whose saved outputs are out of date.</summary>
    public static List<Cell> Stale(Notebook saved, Notebook fresh) => [.. fresh.Cells.Zip(saved.Cells).Where(pair => pair.First.IsCode && !Holds(pair.Second, pair.First)).Select(pair => pair.First)];

    /// <summary>Brings the stale cells up to date and touches no other, so that a refresh with nothing new changes no byte.</summary>
    public static async Task UpdateAsync(Notebook saved, Notebook fresh, Func<JsonObject, Task<string>> picture)
    {
        var cells = saved.Cells;
        foreach (var cell in Stale(saved, fresh))
        {
            var outputs = new List<Output>();
            foreach (var output in Kept(cell)) outputs.Add(output.Figure is { } figure ? output.WithPicture(await picture(figure)) : output);
            cells[cell.Number - 1].Outputs = outputs;
            if (cell.Has("timing")) cells[cell.Number - 1].Node["metadata"]!["timed_source"] = Fingerprint(cell);
        }

        foreach (var cell in fresh.Cells.Where(cell => cell.IsCode)) cells[cell.Number - 1].Node["execution_count"] = cell.Node["execution_count"]?.DeepClone();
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
        List<Output> old = saved.Outputs, now = Kept(fresh);
        return old.Count == now.Count && old.TrueForAll(output => output.Figure is null || output.HasPicture) && (saved.Has("timing")
            ? (string?)saved.Node["metadata"]!["timed_source"] == Fingerprint(saved)
            : old.Zip(now).All(pair => SameText(Content(pair.First), Content(pair.Second))));
    }

    /// <summary>Lines of progress depend on the machine's speed, and are not results.</summary>
    private static List<Output> Kept(Cell cell) => cell.Outputs.FindAll(output => !ProgressOnly().IsMatch(output.Text));

    private static string Content(Output output) => output.Figure?.ToJsonString() ?? output.Html ?? output.Text;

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

    [GeneratedRegex("^(?:⏳.*\n)+$")]
    private static partial Regex ProgressOnly();
}
