using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid;

/// <summary>
/// An immutable real square matrix whose entries vanish more than <see cref="HalfBandwidth"/> from the diagonal.
/// </summary>
public sealed class BandMatrix
{
    private const int MaxHalfBandwidth = 64;
    private const int MaxRows = 4_000_000;

    /// <summary>A dense copy of this many rows takes 800 MB.</summary>
    private const int MaxDenseRows = 10_000;

    /// <summary>Factorisations square the entries, and that must not overflow.</summary>
    private const double MaxRowSum = 1e100;

    /// <summary>A matrix of zeros has no scale of its own, but tolerances need one above 0.</summary>
    private const double ScaleOfZeroMatrix = 1e-50;

    // Row i holds columns i − b … i + b, with zeros where those leave the matrix. For b = 1:
    //
    //   a00 a01  ·           [  0  a00 a01 ]
    //   a10 a11 a12    →     [ a10 a11 a12 ]
    //    ·  a21 a22          [ a21 a22  0  ]
    private readonly double[] _band;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal BandMatrix(int size, int halfBandwidth, double[] band, bool isSymmetric)
    {
        Size = size;
        HalfBandwidth = halfBandwidth;
        IsSymmetric = isSymmetric;
        _band = band;

        double largest = 0;
        double weakest = double.PositiveInfinity;
        for (int i = 0; i < size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            double sum = 0;
            foreach (double entry in Row(i))
                sum += Math.Abs(entry);

            if (!(sum <= MaxRowSum))
                throw RowTooLarge(i, sum);
            if (sum > largest)
                largest = sum;
            if (sum < weakest && sum > 0)
                weakest = sum;
        }

        Norm = largest;
        WeakestRow = largest > 0 ? weakest : ScaleOfZeroMatrix;
    }

    /// <summary>The number of rows.</summary>
    public int Size { get; }

    /// <summary>The number of diagonals on each side of the main one: 1 for a tridiagonal matrix.</summary>
    public int HalfBandwidth { get; }

    /// <summary>Whether the matrix equals its transpose.</summary>
    public bool IsSymmetric { get; }

    /// <summary>The largest sum of magnitudes along a row. No eigenvalue is larger.</summary>
    internal double Norm { get; }

    /// <summary>The smallest such sum that is not 0.</summary>
    /// <remarks>It sets the resolution of an eigenvalue near 0, even in a graded matrix.</remarks>
    internal double WeakestRow { get; }

    /// <summary>An entry, counting from 0.</summary>
    public double this[int row, int column]
    {
        get
        {
            Require.Between(row, 0, Size - 1);
            Require.Between(column, 0, Size - 1);
            bool isInBand = Math.Abs(row - column) <= HalfBandwidth;
            return isInBand ? _band[Position(HalfBandwidth, row, column)] : 0;
        }
    }

    /// <summary>A matrix from a function of row and column, which is called only inside the band.</summary>
    public static BandMatrix Create(int size, int halfBandwidth, Func<int, int, double> entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        int b = Require.Between(halfBandwidth, 1, MaxHalfBandwidth);
        Require.Between(size, 1, MaxRows);

        var band = new double[size * (2 * b + 1)];
        bool isSymmetric = true;
        for (int i = 0; i < size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            int lastColumn = Math.Min(size - 1, i + b);
            for (int j = Math.Max(0, i - b); j <= lastColumn; j++)
            {
                double value = entry(i, j);
                band[Position(b, i, j)] = value;
                if (j < i && value != band[Position(b, j, i)])
                    isSymmetric = false;
            }
        }

        return new BandMatrix(size, b, band, isSymmetric);
    }

    /// <summary>A dense copy, for up to 10,000 rows.</summary>
    public Matrix<double> ToDense()
    {
        int size = CheckDenseSize();
        return Matrix<double>.Build.Dense(size, size, (i, j) => this[i, j]);
    }

    /// <summary>Where an entry is kept in the array of a band.</summary>
    internal static int Position(int halfBandwidth, int row, int column) =>
        row * (2 * halfBandwidth + 1) + column - row + halfBandwidth;

    /// <summary>The number of rows, provided that a dense copy may have so many.</summary>
    internal int CheckDenseSize()
    {
        if (Size <= MaxDenseRows)
            return Size;
        throw new InvalidOperationException($"A dense copy is limited to 10000 rows, and this matrix has {Size}.");
    }

    /// <summary>Every <see cref="Row"/>, one after another.</summary>
    internal ReadOnlySpan<double> Rows => _band;

    /// <summary>Columns i − b … i + b of row i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> Row(int i)
    {
        int width = 2 * HalfBandwidth + 1;
        return _band.AsSpan(i * width, width);
    }

    /// <summary>Ax. With b zeros at each end of x, every row of the band has a full stretch to multiply.</summary>
    internal double[] Times(double[] x)
    {
        var padded = new double[Size + 2 * HalfBandwidth];
        x.CopyTo(padded, HalfBandwidth);
        var product = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            product[i] = Vectors.Dot(Row(i), padded.AsSpan(i));
        }

        return product;
    }

    /// <summary>Whether every entry further than this from the diagonal is 0.</summary>
    internal bool IsZeroBeyond(int distance)
    {
        for (int i = 0; i < Size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            var row = Row(i);
            for (int j = distance + 1; j <= HalfBandwidth; j++)
            {
                if (row[HalfBandwidth - j] != 0 || row[HalfBandwidth + j] != 0)
                    return false;
            }
        }

        return true;
    }

    /// <summary>The matrix times 2^exponent, which rounds nothing.</summary>
    internal BandMatrix ScaleB(int exponent) =>
        Create(Size, HalfBandwidth, (i, j) => Math.ScaleB(this[i, j], exponent));

    private static ArgumentException RowTooLarge(int row, double sum) =>
        new(Invariant($"The entries of row {row} add up to {sum} in size, but must be finite and at most 1e100."));
}
