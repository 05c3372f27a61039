using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Cells.Tests;

/// <summary>Random edits and runs of notebooks that reuse a few names. A model with no compiler says what Run All gives.</summary>
public class RandomNotebookTests
{
    private const int Cells = 7;
    private const int Moves = 10;

    private static readonly string[] Numbers = ["a", "b", "c"];

    [Fact]
    [Trait("Size", "Random")]
    public async Task Every_output_that_a_page_calls_current_is_that_of_Run_All()
    {
        int compared = 0;
        for (int seed = 0; seed < Samples.Count(quick: 8, full: 100); seed++)
            compared += await PlayAsync(new Random(seed), seed);
        Assert.True(compared > 300, $"Only {compared} outputs were compared.");
    }

    [Fact]
    [Trait("Size", "Random")]
    public async Task Every_output_in_an_editor_is_that_of_Run_All_or_is_marked_and_the_advice_ends_the_warning()
    {
        int warnings = 0;
        for (int seed = 0; seed < Samples.Count(quick: 8, full: 100); seed++)
            warnings += await PlayInEditorAsync(new Random(seed), seed);
        Assert.True(warnings > 10, $"Only {warnings} cells were warned.");
    }

    /// <summary>A kernel knows nothing of an edit that has not been run, so each edit is run at once.</summary>
    private static async Task<int> PlayInEditorAsync(Random random, int seed)
    {
        Line[] lines = [First(random), .. Enumerable.Range(1, Cells - 1).Select(_ => Draw(random))];
        using var editor = new FakeEditor();
        int[] counts = new int[Cells];
        string story = $"Seed {seed}:";

        async Task<string> WarningOfAsync(int cell)
        {
            // The mark makes each cell's text its own, as a real notebook's is.
            var shown = await editor.RunAsync($"_ = {cell}; {lines[cell].Code}", $"{cell}");
            counts[cell] = shown.Count;
            story +=
                $"\n[{shown.Count}] cell {cell}: {lines[cell].Code}  → {shown.Value}{shown.Error} {shown.Warnings}";
            Assert.True(shown.Warnings != "" || shown.Value == RunAll(lines)[cell], story);
            return shown.Warnings;
        }

        for (int cell = 0; cell < Cells; cell++)
            Assert.True(await WarningOfAsync(cell) == "", story);

        int warnings = 0;
        for (int move = 0; move < Moves; move++)
        {
            int cell = random.Next(Cells);
            if (random.Next(2) == 0)
                lines[cell] = cell == 0 ? First(random) : Draw(random);

            string warning = await WarningOfAsync(cell);
            warnings += warning == "" ? 0 : 1;
            if (warning == "" || random.Next(2) == 0)
                continue;

            var named = Regex.Matches(Regex.Replace(warning, "\".*\"", ""), @"\[(\d+)\]");
            foreach (
                int source in named
                    .Select(label =>
                        Array.IndexOf(counts, int.Parse(label.Groups[1].Value, CultureInfo.InvariantCulture))
                    )
                    .ToList()
            )
                await WarningOfAsync(source);
            Assert.True(await WarningOfAsync(cell) == "", story);
        }

        return warnings;
    }

    private static async Task<int> PlayAsync(Random random, int seed)
    {
        Line[] lines = [First(random), .. Enumerable.Range(1, Cells - 1).Select(_ => Draw(random))];
        using var page = new FakePage([.. lines.Select(line => line.Code)]);
        RunAll(lines).CopyTo(page.Shown, 0);
        var unrun = new HashSet<int>();
        int compared = 0;
        for (int move = 0; move < Moves; move++)
        {
            int cell = random.Next(Cells);
            if (random.Next(4) > 0)
            {
                lines[cell] = cell == 0 ? First(random) : Draw(random);
                page.Edit(cell, lines[cell].Code);
                unrun.Add(cell);
            }

            int target = random.Next(4) > 0 ? cell : random.Next(Cells);
            bool wasOnlyEdit = unrun.All(edited => edited == target);
            await page.RunAsync(target);
            if (page.IsCurrent.All(isCurrent => isCurrent))
                unrun.Clear();

            string[] expected = RunAll(lines);
            string story =
                $"Seed {seed}, move {move}, cell {target} of\n{string.Join('\n', lines.Select(line => line.Code))}";
            Assert.True(page.IsCurrent[target] && (unrun.Count == 0 || !wasOnlyEdit), story);
            foreach (int i in Enumerable.Range(0, Cells).Where(i => page.IsCurrent[i]))
            {
                Assert.True(
                    expected[i] == page.Shown[i],
                    $"Cell {i} shows {page.Shown[i]}, not {expected[i]}. {story}"
                );
                compared++;
            }
        }

        return compared;
    }

    private static string[] RunAll(Line[] lines)
    {
        var names = new Names();
        return Array.ConvertAll(lines, line => line.Run(names).ToString(CultureInfo.InvariantCulture));
    }

    private static Line First(Random random)
    {
        var (a, b) = (random.Next(2), random.Next(2));
        string code =
            $"int a = {a}, b = {b}, c = 3; List<int> list = [1]; int F() => a; int G() => b; "
            + "void Fill(List<int> to) { to.Add(9); } 0";
        return new(code, names =>
        {
            var (boxA, boxB) = (names["a"] = [a], names["b"] = [b]);
            (names["c"], names["list"]) = ([3], [1]);
            (names.F, names.G) = (() => boxA[0], () => boxB[0]);
            return 0;
        });
    }

    private static Line Draw(Random random)
    {
        random.Shuffle(Numbers);
        var (x, y, k) = (Numbers[0], Numbers[1], random.Next(1, 50));
        Array.Sort(Numbers);

        // A function keeps the variables that its names meant where it was declared.
        (string Code, Action<Names> Do)[] statements =
        [
            ("", _ => { }),
            ($"int {x} = {k};", n => n[x] = [k]),
            ($"int {x} = {y} + {k};", n => n[x] = [n[y][0] + k]),
            ($"int {x} = G();", n => n[x] = [n.G()]),
            ($"{x} = {k};", n => n[x][0] = k),
            ($"{x} += {y};", n => n[x][0] += n[y][0]),
            ($"List<int> list = [{x}];", n => n["list"] = [n[x][0]]),
            ($"list.Add({x});", n => n["list"].Add(n[x][0])),
            ("Fill(list);", n => n["list"].Add(9)),
            ($"int F() => {x} + {k};", n => n.F = Over(n[x], box => box[0] + k)),
            ($"int F() => ++{x};", n => n.F = Over(n[x], box => ++box[0])),
            ("int F() => list.Sum();", n => n.F = Over(n["list"], list => list.Sum())),
            ($"int F() {{ list.Add({k}); return 0; }}", n => n.F = Over(n["list"], list =>
                {
                    list.Add(k);
                    return 0;
                })),
            ($"int G() => F() + {k};", n => n.G = Over(n.F, f => f() + k)),
        ];
        (string Code, Func<Names, int> Value)[] values =
        [
            ("0", _ => 0),
            (x, n => n[x][0]),
            (y, n => n[y][0]),
            ("F()", n => n.F()),
            ("G()", n => n.G()),
            ("list.Sum()", n => n["list"].Sum()),
            ("F() + list.Sum()", n => n.F() + n["list"].Sum()),
            ($"G() + {y}", n => n.G() + n[y][0]),
        ];

        var statement = statements[random.Next(statements.Length)];
        var value = values[random.Next(values.Length)];
        return new($"{statement.Code} {value.Code}", names =>
        {
            statement.Do(names);
            return value.Value(names);
        });
    }

    private static Func<int> Over<T>(T captured, Func<T, int> body) => () => body(captured);

    private sealed record Line(string Code, Func<Names, int> Run);

    /// <summary>A number is a list of one item, so that a function can hold on to it.</summary>
    private sealed class Names : Dictionary<string, List<int>>
    {
        public Func<int> F { get; set; }

        public Func<int> G { get; set; }
    }
}
