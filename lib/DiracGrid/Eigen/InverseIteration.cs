namespace DiracGrid;

/// <summary>Inverse iteration, x ← (A − σI)⁻¹x, for one eigenvector at a time and with row exchanges.</summary>
/// <remarks>
/// Each solve multiplies the part of x along an eigenvector by 1/(λ − σ), so the one nearest σ soon drowns the rest.
/// This serves where <see cref="RayleighIteration"/> cannot: for clusters, non-symmetric matrices and very long ones.
/// </remarks>
internal sealed class InverseIteration(BandMatrix matrix)
{
    private const int MaxFactorisations = 10;

    /// <summary>From a bracket 10⁴ times narrower than its separation, three solves gain twelve digits.</summary>
    private const int SolvesPerFactorisation = 3;

    /// <summary>
    /// A prime. Each member of a cluster starts this much further along the <see cref="Start"/> sequence.
    /// </summary>
    private const int StartSpacing = 7919;

    /// <summary>How far σ stays from a cluster, relative to the eigenvalue: some fifty rounding errors.</summary>
    private const double ClusterMargin = 1e-14;

    private readonly BandLu<double> _lu = new(matrix);

    /// <summary>Entry i of a starting vector, in (−1, 1).</summary>
    /// <remarks>
    /// It is a hash of i: fixed, so that results repeat, and irregular, so that no eigenvector is orthogonal to it by
    /// symmetry. The multiplier is close to 2³² over the golden ratio.
    /// </remarks>
    public static double Start(int i)
    {
        uint hash = (uint)(i + 1) * (uint)(i + 40_503) * 2_654_435_761u;
        return (int)hash / 2_147_483_648.0;
    }

    /// <summary>An eigenpair from the bracket, orthogonal to those already <paramref name="taken"/> nearby.</summary>
    /// <returns>The last attempt, even if it failed. <see cref="Eigenpair.Solves"/> tells.</returns>
    public Eigenpair Attempt(Bracket bracket, List<Eigenpair> taken)
    {
        double[][] takenVectors = [.. taken.Select(pair => pair.Components)];
        double[] x = GC.AllocateUninitializedArray<double>(matrix.Size);
        for (int i = 0; i < x.Length; i++)
            x[i] = Start(i + StartSpacing * taken.Count);

        // From just outside a cluster, all its members are amplified alike and none drowns the others.
        double lowestShift = bracket.Lower - bracket.Width;
        double highestShift = bracket.Upper + bracket.Width;
        double shift = bracket.Count > 1 ? lowestShift : bracket.Middle;
        double margin = 0;
        if (bracket.Count > 1 || taken.Count > 0)
            margin = ClusterMargin * (Math.Abs(bracket.Middle) + matrix.WeakestRow);

        for (int round = 1; ; round++)
        {
            _lu.Factor(shift - margin);
            for (int solve = 0; solve < SolvesPerFactorisation; solve++)
            {
                _lu.Solve(x);
                Vectors.Orthonormalise(x, takenVectors);
            }

            double rayleighQuotient = new Eigenpair(matrix, x, shift).Value;
            var pair = new Eigenpair(matrix, x, rayleighQuotient);
            if (pair.Solves(bracket) || round == MaxFactorisations)
                return pair;
            shift = Math.Clamp(pair.Value, lowestShift, highestShift);
        }
    }
}
