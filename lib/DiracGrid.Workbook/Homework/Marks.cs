using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>What one check has given.</summary>
internal sealed record Mark(Cell Check, Verdict Verdict)
{
    public bool HasPassed => Verdict.Kind == VerdictKind.Passed;

    public double Points => HasPassed ? Check.Points : 0;
}

/// <summary>One student's result for one assignment. With no submission there are no marks, and the notes say why.</summary>
internal sealed record Grade(Assignment Assignment, Submission? Submission, List<Mark> Marks, List<string> Notes)
{
    private const int MaxReasons = 2;

    public double Score => Marks.Sum(mark => mark.Points);

    /// <summary>The first notes and failures, for the one line that the sheet has.</summary>
    public string Reason
    {
        get
        {
            var failures = Marks.Where(mark => !mark.HasPassed);
            var reasons = Notes.Concat(failures.Select(mark => $"{Assignment.TitleOf(mark.Check)}: {mark.Verdict}"));
            List<string> lines = [.. reasons.Select(reason => reason.Split('\n')[0])];
            string rest = lines.Count > MaxReasons ? $" | {lines.Count - MaxReasons} more in the feedback." : "";
            return string.Join(" | ", lines.Take(MaxReasons)) + rest;
        }
    }
}

/// <summary>One student's grades.</summary>
internal sealed record Report(string Student, List<Grade> Grades);
