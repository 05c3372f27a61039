using System.Text;
using static System.Net.WebUtility;

namespace DiracGrid.Workbook;

/// <summary>Turns notebooks into linked HTML pages that need no network.</summary>
internal sealed class BookWriter
{
    private const string Index = "index.html", Guide = "guide.html", Calls = "public-calls.html";
    private const string Ghost = "assets/ghost.png", Plotly = "assets/plotly.min.js";

    private readonly IReadOnlyList<Notebook> _run;
    private readonly List<Notebook> _chapters;

    /// <param name="run">The notebooks being run. The other lessons are written from their saved outputs, so that no link is dead.</param>
    public BookWriter(IReadOnlyList<Notebook> run)
    {
        _run = run;
        var others = Checkout.Lessons.Where(path => run.All(notebook => notebook.Name != Path.GetFileNameWithoutExtension(path)));
        _chapters = [.. run.Concat(others.Select(path => new Notebook(path))).OrderBy(notebook => notebook.Name, StringComparer.Ordinal)];
        if (FileNames.GroupBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new WorkbookException($"Two pages of the book would be called {twice.Key}. Rename that notebook.");
    }

    /// <summary>Every file of the book, from its folder.</summary>
    public IEnumerable<string> FileNames =>
        [Index, Guide, Calls, Ghost, Plotly, .. Assets.Keys, .. _chapters.Select(chapter => chapter.Name + ".html"), .. _chapters.Select(Download)];

    private static Dictionary<string, string> Assets
    {
        get
        {
            string book = Path.Combine(Checkout.Root, "lib", "DiracGrid.Workbook", "Book");
            var files = Directory.EnumerateFiles(Path.Combine(book, "assets"), "*", SearchOption.AllDirectories);
            return files.ToDictionary(file => Path.GetRelativePath(book, file).Replace('\\', '/'));
        }
    }

    /// <param name="verdict">The verdict on Table II, if it was computed.</param>
    public Dictionary<string, byte[]> Files(string? verdict)
    {
        var texts = new Dictionary<string, string>
        {
            [Index] = Page(Index, "Contents", FrontPage(verdict)),
            [Guide] = Page(Guide, "Guide", CellHtml.Prose(File.ReadAllText(Path.Combine(Checkout.Notebooks, "README.md")))),
            [Calls] = Page(Calls, "Public calls", CallsPage.Body()),
            [Plotly] = StagedLibrary.PlotlyScript(),
        };
        foreach (var (i, chapter) in _chapters.Index())
        {
            texts[chapter.Name + ".html"] = Page(chapter.Name + ".html", chapter.Title, Chapter(i));
            texts[Download(chapter)] = chapter.Contents;
        }

        var files = texts.ToDictionary(text => text.Key, text => Encoding.UTF8.GetBytes(text.Value));
        foreach (var (name, source) in Assets) files[name] = File.ReadAllBytes(source);
        files[Ghost] = File.ReadAllBytes(Path.Combine(Checkout.Notebooks, "ghost.png"));
        return files;
    }

    private static string Heading(Notebook chapter) => HtmlEncode(Checkout.NumberOf(chapter.Path) is { } number ? $"{number}. {chapter.Title}" : chapter.Title);

    private static string Link(string file, string html, string? current = null) =>
        $"<a href=\"{string.Join('/', file.Split('/').Select(Uri.EscapeDataString))}\"{(file == current ? " aria-current=\"page\"" : "")}>{html}</a>";

    /// <summary>The executed copy, or for a lesson that was not run its saved form, which must not replace an earlier executed copy.</summary>
    private string Download(Notebook chapter) => $"{(_run.Contains(chapter) ? "" : "saved/")}{chapter.Name}.ipynb";

    private string Chapter(int i)
    {
        var chapter = _chapters[i];
        string cells = string.Concat(chapter.Cells.Select(CellHtml.Of));
        int title = cells.IndexOf("<h1", StringComparison.Ordinal);
        if (title >= 0 && Checkout.NumberOf(chapter.Path) is { } number) cells = cells.Insert(cells.IndexOf('>', title) + 1, $"{number}. ");
        string download = Link(Download(chapter), "Download this notebook").Replace("<a ", "<a download ", StringComparison.Ordinal);
        string note = _run.Contains(chapter) ? "" : "<p class=\"note\">This lesson was not part of the last run. It shows its saved results.</p>";
        string Step(int to, string before, string after) =>
            _chapters.ElementAtOrDefault(to) is { } other ? Link(other.Name + ".html", before + Heading(other) + after) : "<span></span>";
        return $"<p class=\"download\">{download}</p>{note}\n{cells}<nav class=\"steps\">{Step(i - 1, "← ", "")}{Step(i + 1, "", " →")}</nav>";
    }

    private string Parts(Func<string, string> part, string list, Func<Notebook, string> entry) => string.Concat(_chapters
        .GroupBy(chapter => chapter.Entry.Part)
        .Select(chapters => $"{part(HtmlEncode(chapters.Key))}\n<{list}>{string.Concat(chapters.Select(entry))}</{list}>\n"));

    private string FrontPage(string? verdict) => $"""
        <h1>DiracGrid</h1>
        <p>A workbook on the radial Dirac equation, its spurious states, and the staggered grid that removes them. It follows
        L. Li, J. Hu, Y. Zhang and H. Shen, arXiv:2510.19201. The {Link(Guide, "guide")} has the prerequisites, the notation and plans for teaching.</p>
        <img class="figure" src="{Ghost}" alt="A smooth wave function beside a spurious state that changes sign at every node">
        {(verdict is null ? "" : $"<p class=\"note\">{HtmlEncode(verdict)}</p>")}
        {Parts(part => $"<h2>{part}</h2>", "dl", chapter => $"<dt>{Link(chapter.Name + ".html", Heading(chapter))}</dt><dd>{HtmlEncode(chapter.Entry.Summary)}</dd>\n")}
        """;

    private string Page(string file, string title, string body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{HtmlEncode(title)} · DiracGrid</title>
        <link rel="stylesheet" href="assets/book.css">
        <link rel="stylesheet" href="assets/katex/katex.min.css">
        <script src="assets/theme.js"></script>
        <script defer src="assets/katex/katex.min.js"></script>
        <script defer src="{Plotly}"></script>
        <script defer src="assets/book.js"></script>
        </head>
        <body>
        <aside>
        <header>{Link(Index, "DiracGrid", file)}<button id="theme" type="button">Light or dark</button></header>
        <details open><summary>Contents</summary><nav>
        {Parts(part => $"<p>{part}</p>", "ul", chapter => $"<li>{Link(chapter.Name + ".html", Heading(chapter), file)}</li>\n")}
        <p>Reference</p><ul><li>{Link(Guide, "Guide", file)}</li><li>{Link(Calls, "Public calls", file)}</li></ul>
        </nav></details>
        </aside>
        <main>
        {body}
        </main></body>
        </html>

        """;
}
