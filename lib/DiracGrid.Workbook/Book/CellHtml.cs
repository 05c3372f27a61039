using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;

namespace DiracGrid.Workbook;

/// <summary>A cell and its outputs as HTML.</summary>
internal static partial class CellHtml
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().UseAutoIdentifiers().Build();
    private static readonly MarkdownPipeline WithoutHtml = new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().DisableHtml().Build();

    public static string Of(Cell cell) => cell.IsCode ? Code(cell.Source) + string.Concat(cell.Outputs.Where(output => output.IsResult).Select(Of)) : Prose(cell.Source);

    public static string Prose(string markdown)
    {
        string html = FencedCode().Replace(Markdown.ToHtml(markdown, Pipeline), match => Code(WebUtility.HtmlDecode(match.Groups[1].Value).TrimEnd()));
        html = html.Replace("<table>", "<div class=\"wide\"><table>", StringComparison.Ordinal).Replace("</table>", "</table></div>", StringComparison.Ordinal);

        // The book is handed out without the checkout, so a link into that is only a name.
        html = LinkOutside().Replace(html, "$1");
        return LinkToNotebook().Replace(html, "href=\"$1.html").Replace("href=\"README.md", "href=\"guide.html", StringComparison.Ordinal);
    }

    private static string Code(string source) =>
        $"<div class=\"code\">{new HtmlClassFormatter().GetHtmlString(source, source.StartsWith("#!fsharp", StringComparison.Ordinal) ? Languages.FSharp : Languages.CSharp)}</div>\n";

    /// <summary>A figure travels as an attribute, where no text in it can end a script.</summary>
    private static string Of(Output output) => output switch
    {
        { Figure: { } figure } => $"<div class=\"chart\" data-figure='{figure.ToJsonString()}'></div>\n",
        { Html: { } html } => $"<div class=\"output\">{html}</div>\n",
        _ when output.As("image/svg+xml") is { } svg => Picture("image/svg+xml", Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))),
        _ when output.As("image/png") is { } png => Picture("image/png", png),
        _ when output.As("image/jpeg") is { } jpeg => Picture("image/jpeg", jpeg),
        _ when (output.As("text/markdown") ?? output.As("text/latex")) is { } markdown => $"<div class=\"output\">{Markdown.ToHtml(markdown, WithoutHtml)}</div>\n",
        _ => $"<pre class=\"output{(output.IsProblem ? " problem" : "")}\">{WebUtility.HtmlEncode(output.Text)}</pre>\n",
    };

    /// <summary>As an image, an SVG can run no script.</summary>
    private static string Picture(string type, string base64) =>
        $"<div class=\"output\"><img alt=\"A picture from this cell\" src=\"data:{type};base64,{WebUtility.HtmlEncode(base64)}\"></div>\n";

    [GeneratedRegex("<a href=\"\\.\\./[^\"]*\">(.*?)</a>")]
    private static partial Regex LinkOutside();

    [GeneratedRegex("<pre><code class=\"language-csharp\">(.*?)</code></pre>", RegexOptions.Singleline)]
    private static partial Regex FencedCode();

    [GeneratedRegex("href=\"([^\":/]+)\\.ipynb")]
    private static partial Regex LinkToNotebook();
}
