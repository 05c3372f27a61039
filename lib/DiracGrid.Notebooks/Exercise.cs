namespace DiracGrid.Notebooks;

/// <summary>Checks a student's answer. A check returns a message and never throws, so Run All goes on.</summary>
/// <remarks>
/// A message starts with ○ while the answer is NaN or empty, with ✓ if it is right, and with ✗ and a hint if not.
/// </remarks>
public static class Exercise
{
    /// <summary>Checks one number.</summary>
    /// <param name="answer">The student's number.</param>
    /// <param name="expected">Computes the right one, which is never shown.</param>
    /// <param name="tolerance">The absolute difference allowed.</param>
    /// <param name="hint">What to think about after a wrong answer.</param>
    public static string Check(double answer, Func<double> expected, double tolerance, string hint) =>
        CheckAll(() => [answer], () => [expected()], tolerance, hint);

    /// <summary>
    /// Checks one number as <see cref="Check"/> does, but never says whether it is too high or too low. So it cannot be
    /// found by bisection.
    /// </summary>
    public static string CheckNumber(double answer, Func<double> expected, double tolerance, string hint) =>
        Judge(() => [answer], () => [expected()], tolerance, hint, howItMisses: (_, _) => "is not right").ToString();

    /// <summary>
    /// Checks a list of numbers, such as the weights of a stencil or the values of the student's function.
    /// </summary>
    /// <param name="answer">Runs the student's code.</param>
    /// <param name="expected">Computes the right numbers, which are never shown.</param>
    /// <param name="tolerance">The absolute difference allowed in each.</param>
    /// <param name="hint">What to think about after a wrong answer.</param>
    public static string CheckAll(
        Func<IEnumerable<double>> answer,
        Func<IEnumerable<double>> expected,
        double tolerance,
        string hint
    ) => Judge(answer, expected, tolerance, hint, HowItMisses).ToString();

    private static Verdict Judge(
        Func<IEnumerable<double>> answer,
        Func<IEnumerable<double>> expected,
        double tolerance,
        string hint,
        Func<double, double, string> howItMisses
    )
    {
        ArgumentNullException.ThrowIfNull(answer);
        ArgumentNullException.ThrowIfNull(expected);
        try
        {
            double[] given = [.. answer()];
            if (given.All(double.IsNaN))
                return Verdict.Unanswered("Not answered yet.");

            string? fault = Fault(given, [.. expected()], tolerance, howItMisses);
            return fault is null ? Verdict.Correct : Verdict.Failed($"{fault} Hint: {hint}");
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return Verdict.Failed($"The code stopped with: {failure.Message} Hint: {hint}");
        }
    }

    /// <summary>What is wrong with an answer, or null if nothing is.</summary>
    private static string? Fault(
        double[] given,
        double[] right,
        double tolerance,
        Func<double, double, string> howItMisses
    )
    {
        if (given.Length != right.Length)
            return $"There should be {right.Length} numbers, not {given.Length}.";

        int miss = FirstMiss(given, right, tolerance);
        if (miss < 0)
            return null;

        double[] negated = Array.ConvertAll(given, value => -value);
        if (FirstMiss(negated, right, tolerance) < 0)
            return "Only the sign is wrong.";

        string fault = howItMisses(given[miss], right[miss]);
        if (given.Length == 1)
            return Invariant($"{given[0]:G6} {fault}.");
        return Invariant($"Number {miss + 1}, {given[miss]:G6}, {fault}.");
    }

    /// <summary>The index of the first number that is wrong or NaN, or −1 if all are right.</summary>
    private static int FirstMiss(double[] given, double[] right, double tolerance)
    {
        for (int i = 0; i < given.Length; i++)
        {
            bool isClose = Math.Abs(given[i] - right[i]) <= tolerance;
            if (!isClose)
                return i;
        }

        return -1;
    }

    private static string HowItMisses(double given, double right)
    {
        if (double.IsNaN(given))
            return "is missing";
        return given > right ? "is too high" : "is too low";
    }
}
