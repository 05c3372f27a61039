namespace DiracGrid;

/// <summary>Eigenpairs of a band matrix in a window, in O(n) time and memory for each.</summary>
/// <remarks>
/// Counting brackets every eigenvalue, so none is missed or found twice. Inverse iteration then gives its digits and
/// its vector.
/// </remarks>
public static class Eigensolver
{
    /// <summary>A matrix with a smaller norm is scaled up first, as solves square the inverses of its pivots.</summary>
    private const double MinNorm = 1e-20;

    /// <summary>
    /// The number of eigenvalues of a symmetric matrix below <paramref name="shift"/>, from the signs of its pivots.
    /// </summary>
    /// <remarks>An eigenvalue within rounding of the shift may be counted on either side.</remarks>
    public static int CountBelow(BandMatrix matrix, double shift)
    {
        using var call = CallScope.Open();
        ArgumentNullException.ThrowIfNull(matrix);
        if (!matrix.IsSymmetric)
        {
            const string Message = "The matrix is not symmetric, and pivots count eigenvalues only for one that is.";
            throw new ArgumentException(Message, nameof(matrix));
        }

        Require.Finite(shift);
        if (Math.Abs(shift) > 2 * matrix.Norm || matrix.Norm == 0)
            return shift > 0 ? matrix.Size : 0;
        if (IsTiny(matrix, out int exponent))
            return CountBelow(matrix.ScaleB(exponent), Math.ScaleB(shift, exponent));

        using var counter = new Multisection(matrix);
        SturmCount count = counter.CountNear(shift, leeway: -Math.Abs(shift));

        // If the count had to be taken lower down, the eigenvalues in between are found one by one.
        if (count.Shift < shift)
            return count.Below + Solve(matrix, count.Shift, shift).Count;
        return count.Below;
    }

    /// <summary>
    /// Every eigenpair with lower &lt; λ &lt; upper and no other, ascending. Either end may be infinite.
    /// </summary>
    /// <exception cref="ComplexEigenvalueException">
    /// The matrix is not symmetric and has a complex eigenvalue whose real part is in the window.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// The eigenvectors would need more than 1 GiB, or more than half of the memory that the process may use.
    /// </exception>
    public static IReadOnlyList<Eigenpair> Solve(
        BandMatrix matrix,
        double lower,
        double upper,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (!(lower < upper))
            throw Require.Refusal(nameof(upper), upper, Invariant($"above lower, which is {lower}"));
        using var call = CallScope.Open(cancellationToken);

        if (matrix.IsZeroBeyond(0))
            return SolveDiagonal(matrix, lower, upper).AsReadOnly();
        if (IsTiny(matrix, out int exponent))
            return SolveScaled(matrix, exponent, lower, upper).AsReadOnly();

        // Gershgorin's theorem gives |λ| ≤ ‖A‖. The bound is wider, so that no eigenvalue lies on it.
        double bound = 1.5 * matrix.Norm;
        double from = Math.Max(lower, -bound);
        double to = Math.Min(upper, bound);
        if (from >= to)
            return [];

        List<Eigenpair> pairs = matrix.IsSymmetric
            ? SymmetricSearch.Solve(matrix, from, to)
            : new NonSymmetricSearch(matrix, from, to).Solve();
        pairs.RemoveAll(pair => pair.Value <= lower || pair.Value >= upper);
        pairs.Sort(Eigenpair.Ascending);
        return pairs.AsReadOnly();
    }

    /// <summary>The first eigenpairs of a symmetric matrix above a shift, ascending.</summary>
    /// <param name="matrix">A symmetric matrix.</param>
    /// <param name="start">The shift, with its count.</param>
    /// <param name="wanted">How many pairs are wanted.</param>
    /// <param name="upper">The first try for the top of the window.</param>
    /// <param name="firstRise">How far the top is raised, the first time that it proves too low.</param>
    internal static Eigenpair[] FirstAbove(
        BandMatrix matrix,
        SturmCount start,
        int wanted,
        double upper,
        double firstRise
    )
    {
        const double Growth = 4;
        for (double rise = firstRise; CountBelow(matrix, upper) < start.Below + wanted; rise *= Growth)
            upper += rise;

        Eigenpair[] pairs = [.. Solve(matrix, start.Shift, upper)];
        return pairs[..wanted];
    }

    /// <summary>Whether the matrix must be scaled, and the power of 2 that brings its norm near 1.</summary>
    private static bool IsTiny(BandMatrix matrix, out int exponent)
    {
        exponent = -Math.ILogB(matrix.Norm);
        return matrix.Norm < MinNorm;
    }

    /// <summary>The eigenvectors of a diagonal matrix are the unit vectors.</summary>
    private static List<Eigenpair> SolveDiagonal(BandMatrix matrix, double lower, double upper)
    {
        int[] rows = [.. Enumerable.Range(0, matrix.Size).Where(i => matrix[i, i] > lower && matrix[i, i] < upper)];
        VectorMemory.RequireRoomFor(rows.Length, matrix);

        var pairs = new List<Eigenpair>();
        foreach (int i in rows)
        {
            CallScope.ThrowIfStopped();
            var x = new double[matrix.Size];
            x[i] = 1;
            pairs.Add(new Eigenpair(matrix, x, matrix[i, i]));
        }

        pairs.Sort(Eigenpair.Ascending);
        return pairs;
    }

    /// <summary>2^exponent A has the same vectors as A, and 2^exponent times its eigenvalues.</summary>
    private static List<Eigenpair> SolveScaled(BandMatrix matrix, int exponent, double lower, double upper)
    {
        double from = Math.ScaleB(lower, exponent);
        double to = Math.ScaleB(upper, exponent);
        if (from >= to)
            return [];

        Eigenpair ScaleBack(Eigenpair pair) => new(matrix, pair.Components, Math.ScaleB(pair.Value, -exponent));
        try
        {
            List<Eigenpair> pairs = [.. Solve(matrix.ScaleB(exponent), from, to).Select(ScaleBack)];
            pairs.RemoveAll(pair => pair.Value <= lower || pair.Value >= upper);
            pairs.Sort(Eigenpair.Ascending);
            return pairs;
        }
        catch (ComplexEigenvalueException scaled)
        {
            throw new ComplexEigenvalueException(scaled.Eigenvalue * Math.ScaleB(1, -exponent));
        }
    }
}
