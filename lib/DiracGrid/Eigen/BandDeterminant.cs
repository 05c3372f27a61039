using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>det(A − z) for a complex z: the product of the pivots, with a minus sign for each exchange of rows.</summary>
/// <remarks>
/// This is the elimination of <see cref="BandLu{T}"/>. No factors are kept, so only the b + 1 rows that are being worked
/// on are held. Each starts at the pivot's column, and moves one place to the left as it is reduced.
/// Real and imaginary parts stand in arrays of their own, which spares a browser a call for each product.
/// </remarks>
internal static class BandDeterminant
{
    /// <summary>The running product is scaled back to 1 when it is so many times larger or smaller.</summary>
    private const double FarFromOne = 1e20;

    /// <summary>ln|det| + i·phase, with the phase between −π and π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Logarithm(BandMatrix matrix, Complex z)
    {
        int n = matrix.Size;
        int b = matrix.HalfBandwidth;
        int width = 2 * b + 1;
        var (shiftRe, shiftIm) = (z.Real, z.Imaginary);
        double tiny = BandLu<double>.MinPivot * matrix.WeakestRow;
        ReadOnlySpan<double> a = matrix.Rows;

        // Row k + i starts at starts[i] in these. The first b rows begin left of the matrix, so they are moved up.
        var re = new double[(b + 1) * width];
        var im = new double[(b + 1) * width];
        int[] starts = [.. Enumerable.Range(0, b + 1).Select(i => i * width)];
        for (int i = 0; i < Math.Min(b, n); i++)
        {
            matrix.Row(i)[(b - i)..].CopyTo(re.AsSpan(starts[i]));
            re[starts[i] + i] -= shiftRe;
            im[starts[i] + i] = -shiftIm;
        }

        double productRe = 1;
        double productIm = 0;
        double logOfScale = 0;
        for (int k = 0; k < n; k++)
        {
            RowLoop.ThrowIfStopped(k);
            int rowsBelow = k + b < n ? b : n - 1 - k;

            // Row k + b comes into play.
            if (rowsBelow == b)
            {
                int last = starts[b];
                for (int j = 0; j < width; j++)
                {
                    re[last + j] = a[(k + b) * width + j];
                    im[last + j] = 0;
                }

                re[last + b] -= shiftRe;
                im[last + b] = -shiftIm;
            }

            // The row with the largest |Re| + |Im| in column k becomes row k.
            int best = 0;
            double largest = -1;
            for (int i = 0; i <= rowsBelow; i++)
            {
                double size = Math.Abs(re[starts[i]]) + Math.Abs(im[starts[i]]);
                if (size > largest)
                    (best, largest) = (i, size);
            }

            int top = starts[best];
            starts[best] = starts[0];

            // A shift that hits an eigenvalue exactly is moved off it by a rounding error.
            if (!(largest > tiny))
                (re[top], im[top], largest) = (tiny, 0, tiny);

            // 1/p = p̄/|p|². The pivot is scaled first, so that its square neither overflows nor vanishes.
            double pivotRe = re[top];
            double pivotIm = im[top];
            double unitRe = pivotRe / largest;
            double unitIm = pivotIm / largest;
            double overSquare = 1 / (largest * (unitRe * unitRe + unitIm * unitIm));
            double inverseRe = unitRe * overSquare;
            double inverseIm = -unitIm * overSquare;

            // Row (k + i) −= multiplier × row k.
            for (int i = 1; i <= rowsBelow; i++)
            {
                int row = starts[i];
                double multiplierRe = re[row] * inverseRe - im[row] * inverseIm;
                double multiplierIm = re[row] * inverseIm + im[row] * inverseRe;
                for (int j = 1; j < width; j++)
                {
                    double topRe = re[top + j];
                    double topIm = im[top + j];
                    re[row + j - 1] = re[row + j] - (multiplierRe * topRe - multiplierIm * topIm);
                    im[row + j - 1] = im[row + j] - (multiplierRe * topIm + multiplierIm * topRe);
                }

                re[row + width - 1] = 0;
                im[row + width - 1] = 0;
                starts[i - 1] = row;
            }

            starts[b] = top;

            double sign = best == 0 ? 1 : -1;
            (productRe, productIm) = (
                sign * (productRe * pivotRe - productIm * pivotIm),
                sign * (productRe * pivotIm + productIm * pivotRe)
            );
            double scale = Math.Abs(productRe) + Math.Abs(productIm);
            if (scale is > FarFromOne or < 1 / FarFromOne)
            {
                (productRe, productIm) = (productRe / scale, productIm / scale);
                logOfScale += Math.Log(scale);
            }
        }

        return logOfScale + Complex.Log(new Complex(productRe, productIm));
    }
}
