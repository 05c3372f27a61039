using System.Text;
using PuppeteerSharp;

namespace DiracGrid.Workbook.Tests;

/// <summary>The book of the saved lessons, and of the notebooks in teachers/, as a reader's browser shows it.</summary>
[Trait("Speed", "Slow")]
public sealed class BookTests : IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Chromium _chromium = new();

    public async ValueTask DisposeAsync()
    {
        await _chromium.DisposeAsync();
        _scratch.Dispose();
    }

    [Fact(Explicit = true)]
    public async Task Search_finds_sections_and_calls_offline_and_a_query_stays_text()
    {
        await WriteAsync();
        var page = await OpenAsync("01-start.html");
        await page.TypeAsync("input[name=q]", "counting the LEVELS");
        await Task.WhenAll(page.WaitForNavigationAsync(), page.Keyboard.PressAsync("Enter"));
        Assert.Equal(
            "03-shooting.html#counting-the-levels",
            (await AllAsync(page, "#results a", "getAttribute('href')"))[0]
        );

        page = await OpenAsync("search.html", "?q=prufer");
        Assert.Contains("Prüfer", await AllAsync(page, "#results mark"));

        page = await OpenAsync("search.html", "?q=WithWilson");
        Assert.Contains("Calls by task › Scheme", await AllAsync(page, "#results a"));

        page = await OpenAsync("search.html", "?q=%3Cimg%20src%3Dx%3E");
        Assert.Equal(["0 sections hold “<img src=x>”."], await AllAsync(page, "#found"));

        page = await OpenAsync("public-calls.html", "#Scheme");
        Assert.Equal(["Scheme"], await AllAsync(page, "details[open] h3"));
    }

    [Fact(Explicit = true)]
    public async Task A_lesson_lists_its_sections_numbers_its_figures_and_keeps_its_colours_in_the_dark()
    {
        await WriteAsync();
        var page = await OpenAsync("06-staggered-grid.html");
        Assert.Equal(await AllAsync(page, "main h2"), await AllAsync(page, ".on-page a"));
        Assert.Equal("Figure 6.1", (await AllAsync(page, "figcaption"))[0]);
        Assert.Equal("(6.1)", (await AllAsync(page, ".equation > .tag"))[0]);
        Assert.DoesNotContain("Next:", (await AllAsync(page, "main"))[0]);

        await page.ClickAsync("#theme");
        Assert.Equal("#1a1a1a", (await AllAsync(page, ".chart", "layout.paper_bgcolor"))[0]);
        await page.EvaluateExpressionAsync("dispatchEvent(new Event('beforeprint'))");
        Assert.Equal("white", (await AllAsync(page, ".chart", "layout.paper_bgcolor"))[0]);
        Assert.Empty(await AllAsync(page, "main details:not([open])"));
    }

    [Fact(Explicit = true)]
    public async Task A_teachers_mathematics_pictures_and_raw_cells_are_shown_as_in_Jupyter()
    {
        await WriteAsync("maths", "pictures", "raw");
        var page = await OpenAsync("maths.html");
        string[] formulas = await AllAsync(page, ".math annotation");
        Assert.Equal(12, formulas.Length);
        Assert.All(["E = mc^2", "p_{3/2}", "^{132}", @"|\kappa|"], tex => Assert.Contains(tex, formulas));
        Assert.Equal(2, (await AllAsync(page, ".katex-display")).Length);
        Assert.Contains("G: costs $5 and $6", await AllAsync(page, "main p"));
        Assert.Equal(["old"], await AllAsync(page, "main del"));
        Assert.Single(await AllAsync(page, "main input[type=checkbox]"));
        Assert.Equal("Levels with E<V and \"κ\" & bold · DiracGrid", await page.GetTitleAsync());

        page = await OpenAsync("pictures.html");
        Assert.Equal(["8", "8"], await AllAsync(page, "main img", "naturalWidth"));

        page = await OpenAsync("raw.html");
        string[] raw = ["---\nauthor: A. Teacher\nformat: html\n---", "if a<b and c>d then *keep*"];
        Assert.Equal(raw, await AllAsync(page, "main pre"));
    }

    [Fact(Explicit = true)]
    public async Task A_teachers_own_commands_labels_and_links_work_across_cells()
    {
        await WriteAsync("latex");
        var page = await OpenAsync("latex.html");
        Assert.Empty(await AllAsync(page, ".katex-error, .katex [style*='#cc0000']"));
        Assert.Equal(["(3)", "1", "(3)"], await AllAsync(page, "li .katex-html"));
        Assert.Contains("costs $5 and $10.", await AllAsync(page, "main p"));
        Assert.Equal(2, (await AllAsync(page, "blockquote .katex")).Length);
        Assert.Equal(["8", "8"], await AllAsync(page, "main img", "naturalWidth"));
        Assert.Equal(["100%"], await AllAsync(page, "pre.output"));
        Assert.Equal("#!fsharp\nprintf \"100%%\"", new Notebook(Own("latex")).Cells[^1].Submission);
    }

    [Fact]
    public async Task A_teachers_tags_and_parameters_are_obeyed()
    {
        var (tags, settable) = (new Notebook(Own("tags")), new Notebook(Own("params")));
        Parameters.Apply([settable], ["nucleus=16O", "step=0.5", "kappa=2", "indented=3", "big=5000000000"]);
        foreach (var notebook in new[] { tags, settable })
            Assert.Null(await SharedKernels.LendAsync(kernel => LessonRuns.RunAllAsync(notebook, kernel)));

        Assert.Empty(tags.Cells[1].Outputs);
        Assert.True(tags.Cells[2].Outputs[0].IsProblem);
        Assert.Equal("reached the end", tags.Cells[3].Outputs[0].Text);
        Assert.Equal("16O 20 0.5 500 2 t 1|2 True", settable.Cells[^1].Outputs[0].Text);
    }

    [Fact(Explicit = true)]
    public async Task The_book_is_printed_as_a_PDF()
    {
        Scratch.Require(Chromium.Executable, "Chromium");
        var (exit, text) = await _scratch.Workbook(Own("tags"), "--pdf", "--out", _scratch.Out);
        Assert.True(exit == 0, text);

        string pdf = Encoding.Latin1.GetString(File.ReadAllBytes(Path.Combine(_scratch.Out, Pdf.File)));
        Assert.StartsWith("%PDF", pdf);
        Assert.Contains("/Title (21. ", pdf);
        Assert.DoesNotContain("file://", pdf);
    }

    [Theory]
    [InlineData("gone=1", "there is no parameter \"gone\"")]
    [InlineData("c=2", "this is a constant")]
    [InlineData("big=1.5", "of type long")]
    public void A_setting_that_cannot_work_is_refused(string setting, string message)
    {
        var refusal = Assert.Throws<WorkbookException>(() =>
            Parameters.Apply([new Notebook(Own("params"))], [setting])
        );
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public async Task A_PDF_with_no_browser_is_refused_before_anything_runs()
    {
        _scratch.Variables["CHROMIUM"] = Path.Combine(_scratch.Folder, "none");
        var (exit, text) = await _scratch.Workbook("--pdf", "--out", _scratch.Out);
        Assert.Equal(1, exit);
        Assert.StartsWith("The pictures of charts and the PDF need", text);
    }

    internal static string Own(string name) =>
        Path.Combine(Course.Root, "tests", "DiracGrid.Workbook.Tests", "teachers", name + ".ipynb");

    private static Task<string[]> AllAsync(IPage page, string selector, string member = "textContent") =>
        page.EvaluateFunctionAsync<string[]>(
            $"selector => [...document.querySelectorAll(selector)].map(found => String(found.{member}))",
            selector
        );

    private async Task WriteAsync(params string[] own)
    {
        Scratch.Require(Chromium.Executable, "Chromium");
        var book = new BookWriter([.. own.Select(name => new Notebook(Own(name)))]);
        await new OutFolder(_scratch.Out).WriteAsync(await book.FilesAsync(verdict: null), default);
    }

    private async Task<IPage> OpenAsync(string file, string suffix = "")
    {
        var page = await _chromium.NewPageAsync();
        await page.SetViewportAsync(new() { Width = 1280, Height = 900 });
        await page.GoToAsync(new Uri(Path.Combine(_scratch.Out, file)).AbsoluteUri + suffix);
        return page;
    }
}
