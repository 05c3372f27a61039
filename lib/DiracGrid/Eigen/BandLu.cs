using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>P(A − σI) = L U: Gaussian elimination with partial pivoting, for a real or complex σ.</summary>
/// <remarks>Golub and Van Loan, Matrix Computations, §4.3.</remarks>
internal sealed class BandLu<T>(BandMatrix matrix)
    where T : struct, INumberBase<T>
{
    /// <summary>The least pivot, as a share of the weakest row. It is below that row's rounding error.</summary>
    public const double MinPivot = 1e-17;

    /// <summary>Row i holds columns i − b … i + 2b, as exchanges can double the upper band.</summary>
    /// <remarks>L is left of the diagonal and U right of it. The diagonal holds 1/pivot.</remarks>
    private readonly T[] _rows = new T[matrix.Size * (3 * matrix.HalfBandwidth + 1)];

    /// <summary>How far below row k its pivot row was.</summary>
    private readonly byte[] _exchanges = new byte[matrix.Size];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandLu<T> Factor(T shift)
    {
        CopyShifted(shift);
        int n = matrix.Size;
        int b = matrix.HalfBandwidth;
        int down = 3 * b; // Added to a position, this moves one row down the same column.
        T[] a = _rows;
        double tiny = MinPivot * matrix.WeakestRow;
        for (int k = 0; k < n; k++)
        {
            RowLoop.ThrowIfStopped(k);
            int top = Diagonal(k);
            int rowsBelow = Math.Min(b, n - 1 - k);

            // The row with the largest entry in column k becomes row k.
            int best = 0;
            for (int i = 1; i <= rowsBelow; i++)
            {
                if (Size(a[top + i * down]) > Size(a[top + best * down]))
                    best = i;
            }

            _exchanges[k] = (byte)best;
            if (best > 0)
            {
                int other = top + best * down;
                for (int j = 0; j <= 2 * b; j++)
                    Swap(ref a[top + j], ref a[other + j]);
            }

            // A shift that hits an eigenvalue exactly is moved off it by a rounding error.
            T pivot = Size(a[top]) > tiny ? a[top] : T.CreateTruncating(tiny);
            T inverse = T.One / pivot;
            a[top] = inverse;

            // Row (k + i) −= multiplier × row k.
            for (int i = 1; i <= rowsBelow; i++)
            {
                int row = top + i * down;
                T multiplier = a[row] * inverse;
                a[row] = multiplier;
                for (int j = 1; j <= 2 * b; j++)
                    a[row + j] -= multiplier * a[top + j];
            }
        }

        return this;
    }

    /// <summary>Replaces x by (A − σI)⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(T[] x)
    {
        int n = matrix.Size;
        int b = matrix.HalfBandwidth;
        int down = 3 * b;
        T[] a = _rows;

        // Forward substitution: x ← L⁻¹Px.
        for (int k = 0; k < n; k++)
        {
            RowLoop.ThrowIfStopped(k);
            int pivotRow = k + _exchanges[k];
            T known = x[pivotRow];
            x[pivotRow] = x[k];
            x[k] = known;
            for (int i = Math.Min(b, n - 1 - k); i > 0; i--)
                x[k + i] -= a[Diagonal(k) + i * down] * known;
        }

        // Back substitution: x ← U⁻¹x.
        for (int k = n - 1; k >= 0; k--)
        {
            RowLoop.ThrowIfStopped(k);
            T sum = x[k];
            for (int j = Math.Min(2 * b, n - 1 - k); j > 0; j--)
                sum -= a[Diagonal(k) + j] * x[k + j];
            x[k] = sum * a[Diagonal(k)];
        }
    }

    /// <summary>|Re| + |Im|, which ranks pivots as well as the modulus does, and needs no root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Size(T value)
    {
        if (value is Complex z)
            return Math.Abs(z.Real) + Math.Abs(z.Imaginary);
        return Math.Abs(double.CreateTruncating(value));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(ref T x, ref T y) => (x, y) = (y, x);

    /// <summary>Fills the rows with A − σI, and with zeros where the upper band may grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyShifted(T shift)
    {
        int width = 3 * matrix.HalfBandwidth + 1;
        T[] a = _rows;
        for (int i = 0; i < matrix.Size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            var row = matrix.Row(i);
            for (int j = 0; j < width; j++)
                a[i * width + j] = j < row.Length ? T.CreateTruncating(row[j]) : T.Zero;
            a[Diagonal(i)] -= shift;
        }
    }

    private int Diagonal(int k) => k * (3 * matrix.HalfBandwidth + 1) + matrix.HalfBandwidth;
}
