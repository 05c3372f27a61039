using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace DiracGrid.Workbook.Tests;

[Trait("Speed", "Slow")]
public sealed class CommandTests : IDisposable
{
    private const string Hang = """
        System.IO.File.WriteAllText("pid.tmp", $"{Environment.ProcessId}");
        System.IO.File.Move("pid.tmp", "pid");
        while (true) System.Threading.Thread.Sleep(100);
        """;

    private readonly Scratch _scratch = new();

    private string PidFile => Path.Combine(_scratch.Folder, "pid");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_run_ends_with_the_verdict_also_with_a_decimal_comma()
    {
        string[] before = Array.ConvertAll(Course.Lessons, File.ReadAllText);
        _scratch.Variables["LC_ALL"] = "de_DE.UTF-8";
        var (exit, text) = await _scratch.Workbook("table", "--out", _scratch.Out);
        Assert.True(exit == 0, text);
        Assert.EndsWith("\n36 of 36 entries of Table II within 0.001 MeV", text);
        Assert.Empty(
            SavedResults.Stale(
                LessonRuns.Saved("07-table-2"),
                new Notebook(Path.Combine(_scratch.Out, "07-table-2.ipynb"))
            )
        );
        Assert.Contains("href=\"07-table-2.html\"", File.ReadAllText(Path.Combine(_scratch.Out, "index.html")));
        Assert.Equal(before, Array.ConvertAll(Course.Lessons, File.ReadAllText));
    }

    [Fact]
    public async Task The_file_based_app_prints_Table_II()
    {
        var (exit, text) = await Scratch.Finish(
            _scratch.Start(
                Dotnet.Host,
                "run",
                "--disable-build-servers",
                "--file",
                Path.Combine(Course.Notebooks, "table2.cs")
            )
        );
        Assert.True(exit == 0, text);
        static IEnumerable<double> Energies(IEnumerable<string> lines, char separator) =>
            lines
                .TakeLast(6)
                .SelectMany(line => line.Split(separator, StringSplitOptions.RemoveEmptyEntries)[^6..])
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        var printed = Energies(File.ReadLines(Path.Combine(Course.Root, "data", "table2.csv")), ',');
        Assert.Equal(printed, Energies(text.Split('\n'), ' '), (x, y) => Math.Abs(Math.Round(1000 * (x - y))) <= 1);
    }

    [Theory]
    [InlineData("there is no parameter \"colour\"", "--set", "colour=red")]
    [InlineData("of type int", "--set", "n=2.5")]
    [InlineData("of type double", "--set", "box=20,5")]
    [InlineData("name=value", "--set", "n")]
    [InlineData("There is no option --sett", "--sett", "n=3")]
    [InlineData("names no notebook", "nonesuch")]
    [InlineData("names more than one notebook", "differences")]
    [InlineData("--timeout must be", "--timeout", "0")]
    public async Task Bad_input_is_refused_before_anything_runs(string message, params string[] arguments)
    {
        var (exit, text) = await _scratch.Workbook([.. arguments, "--out", _scratch.Out]);
        Assert.Equal(1, exit);
        Assert.Contains(message, text);
        Assert.False(Directory.Exists(_scratch.Out));
    }

    [Theory]
    [InlineData("table", "07-table-2")]
    [InlineData("your", "15-your-potential")]
    [InlineData("periodic", "19-periodic-table")]
    public void A_word_names_the_lesson_that_it_named_first(string word, string lesson) =>
        Assert.Equal(lesson, Path.GetFileNameWithoutExtension(Assert.Single(Course.Select([word]))));

    [Fact]
    public async Task Output_never_replaces_a_source() =>
        Assert.Contains(
            "would overwrite",
            (await _scratch.Workbook(_scratch.Notebook("mine", "1"), "--out", _scratch.Folder)).Text
        );

    [Fact]
    public void A_text_parameter_cannot_become_code()
    {
        var lesson = LessonRuns.Saved("01-start");
        Parameters.Apply([lesson], ["nucleus=\";\n#!pwsh"]);
        Assert.EndsWith(
            """nucleus = "\u0022\u003B\u000A\u0023\u0021pwsh";""",
            lesson.Cells.Single(cell => cell.Has("injected-parameters")).Source
        );
    }

    [Fact]
    public async Task A_crashing_or_hanging_cell_is_named_and_its_kernel_is_gone()
    {
        var (exit, text) = await _scratch.Workbook(
            _scratch.Notebook("exits", "Environment.Exit(3);"),
            _scratch.Notebook("hangs", "1", "2", Hang),
            "--timeout",
            "5",
            "--out",
            _scratch.Out
        );
        Assert.Equal(1, exit);
        Assert.Matches(@"exits.ipynb, cell 1 .*: The kernel stopped", text);
        Assert.Matches(@"hangs.ipynb, cell 3 .*: The cell was still running after 5 s", text);
        Assert.Contains("still running after 5 s", File.ReadAllText(Path.Combine(_scratch.Out, "hangs.html")));
        AssertKernelIsGone();
    }

    [Fact]
    public async Task No_two_lessons_share_a_kernel()
    {
        var kernels = new ConcurrentBag<LibraryKernel>();
        var lessons = LessonRuns.AllNames.Take(5).Select(LessonRuns.Saved);
        await new Runner(SharedKernels.Timeout, default).ForEachAsync(lessons, (_, kernel) =>
            Task.Run(() => kernels.Add(kernel))
        );
        Assert.Equal(5, kernels.Distinct().Count());
    }

    [Fact]
    public async Task A_signal_to_stop_leaves_no_kernel()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        var workbook = _scratch.StartWorkbook(_scratch.Notebook("hangs", Hang), "--out", _scratch.Out);
        while (!File.Exists(PidFile) && !workbook.HasExited)
            await Task.Delay(100);

        // Ctrl-C takes the same path, but a test started in the background inherits an ignored SIGINT.
        await Scratch.Finish(_scratch.Start("sh", "-c", $"kill -TERM {workbook.Id}"));
        Assert.NotEqual(0, (await Scratch.Finish(workbook)).Exit);
        AssertKernelIsGone();
    }

    [Fact]
    public async Task Before_the_first_build_the_set_up_cell_names_the_command()
    {
        string lessons = Directory.CreateDirectory(Path.Combine(_scratch.Folder, "notebooks")).FullName;
        File.Copy(Path.Combine(Course.Notebooks, "setup.csx"), Path.Combine(lessons, "setup.csx"));
        using var kernel = new KernelSession(lessons);
        Assert.Contains(
            "dotnet run --project lib/DiracGrid.Workbook -- install",
            await kernel.SubmitAsync("#!import setup.csx")
        );
    }

    [Fact]
    public async Task Refresh_writes_new_results_and_nothing_if_a_cell_fails()
    {
        const string Print = "Console.WriteLine(6 * 7);";
        string bad = _scratch.Notebook("bad", Print, """throw new Exception("no luck");""");
        string good = _scratch.Notebook("good", Print);
        string[] Contents() => [File.ReadAllText(good), File.ReadAllText(bad)];
        string[] untouched = Contents();
        var (exit, text) = await _scratch.Workbook("refresh", good, bad);
        Assert.Equal(1, exit);
        Assert.Matches("bad.ipynb, cell 2 .*: System.Exception: no luck", text);
        Assert.Equal(untouched, Contents());

        Assert.EndsWith("1 of 1 notebooks changed.", (await _scratch.Workbook("refresh", good)).Text);
        Assert.Equal("42\n", new Notebook(good).Cells[0].Outputs[0].Text);
        Assert.EndsWith("0 of 1 notebooks changed.", (await _scratch.Workbook("refresh", good)).Text);
    }

    [Fact]
    public async Task A_notebook_that_is_edited_while_it_runs_is_left_alone()
    {
        const string EditsItself = """
            var text = System.IO.File.ReadAllText("moving.ipynb");
            System.IO.File.WriteAllText("moving.ipynb", text.Replace("40" + "41", "42"));
            """;
        string path = _scratch.Notebook("moving", EditsItself, "Console.WriteLine(4041);");
        string edited = File.ReadAllText(path).Replace("4041", "42", StringComparison.Ordinal);
        var (exit, text) = await _scratch.Workbook("refresh", path);
        Assert.Contains("moving.ipynb was edited while it ran", text);
        Assert.Equal(1, exit);
        Assert.Equal(edited, File.ReadAllText(path));
    }

    private void AssertKernelIsGone() =>
        Assert.Throws<ArgumentException>(() =>
            Process.GetProcessById(int.Parse(File.ReadAllText(PidFile), CultureInfo.InvariantCulture))
        );
}
