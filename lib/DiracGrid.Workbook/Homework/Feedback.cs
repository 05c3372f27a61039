using System.Text;
using System.Text.RegularExpressions;
using static System.Net.WebUtility;

namespace DiracGrid.Workbook;

/// <summary>The files that grading writes. The pages stand alone and run no script, and all that a student wrote is text.</summary>
internal sealed partial class Feedback
{
    public const string Sheet = "grades.csv";
    public const string Overview = "index.html";

    private const int MaxFileNameLength = 60;

    private const string Style = """
        :root { color-scheme: light dark; }
        body { max-width: 56rem; margin: auto; padding: 1rem; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
        h2 { margin-top: 2rem; }
        table { border-collapse: collapse; width: 100%; }
        th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #8886; text-align: left; vertical-align: top; }
        th, td:not(:last-child) { overflow-wrap: normal; }
        td:nth-last-child(2) { white-space: nowrap; }
        td:last-child, li, blockquote, .asked { white-space: pre-wrap; }
        li { font: 13px/1.5 ui-monospace, monospace; }
        blockquote { margin: 0.5rem 0; padding: 0.5rem 1rem; border-left: 4px solid #8886; }
        .asked { opacity: 0.75; }
        """;

    private readonly Dictionary<string, string> _pageOf = [];

    /// <summary>Names each student's page with letters that any file system and any link can take.</summary>
    public Feedback(IEnumerable<string> students)
    {
        var used = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string student in students)
        {
            string wanted = Unsafe().Replace(student[..Math.Min(student.Length, MaxFileNameLength)], "_");
            string name = wanted;
            for (int copy = 2; !used.Add(name); copy++)
                name = $"{wanted}-{copy}";
            _pageOf[student] = $"feedback/{name}.html";
        }
    }

    public IEnumerable<string> FileNames => [Sheet, Overview, .. _pageOf.Values];

    public Dictionary<string, byte[]> Files(List<Report> reports)
    {
        var texts = reports.ToDictionary(report => _pageOf[report.Student], PageOf);
        texts[Overview] = OverviewOf(reports);
        texts[Sheet] = SheetOf(reports);
        return texts.ToDictionary(text => text.Key, text => Encoding.UTF8.GetBytes(text.Value));
    }

    private static string SheetOf(List<Report> reports)
    {
        static string Line(Report report, Grade grade) =>
            string.Join(
                ',',
                CsvText.Of(report.Student),
                CsvText.Of(grade.Assignment.Name),
                grade.Score,
                grade.Assignment.MaxPoints,
                CsvText.Of(grade.Reason)
            );

        // The mark in front tells a spreadsheet that the file is UTF-8.
        var lines = reports.SelectMany(report => report.Grades, Line);
        return "\uFEFF"
            + string.Concat(lines.Prepend("student,assignment,score,max_score,note").Select(line => line + "\n"));
    }

    private static string PageOf(Report report)
    {
        var html = new StringBuilder();
        foreach (var grade in report.Grades)
        {
            var assignment = grade.Assignment;
            html.Append(Element("h2", $"{assignment.Name}: {Score(grade)}"));
            if (grade.Submission is { } submission)
                html.Append(Element("p", $"From the file {submission.File}."));
            html.Append("<ul>").AppendJoin("", grade.Notes.Select(note => Element("li", note))).Append("</ul>\n");

            string Row(Mark mark) =>
                Element("td", assignment.TitleOf(mark.Check))
                + Element("td", $"{mark.Points} of {mark.Check.Points}")
                + Element("td", $"{mark.Verdict}");
            if (grade.Marks.Count > 0)
                html.Append(Table(["Stage", "Points", "The check says"], grade.Marks.Select(Row)));

            foreach (var question in grade.Submission is null ? [] : assignment.Questions)
                html.Append(Asked(assignment, question)).Append(Answer(question, grade));
        }

        return Document($"Feedback for {report.Student}", html.ToString());
    }

    private string OverviewOf(List<Report> reports)
    {
        string Row(Report report, Grade grade) =>
            $"<td>{PageFrame.Link(_pageOf[report.Student], report.Student)}</td>"
            + Element("td", grade.Assignment.Name)
            + Element("td", Score(grade))
            + Element("td", grade.Reason);

        var html = new StringBuilder(Element("p", "The scores leave out the written answers, which are below."));
        html.Append(
            Table(["Student", "Assignment", "Score", "Note"], reports.SelectMany(report => report.Grades, Row))
        );

        var all = reports.SelectMany(report => report.Grades, (report, grade) => (report.Student, Grade: grade));
        foreach (
            var ofOne in all.Where(item => item.Grade.Submission is not null).GroupBy(item => item.Grade.Assignment)
        )
        {
            foreach (var question in ofOne.Key.Questions)
            {
                html.Append(Element("h2", ofOne.Key.Name)).Append(Asked(ofOne.Key, question));
                foreach (var (student, grade) in ofOne)
                    html.Append(Element("h4", student)).Append(Answer(question, grade));
            }
        }

        return Document("Grades", html.ToString());
    }

    private static string Score(Grade grade) => $"{grade.Score} of {grade.Assignment.MaxPoints}";

    private static string Asked(Assignment assignment, Cell question)
    {
        var lines = assignment.QuestionOf(question).Split('\n').Where(line => !line.StartsWith('#'));
        string asked = $"<p class=\"asked\">{HtmlEncode(string.Join('\n', lines).Trim())}</p>\n";
        return Element("h3", assignment.TitleOf(question)) + asked;
    }

    private static string Answer(Cell question, Grade grade)
    {
        string answer = Script.AnswerTo(question, grade.Submission!);
        return answer.Length == 0 ? Element("p", "No answer was written.") : Element("blockquote", answer);
    }

    private static string Element(string tag, string text) => $"<{tag}>{HtmlEncode(text)}</{tag}>\n";

    private static string Table(string[] headers, IEnumerable<string> rows)
    {
        string head = string.Concat(headers.Select(header => Element("th", header)));
        return $"<table>{string.Concat(rows.Prepend(head).Select(row => $"<tr>{row}</tr>\n"))}</table>\n";
    }

    private static string Document(string title, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            {Element("title", title)}<style>
            {Style}
            </style>
            {Element("h1", title)}{body}</html>

            """;

    [GeneratedRegex(@"[^\p{L}\p{N}_-]")]
    private static partial Regex Unsafe();
}
