using System.Net;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;

namespace DiracGrid.Workbook;

/// <summary>A cell and its outputs as HTML.</summary>
internal static partial class CellHtml
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().UseAutoIdentifiers().Build();

    public static string Of(Cell cell) => cell.IsCode ? Code(cell.Source) + string.Concat(cell.Outputs.Select(Of)) : Prose(cell.Source);

    public static string Prose(string markdown)
    {
        string html = FencedCode().Replace(Markdown.ToHtml(markdown, Pipeline), match => Code(WebUtility.HtmlDecode(match.Groups[1].Value).TrimEnd()));
        return LinkToNotebook().Replace(html, "href=\"$1.html").Replace("href=\"README.md", "href=\"guide.html", StringComparison.Ordinal);
    }

    private static string Code(string source) =>
        $"<div class=\"code\">{new HtmlClassFormatter().GetHtmlString(source, source.StartsWith("#!fsharp", StringComparison.Ordinal) ? Languages.FSharp : Languages.CSharp)}</div>\n";

    /// <summary>A figure travels as an attribute, where no text in it can end a script.</summary>
    private static string Of(Output output) => output switch
    {
        { Figure: { } figure } => $"<div class=\"chart\" data-figure='{figure.ToJsonString()}'></div>\n",
        { Html: { } html } => $"<div class=\"output\">{html}</div>\n",
        _ => $"<pre class=\"output{(output.IsProblem ? " problem" : "")}\">{WebUtility.HtmlEncode(output.Text)}</pre>\n",
    };

    [GeneratedRegex("<pre><code class=\"language-csharp\">(.*?)</code></pre>", RegexOptions.Singleline)]
    private static partial Regex FencedCode();

    [GeneratedRegex("href=\"([^\":/]+)\\.ipynb")]
    private static partial Regex LinkToNotebook();
}
