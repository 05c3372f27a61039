using System.Text;
using static System.Net.WebUtility;

namespace DiracGrid.Workbook;

/// <summary>The HTML around a page: its head, the side bar and the links between chapters.</summary>
internal sealed class PageFrame(IReadOnlyList<Chapter> chapters)
{
    public const string Plotly = "assets/plotly.min.js";

    private const string NotRun = "This lesson was not part of the last run. It shows its saved results.";

    private static readonly string PlainHead =
        $"<script src=\"{Scripts.BookModules}\"></script>\n{Scripts.ModuleTag("book.js")}";

    private static readonly (string File, string Title)[] ReferencePages =
    [
        (Page.Guide, "Guide"),
        (Page.Calls, "Calls by task"),
        (Page.Bibliography, "Bibliography"),
    ];

    /// <summary>A whole document. Its scripts run once the body has been read.</summary>
    public static string Document(string title, string body, string? liveHead = null) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{HtmlEncode(title)}</title>
            <link rel="stylesheet" href="assets/book.css">
            <link rel="stylesheet" href="assets/print.css" media="print">
            <link rel="stylesheet" href="assets/katex/katex.min.css">
            <link rel="icon" href="data:,">
            <script src="assets/theme.js"></script>
            <script defer src="assets/katex/katex.min.js"></script>
            <script defer src="{Plotly}"></script>
            {liveHead ?? PlainHead}
            </head>
            <body>
            {body}
            </body>
            </html>

            """;

    public static string Note(string text) => $"<p class=\"note\">{HtmlEncode(text)}</p>";

    public static string Link(string file, string text, string? currentFile = null)
    {
        string mark = file == currentFile ? " aria-current=\"page\"" : "";
        return $"<a href=\"{Address(file)}\"{mark}>{HtmlEncode(text)}</a>";
    }

    public static string Address(string file) => string.Join('/', file.Split('/').Select(Uri.EscapeDataString));

    /// <summary>The page with the side bar, in which it is marked.</summary>
    public string Around(Page page)
    {
        string Item(string file, string title) => $"<li>{Link(file, title, page.File)}</li>\n";

        string body = $"""
            <a class="skip" href="#main">Skip to the text</a>
            <aside>
            <header>{Link(Page.Index, "DiracGrid", page.File)}
            <button id="theme" type="button">Light or dark</button></header>
            <form action="{Page.Search}" role="search">
            <input name="q" type="search" placeholder="Search the book" aria-label="Search the book"></form>
            <details open><summary>Contents</summary><nav>
            {Contents(headingTag: "p", listTag: "ul", chapter => Item(chapter.File, chapter.Title))}
            <p>Reference</p><ul>{string.Concat(ReferencePages.Select(entry => Item(entry.File, entry.Title)))}</ul>
            </nav></details>
            </aside>
            <main id="main">
            {Main(page)}
            </main>
            """;
        bool isLive = chapters.Any(chapter => chapter.File == page.File && chapter.IsLive);
        string? liveHead = isLive ? LiveNotebook.Head(Address(LiveNotebook.FileOf(page.File))) : null;
        return Document($"{page.Title} · DiracGrid", body, liveHead);
    }

    /// <summary>A heading and a list of chapters for each part of the course.</summary>
    public string Contents(string headingTag, string listTag, Func<Chapter, string> entry)
    {
        var html = new StringBuilder();
        foreach (var part in chapters.GroupBy(chapter => chapter.Part))
        {
            string heading = $"<{headingTag}>{HtmlEncode(part.Key)}</{headingTag}>\n";
            string list = $"<{listTag}>{string.Concat(part.Select(entry))}</{listTag}>\n";
            html.Append(heading).Append(list);
        }

        return html.ToString();
    }

    private string Main(Page page)
    {
        int index = chapters.ToList().FindIndex(chapter => chapter.File == page.File);
        if (index < 0)
            return page.BodyWithContents();

        var chapter = chapters[index];
        string download = $"<a download href=\"{Address(chapter.Download)}\">Download this notebook</a>";
        string note = chapter.WasRun || chapter.IsLive ? "" : Note(NotRun);
        string previous = Step(index - 1, before: "← ");
        string next = Step(index + 1, after: " →");
        return $"""
            <p class="download">{download}</p>{note}
            {page.BodyWithContents()}<nav class="steps">{previous}{next}</nav>
            """;
    }

    /// <summary>A link to a neighbouring chapter. At either end of the book an empty element holds its place.</summary>
    private string Step(int index, string before = "", string after = "")
    {
        var chapter = chapters.ElementAtOrDefault(index);
        return chapter is null ? "<span></span>" : Link(chapter.File, before + chapter.Title + after);
    }
}
