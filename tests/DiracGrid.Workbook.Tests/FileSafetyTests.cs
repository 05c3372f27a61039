using System.Text.Json.Nodes;

namespace DiracGrid.Workbook.Tests;

/// <summary>What happens to users' files, with no kernel running.</summary>
public sealed class FileSafetyTests : IDisposable
{
    private const string PageOfVersion1 =
        "<title>Contents · DiracGrid</title>\n<link rel=\"stylesheet\" href=\"assets/katex/katex.min.css\">\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("index.html")]
    [InlineData("assets/book.css")]
    [InlineData("01-start.html")]
    [InlineData("01-start.ipynb")]
    [InlineData(".diracgrid")]
    public async Task A_foreign_file_in_the_way_is_kept_and_named(string name)
    {
        Files.Write(Path.Combine(_scratch.Out, name), "mine");
        var (exit, text) = await _scratch.Workbook("1", "--out", _scratch.Out);
        Assert.Equal(1, exit);
        Assert.Contains(name, text);
        Assert.Equal(
            "mine",
            File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Out, "*", SearchOption.AllDirectories)))
        );
    }

    [Fact]
    public async Task A_link_to_the_lessons_is_seen_through()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges there.");
        Directory.CreateSymbolicLink(_scratch.Out, Course.Notebooks);
        Assert.Contains("would overwrite the notebooks", (await _scratch.Workbook("1", "--out", _scratch.Out)).Text);
    }

    [Fact]
    public void A_notebook_is_saved_through_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges there.");
        string target = _scratch.Notebook("target", "1");
        string link = Path.Combine(_scratch.Folder, "link.ipynb");
        File.CreateSymbolicLink(link, target);
        var notebook = new Notebook(link);
        Assert.True(notebook.SaveAs(link));
        Assert.Equal(target, new FileInfo(link).LinkTarget);
        Assert.Equal(notebook.Contents, File.ReadAllText(target));
    }

    [Fact]
    public async Task Our_own_file_is_replaced_until_somebody_edits_it()
    {
        var folder = new OutFolder(_scratch.Out);
        string path = Path.Combine(_scratch.Out, "a.ipynb");
        Task Write(byte value) => folder.WriteAsync(new Dictionary<string, byte[]> { ["a.ipynb"] = [value] }, default);
        await Write(1);
        await Write(2);
        File.AppendAllText(path, "A");
        Assert.Contains("edited", (await Assert.ThrowsAsync<WorkbookException>(() => Write(3))).Message);
        Assert.Equal([2, (byte)'A'], File.ReadAllBytes(path));
    }

    [Fact]
    public void An_out_folder_of_version_1_is_ours_but_not_a_lesson_copied_into_it()
    {
        foreach (string name in new[] { "index.html", "01-start.html", "assets/book.css" })
            Files.Write(Path.Combine(_scratch.Out, name), PageOfVersion1);
        string copy = Path.Combine(_scratch.Out, "01-start.ipynb");
        new Notebook(_scratch.Notebook("executed", "1")).SaveAs(copy);
        void Check() =>
            new OutFolder(_scratch.Out).RequireOurs([
                "index.html",
                "01-start.html",
                "assets/book.css",
                "01-start.ipynb",
            ]);
        Assert.Null(Record.Exception(Check));
        LessonRuns.Saved("01-start").SaveAs(copy);
        Assert.Throws<WorkbookException>(Check);
    }

    [Fact]
    public async Task A_lesson_as_a_client_saves_it_is_current_and_refresh_restores_its_bytes()
    {
        var lesson = LessonRuns.Saved("01-start");
        static JsonNode Reversed(JsonNode node) =>
            node switch
            {
                JsonObject entries => new JsonObject(
                    entries.Reverse().Select(entry => KeyValuePair.Create(entry.Key, Reversed(entry.Value)))
                ),
                JsonArray items => new JsonArray([.. items.Select(Reversed)]),
                _ => node?.DeepClone(),
            };
        var json = Reversed(JsonNode.Parse(lesson.Contents));
        json["metadata"]["language_info"] = new JsonObject { ["name"] = "C#" };
        foreach (var cell in json["cells"].AsArray().Where(cell => cell["outputs"] is not null))
        {
            cell["metadata"]["vscode"] = new JsonObject { ["languageId"] = "csharp" };
            cell["execution_count"] = 99;
            foreach (var output in cell["outputs"].AsArray().Where(output => output["data"] is not null))
            {
                output["output_type"] = "execute_result";
                output["execution_count"] = 99;
                if (output["data"].AsObject().Remove("image/png"))
                    output["data"].AsObject().Remove("text/html");
            }

            cell["outputs"]
                .AsArray()
                .Add(
                    Output.Display(new() { ["text/html"] = "<script>async function probeAddresses() {}</script>" }).Node
                );
        }

        string path = Path.Combine(_scratch.Folder, "saved.ipynb");
        File.WriteAllText(path, json.ToJsonString());
        var saved = new Notebook(path);
        Assert.Empty(SavedResults.Stale(saved, lesson));
        var pictures = new Queue<string>(
            lesson
                .Cells.SelectMany(cell => cell.Outputs)
                .Where(output => output.HasPicture)
                .Select(output => output.As("image/png"))
        );
        await SavedResults.UpdateAsync(saved, lesson, _ => Task.FromResult(pictures.Dequeue()));
        Assert.Equal(File.ReadAllText(lesson.Path), saved.Contents);
    }

    [Fact]
    public async Task A_refresh_replaces_even_a_last_digit_once_the_cell_or_one_above_it_has_changed()
    {
        var saved = new Notebook(_scratch.Notebook("barrier", "double height = 1;", "Width(height)"));
        async Task<string> Refreshed(string printed)
        {
            var fresh = new Notebook(saved.Path);
            fresh.Cells[1].Outputs = [Output.Stream("stdout", printed)];
            await SavedResults.UpdateAsync(saved, fresh, draw: null);
            return saved.Cells[1].Outputs.Single().Text;
        }

        Assert.Equal("2e-25", await Refreshed("2e-25"));
        Assert.Equal("9.00001e-13", await Refreshed("9.00001e-13"));
        Assert.Equal("9.00001e-13", await Refreshed("9.00002e-13"));
        saved.Cells[0].Node["source"] = "double height = 1.000001;";
        Assert.Equal("9.00002e-13", await Refreshed("9.00002e-13"));
    }

    [Fact]
    public void Set_replaces_an_earlier_setting_upgrades_the_format_and_reads_paths_from_the_shell()
    {
        string path = _scratch.Notebook("old", "int n = 1;\nstring file = \"\";\nstring label = \"\";", "n");
        var old = new Notebook(path);
        old.Cells[0].Node["metadata"]["tags"] = new JsonArray("parameters");
        Parameters.Apply([old], ["n=2"]);
        Parameters.Apply([old], ["file=mine.dat", "label=mine.dat"]);
        string injected = Assert.Single(old.Cells, cell => cell.Has("injected-parameters")).Source;
        Assert.DoesNotContain("n = 2", injected);
        Assert.Matches("file = \".+mine.dat\";\nlabel = \"mine.dat\";", injected);
        Assert.Contains("\"nbformat_minor\": 5", old.Contents);
        Assert.Equal(3, old.Cells.Select(cell => (string)cell.Node["id"]).OfType<string>().Distinct().Count());
    }

    [Fact]
    public void The_book_shows_svg_markdown_and_errors_and_none_can_run_a_script()
    {
        var cell = new Notebook(_scratch.Notebook("mine", "1")).Cells[0];
        cell.Outputs =
        [
            Output.Display(new() { ["image/svg+xml"] = "<svg><script/></svg>" }),
            Output.Display(new() { ["text/markdown"] = "**bold** <script>" }),
            Output.Error("System.Exception: <script>"),
        ];
        Assert.Matches(
            "(?s)<img [^>]*image/svg\\+xml.*<strong>bold</strong>.*Exception: &lt;script",
            CellHtml.Of(cell, ".")
        );
        Assert.DoesNotContain("<script", CellHtml.Of(cell, "."));
    }

    [Fact]
    public void Chrome_and_edge_are_looked_for_where_their_installers_put_them()
    {
        var places = Chromium.Candidates(name => name == "ProgramFiles(x86)" ? "P" : null).ToList();
        Assert.Contains(Path.Combine("P", "Microsoft/Edge/Application/msedge.exe"), places);
        Assert.Contains("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", places);
    }
}
