using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid;

/// <summary>An immutable real square matrix whose entries vanish more than <see cref="HalfBandwidth"/> from the diagonal.</summary>
public sealed class BandMatrix
{
    // Row i holds columns i − b … i + b, with zeros where those leave the matrix. For b = 1:
    //
    //   a00 a01  ·           [  0  a00 a01 ]
    //   a10 a11 a12    →     [ a10 a11 a12 ]
    //    ·  a21 a22          [ a21 a22  0  ]
    private readonly double[] _band;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal BandMatrix(int size, int halfBandwidth, double[] band, bool isSymmetric)
    {
        (Size, HalfBandwidth, _band, IsSymmetric) = (size, halfBandwidth, band, isSymmetric);
        double largest = 0, weakest = double.PositiveInfinity;
        for (int i = 0; i < size; i++)
        {
            double sum = 0;
            foreach (double entry in Row(i)) sum += Math.Abs(entry);
            if (!(sum <= largest)) largest = sum <= 1e100 ? sum : throw new ArgumentException(Invariant($"The entries of row {i} add up to {sum} in size, but must be finite and at most 1e100."));
            if (sum < weakest && sum > 0) weakest = sum;
        }

        (Norm, WeakestRow) = (largest, largest > 0 ? weakest : 1e-50);
    }

    /// <summary>The number of rows.</summary>
    public int Size { get; }

    /// <summary>The number of diagonals on each side of the main one: 1 for a tridiagonal matrix.</summary>
    public int HalfBandwidth { get; }

    /// <summary>Whether the matrix equals its transpose.</summary>
    public bool IsSymmetric { get; }

    /// <summary>The largest sum of magnitudes along a row. No eigenvalue is larger.</summary>
    internal double Norm { get; }

    /// <summary>The smallest such sum that is not 0. It sets the resolution of an eigenvalue near 0, even in a graded matrix.</summary>
    internal double WeakestRow { get; }

    /// <summary>An entry, counting from 0.</summary>
    public double this[int row, int column] =>
        Math.Abs(Require.Between(row, 0, Size - 1) - Require.Between(column, 0, Size - 1)) > HalfBandwidth ? 0 : _band[Position(HalfBandwidth, row, column)];

    /// <summary>A matrix from a function of row and column, which is called only inside the band.</summary>
    public static BandMatrix Create(int size, int halfBandwidth, Func<int, int, double> entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        int b = Require.Between(halfBandwidth, 1, 64);
        var band = new double[Require.Between(size, 1, 4_000_000) * (2 * b + 1)];
        bool symmetric = true;
        for (int i = 0; i < size; i++)
        {
            for (int j = Math.Max(0, i - b); j <= Math.Min(size - 1, i + b); j++)
            {
                band[Position(b, i, j)] = entry(i, j);
                symmetric &= j >= i || band[Position(b, i, j)] == band[Position(b, j, i)];
            }
        }

        return new BandMatrix(size, b, band, symmetric);
    }

    /// <summary>A dense copy, for up to 10,000 rows.</summary>
    public Matrix<double> ToDense() => Matrix<double>.Build.Dense(CheckDenseSize(), Size, (i, j) => this[i, j]);

    internal static int Position(int halfBandwidth, int row, int column) => row * (2 * halfBandwidth + 1) + column - row + halfBandwidth;

    internal int CheckDenseSize() => Size <= 10_000 ? Size : throw new InvalidOperationException($"A dense copy is limited to 10000 rows, and this matrix has {Size}.");

    /// <summary>Columns i − b … i + b of row i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> Row(int i) => _band.AsSpan(i * (2 * HalfBandwidth + 1), 2 * HalfBandwidth + 1);
}
