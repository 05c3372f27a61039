using static System.Net.WebUtility;

namespace DiracGrid.Workbook;

/// <summary>Writes notebooks as linked HTML pages that need no network.</summary>
internal static class BookWriter
{
    /// <param name="folder">Where to write.</param>
    /// <param name="run">The notebooks just run. The other lessons are written from their saved outputs, so that no link is dead.</param>
    /// <param name="verdict">The verdict on Table II, if it was computed.</param>
    public static string Write(string folder, IReadOnlyList<Notebook> run, string? verdict)
    {
        List<Notebook> book = [.. run.Concat(Checkout.Lessons.Select(path => new Notebook(path))).DistinctBy(notebook => notebook.Name).OrderBy(notebook => notebook.Name, StringComparer.Ordinal)];
        CopyAssets(Path.Combine(folder, "assets"));
        foreach (var (i, notebook) in book.Index())
        {
            string links = Links(i > 0 ? book[i - 1] : null, book.ElementAtOrDefault(i + 1));
            string note = run.Contains(notebook) ? "" : "<p class=\"note\">This lesson was not part of the last run. It shows its saved results.</p>";
            Checkout.Write(Path.Combine(folder, notebook.Name + ".html"), Page(notebook.Title, links + note + string.Concat(notebook.Cells.Select(CellHtml.Of)) + links));
        }

        Checkout.Write(Path.Combine(folder, "guide.html"), Page("Guide", Links(null, null) + CellHtml.Prose(File.ReadAllText(Path.Combine(Checkout.Notebooks, "README.md")))));
        string index = Path.Combine(folder, "index.html");
        Checkout.Write(index, Page("Contents", Contents(book, verdict)));
        return index;
    }

    private static string Link(Notebook notebook, string format) =>
        $"<a href=\"{Uri.EscapeDataString(notebook.Name)}.html\">{format.Replace("{}", HtmlEncode(notebook.Title), StringComparison.Ordinal)}</a>";

    private static string Links(Notebook? previous, Notebook? next) =>
        $"<nav><span>{(previous is null ? "" : Link(previous, "← {}"))}</span><a href=\"index.html\">Contents</a><span>{(next is null ? "" : Link(next, "{} →"))}</span></nav>\n";

    private static string Contents(List<Notebook> book, string? verdict) => $"""
        <h1>DiracGrid</h1>
        <p>A workbook on the radial Dirac equation, its spurious states, and the staggered grid that removes them. It follows
        L. Li, J. Hu, Y. Zhang and H. Shen, arXiv:2510.19201. The <a href="guide.html">guide</a> has the prerequisites, the notation and plans for teaching.</p>
        {(verdict is null ? "" : $"<p class=\"note\">{HtmlEncode(verdict)}</p>")}
        {string.Concat(book.GroupBy(notebook => notebook.Entry.Part).Select(part =>
            $"<h2>{HtmlEncode(part.Key)}</h2>\n<dl>{string.Concat(part.Select(notebook => $"<dt>{Link(notebook, "{}")}</dt><dd>{HtmlEncode(notebook.Entry.Summary)}</dd>\n"))}</dl>\n"))}
        """;

    private static string Page(string title, string body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{HtmlEncode(title)} · DiracGrid</title>
        <link rel="stylesheet" href="assets/katex/katex.min.css">
        <link rel="stylesheet" href="assets/book.css">
        <script defer src="assets/katex/katex.min.js"></script>
        <script defer src="assets/plotly.min.js"></script>
        <script defer src="assets/book.js"></script>
        </head>
        <body><main>
        {body}
        </main></body>
        </html>

        """;

    private static void CopyAssets(string folder)
    {
        string source = Path.Combine(Checkout.Root, "lib", "DiracGrid.Workbook", "Book", "assets");
        foreach (string file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(folder, Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target, overwrite: true);
        }

        Checkout.Write(Path.Combine(folder, "plotly.min.js"), StagedLibrary.PlotlyScript());
    }
}
