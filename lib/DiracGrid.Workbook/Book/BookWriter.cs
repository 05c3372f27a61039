using System.Text;

namespace DiracGrid.Workbook;

/// <summary>Gathers the files of the book: linked HTML pages that need no network, and the notebooks.</summary>
internal sealed class BookWriter
{
    private readonly List<Chapter> _chapters;
    private readonly BookOptions _options;

    /// <param name="run">
    /// The notebooks being run. The other lessons are written from their saved outputs, so that no link is dead.
    /// </param>
    /// <param name="options">What the book has besides its pages.</param>
    public BookWriter(IReadOnlyList<Notebook> run, BookOptions? options = null)
    {
        _options = options ?? new BookOptions();
        var chapters = run.Select(notebook => new Chapter(notebook, WasRun: true)).ToList();
        foreach (string lesson in Course.Lessons)
        {
            string name = Path.GetFileNameWithoutExtension(lesson);
            if (run.All(notebook => notebook.Name != name))
                chapters.Add(new Chapter(new Notebook(lesson), WasRun: false));
        }

        chapters = [.. chapters.OrderBy(chapter => chapter.Notebook.Name, StringComparer.Ordinal)];
        chapters.AddRange(_options.Assignments.Select(one => new Chapter(one, WasRun: false) { IsAssignment = true }));
        _chapters = chapters.ConvertAll(chapter => chapter with { IsLive = _options.IsLive });

        // Some file systems do not tell upper from lower case.
        var namesakes = FileNames.GroupBy(name => name, StringComparer.OrdinalIgnoreCase);
        var clash = namesakes.FirstOrDefault(names => names.Count() > 1);
        if (clash is not null)
            throw new WorkbookException($"Two pages of the book would be called {clash.Key}. Rename that notebook.");
    }

    /// <summary>Every file of the book, from its folder.</summary>
    public IEnumerable<string> FileNames =>
        [
            Page.Index,
            Page.Guide,
            Page.Calls,
            Page.Bibliography,
            Page.Search,
            SearchPage.TextFile,
            FrontPage.Ghost,
            PageFrame.Plotly,
            Scripts.BookModules,
            .. _options.WithPdf ? [Pdf.File] : Array.Empty<string>(),
            .. _options.IsLive ? LiveRuntime.FileNames : [],
            .. LiveChapters.Select(chapter => LiveNotebook.FileOf(chapter.File)),
            .. Assets().Keys,
            .. _chapters.Select(chapter => chapter.File),
            .. _chapters.Select(chapter => chapter.Download),
        ];

    private IEnumerable<Chapter> LiveChapters => _chapters.Where(chapter => chapter.IsLive);

    /// <param name="verdict">The verdict on Table II, if it was computed.</param>
    public async Task<Dictionary<string, byte[]>> FilesAsync(string? verdict)
    {
        var frame = new PageFrame(_chapters);
        Page[] pages =
        [
            FrontPage.Of(frame, verdict, _options.IsLive),
            .. _chapters.Select(chapter => chapter.ToPage(_chapters)),
            FromMarkdown("README.md", Page.Guide, "Guide"),
            CallsPage.Page(),
            FromMarkdown("bibliography.md", Page.Bibliography, "Bibliography"),
        ];

        var texts = pages.Append(SearchPage.Page).ToDictionary(page => page.File, frame.Around);
        texts[SearchPage.TextFile] = SearchPage.Text(pages.Where(page => page.File != Page.Index));
        texts[PageFrame.Plotly] = StagedLibrary.PlotlyScript();
        texts[Scripts.BookModules] = Scripts.ImportMap(Scripts.ModulesOfBook());
        foreach (var chapter in _chapters)
            texts[chapter.Download] = chapter.Notebook.Contents;
        foreach (var chapter in LiveChapters)
            texts[LiveNotebook.FileOf(chapter.File)] = LiveNotebook.Script(chapter.Notebook, chapter.WasRun);

        var files = texts.ToDictionary(text => text.Key, text => Encoding.UTF8.GetBytes(text.Value));
        foreach (var (name, source) in Assets())
            files[name] = File.ReadAllBytes(source);
        files[FrontPage.Ghost] = File.ReadAllBytes(Path.Combine(Course.Notebooks, "ghost.png"));
        if (_options.WithPdf)
            files[Pdf.File] = await Pdf.PrintAsync(pages, files);
        foreach (var (name, bytes) in _options.IsLive ? LiveRuntime.Files(_options.Assignments.Count > 0) : [])
            files[name] = bytes;
        return files;
    }

    private static Page FromMarkdown(string source, string file, string title) =>
        new(file, title, Prose.Html(File.ReadAllText(Path.Combine(Course.Notebooks, source))));

    /// <summary>The path of each style sheet, classic script and font, by its name in the book.</summary>
    private static Dictionary<string, string> Assets() =>
        Directory
            .EnumerateFiles(Scripts.Assets, "*", SearchOption.AllDirectories)
            .Except(Scripts.ModulesOfBook().Values)
            .ToDictionary(file => $"assets/{Path.GetRelativePath(Scripts.Assets, file).Replace('\\', '/')}");
}
