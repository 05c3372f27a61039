using static System.Net.WebUtility;
using static DiracGrid.Workbook.PageFrame;

namespace DiracGrid.Workbook;

/// <summary>The first page: what the book is, how to run it, and its contents.</summary>
internal static class FrontPage
{
    public const string Ghost = "assets/ghost.png";

    private const string InTheBrowser = """
        <p><strong>This copy runs in your browser,</strong> with nothing to install and no network.
        Change a parameter at the top of a lesson, and the results that depend on it follow. The page's address then holds
        your setting, for you to share. Click on any code to edit it, and press Shift+Enter to run it.
        This browser keeps your edits, and <em>Download</em> gives them to you as a notebook.</p>
        """;

    public static Page Of(PageFrame frame, string? verdict, bool isLive)
    {
        static string Entry(Chapter chapter) =>
            $"<dt>{Link(chapter.File, chapter.Title)}</dt><dd>{HtmlEncode(chapter.Notebook.Entry.Summary)}</dd>\n";

        string body = $"""
            <h1>DiracGrid</h1>
            <p>Put the Dirac equation on a grid in the obvious way, and half of the levels that come out are false:
            spurious states, or <em>ghosts</em>.
            This is a course on why that happens, on the staggered grid that cures it, and on what one can then
            compute: nuclei, atoms, scattering and quantum dots. It is written for final-year students of physics,
            and follows <a href="https://arxiv.org/abs/2510.19201">a paper by L. Li, J. Hu, Y. Zhang and H. Shen</a>.
            The {Link(Page.Guide, "guide")} has the prerequisites, the notation and plans for teaching.</p>
            <img class="figure" src="{Ghost}"
            alt="A smooth wave function beside a spurious state that changes sign at every node">
            {(verdict is null ? "" : Explained(verdict))}
            <h2 id="how-to-run-it">How to run it</h2>
            <p>Each chapter is a C# notebook, and its tables and charts are what its code gave.</p>
            {(isLive ? InTheBrowser : "")}
            <p>To change that code {(
                isLive ? "in an editor of your own, " : ""
            )}you need the .NET SDK, 10 or later, and the folder of the course that this book was written from.
            In that folder, type:</p>
            <div class="code"><pre>{HtmlEncode(HowToRun)}</pre></div>
            <p>Then open a notebook in VS Code, and choose the Jupyter kernel <em>DiracGrid (C#)</em>.</p>
            <h2 id="contents">Contents</h2>
            {frame.Contents(headingTag: "h3", listTag: "dl", Entry)}
            """;
        return new Page(Page.Index, "Contents", body);
    }

    private static string HowToRun =>
        $"""
            # Run every lesson, and write this book again
            {Course.Command.TrimEnd('-', ' ')}
            # Run lesson 7 for another nucleus
            {Course.Command} 7 --set nucleus=208Pb
            # Register the kernel for VS Code and Jupyter
            {Course.Command} install
            """;

    private static string Explained(string verdict) =>
        "<p>The paper's main result is its Table II: six neutron levels of tin-132, each by six schemes. "
        + $"The run that wrote this book computed them afresh and compared them with the printed ones:</p>{Note(verdict)}";
}
