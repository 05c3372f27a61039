using System.Text.Json;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>The page of search results, and the text that search.js looks through.</summary>
internal static partial class SearchPage
{
    public const string TextFile = "assets/search-text.js";

    public static Page Page { get; } =
        new(
            Page.Search,
            "Search",
            $"""
            <h1>Search</h1>
            <p id="found" role="status"></p>
            <dl id="results"></dl>
            {Scripts.DataTag("sections", TextFile)}
            {Scripts.ModuleTag("search.js")}
            """
        );

    public static string Text(IEnumerable<Page> pages)
    {
        static object Entry(Page page, Page.Section section) =>
            new
            {
                address = $"{PageFrame.Address(page.File)}#{section.Id}".TrimEnd('#'),
                page = page.Title,
                heading = Prose.Text(section.Heading),
                text = Prose.Text(Unsearched().Replace(section.Html, " … ")),
            };

        var entries = pages.SelectMany(page => page.Sections(), Entry);
        return Scripts.Data(JsonSerializer.Serialize(entries));
    }

    /// <summary>An excerpt should show neither an exercise's solution nor the source of a formula.</summary>
    [GeneratedRegex(@"<details>.*?</details>|<span class=""math[^>]*>[^<]*\\[^<]*</span>", RegexOptions.Singleline)]
    private static partial Regex Unsearched();
}
