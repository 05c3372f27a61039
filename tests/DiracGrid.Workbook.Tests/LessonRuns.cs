using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook.Tests;

/// <summary>Runs every lesson once in the real kernel, and then its exercises and its cells again in that same kernel.</summary>
public sealed partial class LessonRuns : IAsyncLifetime
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(5);

    private readonly Lazy<Task<ConcurrentDictionary<string, Run>>> _runs = new(RunAllAsync);

    public static TheoryData<string> Names => [.. Checkout.Lessons.Select(Path.GetFileNameWithoutExtension)];

    public async ValueTask InitializeAsync() => await StagedLibrary.BuildAsync(default);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    internal static Notebook Saved(string name) => new(Path.Combine(Checkout.Notebooks, name + ".ipynb"));

    internal async Task<Run> Of(string name) => (await _runs.Value)[name];

    private static async Task<ConcurrentDictionary<string, Run>> RunAllAsync()
    {
        var runs = new ConcurrentDictionary<string, Run>();
        var runner = new Runner(Timeout, default);
        await runner.ForEachAsync(Checkout.Lessons.Select(path => new Notebook(path)), async (first, kernel) =>
        {
            var second = new Notebook(first.Path);
            string failure = await runner.RunAsync(first, kernel);
            async Task<string> Try(string answer, Cell exercise) =>
                string.Concat((await kernel.RunAsync($"{answer}\n{exercise.Source.Split('\n')[^1]}", Timeout, default)).Outputs.Select(output => output.Text));

            var attempts = new List<(string, string)>();
            foreach (var exercise in first.Cells.Where(cell => failure is null && cell.Has("exercise")))
                attempts.Add((await Try(Solution().Match(first.Cells[exercise.Number].Source).Groups[1].Value, exercise), await Try((string)exercise.Node["metadata"]["wrong_answer"], exercise)));
            runs[first.Name] = new Run(first, second, failure ?? await runner.RunAsync(second, kernel), attempts);
            return runs[first.Name].Failure is null;
        });
        return runs;
    }

    [GeneratedRegex("^<details>.*?```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Solution();

    internal sealed record Run(Notebook First, Notebook Second, string Failure, List<(string Solution, string Wrong)> Attempts);
}
