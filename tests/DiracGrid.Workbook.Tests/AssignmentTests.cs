using System.Text.Json;

namespace DiracGrid.Workbook.Tests;

/// <summary>
/// Each assignment in the real kernel: its handout, its solutions, and the plausible mistakes listed in mistakes/.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class AssignmentTests
{
    private const int MinStages = 5;
    private const int MinMistakesPerStage = 2;

    public static IEnumerable<TheoryDataRow<string>> Names => Assignment.All().Select(Row);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_handout_has_its_stages_hints_and_question_and_no_solution(string name)
    {
        var assignment = Named(name);
        Assert.InRange(assignment.Checks.Count, MinStages, int.MaxValue);
        Assert.NotEmpty(assignment.Questions);

        string[] sources = [.. assignment.Cells.Select(assignment.HandedOut)];
        Assert.InRange(
            sources.Count(source => source.Contains("<summary>Hint")),
            assignment.Checks.Count,
            int.MaxValue
        );
        Assert.DoesNotContain(sources, Solutions.HasMarkers);
        Assert.DoesNotContain("\"output_type\"", assignment.Handout());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public Task A_handout_runs_to_its_end_and_passes_no_check(string name) =>
        SharedKernels.LendAsync(async kernel =>
        {
            var assignment = Named(name);
            foreach (var cell in assignment.Cells.Where(cell => cell.IsCode))
            {
                string shown = await ShownAsync(kernel, assignment.HandedOut(cell));
                if (cell.IsCheck)
                    Assert.StartsWith("○ Not answered yet", shown);
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Size", "Random")]
    public Task The_solutions_pass_and_each_mistake_is_named(string name) =>
        SharedKernels.LendAsync(async kernel =>
        {
            var assignment = Named(name);
            var mistakes = MistakesOf(name);
            var surprises = new List<string>();
            bool hasChart = false;
            Cell answer = null;
            foreach (var cell in assignment.Cells.Where(cell => cell.IsCode))
            {
                answer = cell.IsAnswer ? cell : answer;
                if (!cell.IsCheck)
                {
                    hasChart |= (await RunAsync(kernel, cell.Source)).Exists(output => output.Figure is not null);
                    continue;
                }

                Assert.InRange(mistakes[cell.Key].Length, MinMistakesPerStage, int.MaxValue);
                foreach (var mistake in mistakes[cell.Key])
                {
                    Assert.Contains(mistake.Right, answer.Source);
                    string[] said = await SaidAsync(kernel, answer.Source.Replace(mistake.Right, mistake.Wrong), cell);
                    var unnamed = said.Where(text => !text.StartsWith('✗') || !text.Contains(mistake.Says));
                    surprises.AddRange(unnamed.Select(text => $"{cell.Key}, {mistake.Name}: {text}").Take(2));
                }

                var refusals = (await SaidAsync(kernel, answer.Source, cell)).Where(text => text != "✓ Correct.");
                surprises.AddRange(refusals.Select(text => $"{cell.Key}, the solution: {text}").Take(2));
            }

            Assert.True(surprises.Count == 0, string.Join('\n', surprises));
            Assert.True(hasChart);
        });

    private static Assignment Named(string name) => Assignment.All().Single(assignment => assignment.Name == name);

    private static TheoryDataRow<string> Row(Assignment assignment)
    {
        var row = new TheoryDataRow<string>(assignment.Name);
        row.Traits["Assignment"] = [$"{Course.NumberOf(assignment.Name)}"];
        return row;
    }

    private static Dictionary<string, Mistake[]> MistakesOf(string name)
    {
        string path = Path.Combine(Course.Root, "tests", "DiracGrid.Workbook.Tests", "mistakes", name + ".json");
        return JsonSerializer.Deserialize<Dictionary<string, Mistake[]>>(
            File.ReadAllText(path),
            JsonSerializerOptions.Web
        );
    }

    /// <summary>What a check says to an answer, once for each draw.</summary>
    private static async Task<string[]> SaidAsync(LibraryKernel kernel, string answer, Cell check)
    {
        int draws = Samples.Count(quick: 1, full: 3);
        string repeated = $"string.Join('\\n', Enumerable.Range(0, {draws}).Select(_ =>\n{check.Source}\n))";
        return (await ShownAsync(kernel, $"{answer}\n{repeated}")).Split('\n');
    }

    private static async Task<string> ShownAsync(LibraryKernel kernel, string code) =>
        (await RunAsync(kernel, code)).LastOrDefault()?.Text;

    private static async Task<List<Output>> RunAsync(LibraryKernel kernel, string code)
    {
        var result = await kernel.RunAsync(code, SharedKernels.Timeout, default);
        Assert.True(result.Error is null, $"{result.Error}\n{code}");
        return result.Outputs;
    }

    /// <summary>An edit of a stage's solution, and a part of what its check must then say.</summary>
    private sealed record Mistake(string Name, string Right, string Wrong, string Says);
}
