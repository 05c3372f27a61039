namespace DiracGrid.Notebooks;

/// <summary>Checks a student's answer. A check returns a message and never throws, so Run All goes on.</summary>
/// <remarks>A message starts with ○ while the answer is NaN or empty, with ✓ if it is right, and with ✗ and a hint if not.</remarks>
public static class Exercise
{
    /// <summary>Checks one number.</summary>
    /// <param name="answer">The student's number.</param>
    /// <param name="expected">Computes the right one, which is never shown.</param>
    /// <param name="tolerance">The absolute difference allowed.</param>
    /// <param name="hint">What to think about after a wrong answer.</param>
    public static string Check(double answer, Func<double> expected, double tolerance, string hint) => CheckAll(() => [answer], () => [expected()], tolerance, hint);

    /// <summary>Checks a list of numbers, such as the weights of a stencil or the values of the student's function.</summary>
    /// <param name="answer">Runs the student's code.</param>
    /// <param name="expected">Computes the right numbers, which are never shown.</param>
    /// <param name="tolerance">The absolute difference allowed in each.</param>
    /// <param name="hint">What to think about after a wrong answer.</param>
    public static string CheckAll(Func<IEnumerable<double>> answer, Func<IEnumerable<double>> expected, double tolerance, string hint)
    {
        ArgumentNullException.ThrowIfNull(answer);
        ArgumentNullException.ThrowIfNull(expected);
        try
        {
            double[] given = [.. answer()];
            if (given.All(double.IsNaN)) return "○ Not answered yet.";
            return Fault(given, [.. expected()], tolerance) is { } fault ? $"✗ {fault} Hint: {hint}" : "✓ Correct.";
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return $"✗ The code stopped with: {failure.Message} Hint: {hint}";
        }
    }

    private static string? Fault(double[] given, double[] right, double tolerance)
    {
        if (given.Length != right.Length) return $"There should be {right.Length} numbers, not {given.Length}.";
        int FirstMiss(double sign) => Enumerable.Range(0, given.Length).FirstOrDefault(i => !(Math.Abs(sign * given[i] - right[i]) <= tolerance), -1);
        int miss = FirstMiss(+1);
        if (miss < 0) return null;
        if (FirstMiss(-1) < 0) return "Only the sign is wrong.";
        string fault = double.IsNaN(given[miss]) ? "is missing" : given[miss] > right[miss] ? "is too high" : "is too low";
        return given.Length == 1 ? Invariant($"{given[0]:G6} {fault}.") : Invariant($"Number {miss + 1}, {given[miss]:G6}, {fault}.");
    }
}
