using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>A − σI = L D Lᵀ for a symmetric band matrix and eight shifts σ at once, one in each lane.</summary>
/// <remarks>
/// By Sylvester's law of inertia, the negative pivots in D count the eigenvalues below σ
/// (Parlett, The Symmetric Eigenvalue Problem, chapter 3). Lanes cannot exchange rows, so a pivot may come out
/// tiny. That never spoils the count of a tridiagonal matrix. In a wider band it can, and then shows as
/// cancellation in a later pivot, so that lane is reported as not trusted.
/// </remarks>
internal sealed class LaneFactors : IDisposable
{
    /// <summary>A pivot δ moves eigenvalues by ε/δ, and one may be as near as δ. So δ must stay above √ε.</summary>
    private const double MostCancellation = 1e7;

    private readonly BandMatrix _matrix;
    private readonly int _b, _ring;

    /// <summary>Slot i + b holds L[i, i − b] … L[i, i − 1] and then 1/D[i]. The first b slots are zeros.</summary>
    private readonly LaneBuffer _slots;

    /// <param name="matrix">A symmetric matrix.</param>
    /// <param name="keepAllRows">Solving needs every row. Counting needs only the last b, kept in a ring.</param>
    public LaneFactors(BandMatrix matrix, bool keepAllRows)
    {
        (_matrix, _b) = (matrix, matrix.HalfBandwidth);
        _ring = keepAllRows ? ~0 : (int)BitOperations.RoundUpToPowerOf2((uint)_b + 1) - 1;
        _slots = new LaneBuffer((keepAllRows ? matrix.Size + _b : _ring + 1) * (_b + 1));
    }

    /// <summary>Factors, and returns in each lane the number of eigenvalues below the shift, or −1 if that cannot be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Factor(Lanes shift)
    {
        int b = _b, ring = _ring;
        var slots = _slots.Span;
        slots[..(b * (b + 1))].Clear();
        using var scratch = new LaneBuffer(b);
        var scaled = scratch.Span; // The current row of L D.

        // Too small to change any other pivot, this turns an exact zero into one that can be divided by.
        var tiny = Vector512.Create(1e-280 * Math.Max(1, _matrix.Norm * _matrix.Norm));
        Lanes negatives = Lanes.Zero, cancellation = Lanes.Zero;
        for (int i = 0; i < _matrix.Size; i++)
        {
            var row = _matrix.Row(i);
            var current = slots.Slice(((i + b) & ring) * (b + 1), b + 1);
            var pivot = Vector512.Create(row[b]) - shift;
            var terms = Vector512.Abs(pivot);
            for (int j = 0; j < b; j++)
            {
                // The part of row i − b + j that overlaps this row, and then its 1/D.
                var earlier = slots.Slice(((i + j) & ring) * (b + 1) + b - j, j + 1);
                var entry = Vector512.Create(row[j]);
                for (int k = 0; k < j; k++) entry -= scaled[k] * earlier[k];
                scaled[j] = entry;
                current[j] = entry * earlier[j];
                var term = entry * entry * earlier[j];
                pivot -= term;
                terms += Vector512.Abs(term);
            }

            var inverse = Lanes.One / (pivot + tiny);
            current[b] = inverse;
            negatives += Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;
            cancellation += terms * Vector512.Abs(inverse);
        }

        var trusted = b <= 1 ? Lanes.AllBitsSet : Vector512.LessThan(cancellation, Vector512.Create(MostCancellation + 100.0 * _matrix.Size));
        return Vector512.ConditionalSelect(trusted, negatives, -Lanes.One);
    }

    /// <summary>Solves (A − σI) y = scale·x and returns (scale·x)·y and y·y. Both vectors start with b zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Lanes Overlap, Lanes Square) Solve(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y)
    {
        int b = _b, n = _matrix.Size;
        var slots = _slots.Span;
        for (int i = 0; i < n; i++)
        {
            var row = slots.Slice((i + b) * (b + 1), b);
            var known = y.Slice(i, b);
            var sum = x[i + b] * scale;
            for (int j = 0; j < row.Length; j++) sum -= row[j] * known[j];
            y[i + b] = sum;
        }

        Lanes overlap = Lanes.Zero, square = Lanes.Zero;
        for (int i = n - 1; i >= 0; i--)
        {
            // Column i of L runs down the slots one step to the left at a time.
            int diagonal = (i + b) * (b + 1) + b;
            var sum = y[i + b] * slots[diagonal];
            for (int j = Math.Min(b, n - 1 - i); j > 0; j--) sum -= slots[diagonal + j * b] * y[i + b + j];
            y[i + b] = sum;
            overlap += sum * x[i + b];
            square += sum * sum;
        }

        return (overlap * scale, square);
    }

    public void Dispose() => _slots.Dispose();
}
