using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid.Applications;

/// <summary>A − σI = L D Lᵀ for one shift, with the vector registers running along the band.</summary>
/// <remarks>The core gives each lane a shift of its own, which for a band of a hundred entries no longer fits in cache.</remarks>
internal sealed class WideFactors(BandMatrix matrix)
{
    /// <summary>Nothing pivots, so a pivot below this share of the matrix's norm spoils the count.</summary>
    private const double SmallestPivot = 1e-9;

    private readonly int _n = matrix.Size, _b = matrix.HalfBandwidth;

    /// <summary>Row k holds D and then row k of D Lᵀ, and zeros up to a whole number of registers.</summary>
    private readonly double[] _rows = new double[matrix.Size * (matrix.HalfBandwidth + 2 * Vector<double>.Count)];

    private int Stride => _b + 2 * Vector<double>.Count;

    /// <summary>Factors, and returns the number of eigenvalues below the shift, or null if that cannot be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Factor(double shift)
    {
        int stride = Stride, negatives = 0, lanes = Vector<double>.Count;
        for (int k = 0; k < _n; k++)
        {
            matrix.Row(k)[_b..].CopyTo(_rows.AsSpan(k * stride));
            _rows[k * stride] -= shift;
        }

        for (int k = 0; k < _n; k++)
        {
            var pivotRow = _rows.AsSpan(k * stride, stride);
            if (!(Math.Abs(pivotRow[0]) > SmallestPivot * matrix.Norm)) return null;
            if (pivotRow[0] < 0) negatives++;
            double inverse = -1 / pivotRow[0];
            for (int i = 1; i <= Math.Min(_b, _n - 1 - k); i++)
            {
                int length = (_b - i + lanes) / lanes * lanes;
                if (pivotRow[i] != 0) Vectors.Add(_rows.AsSpan((k + i) * stride, length), inverse * pivotRow[i], pivotRow[i..]);
            }
        }

        return negatives;
    }

    /// <summary>Replaces x by (A − σI)⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] x)
    {
        for (int k = 0; k < _n; k++)
        {
            var row = _rows.AsSpan(k * Stride);
            Vectors.Add(x.AsSpan(k + 1, Math.Min(_b, _n - 1 - k)), -x[k] / row[0], row[1..]);
        }

        for (int k = _n - 1; k >= 0; k--)
        {
            var row = _rows.AsSpan(k * Stride);
            x[k] = (x[k] - Vectors.Dot(x.AsSpan(k + 1, Math.Min(_b, _n - 1 - k)), row[1..])) / row[0];
        }
    }
}
