using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Takes out what nbgrader's markers enclose: solutions, hidden tests and mark schemes.</summary>
internal static partial class Solutions
{
    public const string CodeStub = "// YOUR CODE HERE\nthrow new NotImplementedException();";
    public const string TextStub = "YOUR ANSWER HERE";

    private const string Solution = "SOLUTION";

    public static bool AreIn(string text) => Marker().Matches(text).Any(marker => KindOf(marker) == Solution);

    public static bool HasMarkers(string text) => Marker().IsMatch(text);

    public static bool IsNamedAsOne(string file) =>
        file.Contains("solution", StringComparison.OrdinalIgnoreCase)
        || file.Contains("answer", StringComparison.OrdinalIgnoreCase);

    /// <param name="text">A cell or a file.</param>
    /// <param name="stub">What stands in the place of each solution, at its indentation.</param>
    /// <param name="place">Where the text is, for an error.</param>
    public static string Remove(string text, string stub, string place)
    {
        var kept = new List<string>();
        string? open = null;
        foreach (string line in text.ReplaceLineEndings("\n").Split('\n'))
        {
            var markers = Marker().Matches(line);
            if (markers.Count == 0)
            {
                if (open is null)
                    kept.Add(line);
                continue;
            }

            string kind = KindOf(markers[0]);
            bool begins = markers[0].Groups["begin"].Success;
            bool isInOrder = markers.Count == 1 && (begins ? open is null : open == kind);
            if (!isInOrder)
                throw Unpaired(place, line.Trim());

            open = begins ? kind : null;
            string indent = line[..^line.TrimStart().Length];
            if (begins && kind == Solution)
                kept.AddRange(stub.Split('\n').Select(stubLine => indent + stubLine));
        }

        return open is null ? string.Join('\n', kept) : throw Unpaired(place, $"BEGIN {open}");
    }

    private static string KindOf(Match marker) => Gap().Replace(marker.Groups["kind"].Value, " ").ToUpperInvariant();

    private static WorkbookException Unpaired(string place, string marker) =>
        new($"{place}: \"{marker}\" has no partner. Each BEGIN needs its END, on a line of its own, before the next.");

    /// <summary>In capitals anywhere, as nbgrader has it. A slip of case counts too, if it is all that its line says.</summary>
    [GeneratedRegex(
        """
              \b (?:(?<begin>BEGIN)|END) [ _]+ (?<kind>SOLUTION|HIDDEN[ _]+TESTS|MARK[ _]+SCHEME) \b
            | ^[^\w\n]* (?i: (?:(?<begin>begin)|end) [ _]+ (?<kind>solution|hidden[ _]+tests|mark[ _]+scheme) ) [^\w\n]*$
            """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Marker();

    [GeneratedRegex("[ _]+")]
    private static partial Regex Gap();
}
