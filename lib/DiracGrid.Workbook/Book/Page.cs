using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>What one page of the book says, without the frame around it.</summary>
/// <param name="File">Its name in the book.</param>
/// <param name="Title">Its title, as text.</param>
/// <param name="Body">Its HTML.</param>
internal sealed partial record Page(string File, string Title, string Body)
{
    public const string Index = "index.html";
    public const string Guide = "guide.html";
    public const string Calls = "public-calls.html";
    public const string Bibliography = "bibliography.html";
    public const string Search = "search.html";

    /// <summary>A page with fewer sections is taken in at a glance.</summary>
    private const int MinSectionsListed = 3;

    /// <summary>The page cut at its headings. What stands above the first is a section with no id.</summary>
    public IEnumerable<Section> Sections()
    {
        var headings = Heading().Matches(Body);
        int EndOf(int i) => i + 1 < headings.Count ? headings[i + 1].Index : Body.Length;

        yield return new Section(Level: 1, Id: "", Heading: "", Body[..EndOf(-1)]);
        for (int i = 0; i < headings.Count; i++)
        {
            var groups = headings[i].Groups;
            int start = headings[i].Index + headings[i].Length;
            int level = groups["level"].Value[0] - '0';
            yield return new Section(level, groups["id"].Value, groups["text"].Value, Body[start..EndOf(i)]);
        }
    }

    /// <summary>A copy of the page in which no two headings share an id. Each cell names its own without the others.</summary>
    public Page WithDistinctIds()
    {
        var used = new HashSet<string>();
        string Distinct(Match heading)
        {
            string wanted = heading.Groups["id"].Value;
            string id = wanted;
            for (int copy = 1; !used.Add(id); copy++)
                id = $"{wanted}-{copy}";
            return heading.Value.Replace($"id=\"{wanted}\"", $"id=\"{id}\"", StringComparison.Ordinal);
        }

        return this with
        {
            Body = Heading().Replace(Body, Distinct),
        };
    }

    /// <summary>The body with links to its sections, which stand above the first of them.</summary>
    public string BodyWithContents()
    {
        var sections = Sections().Where(section => section.Level == 2).ToList();
        if (sections.Count < MinSectionsListed)
            return Body;

        static string Item(Section section) =>
            $"<li><a href=\"#{section.Id}\">{Link().Replace(section.Heading, "")}</a></li>";
        string list = $"<ul>{string.Concat(sections.Select(Item))}</ul>";
        string contents = $"<nav class=\"on-page\" aria-label=\"On this page\"><p>On this page</p>{list}</nav>\n";
        int first = Body.IndexOf($"<h2 id=\"{sections[0].Id}\"", StringComparison.Ordinal);
        return Body.Insert(first, contents);
    }

    [GeneratedRegex("<h(?<level>[23]) id=\"(?<id>[^\"]*)\">(?<text>.*?)</h[23]>")]
    private static partial Regex Heading();

    [GeneratedRegex("</?a\\b[^>]*>")]
    private static partial Regex Link();

    /// <summary>A heading and what follows it, both as HTML.</summary>
    internal sealed record Section(int Level, string Id, string Heading, string Html);
}
