using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook.Tests;

/// <summary>Runs a lesson in the real kernel, and then its exercises. The tests share that run.</summary>
internal static partial class LessonRuns
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<Run>>> Runs = new();

    public static IEnumerable<TheoryDataRow<string>> Names => AllNames.Select(Row);

    public static IEnumerable<string> AllNames => Course.Lessons.Select(Path.GetFileNameWithoutExtension);

    internal static Notebook Saved(string name) => new(Path.Combine(Course.Notebooks, name + ".ipynb"));

    /// <summary>The first call starts all the lessons that are wanted, so that they run side by side.</summary>
    internal static Task<Run> Of(string name)
    {
        foreach (string other in AllNames.Where(SelectedLessons.Include))
            _ = Start(other);
        return Start(name);
    }

    internal static Task<Run[]> OfAll() => Task.WhenAll(AllNames.Select(Start));

    /// <summary>Fills in the notebook's outputs. Returns its first failure, or null.</summary>
    internal static Task<string> RunAllAsync(Notebook lesson, LibraryKernel kernel) =>
        new Runner(SharedKernels.Timeout, default).RunAsync(lesson, kernel);

    internal static void AssertGivesSavedResults(Notebook fresh)
    {
        var stale = SavedResults.Stale(Saved(fresh.Name), fresh);
        string numbers = string.Join(", ", stale.Select(cell => cell.Number));
        string refresh = $"dotnet run --project lib/DiracGrid.Workbook -- refresh {fresh.Name}";
        Assert.True(stale.Count == 0, $"Cells {numbers} are out of date. Run: {refresh}");
    }

    private static Task<Run> Start(string name) =>
        Runs.GetOrAdd(
            name,
            new Lazy<Task<Run>>(() => SharedKernels.LendAsync(kernel => RunAsync(Saved(name), kernel)))
        ).Value;

    internal static TheoryDataRow<string> Row(string name)
    {
        var row = new TheoryDataRow<string>(name);
        row.Traits[SelectedLessons.Trait] = [SelectedLessons.NumberOf(name)];
        return row;
    }

    /// <summary>What an exercise's check, its last line, says to an answer.</summary>
    private static async Task<string> TryAsync(LibraryKernel kernel, Cell exercise, string answer)
    {
        string check = exercise.Source.Split('\n')[^1];
        var result = await kernel.RunAsync($"{answer}\n{check}", SharedKernels.Timeout, default);
        return string.Concat(result.Outputs.Select(output => output.Text));
    }

    private static async Task<Run> RunAsync(Notebook lesson, LibraryKernel kernel)
    {
        string failure = await RunAllAsync(lesson, kernel);

        var attempts = new List<(string, string)>();
        foreach (var exercise in lesson.Cells.Where(cell => failure is null && cell.Has("exercise")))
        {
            var nextCell = lesson.Cells[exercise.Number];
            string solution = Solution().Match(nextCell.Source).Groups[1].Value;
            string wrongAnswer = (string)exercise.Node["metadata"]["wrong_answer"];
            attempts.Add((await TryAsync(kernel, exercise, solution), await TryAsync(kernel, exercise, wrongAnswer)));
        }

        return new Run(lesson, failure, attempts);
    }

    [GeneratedRegex("^<details>.*?```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Solution();

    internal sealed record Run(Notebook Lesson, string Failure, List<(string Solution, string Wrong)> Attempts);
}
