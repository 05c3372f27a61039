using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// Ghosts that change sign from node to node: the oscillating states that the paper sets out to remove.
/// </summary>
/// <remarks>
/// Let N replace each value by the mean of its two neighbours. It multiplies the wave e^(ikr) by cos kh, so xᵀNx is
/// near 1 for a smooth state and near −1 for a sawtooth. <see cref="Stencil.DoublerThreshold"/> draws the line.
/// </remarks>
internal static class Doublers
{
    /// <summary>Two eigenvectors are unmixed only if xᵀNy is larger than this.</summary>
    private const double NoticeableMixing = 0.01;

    /// <summary>N has eigenvalues about 2 apart on a smooth state and a sawtooth, and close on two of a kind.</summary>
    private const double MinSplitting = 1;

    /// <summary>xᵀNx, the mean of cos kh in a unit vector.</summary>
    public static double Smoothness(double[] x) => NeighbourProduct(x, x);

    /// <summary>
    /// Parts each doubler from a true state of nearly its energy, with which the matrix has mixed it.
    /// </summary>
    /// <param name="vectors">Eigenvectors in order of energy. Those that were mixed are replaced.</param>
    public static void Unmix(double[][] vectors)
    {
        for (int i = 1; i < vectors.Length; i++)
        {
            // N between two neighbouring vectors is a 2 × 2 matrix.
            double[] x = vectors[i - 1];
            double[] y = vectors[i];
            double offDiagonal = NeighbourProduct(x, y);
            double difference = Smoothness(x) - Smoothness(y);

            // The distance between its two eigenvalues.
            double splitting = double.Hypot(difference, 2 * offDiagonal);
            if (Math.Abs(offDiagonal) < NoticeableMixing || splitting < MinSplitting)
                continue;

            // Jacobi's rotation diagonalises it: tan 2φ = 2xᵀNy/(xᵀNx − yᵀNy).
            var (sin, cos) = Math.SinCos(Math.Atan(2 * offDiagonal / difference) / 2);
            vectors[i - 1] = [.. x.Zip(y, (a, b) => cos * a + sin * b)];
            vectors[i] = [.. x.Zip(y, (a, b) => cos * b - sin * a)];
        }
    }

    /// <summary>xᵀNy. G and F alternate in a vector, so a value's neighbours are two rows away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double NeighbourProduct(double[] x, double[] y)
    {
        double sum = 0;
        for (int row = 2; row < x.Length; row++)
            sum += x[row] * y[row - 2] + y[row] * x[row - 2];
        return sum / 2;
    }
}
