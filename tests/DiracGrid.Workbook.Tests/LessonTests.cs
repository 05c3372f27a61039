using System.Text.Json;

namespace DiracGrid.Workbook.Tests;

[Collection(nameof(UsesKernel))]
[Trait("Speed", "Slow")]
[TestCaseOrderer(typeof(SelectedLessons))]
public class LessonTests(LessonRuns runs)
{
    [Theory]
    [MemberData(nameof(LessonRuns.Names), MemberType = typeof(LessonRuns))]
    public async Task A_lesson_runs_twice_in_one_kernel_and_gives_its_saved_results(string name)
    {
        var run = await runs.Of(name);
        Assert.Null(run.Failure);
        var saved = LessonRuns.Saved(name);
        foreach (var fresh in new[] { run.First, run.Second })
        {
            var stale = SavedResults.Stale(saved, fresh);
            string numbers = string.Join(", ", stale.Select(cell => cell.Number));
            string refresh = $"dotnet run --project lib/DiracGrid.Workbook -- refresh {name}";
            Assert.True(stale.Count == 0, $"Cells {numbers} are out of date. Run: {refresh}");
        }
    }

    [Theory]
    [MemberData(nameof(LessonRuns.Names), MemberType = typeof(LessonRuns))]
    public async Task Each_solution_passes_its_check_and_a_wrong_answer_gets_a_hint(string name)
    {
        var run = await runs.Of(name);
        var exercises = run.First.Cells.FindAll(cell => cell.Has("exercise"));
        Assert.Equal(exercises.Count, run.Attempts.Count);
        Assert.All(exercises, cell => Assert.Equal("○ Not answered yet.", Assert.Single(cell.Outputs).Text));
        Assert.All(run.Attempts, attempt => Assert.Equal("✓ Correct.", attempt.Solution));
        Assert.All(run.Attempts, attempt => Assert.Matches("^✗ (?!The code stopped).* Hint: .+", attempt.Wrong));
    }

    [Fact]
    public async Task Every_page_of_the_book_draws_its_charts_and_mathematics_offline_and_fits_a_phone()
    {
        Scratch.Require(Chromium.Executable, "Chromium");
        using var scratch = new Scratch();
        var lessons = Array.ConvertAll(await runs.OfAll(), run => run.First);
        await new OutFolder(scratch.Out).WriteAsync(await new BookWriter(lessons).FilesAsync(verdict: null), default);
        Assert.Equal(lessons.Length + 5, Directory.GetFiles(scratch.Out, "*.html").Length);

        await using var chromium = new Chromium();
        int sliders = 0;
        foreach (string file in Directory.GetFiles(scratch.Out, "*.html"))
        {
            var problems = new List<string>();
            await using var page = await chromium.NewPageAsync();
            page.PageError += (_, error) => problems.Add(error.Message);
            page.RequestFailed += (_, failed) => problems.Add($"could not load {failed.Request.Url}");
            await page.SetViewportAsync(new() { Width = 390, Height = 800 });
            await page.GoToAsync(new Uri(file).AbsoluteUri);
            Task<int> Count(string selector) =>
                page.EvaluateExpressionAsync<int>(
                    $"document.querySelectorAll({JsonSerializer.Serialize(selector)}).length"
                );

            int charts = lessons
                .Where(lesson => lesson.Name == Path.GetFileNameWithoutExtension(file))
                .SelectMany(lesson => lesson.Cells)
                .SelectMany(cell => cell.Outputs)
                .Count(output => output.Figure is not null);
            Assert.Equal(charts, await Count(".chart:has(.scatterlayer path, .hm image)"));
            Assert.Equal(lessons.Length + 3, await Count("aside li a"));
            Assert.Equal(390, await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
            Assert.Equal(await Count(".math"), await Count(".math:has(.katex)"));
            Assert.Equal(0, await Count(".katex-error, .katex [style*='#cc0000']"));
            Assert.DoesNotContain(
                "$",
                await page.EvaluateExpressionAsync<string>(
                    "[...document.querySelectorAll('main > p, li, td, details > p')].map(p => p.innerText).join()"
                )
            );
            string[] links = await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('a[href]')].map(a => a.getAttribute('href'))"
            );
            Assert.All(links.Where(link => !link.Contains("://")), link => AssertLeadsSomewhere(file, link));

            if (await page.QuerySelectorAsync(".chart:has(.slider-container)") is { } chart)
            {
                Task<string> Drawn() =>
                    chart.EvaluateFunctionAsync<string>("chart => chart.querySelector('.cartesianlayer').innerHTML");
                string before = await Drawn();
                var rail = await chart.QuerySelectorAsync(".slider-rail-touch-rect");
                var box = await rail.BoundingBoxAsync();
                await rail.ClickAsync(new() { OffSet = new(0.8m * box.Width, box.Height / 2) });
                await page.WaitForFunctionAsync(
                    "() => document.querySelector('.chart:has(.slider-container)').data[0].visible === false"
                );
                Assert.NotEqual(before, await Drawn());
                sliders++;
            }

            Assert.Empty(problems);
        }

        Assert.Equal(
            lessons.Count(lesson => lesson.Contents.Contains("\"sliders\"", StringComparison.Ordinal)),
            sliders
        );
        string calls = File.ReadAllText(Path.Combine(scratch.Out, "public-calls.html"));
        Assert.Matches(@"static Scheme FromStencil\(string name, .*A scheme of your own", calls);
        Assert.DoesNotContain("SkipGap", calls);
        Assert.DoesNotContain(Tasks.Others, calls);
    }

    private static void AssertLeadsSomewhere(string page, string link)
    {
        string[] parts = Uri.UnescapeDataString(link).Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        bool exists =
            File.Exists(target) && (parts.Length == 1 || File.ReadAllText(target).Contains($"id=\"{parts[1]}\""));
        Assert.True(exists, $"{page} links to {link}");
    }

    [Fact]
    public async Task Results_and_any_frame_display_as_small_escaped_tables()
    {
        using var kernel = new LibraryKernel(Course.Notebooks);
        async Task<string> Shown(string code)
        {
            var result = await kernel.RunAsync(code, TimeSpan.FromMinutes(2), default);
            return string.Concat(result.Outputs.Select(output => output.Html ?? output.Text));
        }
        Assert.Equal("", await Shown("#!import setup.csx"));
        Assert.Contains(
            "r0 = 1.2334 fm",
            await Shown("""var well = WoodsSaxon.KoepfRing(Nucleus.Parse("132Sn"), Nucleon.Neutron); well""")
        );
        Assert.Contains("<td>-55.005259</td>", await Shown("Dirac.BoundStates(well, -1)[0]"));
        Assert.Contains("<td>3s1/2</td>", await Shown("Dirac.BoundStates(well, -1).ToArray()"));
        Assert.Contains("No bound states", await Shown("Dirac.BoundStates(well, 9)"));
        Assert.Contains("<td>6.425921</td>", await Shown("Dirac.Resonances(well, 6, 12)"));
        Assert.Contains(
            "corner of 2000000 × 2000000",
            await Shown("Hamiltonian.Build(well, 1, Scheme.Sgm3, Grid.Uniform(20, 1_000_000))")
        );
        string frame = await Shown(
            """Frame.FromValues(Enumerable.Range(0, 5000), i => new DateOnly(2000, 1, 1), i => (i, "<b>"), i => "<script>")"""
        );
        Assert.Contains("<td>4999, &lt;b&gt;</td><td>&lt;script&gt;</td>", frame);
        Assert.InRange(frame.Length, 1, 5000);
        string column = await Shown("""Dirac.Spectrum(well).ToFrame()["E (MeV)"]""");
        Assert.Contains("<td>-55.00526</td>", column);
        Assert.InRange(column.Length, 1, 5000);
    }

    [Fact]
    public async Task Each_project_can_be_met_and_is_not_by_any_of_Taylors_stencils()
    {
        const string ShortWaveSlope =
            "[-2.5, -1.5, -0.5, 0.5, 1.5, 2.5], [-0.0078, 0.0785, -1.1965, 1.1965, -0.0785, 0.0078]";
        using var kernel = new LibraryKernel(Course.Notebooks);
        async Task<string> Shown(string code) =>
            Assert.Single((await kernel.RunAsync(code, TimeSpan.FromMinutes(2), default)).Outputs).Text;
        // Found by a search over the weights that the order conditions leave free.
        (string Project, string Stencil)[] solutions =
        [
            (
                "ThirdOrder",
                "[-0.5, 0.5, 1.5, 2.5, 3.5], [-27359 / 3e4, 20686 / 3e4, 12096 / 3e4, -6814 / 3e4, 1391 / 3e4], "
                    + "[0.2050375, 1.36235, -0.942275, 0.47735, -0.1024625]"
            ),
            ("SharedNodes", "[-1, 0, 1, 2], [-0.75, 0.75, -0.25, 0.25], [0, 1, 0, 0]"),
            (
                "ShortWaves",
                $"{ShortWaveSlope}, [-0.03328125, 0.08504375, 0.2931375, 0.8136375, -0.18045625, 0.02191875]"
            ),
        ];

        // The lesson's own helper, on every run of up to six nodes that has the node of F between its ends.
        var lesson = LessonRuns.Saved("16-your-scheme").Cells.Where(cell => cell.IsCode);
        foreach (var cell in lesson.TakeWhile(cell => !cell.Source.Contains("Taylor($")))
            Assert.Null((await kernel.RunAsync(cell.Source, TimeSpan.FromMinutes(2), default)).Error);
        const string Taylors = """
            from width in Enumerable.Range(2, 5)
            from first in LinearSpaced(2 * width - 1, 1 - width, 0)
            select Taylor("t", LinearSpaced(width, first, first + width - 1))
            """;

        foreach (var (project, stencil) in solutions)
        {
            Assert.Equal(
                "✓ Every criterion is met.",
                await Shown($"Check.{project}Project(Scheme.FromStencil(\"mine\", {stencil}))")
            );
            Assert.Equal("0", await Shown($"({Taylors}).Count(scheme => Check.{project}Project(scheme)[0] == '✓')"));
        }

        Assert.Contains(
            "errors below 3 keV",
            await Shown($"Check.ShortWavesProject(Scheme.FromStencil(\"mine\", {ShortWaveSlope}, [0, 0, 1, 0, 0, 0]))")
        );

        string[] loopholes =
        [
            "Check.GhostDetector(G => G.Length > 51 && G[50] * G[51] < 0 ? 1 : 0)",
            "Check.ForwardStencil([-25 / 12.0, 4, -3, 4 / 3.0, -1 / 4.0])",
            "Check.StaggeredStencil([1 / 24.0, -27 / 24.0, 27 / 24.0, -1 / 24.0, 0, 0])",
            "var skew = Hamiltonian.Build(WoodsSaxon.KoepfRing(new(50, 132), Nucleon.Neutron), 1, Scheme.NonHermitianSgm3, "
                + "Grid.Uniform(20, 50)).Matrix;\n"
                + "Check.Twin((i, j) => i > j ? 12345 : i == j ? skew[i, i] : Sqrt(skew[i, j] * skew[j, i]), skew)",
            "Check.WorstMiss(0)",
            "Check.CriticalDepth(2.069)",
        ];
        foreach (string loophole in loopholes)
            Assert.StartsWith("✗", await Shown(loophole));

        // The lessons share a kernel on the strength of this.
        Assert.True(await kernel.ForgetAsync());
        Assert.Equal("here", await Shown("var left = \"here\"; left"));
        Assert.True(await kernel.ForgetAsync());
        Assert.Contains("'left' does not exist", await Shown("left"));
    }

    [Fact(Explicit = true)]
    public async Task Plotlys_and_Deedles_own_calls_work_in_both_languages_in_any_folder()
    {
        using var scratch = new Scratch();
        using var kernel = new LibraryKernel(scratch.Folder);
        async Task<Output> Shown(string code) =>
            Assert.Single((await kernel.RunAsync(code, TimeSpan.FromMinutes(2), default)).Outputs);
        const string Usings = "using Plotly.NET; using Plotly.NET.LayoutObjects; using Plotly.NET.TraceObjects;";
        Assert.NotNull((await Shown(Usings + "Chart.Point<double, double, string>([1.0], [2.0])")).Figure);
        Assert.Contains("<td>7</td>", (await Shown("Frame.FromRecords(new[] { new { n = 7 } })")).Html);
        const string OwnPlot = """
            var curve = Curve.Line("c", Table.Of([1], ("a", i => i))["a"].Values, Sin);
            Plot.Of($"{Grid.Uniform(1, 9)}", Axis.Log("x"), "y", curve)
            """;
        Assert.NotNull((await Shown(OwnPlot)).Figure);
        Assert.NotNull((await Shown("#!fsharp\nopen Plotly.NET\nChart.Line([1; 2], [3; 4])")).Figure);
        Assert.Contains(
            "<td>-2</td>",
            (
                await Shown("#!fsharp\nopen Deedle\nframe [ \"Z\" => series [ 1 => DiracGrid.Nucleus(2, 4).Z - 4 ] ]")
            ).Html
        );
    }
}
