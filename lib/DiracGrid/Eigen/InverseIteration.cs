using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>The careful path: one eigenvector at a time, with row exchanges. It serves clusters, non-symmetric matrices and very long ones.</summary>
internal sealed class InverseIteration(BandMatrix matrix)
{
    private const int MostFactorisations = 10, SolvesPerFactorisation = 3;

    private readonly BandLu<double> _lu = new(matrix);

    /// <summary>A fixed, irregular sequence in (−1, 1), so that results repeat and no eigenvector is orthogonal to it by symmetry.</summary>
    public static double Start(int i) => (int)((uint)(i + 1) * (uint)(i + 40_503) * 2_654_435_761u) / 2_147_483_648.0;

    /// <summary>An eigenpair from the bracket whose vector is orthogonal to those already <paramref name="taken"/> nearby.</summary>
    public Eigenpair Find(Bracket bracket, List<Eigenpair> taken)
    {
        var x = GC.AllocateUninitializedArray<double>(matrix.Size);
        for (int i = 0; i < x.Length; i++) x[i] = Start(i + 7919 * taken.Count);

        // From just outside a cluster, all its members are amplified alike and none drowns the others.
        double margin = bracket.Count > 1 || taken.Count > 0 ? 1e-14 * (Math.Abs(bracket.Middle) + matrix.WeakestRow) : 0;
        double shift = bracket.Count > 1 ? bracket.Lower - bracket.Width : bracket.Middle, residual = double.NaN;
        for (int round = 0; round < MostFactorisations; round++)
        {
            _lu.Factor(shift - margin);
            for (int solve = 0; solve < SolvesPerFactorisation; solve++)
            {
                _lu.Solve(x);
                for (int pass = 0; pass < 2; pass++)
                {
                    foreach (var other in taken) AddMultiple(x, -Dot(x, other.Components), other.Components);
                }

                double unit = 1 / Math.Sqrt(Dot(x, x));
                for (int i = 0; i < x.Length; i++) x[i] *= unit;
            }

            var pair = new Eigenpair(matrix, x, new Eigenpair(matrix, x, shift).Value);
            if (pair.Answers(bracket)) return pair;
            (shift, residual) = (Math.Clamp(pair.Value, bracket.Lower - bracket.Width, bracket.Upper + bracket.Width), pair.Residual);
        }

        throw new ConvergenceException(Invariant(
            $"Inverse iteration found no eigenvector between {bracket.Lower} and {bracket.Upper}: the residual stayed at {residual:G2} after {MostFactorisations} factorisations."));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++) sum += x[i] * y[i];
        return sum;
    }

    private static void AddMultiple(double[] x, double factor, double[] y)
    {
        for (int i = 0; i < x.Length; i++) x[i] += factor * y[i];
    }
}
