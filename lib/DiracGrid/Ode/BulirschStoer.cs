namespace DiracGrid;

/// <summary>The Gragg–Bulirsch–Stoer method at a fixed order of 12: its weights, and the rule for its step.</summary>
/// <remarks>
/// Gragg's midpoint rule, yₖ₊₁ = yₖ₋₁ + 2h·y′ₖ, has an error that is a series in h². So a step is crossed six times,
/// in n = 2, 4, … 12 substeps, and the six results are extrapolated to h = 0. Leaving out the first gives a result of
/// order 10, and the distance between the two is the estimate of the error.
/// See Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, §II.9.
/// </remarks>
internal static class BulirschStoer
{
    /// <summary>Below this, rounding is all that is left of a step's error.</summary>
    public const double MinTolerance = 2e-15;

    /// <summary>The estimated error goes as this power of the step.</summary>
    private const int PowerOfEstimate = 11;

    /// <summary>The next step aims this far short of the tolerance, so that few are rejected.</summary>
    private const double SafetyFactor = 0.85;

    private const double MinShrinkFactor = 0.2;
    private const double MaxGrowth = 4;

    /// <summary>
    /// A step this short beside r is always taken, which carries a solution over a jump in the fields.
    /// </summary>
    private const double MinStep = 1e-14;

    /// <summary>A step is stretched by up to this factor to reach a stop, and so leaves no sliver.</summary>
    private const double MaxStretch = 1.05;

    private static readonly int[] Substeps = [2, 4, 6, 8, 10, 12];

    /// <summary>The distinct points of a step at which the equation is needed, as shares of its length.</summary>
    /// <remarks>
    /// The equation is linear, so its coefficients at a point serve every crossing that passes there.
    /// </remarks>
    public static readonly double[] Fractions = [.. Substeps.SelectMany(FractionsOf).Distinct()];

    public static readonly Crossing[] Crossings = Array.ConvertAll(Substeps, CrossingOf);

    /// <summary>The edges strictly between two radii in the order in which they are met, and then the end.</summary>
    public static IEnumerable<double> Stops(double from, double to, double[] edges)
    {
        int direction = to > from ? 1 : -1;
        int i = Sorted.CountUpTo(edges, from);
        if (direction < 0)
            i -= i > 0 && edges[i - 1] == from ? 2 : 1;

        while (i >= 0 && i < edges.Length && (to - edges[i]) * direction > 0)
        {
            yield return edges[i];
            i += direction;
        }

        yield return to;
    }

    /// <summary>Where a step of about this size ends.</summary>
    public static double Next(double r, double stop, double size)
    {
        bool reachesStop = Math.Abs(stop - r) <= MaxStretch * size;
        return reachesStop ? stop : r + Math.CopySign(size, stop - r);
    }

    /// <summary>Whether a step is good enough, and the size of the next: step·(tolerance/error)^(1/11).</summary>
    /// <param name="error">The step's estimated error.</param>
    /// <param name="tolerance">The error allowed.</param>
    /// <param name="step">Its length.</param>
    /// <param name="size">The length that was planned for it.</param>
    /// <param name="end">Where it ended.</param>
    /// <param name="stop">The stop that it was heading for.</param>
    public static (bool Accepted, double Size) ControlStep(
        double error,
        double tolerance,
        double step,
        double size,
        double end,
        double stop
    )
    {
        double gain = double.IsNaN(error) ? 0 : SafetyFactor * Math.Pow(tolerance / error, 1.0 / PowerOfEstimate);
        double suggested = Math.Max(step * Math.Clamp(gain, MinShrinkFactor, MaxGrowth), MinStep * end);
        bool accepted = error <= tolerance || step < 10 * MinStep * end;

        // A step that a stop has cut short says nothing against the planned size.
        bool wasCutShort = accepted && end == stop;
        return (accepted, wasCutShort ? Math.Max(size, suggested) : suggested);
    }

    public static ConvergenceException Failure(double r, double energy, int steps) =>
        new(
            Invariant($"The radial equation could not be integrated past r = {r:G6} at E = {energy:G6}, ")
                + Invariant($"after {steps} steps.")
        );

    private static IEnumerable<double> FractionsOf(int n) => Enumerable.Range(0, n).Select(k => (double)k / n);

    private static Crossing CrossingOf(int n)
    {
        int[] points = [.. FractionsOf(n).Skip(1).Select(fraction => Array.IndexOf(Fractions, fraction))];
        double weight = Weight(n, Substeps);
        double weightAtOrderTen = n == Substeps[0] ? 0 : Weight(n, Substeps[1..]);
        return new Crossing(points, weight, weight - weightAtOrderTen);
    }

    /// <summary>Lagrange's weight for extrapolating in h² ∝ 1/n² to zero: Π n²/(n² − m²) over all other m.</summary>
    private static double Weight(int n, int[] all)
    {
        double weight = 1;
        foreach (int m in all.Where(m => m != n))
            weight = weight * n * n / (n * n - m * m);
        return weight;
    }

    /// <summary>One run of the midpoint rule across a step.</summary>
    /// <param name="Points">Its inner points, as indices into <see cref="Fractions"/>.</param>
    /// <param name="Weight">Its weight in the result.</param>
    /// <param name="ErrorWeight">Its weight in the estimate of the error.</param>
    internal readonly record struct Crossing(int[] Points, double Weight, double ErrorWeight);
}
