using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace DiracGrid.Workbook;

/// <summary>The whole book as one PDF: its pages are joined into one document, and Chromium prints that.</summary>
internal static partial class Pdf
{
    public const string File = "DiracGrid.pdf";

    /// <summary>Puppeteer's way to set no limit. Ctrl-C still ends the wait.</summary>
    private const int NoTimeout = 0;

    /// <param name="pages">The pages, in order.</param>
    /// <param name="files">The book's files, among which are its styles, scripts and fonts.</param>
    public static async Task<byte[]> PrintAsync(IReadOnlyList<Page> pages, IReadOnlyDictionary<string, byte[]> files)
    {
        var folder = Directory.CreateTempSubdirectory("diracgrid-");
        try
        {
            foreach (var (name, bytes) in files.Where(file => file.Key.StartsWith("assets/", StringComparison.Ordinal)))
                Files.Write(Path.Combine(folder.FullName, name), bytes);

            string whole = Path.Combine(folder.FullName, "whole.html");
            Files.Write(whole, PageFrame.Document("DiracGrid", $"<main>{Joined(pages)}</main>"));
            return await PrintAsync(whole);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Every id gets its page's number in front, so that links between pages lead within the document.</summary>
    internal static string Joined(IReadOnlyList<Page> pages)
    {
        var addresses = pages.Select(page => PageFrame.Address(page.File)).ToList();

        string Article(Page page, int number)
        {
            string Inward(Match link)
            {
                string file = link.Groups["file"].Value;
                int target = file.Length == 0 ? number : addresses.IndexOf(file);
                return target < 0 ? "" : $" href=\"#p{target}-{link.Groups["id"].Value}\"";
            }

            string body = Id().Replace(page.Body, $" id=\"p{number}-");
            return $"<article id=\"p{number}-\">{LocalLink().Replace(body, Inward)}</article>\n";
        }

        return string.Concat(pages.Select(Article));
    }

    private static async Task<byte[]> PrintAsync(string path)
    {
        await using var chromium = new Chromium();
        var tab = await chromium.NewPageAsync();
        await tab.EmulateMediaTypeAsync(MediaType.Print);
        await tab.GoToAsync(new Uri(path).AbsoluteUri, NoTimeout);
        await tab.EvaluateExpressionAsync("import('book.js').then(book => book.preparePrint())");
        var options = new PdfOptions
        {
            PreferCSSPageSize = true,
            PrintBackground = true,
            Tagged = true,
            Outline = true,
            Timeout = NoTimeout,
        };
        return await tab.PdfDataAsync(options);
    }

    [GeneratedRegex("(?<=<[a-z][^<>]*) id=\"")]
    private static partial Regex Id();

    [GeneratedRegex("(?<=<a\\b[^<>]*) href=\"(?<file>[^\"#:]*)#?(?<id>[^\":]*)\"")]
    private static partial Regex LocalLink();
}
