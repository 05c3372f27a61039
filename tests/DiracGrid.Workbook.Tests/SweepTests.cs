using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook.Tests;

/// <summary>Runs each lesson with seeded draws from the values that its parameters cell lists as plausible.</summary>
[Trait("Speed", "Slow")]
public partial class SweepTests
{
    /// <summary>A quick run sweeps only the lesson on the paper's method.</summary>
    public static IEnumerable<TheoryDataRow<string>> SweptLessons =>
        Samples.AreQuick ? [LessonRuns.Row("06-staggered-grid")] : LessonRuns.Names;

    [Theory]
    [MemberData(nameof(LessonRuns.Names), MemberType = typeof(LessonRuns))]
    public void Each_parameter_has_plausible_values(string name) =>
        Assert.Equal(Parameters.NamesIn(LessonRuns.Saved(name)).Order(), Plausible(name).Keys.Order());

    [Theory]
    [MemberData(nameof(SweptLessons))]
    [Trait("Size", "Random")]
    public async Task Plausible_parameters_give_no_failure_and_nothing_empty_and_leave_no_trace(string name)
    {
        var draws = Draws(name, Samples.Count(quick: 1, full: 2)).Index();
        await Task.WhenAll(
            draws.Select(draw =>
                SharedKernels.LendAsync(async kernel =>
                {
                    var changed = LessonRuns.Saved(name);
                    Parameters.Apply([changed], draw.Item);
                    string failure = await LessonRuns.RunAllAsync(changed, kernel);
                    string[] faults = failure is null ? [.. changed.Cells.SelectMany(FaultsOf)] : [failure];
                    Assert.True(faults.Length == 0, $"{string.Join(' ', draw.Item)}: {string.Join('\n', faults)}");
                    if (draw.Index > 0)
                        return;

                    // A second Run All in the same kernel, with the parameters put back.
                    var again = LessonRuns.Saved(name);
                    Assert.Null(await LessonRuns.RunAllAsync(again, kernel));
                    LessonRuns.AssertGivesSavedResults(again);
                })
            )
        );
    }

    [Fact]
    [Trait("Size", "Random")]
    public async Task The_lessons_follow_a_light_nucleus_on_a_coarse_grid()
    {
        Notebook[] lessons = [.. LessonRuns.AllNames.Select(LessonRuns.Saved)];
        Parameters.Apply(lessons, ["nucleus=16O", "heavy=16O", "box=16.5", "n=40", "z=3", "strengths=0,0.1"]);
        var (start, table) = (lessons[0], lessons[6]);
        Task<string> RunAsync(Notebook lesson) =>
            SharedKernels.LendAsync(kernel => LessonRuns.RunAllAsync(lesson, kernel));
        Assert.All(await Task.WhenAll((Samples.AreQuick ? [start, table] : lessons).Select(RunAsync)), Assert.Null);

        static string Shown(Notebook lesson) =>
            string.Concat(lesson.Cells.SelectMany(cell => cell.Outputs).Select(output => output.Html ?? output.Text));
        Assert.Matches("(?s)neutron in <sup>16</sup>O.*R = 16.5, n = 40", Shown(start));
        Assert.Contains("that level does not exist", Shown(table));
        Assert.Contains("no longer applies", table.Cells.Single(cell => cell.Has("verdict")).Outputs[0].Text);
    }

    [Theory]
    [InlineData("""{ "text/html": "<table><thead></thead><tbody>\n</tbody></table>" }""", true)]
    [InlineData("""{ "text/plain": "the order is NaN" }""", true)]
    [InlineData("""{ "text/plain": "No level is bound." }""", false)]
    [InlineData("""{ "application/vnd.plotly.v1+json": { "data": [{ "y": [null] }], "layout": {} } }""", true)]
    [InlineData("""{ "application/vnd.plotly.v1+json": { "data": [{ "y": [1] }], "layout": {} } }""", false)]
    public void The_sweep_notices_an_empty_result(string display, bool isFault) =>
        Assert.Equal(isFault, FaultOf(Output.Display(JsonNode.Parse(display).AsObject())) is not null);

    private static Dictionary<string, string[]> Plausible(string name)
    {
        var cell = LessonRuns.Saved(name).Cells.First(cell => cell.Has("parameters"));
        var lists = cell.Node["metadata"]["plausible"]?.AsObject() ?? [];
        return lists.ToDictionary(list => list.Key, list => list.Value.AsArray().Select(item => $"{item}").ToArray());
    }

    /// <summary>Each parameter goes through its values in an order of its own, so that all of them are tried.</summary>
    private static IEnumerable<string[]> Draws(string name, int count)
    {
        var random = new Random(Course.NumberOf(name).Value + count);
        var lists = Plausible(name);
        for (int draw = 0; draw < count; draw++)
        {
            foreach (string[] values in lists.Values.Where(values => draw % values.Length == 0))
                random.Shuffle(values);
            yield return [.. lists.Select(list => $"{list.Key}={list.Value[draw % list.Value.Length]}")];
        }
    }

    private static IEnumerable<string> FaultsOf(Cell cell) =>
        cell.Outputs.Select(FaultOf).OfType<string>().Select(fault => $"{fault} in the cell \"{cell.FirstLine}\"");

    private static string FaultOf(Output output)
    {
        if (output.Figure is not { } figure)
        {
            string text = output.Html ?? output.Text;
            if (text.Contains("<tbody>\n</tbody>", StringComparison.Ordinal))
                return "an empty table";
            return NoNumber().IsMatch(text) ? "a number that is none" : null;
        }

        // Each panel of a chart has its own vertical axis.
        var panels = figure["data"].AsArray().GroupBy(trace => (string)trace["yaxis"] ?? "y");
        static bool HasPoint(JsonNode trace) => (trace["y"] ?? trace["z"]).AsArray().Any(value => value is not null);
        if (!panels.Any() || panels.Any(panel => !panel.Any(HasPoint)))
            return "an empty chart";
        return NoNumber().IsMatch(figure.ToJsonString()) ? "a number that is none" : null;
    }

    [GeneratedRegex(@"\b(?:NaN|Infinity)\b")]
    private static partial Regex NoNumber();
}
