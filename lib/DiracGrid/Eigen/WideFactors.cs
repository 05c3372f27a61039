using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>A − σI = L D Lᵀ for one shift, with the vector registers running along the band.</summary>
/// <remarks>
/// <see cref="LaneFactors"/> gives each lane a shift of its own, which for a band of a hundred entries no longer fits
/// in cache.
/// </remarks>
internal sealed class WideFactors(BandMatrix matrix)
{
    /// <summary>Eliminating one row may add at most this many times the matrix's norm to another.</summary>
    /// <remarks>
    /// No rows are exchanged, so the factors' rounding error is in proportion to that growth (Higham, Accuracy and
    /// Stability of Numerical Algorithms, chapter 9). The size of a pivot alone says nothing: those of G go as the
    /// kinetic energy, which can be any share of a norm that holds the mass.
    /// </remarks>
    private const double MaxGrowth = 1e6;

    private readonly int _n = matrix.Size;
    private readonly int _b = matrix.HalfBandwidth;

    /// <summary>
    /// Row k of U = D Lᵀ from its diagonal D[k] on, and then zeros into which a register may overrun.
    /// </summary>
    private readonly double[] _rows = new double[matrix.Size * (matrix.HalfBandwidth + 2 * Vector<double>.Count)];

    private int Stride => _b + 2 * Vector<double>.Count;

    /// <summary>Gaussian elimination on the upper triangle. False if the entries grow too much to be trusted.</summary>
    /// <param name="shift">σ.</param>
    /// <param name="below">The number of negative pivots, which is that of the eigenvalues below σ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor(double shift, out int below)
    {
        int stride = Stride;
        int perRegister = Vector<double>.Count;
        for (int k = 0; k < _n; k++)
        {
            matrix.Row(k)[_b..].CopyTo(_rows.AsSpan(k * stride));
            _rows[k * stride] -= shift;
        }

        below = 0;
        for (int k = 0; k < _n; k++)
        {
            Span<double> pivotRow = _rows.AsSpan(k * stride, stride);
            double pivot = pivotRow[0];
            int rowsBelow = EntriesRightOf(k);

            // The diagonal of the rows below changes by Σ U[k, k + i]²/D[k] in all.
            Span<double> coupling = pivotRow.Slice(1, rowsBelow);
            if (!(Vectors.Dot(coupling, coupling) < MaxGrowth * matrix.Norm * Math.Abs(pivot)))
                return false;
            if (pivot < 0)
                below++;

            // Row (k + i) −= (U[k, k + i]/D[k]) × row k, over a whole number of registers.
            double minusInverse = -1 / pivot;
            for (int i = 1; i <= rowsBelow; i++)
            {
                if (pivotRow[i] == 0)
                    continue;
                int length = (_b - i + perRegister) / perRegister * perRegister;
                Span<double> row = _rows.AsSpan((k + i) * stride, length);
                Vectors.Add(row, minusInverse * pivotRow[i], pivotRow[i..]);
            }
        }

        return true;
    }

    /// <summary>Replaces x by (A − σI)⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] x)
    {
        // Forward substitution, x ← L⁻¹x. Column k of L is row k of U over D[k].
        for (int k = 0; k < _n; k++)
        {
            Span<double> u = _rows.AsSpan(k * Stride);
            Span<double> later = x.AsSpan(k + 1, EntriesRightOf(k));
            Vectors.Add(later, -x[k] / u[0], u[1..]);
        }

        // Back substitution, x ← U⁻¹x.
        for (int k = _n - 1; k >= 0; k--)
        {
            Span<double> u = _rows.AsSpan(k * Stride);
            Span<double> later = x.AsSpan(k + 1, EntriesRightOf(k));
            double sum = Vectors.Dot(later, u[1..]);
            x[k] = (x[k] - sum) / u[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EntriesRightOf(int k) => Math.Min(_b, _n - 1 - k);
}
