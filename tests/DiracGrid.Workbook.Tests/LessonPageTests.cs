using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook.Tests;

/// <summary>The pages of the book of the lessons.</summary>
[Trait("Speed", "Slow")]
public sealed class LessonPageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_link_leads_somewhere_and_the_page_of_calls_has_the_public_ones()
    {
        var lessons = await WriteBookAsync();
        string[] pages = Directory.GetFiles(_scratch.Out, "*.html");
        Assert.Equal(lessons.Length + 5, pages.Length);
        foreach (string page in pages)
        {
            var links = Regex
                .Matches(File.ReadAllText(page), "<a [^>]*href=\"([^\"]*)\"")
                .Select(a => a.Groups[1].Value);
            Assert.NotEmpty(links);
            Assert.All(links.Where(link => !link.Contains("://")), link => AssertLeadsSomewhere(page, link));
        }

        string calls = File.ReadAllText(Path.Combine(_scratch.Out, "public-calls.html"));
        Assert.Matches(@"static Scheme FromStencil\(string name, .*A scheme of your own", calls);
        Assert.DoesNotContain(Tasks.Others, calls);

        // The page is made from a file that documents the library's internal members too.
        const string Internal = "ThrowIfStopped";
        Assert.Contains(Internal, File.ReadAllText(Path.Combine(StagedLibrary.Folder, "DiracGrid.xml")));
        Assert.DoesNotContain(Internal, calls);
    }

    [Fact(Explicit = true)]
    public async Task Every_page_draws_its_charts_and_mathematics_offline_and_fits_a_phone()
    {
        Scratch.Require(Chromium.Executable, "Chromium");
        var lessons = await WriteBookAsync();
        await using var chromium = new Chromium();
        int sliders = 0;
        foreach (string file in Directory.GetFiles(_scratch.Out, "*.html"))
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
    }

    private static void AssertLeadsSomewhere(string page, string link)
    {
        string[] parts = Uri.UnescapeDataString(WebUtility.HtmlDecode(link)).Split('#');
        string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
        bool exists =
            File.Exists(target) && (parts.Length == 1 || File.ReadAllText(target).Contains($"id=\"{parts[1]}\""));
        Assert.True(exists, $"{page} links to {link}");
    }

    private async Task<Notebook[]> WriteBookAsync()
    {
        var lessons = Array.ConvertAll(await LessonRuns.OfAll(), run => run.Lesson);
        await new OutFolder(_scratch.Out).WriteAsync(await new BookWriter(lessons).FilesAsync(verdict: null), default);
        return lessons;
    }
}
