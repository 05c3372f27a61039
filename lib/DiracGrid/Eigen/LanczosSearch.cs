namespace DiracGrid;

/// <summary>Every eigenpair of a wide band matrix in a window, by shift-and-invert Lanczos.</summary>
/// <remarks>
/// Lanczos's method turns (A − σI)⁻¹ into a small tridiagonal matrix, whose outer eigenvalues belong to those of A
/// nearest σ (Parlett, The Symmetric Eigenvalue Problem, chapter 13). So one costly factorisation gives many pairs.
/// It also gives the Sturm count at σ, and the next σ goes where some eigenvalues are still missing.
/// </remarks>
/// <param name="matrix">A symmetric matrix.</param>
/// <param name="accuracy">The largest |Ax − λx| allowed, which bounds the error of λ.</param>
internal sealed class LanczosSearch(BandMatrix matrix, double accuracy)
{
    private const int MaxShifts = 200;

    /// <summary>Each step is orthogonalised against all before it, so past this many a new shift is cheaper.</summary>
    private const int MaxSteps = 64;

    /// <summary>
    /// The small matrix is solved only every so many steps. This must divide <see cref="MaxSteps"/>.
    /// </summary>
    private const int StepsBetweenTests = 8;

    /// <summary>
    /// A shift that cannot be factored moves up by the accuracy, and then this many times as far each time.
    /// </summary>
    private const double NudgeGrowth = 4;

    /// <summary>A Ritz pair's estimated residual must be this many times smaller than the accuracy.</summary>
    private const double SafetyFactor = 10;

    private readonly WideFactors _factors = new(matrix);
    private readonly List<Eigenpair> _found = [];
    private int _runs;

    /// <summary>The eigenpairs between two shifts, ascending, given the count at the lower one.</summary>
    public List<Eigenpair> Between(SturmCount lower, double upper)
    {
        if (upper <= lower.Shift)
            return [];

        List<SturmCount> counts = [lower];
        for (int shifts = 0; shifts < MaxShifts; shifts++)
        {
            // An eigenvalue this close to a shift may have been counted on one side, and found on the other.
            counts.RemoveAll(count => count != lower && IsNearFound(count.Shift));

            // Any count at or above the upper end will serve.
            if (counts[^1].Shift < upper)
            {
                counts.Add(FactorNear(upper));
                continue;
            }

            // Find the lowest interval between two counts that still lacks an eigenvalue.
            int end = 1;
            while (counts[end].Shift < upper && Missing(counts[end - 1], counts[end]) <= 0)
                end++;
            SturmCount from = counts[end - 1];
            SturmCount to = counts[end];
            int missing = Missing(from, to);
            if (missing <= 0)
                return [.. _found.Where(pair => pair.Value < upper).OrderBy(pair => pair.Value)];

            // In the top interval, what is missing most likely lies above all that has been found.
            double start = from.Shift;
            if (to.Shift >= upper)
                start = _found.Select(pair => pair.Value).Where(value => value < to.Shift).Append(start).Max();

            SturmCount middle = FactorNear((start + to.Shift) / 2);
            counts.Add(middle);
            counts.Sort();
            RunLanczos(middle.Shift, lower.Shift, counts[^1].Shift + accuracy, missing);
        }

        throw new ConvergenceException(
            Invariant($"The eigenvalues below {upper} were not all found to {accuracy:G2}. Ask for a larger tolerance.")
        );
    }

    /// <summary>How many eigenvalues between two counts have not been found yet.</summary>
    private int Missing(SturmCount from, SturmCount to)
    {
        int found = _found.Count(pair => pair.Value >= from.Shift && pair.Value < to.Shift);
        return to.Below - from.Below - found;
    }

    private bool IsNearFound(double shift) => _found.Exists(pair => Math.Abs(pair.Value - shift) <= accuracy);

    /// <summary>Factors at the shift, or just above it, clear of small pivots and of known eigenvalues.</summary>
    /// <remarks>
    /// A pivot falls at least as fast as the shift rises, so it is small only in a narrow range. The nudges grow
    /// until they leave that range, whatever its width. Above the norm the matrix is definite, and nothing can grow.
    /// </remarks>
    private SturmCount FactorNear(double shift)
    {
        for (double nudge = accuracy; double.IsFinite(shift); nudge *= NudgeGrowth)
        {
            CallScope.ThrowIfStopped();
            if (!IsNearFound(shift) && _factors.TryFactor(shift, out int below))
                return new SturmCount(shift, below);
            shift += nudge;
        }

        throw SturmCount.Breakdown(shift);
    }

    /// <summary>
    /// Lanczos's recurrence for B = (A − σI)⁻¹: βₖ qₖ₊₁ = B qₖ − αₖ qₖ − βₖ₋₁ qₖ₋₁, with αₖ = qₖ·B qₖ.
    /// </summary>
    /// <remarks>It runs until as many pairs as are wanted have converged in the window, and keeps those.</remarks>
    private void RunLanczos(double shift, double lower, double upper, int wanted)
    {
        List<double[]> basis = [];
        List<double> alpha = [];
        List<double> beta = [];

        // Each run starts from another vector, in case the last one lacked an eigenvector.
        int offset = matrix.Size * _runs;
        _runs++;
        double[] q = Vectors.Of(matrix.Size, i => InverseIteration.Start(offset + i));
        _factors.Solve(q);
        Orthonormalise(q, basis);

        for (int step = 1; step <= MaxSteps; step++)
        {
            CallScope.ThrowIfStopped();
            basis.Add(q);
            double[] next = [.. q];
            _factors.Solve(next);
            alpha.Add(Vectors.Dot(next, q));
            Vectors.Add(next, -alpha[^1], q);
            if (step > 1)
                Vectors.Add(next, -beta[^1], basis[^2]);
            beta.Add(Orthonormalise(next, basis));
            q = next;

            if (step % StepsBetweenTests != 0)
                continue;
            List<Eigenpair> converged = ConvergedRitzPairs(alpha, beta, lower - shift, upper - shift);
            if (converged.Count < wanted && step < MaxSteps)
                continue;

            foreach (Eigenpair ritzPair in converged)
                KeepIfAccurate(ritzPair, basis);
            return;
        }
    }

    /// <summary>The converged pairs of the tridiagonal matrix of α and β, for λ − σ between two offsets.</summary>
    /// <remarks>
    /// Its pair (θ, s) stands for λ = σ + 1/θ, with a residual in A of about |β s|/θ² for the last β and s.
    /// </remarks>
    private List<Eigenpair> ConvergedRitzPairs(List<double> alpha, List<double> beta, double lowest, double highest)
    {
        double Entry(int i, int j) => i == j ? alpha[i] : beta[Math.Min(i, j)];
        double Residual(Eigenpair pair) => Math.Abs(beta[^1] * pair.Components[^1]) / Math.Pow(pair.Value, 2);

        var tridiagonal = BandMatrix.Create(alpha.Count, 1, Entry);
        var belowShift = Eigensolver.Solve(tridiagonal, double.NegativeInfinity, 1 / lowest);
        var aboveShift = Eigensolver.Solve(tridiagonal, 1 / highest, double.PositiveInfinity);
        return [.. belowShift.Concat(aboveShift).Where(pair => Residual(pair) < accuracy / SafetyFactor)];
    }

    /// <summary>Gram–Schmidt against all that has been found and the basis. Returns the length that was left.</summary>
    private double Orthonormalise(double[] x, List<double[]> basis)
    {
        foreach (Eigenpair pair in _found)
            Vectors.Orthogonalise(x, pair.Components);
        foreach (double[] q in basis)
            Vectors.Orthogonalise(x, q);
        return Vectors.Normalise(x);
    }

    /// <summary>Forms the Ritz vector x = Σ sₖ qₖ. It is judged by A itself, so nothing rests on the factors.</summary>
    private void KeepIfAccurate(Eigenpair ritzPair, List<double[]> basis)
    {
        var x = new double[matrix.Size];
        for (int k = 0; k < basis.Count; k++)
            Vectors.Add(x, ritzPair.Components[k], basis[k]);

        // One more solve removes the traces of far eigenvalues, which the matrix would magnify.
        _factors.Solve(x);
        Orthonormalise(x, []);

        // λ = x·Ax, and the residual is Ax − λx.
        double[] residual = matrix.Times(x);
        double value = Vectors.Dot(x, residual);
        Vectors.Add(residual, -value, x);
        if (Vectors.Length(residual) <= accuracy)
            _found.Add(new Eigenpair(value, x));
    }
}
