namespace DiracGrid.Notebooks;

internal enum VerdictKind
{
    Passed,
    Failed,
    Unanswered,
}

/// <summary>What a check says of an answer. The workbook program compiles this file too.</summary>
/// <remarks>A check hands it to the reader as text, with a sign in front. Only this type writes or reads that sign.</remarks>
internal sealed record Verdict(VerdictKind Kind, string Message)
{
    /// <summary>In the order of <see cref="VerdictKind"/>.</summary>
    private const string Signs = "✓✗○";

    public static Verdict Correct { get; } = new(VerdictKind.Passed, "Correct.");

    public static Verdict Failed(string fault) => new(VerdictKind.Failed, fault);

    public static Verdict Unanswered(string note) => new(VerdictKind.Unanswered, note);

    /// <summary>Reads the text of any check, a teacher's own too. Null if it starts with no sign.</summary>
    public static Verdict? Parse(string text)
    {
        text = text.Trim();
        int kind = text.Length == 0 ? -1 : Signs.IndexOf(text[0]);
        return kind < 0 ? null : new Verdict((VerdictKind)kind, text[1..].TrimStart());
    }

    public override string ToString() => $"{Signs[(int)Kind]} {Message}".TrimEnd();
}
