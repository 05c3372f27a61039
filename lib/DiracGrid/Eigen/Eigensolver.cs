namespace DiracGrid;

/// <summary>Eigenpairs of a band matrix in a window, in O(n) time and memory for each.</summary>
/// <remarks>Counting brackets every eigenvalue, so none is missed or found twice. Inverse iteration then gives its digits and its vector.</remarks>
public static class Eigensolver
{
    /// <summary>Past this many stored numbers a lane, eight factorisations no longer fit in cache and would take eight times the memory.</summary>
    private const int LargestForLanes = 1 << 15;

    /// <summary>The number of eigenvalues of a symmetric matrix below <paramref name="shift"/>, from the signs of its pivots.</summary>
    /// <remarks>An eigenvalue within rounding of the shift may be counted on either side.</remarks>
    public static int CountBelow(BandMatrix matrix, double shift)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (!matrix.IsSymmetric) throw new ArgumentException("The matrix is not symmetric, and pivots count eigenvalues only for one that is.", nameof(matrix));
        using var counter = new Multisection(matrix);
        var cut = counter.CountNear(Require.Finite(shift), -Math.Max(Math.Abs(shift), 1e-4 * matrix.WeakestRow));
        return cut.Count + (cut.Shift < shift ? Solve(matrix, cut.Shift, shift).Count : 0);
    }

    /// <summary>Every eigenpair with lower &lt; λ &lt; upper and no other, ascending. Either end may be infinite.</summary>
    /// <exception cref="ComplexEigenvalueException">The matrix is not symmetric and has a complex eigenvalue whose real part is in the window.</exception>
    public static IReadOnlyList<Eigenpair> Solve(BandMatrix matrix, double lower, double upper, CancellationToken cancellationToken = default) =>
        SolveNear([], matrix, lower, upper, cancellationToken);

    /// <summary>The same, sooner if the ascending guesses are good. Bad or missing ones cannot change the result.</summary>
    internal static IReadOnlyList<Eigenpair> SolveNear(double[] guesses, BandMatrix matrix, double lower, double upper, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (!(lower < upper)) throw Require.Refusal(nameof(upper), upper, Invariant($"above lower, which is {lower}"));

        double reach = 1.5 * matrix.Norm + 1e-30, from = Math.Max(lower, -reach), to = Math.Min(upper, reach);
        if (from >= to) return [];
        var pairs = matrix.IsSymmetric ? Symmetric(matrix, from, to, guesses, cancellationToken) : new NonSymmetricSearch(matrix, from, to, cancellationToken).Solve();
        pairs.RemoveAll(pair => pair.Value <= lower || pair.Value >= upper);
        pairs.Sort((x, y) => x.Value.CompareTo(y.Value));
        return pairs.AsReadOnly();
    }

    private static List<Eigenpair> Symmetric(BandMatrix matrix, double lower, double upper, double[] guesses, CancellationToken cancellation)
    {
        // Counts are cheap next to pivoted solves, so the careful path starts from much narrower brackets.
        bool useLanes = (long)matrix.Size * (matrix.HalfBandwidth + 1) <= LargestForLanes;
        using var counter = new Multisection(matrix);
        var brackets = counter.Isolate(lower, upper, sharpness: useLanes ? 16 : 1e4, guesses, cancellation);

        var pairs = new List<Eigenpair>();
        InverseIteration? careful = null;
        foreach (var group in brackets.Chunk(Lanes.Count))
        {
            var quick = useLanes ? RayleighLanes.Refine(matrix, group) : null;
            for (int lane = 0; lane < group.Length; lane++)
            {
                var bracket = group[lane];
                for (int copy = 0; copy < bracket.Count; copy++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    var near = pairs.FindAll(pair => pair.Crowds(bracket));
                    bool good = quick is not null && near.Count == 0 && quick[lane].Answers(bracket);
                    pairs.Add(good ? quick![lane] : (careful ??= new InverseIteration(matrix)).Find(bracket, near));
                }
            }
        }

        return pairs;
    }
}
