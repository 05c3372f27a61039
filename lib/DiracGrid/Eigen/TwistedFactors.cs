namespace DiracGrid;

/// <summary>The eigenvector of a tridiagonal matrix whose eigenvalue λ is known, with no iteration.</summary>
/// <remarks>
/// Eliminating A − λI from the top gives pivots D⁺, and from the bottom D⁻. Each gives the ratios of neighbouring
/// entries of x, and they satisfy every row but the one where they meet. That row misses by γ = D⁺ + D⁻ − (A[k, k] − λ),
/// so they meet where |γ| is least. The pivots depend only on products of opposite entries, so this keeps its digits
/// however far A is from symmetric, where inverse iteration does not.
/// </remarks>
internal static class TwistedFactors
{
    /// <summary>A pivot of 0 is moved by this share of the norm, which is far below rounding.</summary>
    private const double MinPivot = 1e-100;

    public static Eigenpair Solve(BandMatrix a, double value)
    {
        int n = a.Size;
        double[] fromTop = Pivots(a, value, first: 0, direction: +1);
        double[] fromBottom = Pivots(a, value, first: n - 1, direction: -1);
        double Miss(int k) => Math.Abs(fromTop[k] + fromBottom[k] - (a[k, k] - value));
        CallScope.ThrowIfStopped();
        int twist = Enumerable.Range(0, n).MinBy(Miss);

        // The entries can span more than a double does, so each is kept as x·2^exponent.
        var x = new double[n];
        var exponents = new long[n];
        x[twist] = 1;
        void Extend(int i, int known, double pivot)
        {
            RowLoop.ThrowIfStopped(i);
            double entry = -a[i, known] * x[known] / pivot;
            int exponent = entry == 0 ? 0 : Math.ILogB(entry);
            x[i] = Math.ScaleB(entry, -exponent);
            exponents[i] = exponents[known] + exponent;
        }

        for (int i = twist - 1; i >= 0; i--)
            Extend(i, i + 1, fromTop[i]);
        for (int i = twist + 1; i < n; i++)
            Extend(i, i - 1, fromBottom[i]);

        long largest = exponents.Max();
        for (int i = 0; i < n; i++)
            x[i] = Math.ScaleB(x[i], int.CreateSaturating(exponents[i] - largest));
        Vectors.Normalise(x);
        return new Eigenpair(a, x, value);
    }

    /// <summary>D[i] = A[i, i] − λ − A[i, j] A[j, i]/D[j], where j is the row before i.</summary>
    private static double[] Pivots(BandMatrix a, double value, int first, int direction)
    {
        double tiny = MinPivot * a.Norm;
        var pivots = new double[a.Size];
        for (int i = first; i >= 0 && i < a.Size; i += direction)
        {
            RowLoop.ThrowIfStopped(i);
            int j = i - direction;
            double pivot = a[i, i] - value;
            if (i != first)
                pivot -= a[i, j] * a[j, i] / pivots[j];
            pivots[i] = Math.Abs(pivot) > tiny ? pivot : tiny;
        }

        return pivots;
    }
}
