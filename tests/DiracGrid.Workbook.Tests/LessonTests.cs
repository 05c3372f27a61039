namespace DiracGrid.Workbook.Tests;

[Trait("Speed", "Slow")]
[TestCaseOrderer(typeof(SelectedLessons))]
public class LessonTests
{
    [Theory]
    [MemberData(nameof(LessonRuns.Names), MemberType = typeof(LessonRuns))]
    public async Task A_lesson_gives_its_saved_results(string name)
    {
        var run = await LessonRuns.Of(name);
        Assert.Null(run.Failure);
        LessonRuns.AssertGivesSavedResults(run.Lesson);
    }

    [Theory]
    [MemberData(nameof(LessonRuns.Names), MemberType = typeof(LessonRuns))]
    public async Task Each_solution_passes_its_check_and_a_wrong_answer_gets_a_hint(string name)
    {
        var run = await LessonRuns.Of(name);
        var exercises = run.Lesson.Cells.FindAll(cell => cell.Has("exercise"));
        Assert.Equal(exercises.Count, run.Attempts.Count);
        Assert.All(exercises, cell => Assert.Equal("○ Not answered yet.", Assert.Single(cell.Outputs).Text));
        Assert.All(run.Attempts, attempt => Assert.Equal("✓ Correct.", attempt.Solution));
        Assert.All(run.Attempts, attempt => Assert.Matches("^✗ (?!The code stopped).* Hint: .+", attempt.Wrong));
    }

    [Fact]
    public Task Results_and_any_frame_display_as_small_escaped_tables() =>
        SharedKernels.LendAsync(async kernel =>
        {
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
        });

    [Fact]
    public Task Each_project_can_be_met_and_is_not_by_any_of_Taylors_stencils() =>
        SharedKernels.LendAsync(async kernel =>
        {
            const string ShortWaveSlope =
                "[-2.5, -1.5, -0.5, 0.5, 1.5, 2.5], [-0.0078, 0.0785, -1.1965, 1.1965, -0.0785, 0.0078]";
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
                Assert.Equal(
                    "0",
                    await Shown($"({Taylors}).Count(scheme => Check.{project}Project(scheme)[0] == '✓')")
                );
            }

            Assert.Contains(
                "errors below 3 keV",
                await Shown(
                    $"Check.ShortWavesProject(Scheme.FromStencil(\"mine\", {ShortWaveSlope}, [0, 0, 1, 0, 0, 0]))"
                )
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
        });
}
