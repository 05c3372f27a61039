using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>Gaussian elimination with row exchanges on A − σI, for a real or complex σ (Golub and Van Loan, Matrix Computations, §4.3).</summary>
internal sealed class BandLu<T>(BandMatrix matrix) where T : struct, INumberBase<T>
{
    /// <summary>Row i holds columns i − b … i + 2b: exchanges can double the upper band. The diagonal holds 1/pivot.</summary>
    private readonly T[] _rows = new T[matrix.Size * (3 * matrix.HalfBandwidth + 1)];

    /// <summary>How far below row k its pivot row was.</summary>
    private readonly byte[] _exchanges = new byte[matrix.Size];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandLu<T> Factor(T shift)
    {
        int n = matrix.Size, b = matrix.HalfBandwidth, down = 3 * b;
        var a = _rows;
        double tiny = 1e-17 * matrix.WeakestRow;
        for (int i = 0; i < n; i++)
        {
            var row = matrix.Row(i);
            for (int j = 0; j <= 3 * b; j++) a[i * (down + 1) + j] = j < row.Length ? T.CreateTruncating(row[j]) : T.Zero;
            a[Diagonal(i)] -= shift;
        }

        // Adding `down` to a position moves one row down the same column.
        for (int k = 0; k < n; k++)
        {
            int top = Diagonal(k), below = Math.Min(b, n - 1 - k), best = 0;
            for (int i = 1; i <= below; i++)
            {
                if (Size(a[top + i * down]) > Size(a[top + best * down])) best = i;
            }

            _exchanges[k] = (byte)best;
            for (int j = 0; best > 0 && j <= 2 * b; j++)
                (a[top + j], a[top + best * down + j]) = (a[top + best * down + j], a[top + j]);

            // A shift that hits an eigenvalue exactly is moved off it by a rounding error.
            var pivot = Size(a[top]) > tiny ? a[top] : T.CreateTruncating(tiny);
            var inverse = a[top] = T.One / pivot;
            for (int i = 1; i <= below; i++)
            {
                var multiplier = a[top + i * down] *= inverse;
                for (int j = 1; j <= 2 * b; j++) a[top + i * down + j] -= multiplier * a[top + j];
            }
        }

        return this;
    }

    /// <summary>Replaces x by (A − σI)⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(T[] x)
    {
        int n = matrix.Size, b = matrix.HalfBandwidth;
        var a = _rows;
        for (int k = 0; k < n; k++)
        {
            var known = x[k + _exchanges[k]];
            (x[k + _exchanges[k]], x[k]) = (x[k], known);
            for (int i = Math.Min(b, n - 1 - k); i > 0; i--) x[k + i] -= a[Diagonal(k) + i * 3 * b] * known;
        }

        for (int k = n - 1; k >= 0; k--)
        {
            var sum = x[k];
            for (int j = Math.Min(2 * b, n - 1 - k); j > 0; j--) sum -= a[Diagonal(k) + j] * x[k + j];
            x[k] = sum * a[Diagonal(k)];
        }
    }

    /// <summary>det(A − σI) divided by a positive number: its sign or phase, free of overflow.</summary>
    public T DeterminantDirection()
    {
        var inverse = T.One;
        for (int k = 0; k < matrix.Size; k++)
        {
            inverse *= _exchanges[k] == 0 ? _rows[Diagonal(k)] : -_rows[Diagonal(k)];
            inverse *= T.CreateTruncating(1 / Size(inverse));
        }

        return T.One / inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Size(T value) => value is Complex z ? Math.Abs(z.Real) + Math.Abs(z.Imaginary) : Math.Abs(double.CreateTruncating(value));

    private int Diagonal(int k) => k * (3 * matrix.HalfBandwidth + 1) + matrix.HalfBandwidth;
}
