using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook.Tests;

/// <summary>The live book in real browsers, from a disk and with the network off.</summary>
[Trait("Speed", "Slow")]
public sealed class LiveTests(LiveBook book) : IClassFixture<LiveBook>, IAsyncDisposable
{
    // The cells of lesson 2.
    private const int ParametersCell = 2;
    private const int ExerciseCell = 12;

    private readonly Scratch _scratch = new();
    private readonly Chromium _chromium = new();

    public async ValueTask DisposeAsync()
    {
        await _chromium.DisposeAsync();
        _scratch.Dispose();
    }

    [Fact(Explicit = true)]
    public async Task Every_lesson_gives_its_saved_results()
    {
        string folder = await book.FolderAsync();
        var failures = new System.Collections.Concurrent.ConcurrentBag<string>();
        async ValueTask RunAsync(string lesson, CancellationToken _)
        {
            await using var chromium = new Chromium();
            var live = await LivePage.OpenAsync(
                await chromium.NewPageAsync(),
                LivePage.Address(folder, lesson + ".html")
            );
            var run = AssertSavedResultsAsync(lesson, live.Page.EvaluateExpressionAsync<string>);
            await Record.ExceptionAsync(() => run);
            live.ScriptErrors.ForEach(failures.Add);
            if (run.Exception?.InnerException is { } failure)
                failures.Add($"{lesson}: {failure.Message}");
        }

        await Parallel.ForEachAsync(LessonRuns.AllNames, new ParallelOptions { MaxDegreeOfParallelism = 2 }, RunAsync);
        Assert.True(failures.IsEmpty, string.Join("\n\n", failures));
    }

    [Fact(Explicit = true)]
    public async Task A_lesson_runs_and_is_edited_in_Firefox()
    {
        const string EditAndRun = """
            (async () => {
              const until = async isSo => { while (!isSo()) await new Promise(resolve => setTimeout(resolve, 50)); };
              const press = name => document.querySelector(`button[aria-label="${name}"]`).click();
              press('Add cell below [1]');
              const cell = document.querySelectorAll('.runnable')[1];
              await until(() => cell.querySelector('.monaco-editor')?.contains(document.activeElement));
              document.execCommand('insertText', false, '6 * 7');
              await until(() => cell.querySelector('.view-lines').innerText.includes('7'));
              press('Run cell [2]');
              await until(() => document.querySelector('main').dataset.busy === 'false');
              return `${cell.querySelector('.view-lines').innerText} = ${cell.querySelector('.outputs').innerText}`;
            })()
            """;
        await using var firefox = new Firefox();
        await firefox.OpenAsync(LivePage.Address(await book.FolderAsync(), "06-staggered-grid.html"));
        await AssertSavedResultsAsync("06-staggered-grid", firefox.EvaluateAsync);
        Assert.Matches(@"^6\s\*\s7\s+= 42", await firefox.EvaluateAsync(EditAndRun));
    }

    [Fact(Explicit = true)]
    public async Task A_parameter_reruns_what_depends_on_it_and_gives_what_the_kernel_gives()
    {
        var (exit, text) = await _scratch.Workbook("2", "--live", "--set", "nucleus=48Ca", "--out", _scratch.Out);
        Assert.True(exit == 0, text);
        string[] ofKernel = await (await OpenAsync(_scratch.Out, "02-equation.html")).TextsAsync(
            ".runnable > .outputs .output"
        );

        var live = await OpenAsync(await book.FolderAsync(), "02-equation.html");
        string[] saved = await live.TextsAsync(".runnable > .outputs .output");
        Assert.DoesNotContain(live.Requests, address => address.Contains("/archives/"));
        await live.SetAsync("nucleus", "48Ca");
        await live.IdleAsync();
        Assert.Contains(live.Requests, address => address.Contains("/archives/"));
        Assert.EndsWith(
            "02-equation.html?nucleus=48Ca",
            await live.Page.EvaluateExpressionAsync<string>("location.href")
        );
        Assert.NotEqual(saved, ofKernel);
        Assert.Equal(ofKernel, await live.TextsAsync(".runnable > .outputs .output"));
        Assert.Empty(await live.TextsAsync("[data-state=old]"));
        Assert.Equal("", (await live.TextsAsync(".runnable", "dataset.state"))[ExerciseCell - 1]);

        await live.SetAsync("nucleus", "132Xx");
        Assert.Contains("Failed: [", await live.IdleAsync());
        Assert.Contains("132Xx", (await live.TextsAsync(".problem"))[0]);
        Assert.NotEmpty(await live.TextsAsync("[data-state=old]"));

        await live.PressAsync("Reset page");
        Assert.Equal(saved, await live.TextsAsync(".runnable > .outputs .output"));
        Assert.Equal("", await live.Page.EvaluateExpressionAsync<string>("location.search"));
        Assert.Empty(live.ScriptErrors);
    }

    [Fact(Explicit = true)]
    public async Task A_teachers_course_runs_as_on_the_desktop_and_gives_away_nothing()
    {
        string At(string name) => Path.Combine(_scratch.Folder, name);
        CourseFolder.Write(_scratch.Folder, CourseFolder.FilesOf(Product.Root));
        Files.Write(At($"data/{new string('ü', 70)}.txt"), "from a long name");
        Files.Write(At("data/answers.txt"), "secret");
        Files.Write(At("notebooks/.env"), "secret");
        Files.Write(At("notebooks/old.bak"), "// BEGIN SOLUTION\nsecret\n// END SOLUTION");
        Files.Write(At("notebooks/homework/given.txt"), "secret");
        Files.Write(
            At("notebooks/01-start.ipynb"),
            File.ReadAllText(At("notebooks/01-start.ipynb")).Replace("int n = 500;", "int n = 50;")
        );
        string own = _scratch.Notebook(
            "own",
            "double zero = 0; $\"{(int)(1 / zero)} {(long)(1 / zero)} {(int)(zero / zero)} {(int)(-2.7 + zero)}\"",
            "string.Concat(new[] { \"Sn\", \"pb\", \"Ca\" }.Order()) + 1.5.ToString(new CultureInfo(\"de-DE\"))",
            "File.ReadAllText(Directory.GetFiles(\"../data\", \"ü*\").Single())"
        );
        File.Move(own, At("notebooks/own.ipynb"));
        var (exit, text) = await _scratch.Workbook(
            "own.ipynb",
            "15",
            "--live",
            "--set",
            "file=data/example-fields.csv"
        );
        Assert.True(exit == 0, text);
        Assert.DoesNotContain(_scratch.Folder, File.ReadAllText(At("out/15-your-potential.html")));
        Assert.DoesNotMatch(@"answers|\.env|\.bak|given", File.ReadAllText(At("out/assets/live/FILES.txt")));
        Assert.NotEmpty(await (await OpenAsync(_scratch.Out, "01-start.html")).TextsAsync("[data-state=old]"));
        Assert.Empty(await (await OpenAsync(_scratch.Out, "07-table-2.html")).TextsAsync("[data-state=old]"));

        var live = await OpenAsync(_scratch.Out, "own.html");
        string[] ofKernel = await live.TextsAsync(".outputs");
        await live.PressAsync("Run all");
        Assert.StartsWith("Ran 3 cells", await live.IdleAsync());
        Assert.Equal(ofKernel, await live.TextsAsync(".outputs"));

        File.Delete(At("out/assets/live/archives/runtime.js"));
        await live.Page.ReloadAsync();
        await live.PressAsync("Run all");
        Assert.Contains("runtime.js is missing or damaged", await live.IdleAsync());

        (exit, text) = await _scratch.Workbook("15", "--live", "--set", "file=README.md");
        Assert.Equal(1, exit);
        Assert.Contains("a live book can read only a file in the course's data/", text);
    }

    [Fact(Explicit = true)]
    public async Task An_address_sets_values_on_a_static_host_and_they_never_become_code()
    {
        using var host = Serve(await book.FolderAsync());
        const string Code = "\"; int made = 1; //<img src=x onerror=alert(1)>\n#r \"x\"";
        string query = $"?nucleus={Uri.EscapeDataString(Code)}&n=1;int%20x&box=25&other=1";
        var live = await LivePage.OpenAsync(
            await _chromium.NewPageAsync(isOffline: false),
            $"{host.Prefixes.Single()}01-start.html{query}"
        );
        Assert.Collection(
            await live.TextsAsync("[role=alert]"),
            fault => Assert.Contains("n as “1;int x”. It must be a whole number", fault),
            fault => Assert.Contains("“other”, which is no parameter", fault)
        );
        Assert.Equal(["25", "500"], (await live.TextsAsync(".control input", "value"))[1..]);
        Assert.NotEmpty(await live.TextsAsync("[data-state=old]"));

        await live.PressAsync($"Add cell below [{ParametersCell}]");
        Assert.Equal(Code, await live.EditAndRunAsync(ParametersCell + 1, "nucleus"));
        Assert.Contains("CS0103", await live.EditAndRunAsync(ParametersCell + 1, "made"));
        await live.EditAndRunAsync(ParametersCell + 1, "HTML($\"<b>{nucleus}</b><script>alert(1)</script>\")");
        Assert.Equal(["0"], await live.TextsAsync(".outputs b img", "attributes.length"));
        Assert.Empty(await live.TextsAsync(".outputs script"));
    }

    [Fact(Explicit = true)]
    public async Task HTML_from_a_cell_keeps_its_look_and_neither_runs_nor_asks_a_server()
    {
        using var host = Serve(await book.FolderAsync());
        string probe = $"{host.Prefixes.Single()}probe";
        string html = $$"""
            <style>.kept { color: rgb(1, 2, 3) }</style>
            <table><tr><td class='kept' colspan='2' style='text-align: right' onclick='ran()' id='main'>kept</td></tr></table>
            <a href='#top'>up</a> <a href='javascript:ran()'>off</a> <img src='data:image/gif;base64,R0' onerror='ran()'>
            <script>ran()</script> <form>form</form> <svg><text>svg</text></svg> <iframe src='{{probe}}'></iframe>
            <img src='{{probe}}'> <link rel='stylesheet' href='{{probe}}'> <style>@import '{{probe}}';</style>
            <p style='background: url({{probe}})'>a</p> <p style='background: \75rl({{probe}})'>b</p>
            <style>p { background: image-set('{{probe}}' 1x) }</style>
            """;
        var page = await _chromium.NewPageAsync(isOffline: false);
        var live = await LivePage.OpenAsync(page, $"{host.Prefixes.Single()}01-start.html");
        string shown = await live.EditAndRunAsync(1, $"HTML(@\"{html.ReplaceLineEndings(" ")}\")");
        await page.WaitForNetworkIdleAsync();

        Assert.Matches(@"^kept\s+up off\s+a\s+b$", shown);
        Assert.Equal(["class,colspan,style"], await live.TextsAsync(".kept", "getAttributeNames()"));
        Assert.Equal(["rgb(1, 2, 3)"], await live.TextsAsync(".kept", "computedStyleMap().get('color')"));
        Assert.Equal(["#top", "null"], await live.TextsAsync(".output:has(.kept) a", "getAttribute('href')"));
        Assert.Equal(["src", ""], await live.TextsAsync(".output:has(.kept) img", "getAttributeNames()"));
        Assert.DoesNotContain(probe, live.Requests);
        Assert.Empty(live.ScriptErrors);
    }

    [Fact(Explicit = true)]
    public async Task A_bar_of_progress_is_no_output_and_a_readers_own_hourglass_is_one()
    {
        const string Cell = """
            var bar = Notebook.Progress(); await Task.Delay(1100); bar.Report(0.5); "⏳ mine"
            """;
        var live = await OpenAsync(await book.FolderAsync(), "01-start.html");
        Assert.Equal("⏳ mine", await live.EditAndRunAsync(1, Cell));
    }

    [Fact(Explicit = true)]
    public async Task What_release_0_3_has_stored_is_read_and_is_written_in_the_same_form()
    {
        const string Key = """["diracgrid","02-equation","The equation and the potential"]""";
        var stored = new Dictionary<string, string>
        {
            ["theme"] = "dark",
            [$"{Key} cell c22"] = """
                {"source":"// mine","published":"double OrbitalL(int kappa) => double.NaN;   // your code here\n\nCheck.OrbitalL(OrbitalL)","isText":false}
                """,
            [$"{Key} cell added-mjl0abcd1x2y"] = """
                {"source":"File.ReadAllText(\"a.txt\") + nucleus + box","published":null,"isText":false}
                """,
            [$"{Key} place added-mjl0abcd1x2y"] = """{"below":"c22"}""",
            [$"{Key} file file"] = """{"name":"a.txt","bytes":"Ã¼ "}""",
        };
        string folder = await book.FolderAsync();
        var live = await OpenAsync(folder, "02-equation.html");
        await live.Page.EvaluateFunctionAsync(
            "entries => entries.forEach(([key, value]) => localStorage.setItem(key, value))",
            [stored.Select(entry => new[] { entry.Key, entry.Value }).ToArray()]
        );

        await live.Page.GoToAsync(LivePage.Address(folder, "02-equation.html", "?nucleus=48Ca&box=25"));
        Assert.Equal(["dark"], await live.TextsAsync("html", "dataset.theme"));
        Assert.Equal("// mine", await live.SourceAsync(ExerciseCell));
        await live.PressAsync($"Run cell [{ExerciseCell + 1}]");
        await live.IdleAsync();
        Assert.Equal("ü 48Ca25", await live.OutputAsync(ExerciseCell + 1));

        Task<Dictionary<string, string>> StoredAsync() =>
            live.Page.EvaluateExpressionAsync<Dictionary<string, string>>("({ ...localStorage })");
        await live.PressAsync("Reset page");
        Assert.Equal(2, (await StoredAsync()).Count);
        await live.PressAsync("Undo reset");
        Assert.Equal(stored, await StoredAsync());
    }

    [Fact(Explicit = true)]
    public async Task An_exercise_is_fixed_a_loop_is_stopped_and_the_work_survives_a_reload_and_a_reset()
    {
        const string Wrong = "double OrbitalL(int kappa) => kappa;\n\nCheck.OrbitalL(OrbitalL)";
        const string Right =
            "double OrbitalL(int kappa) => kappa > 0 ? kappa : -kappa - 1;\n\nCheck.OrbitalL(OrbitalL)";
        var live = await OpenAsync(await book.FolderAsync(), "02-equation.html");

        await live.EditAsync(ExerciseCell, "int fine = 1;\nint bad = nothing;");
        await live.UntilAsync("document.querySelector('.squiggly-error')");
        Assert.StartsWith("✗", await live.EditAndRunAsync(ExerciseCell, Wrong));
        Assert.Equal("✓ Correct.", await live.EditAndRunAsync(ExerciseCell, Right));
        await live.Page.Keyboard.PressAsync("Escape");
        Assert.Equal([$"Run cell [{ExerciseCell}]"], await live.TextsAsync(":focus", "ariaLabel"));

        string thrown = await live.EditAndRunAsync(
            ExerciseCell + 1,
            "int Third(int[] a)\n{\n    return a[2];\n}\nThird([1])"
        );
        Assert.EndsWith("  line 3, in Third:  return a[2];\n  line 5:  Third([1])", thrown);
        Assert.Contains(
            "starts again",
            await live.EditAndRunAsync(ExerciseCell + 1, "async Task F() => await F();\nawait F();")
        );

        await live.EditAsync(ExerciseCell + 1, "Console.Write(box);\nwhile (true) { }");
        await live.ChordAsync("Shift", "Enter");
        await live.UntilAsync("document.querySelector('[data-state=running] > .outputs')?.innerText === '20'");
        await live.PressAsync("Stop");
        Assert.Equal("Stopped.", await live.IdleAsync());
        Assert.EndsWith("The cell was stopped.", await live.OutputAsync(ExerciseCell + 1));
        Assert.Equal("21", await live.EditAndRunAsync(ExerciseCell + 1, "box + 1"));

        await live.Page.ReloadAsync();
        await live.PressAsync($"Reset cell [{ExerciseCell + 1}]");
        await live.PressAsync("Reset page");
        await live.PressAsync("Undo reset");
        await live.Page.ReloadAsync();
        var saved = LessonRuns.Saved("02-equation").Cells;
        var changed = new Notebook(await live.DownloadAsync(_scratch.Out)).Cells.Where(cell =>
            cell.Source != saved[cell.Number - 1].Source
        );
        Assert.Equal(Right, Assert.Single(changed).Source);
        Assert.Empty(changed.Single().Outputs);
        Assert.Empty(live.ScriptErrors);
    }

    [Fact(Explicit = true)]
    public async Task Code_that_is_changed_during_a_run_is_not_called_current()
    {
        var live = await OpenAsync(await book.FolderAsync(), "02-equation.html");
        await live.EditAsync(ExerciseCell, "1");

        // The reader types once the worker has been given the cell, and before it has begun it.
        await live.Page.EvaluateExpressionAsync(
            $$"""
            {
              const post = Worker.prototype.postMessage;
              Worker.prototype.postMessage = function (...message) {
                post.apply(this, message);
                if (message[0].call === 'run') ({{LivePage.Paste}})('2');
              };
            }
            """
        );
        await live.ChordAsync("Shift", "Enter");
        await live.IdleAsync();
        Assert.Equal("1", await live.OutputAsync(ExerciseCell));
        Assert.Equal("old", (await live.TextsAsync(".runnable", "dataset.state"))[ExerciseCell - 1]);
    }

    [Fact(Explicit = true)]
    public async Task No_reset_link_or_second_tab_loses_work()
    {
        const string Own = "string nucleus = \"132Sn\";\ndouble box = 4 * 5;";
        string folder = await book.FolderAsync();
        var live = await OpenAsync(folder, "02-equation.html");
        await live.SetAsync("box", "12,5");
        Assert.Contains("so it has not changed", await live.IdleAsync());

        await live.EditAsync(ParametersCell, Own);
        await live.EditAsync(ExerciseCell, "old");
        await live.PressAsync("Reset page");
        await live.PressAsync("Reset page");
        await live.EditAsync(ExerciseCell, "new");
        await live.PressAsync("Undo reset");
        await live.Page.GoToAsync(LivePage.Address(folder, "02-equation.html", "?box=25"));
        await live.Page.GoToAsync(LivePage.Address(folder, "02-equation.html"));
        Assert.Equal((Own, "new"), (await live.SourceAsync(ParametersCell), await live.SourceAsync(ExerciseCell)));

        var other = await OpenAsync(folder, "02-equation.html");
        await other.PressAsync($"Reset cell [{ExerciseCell}]");
        await other.Page.CloseAsync();
        await live.UntilAsync(
            "[...document.querySelectorAll('button')].some(one => one.textContent === 'Undo reset' && !one.hidden)"
        );
        await live.PressAsync("Undo reset");
        await live.Page.ReloadAsync();
        Assert.Equal("new", await live.SourceAsync(ExerciseCell));

        // The book is written again, with other code in that cell.
        await live.Page.EvaluateExpressionAsync(
            """
            for (const key of Object.keys(localStorage).filter(key => key.endsWith(' cell c22')))
              localStorage[key] = '{ "source": "mine", "published": "gone" }';
            """
        );
        await live.Page.ReloadAsync();
        await live.Page.ReloadAsync();
        Assert.Contains("Check.OrbitalL", await live.SourceAsync(ExerciseCell));
        Assert.EndsWith("has since changed in the book.\nmine", await live.SourceAsync(ExerciseCell + 1));
        Assert.Contains("Check.DepthInLead", await live.SourceAsync(ExerciseCell + 2));
    }

    [Fact(Explicit = true)]
    public async Task An_assignment_is_done_in_the_browser_and_graded()
    {
        const string Answer = "The barrier holds it in.";
        string folder = await book.FolderAsync();
        var pages = Directory.EnumerateFiles(folder, "homework-*", SearchOption.AllDirectories).ToList();
        Assert.Equal(3 * Course.Assignments.Length, pages.Count);
        Assert.All(pages, file =>
            Assert.DoesNotMatch("BEGIN SOLUTION|double\\[\\] s1 = slope", File.ReadAllText(file))
        );

        var teachers = new Assignment(new Notebook(Course.Assignments[0]));
        var live = await OpenAsync(folder, "homework-1-shooting.html");
        Assert.Contains("02-equation.html", await live.TextsAsync("main a", "getAttribute('href')"));
        await live.EditAndRunAsync(2, teachers.Cells.First(cell => cell.IsAnswer).Source);
        Assert.StartsWith("✓", await live.OutputAsync(3));
        await live.Page.FocusAsync("textarea[aria-label='Your answer']");
        await live.ReplaceAllAsync(Answer);
        await live.Page.ReloadAsync();

        string download = await live.DownloadAsync(Path.Combine(_scratch.Folder, "in", "ada"));
        const string Validate = "import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))";
        var (exit, text) = await Scratch.Finish(
            _scratch.Start("/usr/bin/python3", "-W", "error", "-c", Validate, download)
        );
        Assert.True(exit == 0, text);

        (exit, text) = await _scratch.Workbook("grade", "in");
        Assert.True(exit == 0, text);
        string[] grades = Directory.GetFiles(Path.Combine(_scratch.Folder, "grades"), "*", SearchOption.AllDirectories);
        Assert.Contains(grades, file =>
            File.ReadAllText(file).Contains($"ada,1-shooting,{teachers.Checks[0].Points},20")
        );
        Assert.Contains(grades, file => File.ReadAllText(file).Contains(Answer));
    }

    [Fact(Explicit = true)]
    public async Task Lesson_15_reads_a_picked_file_and_still_has_it_after_a_reload()
    {
        // Windows' own encoding, which the trimmed runtime must still be able to read.
        string picked = Path.Combine(_scratch.Folder, "my ü fields.csv");
        string table = File.ReadAllText(Path.Combine(Course.Root, "data", "example-fields.csv"));
        File.WriteAllText(picked, "# Jürgen's own\n" + table, System.Text.Encoding.Latin1);

        var live = await OpenAsync(await book.FolderAsync(), "15-your-potential.html");
        await (await live.Page.QuerySelectorAsync("input[type=file]")).UploadFileAsync(picked);
        await live.UntilAsync("location.search");
        Assert.DoesNotContain("Failed", await live.IdleAsync());
        Assert.Contains(await live.TextsAsync(".output"), shown => shown.Contains("rgen's own"));

        await live.Page.ReloadAsync();
        Assert.Equal("my ü fields.csv", (await live.TextsAsync("input[name=file]", "value"))[0]);
        await live.PressAsync($"Run cell [{ParametersCell}]");
        Assert.DoesNotContain("Failed", await live.IdleAsync());
        Assert.Contains(await live.TextsAsync(".output"), shown => shown.Contains("rgen's own"));
    }

    [Fact(Explicit = true)]
    public async Task The_F_sharp_cell_says_why_it_does_not_run_and_no_page_is_wider_than_a_phone()
    {
        string folder = await book.FolderAsync();
        var live = await OpenAsync(folder, "09-claims.html");
        Assert.StartsWith("This cell is in F#", Assert.Single(await live.TextsAsync(".cell:not(.runnable) > .note")));

        await live.Page.SetViewportAsync(new() { Width = 390, Height = 800 });
        foreach (
            string file in new[] { "09-claims.html", "15-your-potential.html", "homework-5-self-consistency.html" }
        )
        {
            await live.Page.GoToAsync(LivePage.Address(folder, file));
            await live.EditAsync(2, "int x = 1; // " + new string('x', 200));
            Assert.InRange(
                await live.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"),
                300,
                390
            );
        }
    }

    /// <summary>A static host on loopback. As many do, it calls every script UTF-8.</summary>
    private static HttpListener Serve(string folder)
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var host = new HttpListener { Prefixes = { $"http://{probe.LocalEndpoint}/" } };
        probe.Stop();
        host.Start();
        _ = Task.Run(async () =>
        {
            while (host.IsListening)
            {
                var call = await host.GetContextAsync();
                string path = folder + call.Request.Url.LocalPath;
                string type = Path.GetExtension(path) switch
                {
                    ".js" => "javascript",
                    ".css" => "css",
                    _ => "html",
                };
                call.Response.ContentType = $"text/{type}; charset=utf-8";
                call.Response.Close(File.Exists(path) ? File.ReadAllBytes(path) : [], willBlock: false);
            }
        });
        return host;
    }

    /// <summary>Presses Run all. Every cell of C# must then have run in the page, and have given its saved results.</summary>
    private async Task AssertSavedResultsAsync(string lesson, Func<string, Task<string>> evaluate)
    {
        // This keeps the file that Download makes from reaching the disk.
        const string Download = """
            new Promise(resolve => {
              URL.createObjectURL = new Proxy(URL.createObjectURL, {
                apply: (create, _, [file]) => file.type.includes('ipynb') ? (resolve(file.text()), '') : create(file),
              });
              HTMLAnchorElement.prototype.click = () => {};
              [...document.querySelectorAll('.live-bar button')].find(one => one.textContent === 'Download').click();
            })
            """;
        await evaluate("document.querySelector('.live-bar .chief').click(), ''");
        while (await evaluate("document.querySelector('main').dataset.busy") == "true")
            await Task.Delay(200);

        var saved = LessonRuns.Saved(lesson);
        int cells = saved.Cells.Count(cell =>
            cell.IsRun && !cell.Source.StartsWith("#!fsharp", StringComparison.Ordinal)
        );
        Assert.Matches(
            $@"^Ran {cells} cells in [0-9.]+ s\.$",
            await evaluate("document.querySelector('.live-bar [role=status]').textContent")
        );

        string path = Path.Combine(_scratch.Folder, lesson + ".ipynb");
        File.WriteAllText(path, await evaluate(Download));
        static string Shown(Cell cell) =>
            new JsonArray([
                .. cell.Outputs.Select(output => (output.Figure ?? output.Node).DeepClone()),
            ]).ToJsonString();
        foreach (var cell in SavedResults.Stale(saved, new Notebook(path)))
            Assert.Fail($"Cell {cell.Number} gives\n{Shown(cell)}\nand not\n{Shown(saved.Cells[cell.Number - 1])}");
    }

    private async Task<LivePage> OpenAsync(string folder, string file) =>
        await LivePage.OpenAsync(await _chromium.NewPageAsync(), LivePage.Address(folder, file));
}
