using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>A notebook's place in the book. One that was not run shows its saved outputs.</summary>
internal sealed partial record Chapter(Notebook Notebook, bool WasRun)
{
    /// <summary>Whether its page can run the cells.</summary>
    public bool IsLive { get; init; }

    /// <summary>Whether it is the students' copy of an assignment.</summary>
    public bool IsAssignment { get; init; }

    public string File => IsAssignment ? $"homework-{Notebook.Name}.html" : $"{Notebook.Name}.html";

    /// <summary>Its heading in the contents.</summary>
    public string Part => IsAssignment ? "Homework" : Notebook.Entry.Part;

    /// <summary>The saved form has a folder of its own, so that it never replaces an earlier executed copy.</summary>
    public string Download => (WasRun ? "" : "saved/") + Path.ChangeExtension(File, ".ipynb");

    /// <summary>The numbered title, as text.</summary>
    public string Title => field ??= NumberPrefix + PlainTitle();

    public int? Number => Course.NumberOf(Notebook.Path);

    private string NumberPrefix => Number is null ? "" : $"{(IsAssignment ? "H" : "")}{Number}. ";

    /// <summary>All cells as HTML, with numbers on the title and the figures.</summary>
    /// <param name="book">Every chapter, to which references to equations may lead.</param>
    public Page ToPage(IReadOnlyList<Chapter> book)
    {
        // The book has its own link to the next chapter.
        var cells = Notebook.Cells.Where(cell => !(Notebook.IsLesson && IsLinkToNext(cell)));
        string Html(Cell cell)
        {
            string html = CellHtml.Of(cell, Notebook.Folder);
            if (cell.IsMarkdown && (Notebook.IsLesson || IsAssignment))
                html = WithLinksToEquations(html, book);
            return IsLive ? $"<div class=\"cell\" data-number=\"{cell.Number}\">{html}</div>\n" : html;
        }

        string body = WithFigureNumbers(string.Concat(cells.Select(Html)));
        body = TitleTag().Replace(body, tag => tag.Value + NumberPrefix, count: 1);
        return new Page(File, Title, body).WithDistinctIds();
    }

    private static bool IsLinkToNext(Cell cell) =>
        cell.IsMarkdown
        && cell.Source.StartsWith("**Next:**", StringComparison.Ordinal)
        && cell.Source == cell.FirstLine;

    private static string WithLinksToEquations(string html, IReadOnlyList<Chapter> book)
    {
        string Linked(Match reference)
        {
            string number = reference.Groups["number"].Value;
            var lessons = book.Where(chapter => chapter.Notebook.IsLesson);
            var home = lessons.FirstOrDefault(chapter => $"{chapter.Number}" == number.Split('.')[0]);
            return home is null ? reference.Value : $"<a href=\"{home.File}#eq-{number}\">{reference.Value}</a>";
        }

        return Reference().Replace(html, Linked);
    }

    private string PlainTitle()
    {
        string? heading = Notebook.Heading;
        return heading is null ? Notebook.Name : Prose.Text(Prose.Html($"# {heading}"));
    }

    private string WithFigureNumbers(string html)
    {
        int count = 0;
        string prefix = NumberPrefix.TrimEnd();
        return ChartEnd().Replace(html, _ => $"</div><figcaption>Figure {prefix}{++count}</figcaption></figure>");
    }

    [GeneratedRegex("<h1[^>]*>")]
    private static partial Regex TitleTag();

    [GeneratedRegex("(?<=}'>)</div></figure>")]
    private static partial Regex ChartEnd();

    /// <summary>The "(6.1)" of "Eq. (6.1)", and each number of "Eqs. (6.1) and (6.2)".</summary>
    [GeneratedRegex(@"(?<=Eqs?\.(?:[ ,–]*(?:and |to )?\([0-9.]+\))*[ ,–]*(?:and |to )?)\((?<number>[0-9]+\.[0-9]+)\)")]
    private static partial Regex Reference();
}
