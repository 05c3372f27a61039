using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>One run of one submission's script, from which its marks come.</summary>
internal sealed partial class Marking(Submission submission, LimitedKernel kernel)
{
    private const int MaxMessageLength = 1500;

    /// <summary>After so many of a student's own cells have passed a limit, only the checks are still run.</summary>
    private const int MaxCellsOverLimit = 8;

    private readonly Script _script = new(submission);

    /// <summary>By the place of each step that has run: its outcome, and how many cells had succeeded by then.</summary>
    private readonly SortedDictionary<int, (LimitedKernel.Outcome Outcome, int Successes)> _runs = [];

    private int _successes;
    private int _overLimit;

    public async Task<Grade> RunAsync()
    {
        var places = Enumerable.Range(0, _script.Steps.Count).ToList();
        foreach (int place in places)
            await RunAsync(place);

        // Students run cells in any order. What needed a name from further down is tried again, and the checks last.
        while (places.Where(place => !IsCheck(place)).Where(WasTooEarly).ToList() is { Count: > 0 } waiting)
        {
            foreach (int place in waiting)
                await RunAsync(place);
        }

        foreach (int place in places.Where(IsCheck).Where(WasTooEarly))
            await RunAsync(place);

        var marks = places.Where(IsCheck).Select(MarkOf).OrderBy(mark => mark.Check.Number);
        return new Grade(submission.Assignment, submission, [.. marks], [.. _script.Notes, .. Failures()]);
    }

    private static string Shortened(string message)
    {
        message = Output.WithoutStack(message);
        return message.Length <= MaxMessageLength ? message : message[..MaxMessageLength] + "…";
    }

    private bool IsCheck(int place) => _script.Steps[place].Check is not null;

    private async Task RunAsync(int place)
    {
        var step = _script.Steps[place];
        if (!step.IsAsHandedOut && _overLimit >= MaxCellsOverLimit)
        {
            _runs[place] = (
                new("", "It was not run, as too many cells had passed a limit.", IsOverLimit: true),
                _successes
            );
            return;
        }

        var outcome = await kernel.RunAsync(step);
        if (!IsCheck(place))
        {
            _successes += outcome.Error is null ? 1 : 0;
            _overLimit += outcome.IsOverLimit ? 1 : 0;
        }

        _runs[place] = (outcome, _successes);
    }

    /// <summary>Whether a step did not compile or found a stub, and some cell has succeeded since.</summary>
    private bool WasTooEarly(int place)
    {
        var (outcome, successesThen) = _runs[place];

        // A missing name gives some other error where an imported one, such as Step, is spelled the same.
        bool hasNotCompiled = outcome.Error?.Contains("error CS", StringComparison.Ordinal) == true;
        bool hasMissed = hasNotCompiled || (IsCheck(place) && outcome.Value.StartsWith('○'));
        return hasMissed && successesThen < _successes;
    }

    private IEnumerable<string> Failures()
    {
        foreach (var (place, (outcome, _)) in _runs)
        {
            var step = _script.Steps[place];
            if (outcome.Error is not null && !step.IsAsHandedOut)
                yield return $"Cell {step.Number} failed: {Shortened(outcome.Error)}";
        }
    }

    private Mark MarkOf(int place)
    {
        var check = _script.Steps[place].Check!;
        var (value, error, _) = _runs[place].Outcome;
        if (UnknownName().Match(error ?? "") is { Success: true } unknown)
            return new Mark(
                check,
                HasPassed: false,
                $"✗ No cell defines {unknown.Groups[1]}, or the one that does has failed."
            );

        // Further lines of an error quote the check's code, which may be hidden from students.
        if (Solutions.HasMarkers(check.Source))
            error = error?.Split('\n')[0];
        if (error is not null)
            return new Mark(check, HasPassed: false, $"✗ {Shortened(error)}");

        value = value.Trim();
        if (value == "False")
            return new Mark(check, HasPassed: false, "✗ The check gave false.");
        if (value.StartsWith('✗') || value.StartsWith('○'))
            return new Mark(check, HasPassed: false, Shortened(value));
        return new Mark(check, HasPassed: true, value.StartsWith('✓') ? Shortened(value) : "✓ Correct.");
    }

    /// <summary>The compiler's errors for a name and for a type that it does not know.</summary>
    [GeneratedRegex("error CS0(?:103|246): [^'\n]*'([^'\n]*)'")]
    private static partial Regex UnknownName();
}
