using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>One run of one submission's script, from which its marks come.</summary>
internal sealed class Marking(Submission submission, LimitedKernel kernel)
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

    private static Verdict VerdictOf(Cell check, LimitedKernel.Outcome outcome)
    {
        // The compiler's errors for a name and for a type that it does not know. Each quotes it first.
        var unknown = outcome.CompilerErrors.Find(error => error.Code is "CS0103" or "CS0246");
        if (unknown.Message?.Split('\'') is [_, string name, ..])
            return Verdict.Failed($"No cell defines {name}, or the one that does has failed.");

        // Further lines of an error quote the check's code, which may be hidden from students.
        if (outcome.Error is { } error)
            return Verdict.Failed(Shortened(Solutions.HasMarkers(check.Source) ? error.Split('\n')[0] : error));
        if (outcome.Value.Trim() == bool.FalseString)
            return Verdict.Failed("The check gave false.");
        return Verdict.Parse(Shortened(outcome.Value)) ?? Verdict.Correct;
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
        bool isUnanswered = IsCheck(place) && Verdict.Parse(outcome.Value)?.Kind == VerdictKind.Unanswered;
        bool hasMissed = outcome.CompilerErrors.Count > 0 || isUnanswered;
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
        return new Mark(check, VerdictOf(check, _runs[place].Outcome));
    }
}
