using System.Net;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.EmphasisExtras;

namespace DiracGrid.Workbook;

/// <summary>Markdown as HTML, in the dialect that Jupyter shows.</summary>
internal static partial class Prose
{
    private static readonly MarkdownPipeline WithHtml = Dialect()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    private static readonly MarkdownPipeline WithoutHtml = Dialect().DisableHtml().Build();

    /// <summary>What an author wrote, with its links turned to the book's pages.</summary>
    public static string Html(string markdown)
    {
        string html = Render(markdown, WithHtml);
        html = FencedCode().Replace(html, code => Code(WebUtility.HtmlDecode(code.Groups[1].Value).TrimEnd()));

        // A wide table scrolls by itself.
        html = html.Replace("<table>", "<div class=\"wide\"><table>", StringComparison.Ordinal);
        html = html.Replace("</table>", "</table></div>", StringComparison.Ordinal);

        // An assignment is one folder below the lessons, and its page is beside theirs.
        html = LinkUpToLesson().Replace(html, "href=\"");

        // The book is handed out without the checkout, so a link into that is only a name.
        html = LinkOutside().Replace(html, "$1");
        html = LinkToNotebook().Replace(html, "href=\"$1.html");
        html = html.Replace("href=\"bibliography.md", $"href=\"{Page.Bibliography}", StringComparison.Ordinal);
        return html.Replace("href=\"README.md", $"href=\"{Page.Guide}", StringComparison.Ordinal);
    }

    /// <summary>What a program printed as Markdown. Any HTML in it stays text.</summary>
    public static string OfOutput(string markdown) => Render(markdown, WithoutHtml);

    public static string Code(string source, bool isFSharp = false)
    {
        var language = isFSharp ? Languages.FSharp : Languages.CSharp;
        string html = new HtmlClassFormatter().GetHtmlString(source, language);
        return $"<div class=\"code\">{html}</div>\n";
    }

    /// <summary>What a reader sees of some HTML, on one line.</summary>
    public static string Text(string html)
    {
        string spaced = BlockTag().Replace(html, " ");
        return Spaces().Replace(WebUtility.HtmlDecode(Tag().Replace(spaced, "")), " ").Trim();
    }

    private static MarkdownPipelineBuilder Dialect() =>
        new MarkdownPipelineBuilder()
            .UsePipeTables()
            .UseTaskLists()
            .UseAutoLinks()
            .UseEmphasisExtras(EmphasisExtraOptions.Strikethrough);

    private static string Render(string markdown, MarkdownPipeline pipeline)
    {
        var formulas = new Formulas();
        return formulas.PutBack(Markdown.ToHtml(formulas.TakeOut(markdown), pipeline));
    }

    [GeneratedRegex("<a href=\"(?:\\.\\.|homework)/[^\"]*\">(.*?)</a>")]
    private static partial Regex LinkOutside();

    [GeneratedRegex("href=\"\\.\\./(?=[0-9]{2}-[^\"/]*\\.ipynb)")]
    private static partial Regex LinkUpToLesson();

    [GeneratedRegex("<pre><code class=\"language-csharp\">(.*?)</code></pre>", RegexOptions.Singleline)]
    private static partial Regex FencedCode();

    [GeneratedRegex("href=\"([^\":/]+)\\.ipynb")]
    private static partial Regex LinkToNotebook();

    [GeneratedRegex("</(?:p|li|td|th|dt|dd|div|summary|h[1-6])>|<br>")]
    private static partial Regex BlockTag();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
