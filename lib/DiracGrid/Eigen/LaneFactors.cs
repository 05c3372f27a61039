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
internal sealed partial class LaneFactors : IDisposable
{
    // MultiplyAddEstimate(x, y, z) is x·y + z, in one instruction where the processor has one.
    // A comparison sets every bit of the lanes where it holds, so `comparison & One` is 1 there and 0 elsewhere.

    /// <summary>What stands in place of a count that cannot be trusted.</summary>
    public const double Untrusted = -1;

    private readonly BandMatrix _matrix;
    private readonly int _b;

    /// <summary>Row i of the factors has slot i + b, of b + 1 entries. The first b slots are zeros.</summary>
    /// <remarks>For b = 3 a slot is [ L[i, i − 3], L[i, i − 2], L[i, i − 1], 1/D[i] ].</remarks>
    private readonly LaneBuffer _slots;

    /// <summary>
    /// Slot s is stored at s &amp; mask. A short mask makes a ring, in which new rows replace old ones.
    /// </summary>
    private readonly int _mask;

    /// <param name="matrix">A symmetric matrix.</param>
    /// <param name="keepAllRows">Solving needs every row. Counting needs only the last b, kept in a ring.</param>
    public LaneFactors(BandMatrix matrix, bool keepAllRows)
    {
        _matrix = matrix;
        _b = matrix.HalfBandwidth;
        int ringSlots = (int)BitOperations.RoundUpToPowerOf2((uint)_b + 1);
        int slots = keepAllRows ? matrix.Size + _b : ringSlots;
        _mask = keepAllRows ? ~0 : ringSlots - 1;
        _slots = new LaneBuffer(slots * (_b + 1));
    }

    /// <summary>How many times smaller than its terms a pivot may be, in a lane that is trusted.</summary>
    /// <remarks>A pivot δ moves eigenvalues by ε/δ, and one may be as near as δ. So δ should stay above √ε.</remarks>
    public double MaxCancellation { get; set; } = 1e7;

    /// <summary>
    /// Too small to change any other pivot, this turns an exact zero into one that can be divided by.
    /// </summary>
    private double Tiny => 1e-280 * Math.Max(1, _matrix.Norm * _matrix.Norm);

    /// <summary>
    /// Factors, and returns each lane's count of eigenvalues below its shift, or <see cref="Untrusted"/>.
    /// </summary>
    /// <param name="shift">σ.</param>
    /// <param name="lanesInUse">Only so many lanes, from the first, need be right.</param>
    public Lanes Factor(Lanes shift, int lanesInUse = 2 * LanePairs.Count)
    {
        // The longest tridiagonal matrix takes only some hundredths of a second, so its loop has no check.
        CallScope.ThrowIfStopped();
        if (InPairs)
            return FactorInPairs(shift, lanesInUse);
        return _b == 1 ? FactorTridiagonal(shift) : FactorBand(shift);
    }

    /// <summary>Solves (A − σI) y = scale·x and returns (scale·x)·y and y·y. Both vectors start with b zeros.</summary>
    public (Lanes Overlap, Lanes Square) Solve(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y, int lanesInUse)
    {
        if (InPairs)
            return SolveInPairs(x, scale, y, lanesInUse);
        return _b == 1 ? SolveTridiagonal(x, scale, y) : SolveBand(x, scale, y);
    }

    public void Dispose() => _slots.Dispose();

    /// <summary>
    /// Sturm's sequence, D[i] = A[i, i] − σ − A[i, i − 1]²/D[i − 1]. Its count can always be trusted.
    /// </summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private Lanes FactorTridiagonal(Lanes shift)
    {
        Span<Lanes> slots = _slots.Span;
        Lanes tiny = Vector512.Create(Tiny);
        Lanes negatives = Lanes.Zero;
        Lanes inversePivot = Lanes.Zero;
        for (int i = 0; i < _matrix.Size; i++)
        {
            var a = _matrix.Row(i);
            Lanes multiplier = a[0] * inversePivot;
            Lanes diagonal = Vector512.Create(a[1]) - shift;
            Lanes pivot = Vector512.MultiplyAddEstimate(Vector512.Create(-a[0]), multiplier, diagonal);
            inversePivot = Lanes.One / (pivot + tiny);

            int slot = 2 * ((i + 1) & _mask);
            slots[slot] = multiplier;
            slots[slot + 1] = inversePivot;
            negatives += Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;
        }

        return negatives;
    }

    /// <summary>The L D Lᵀ factorisation, row by row.</summary>
    /// <remarks>
    /// With W = L D, and for each column c of the band left of the diagonal, from left to right:
    /// <code>
    /// (1)  W[i, c] = A[i, c] − Σ W[i, k] L[c, k]         over the columns k left of c
    /// (2)  L[i, c] = W[i, c] / D[c]
    /// (3)  D[i]    = A[i, i] − σ − Σ W[i, c] L[i, c]     over all those c
    /// </code>
    /// In the code, every row is indexed from the left edge of row i's band: index j means column i − b + j.
    /// </remarks>
    [MethodImpl(LaneBuffer.HotLoop)]
    private Lanes FactorBand(Lanes shift)
    {
        int b = _b;
        int mask = _mask;
        Span<Lanes> slots = _slots.Span;
        slots[..(b * (b + 1))].Clear();

        // W is needed for the current row only. With its sign changed, each term of (1) is one multiply-add.
        using var scratch = new LaneBuffer(b);
        var minusW = new LaneRow(ref scratch.Span[0]);

        Lanes tiny = Vector512.Create(Tiny);
        Lanes negatives = Lanes.Zero;
        Lanes isTrusted = Lanes.AllBitsSet;
        for (int i = 0; i < _matrix.Size; i++)
        {
            RowLoop.ThrowIfStopped(i);
            var a = _matrix.Row(i);
            LaneRow l = RowOfColumn(slots, b, mask, i, b);
            Lanes pivot = Vector512.Create(a[b]) - shift;
            Lanes termSizes = Vector512.Abs(pivot);

            // Columns go in pairs, which share their loads of W. For odd b the first goes alone: its sum is empty.
            int unpaired = b % 2;
            if (unpaired == 1)
            {
                Lanes w = Vector512.Create(a[0]);
                LaneRow earlier = RowOfColumn(slots, b, mask, i, 0);
                FinishColumn(0, w, earlier, minusW, l, ref pivot, ref termSizes);
            }

            for (int j = unpaired; j < b; j += 2)
            {
                // (1), for columns j and j + 1.
                LaneRow firstRow = RowOfColumn(slots, b, mask, i, j);
                LaneRow secondRow = RowOfColumn(slots, b, mask, i, j + 1);
                Lanes firstW = Vector512.Create(a[j]);
                Lanes secondW = Vector512.Create(a[j + 1]);
                for (nint k = 0; k < j; k++)
                {
                    Lanes known = minusW[k];
                    firstW = Vector512.MultiplyAddEstimate(known, firstRow[k], firstW);
                    secondW = Vector512.MultiplyAddEstimate(known, secondRow[k], secondW);
                }

                // The second sum has one more term, which is that of the first column.
                secondW -= firstW * secondRow[j];

                // (2) and (3).
                FinishColumn(j, firstW, firstRow, minusW, l, ref pivot, ref termSizes);
                FinishColumn(j + 1, secondW, secondRow, minusW, l, ref pivot, ref termSizes);
            }

            Lanes inversePivot = Lanes.One / (pivot + tiny);
            l[b] = inversePivot;
            negatives += Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;

            Lanes cancellation = termSizes * Vector512.Abs(inversePivot);
            isTrusted &= Vector512.LessThan(cancellation, Vector512.Create(MaxCancellation));
        }

        return Vector512.ConditionalSelect(isTrusted, negatives, Vector512.Create(Untrusted));
    }

    /// <summary>
    /// Row c = i − b + j of the factors, lined up with row i: [k] is L[c, i − b + k], and [j] is 1/D[c].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LaneRow RowOfColumn(Span<Lanes> slots, int b, int mask, int i, int j)
    {
        int slot = (i + j) & mask;
        return new LaneRow(ref slots[slot * (b + 1) + b - j]);
    }

    /// <summary>Given W[i, c], stores it and L[i, c] by (2), and takes their term of (3) from the pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishColumn(
        int j,
        Lanes w,
        LaneRow rowOfColumn,
        LaneRow minusW,
        LaneRow l,
        ref Lanes pivot,
        ref Lanes termSizes
    )
    {
        Lanes multiplier = w * rowOfColumn[j];
        minusW[j] = -w;
        l[j] = multiplier;

        Lanes term = w * multiplier;
        pivot -= term;
        termSizes += Vector512.Abs(term);
    }

    /// <summary>The two substitutions of <see cref="SolveBand"/>, each with one term in its sum.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private (Lanes Overlap, Lanes Square) SolveTridiagonal(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y)
    {
        int n = _matrix.Size;
        Span<Lanes> slots = _slots.Span;
        Lanes newest = Lanes.Zero;
        for (int i = 1; i <= n; i++)
        {
            newest = Vector512.MultiplyAddEstimate(-slots[2 * i], newest, x[i] * scale);
            y[i] = newest;
        }

        Lanes overlap = Lanes.Zero;
        Lanes square = Lanes.Zero;
        Lanes multiplier = Lanes.Zero;
        for (int i = n; i >= 1; i--)
        {
            newest = Vector512.MultiplyAddEstimate(-multiplier, newest, y[i] * slots[2 * i + 1]);
            y[i] = newest;
            multiplier = slots[2 * i];
            overlap += newest * x[i];
            square += newest * newest;
        }

        return (overlap * scale, square);
    }

    /// <summary>Forward substitution, L z = scale·x, and then back substitution, Lᵀ y = D⁻¹z. z is kept in y.</summary>
    /// <remarks>
    /// Each sweep waits only for its newest value, so that one is carried in a register and used last.
    /// </remarks>
    [MethodImpl(LaneBuffer.HotLoop)]
    private (Lanes Overlap, Lanes Square) SolveBand(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y)
    {
        int b = _b;
        int n = _matrix.Size;
        Span<Lanes> slots = _slots.Span;

        // z[i] = scale·x[i] − Σ L[i, k] z[k], over k < i.
        Lanes newest = Lanes.Zero;
        for (int i = 0; i < n; i++)
        {
            Span<Lanes> l = slots.Slice((i + b) * (b + 1), b);
            Span<Lanes> z = y.Slice(i, b);
            Lanes olderTerms = Dot(new LaneRow(ref l[0]), new LaneRow(ref z[0]), b - 1);
            newest = Vector512.MultiplyAddEstimate(-l[^1], newest, x[i + b] * scale - olderTerms);
            y[i + b] = newest;
        }

        // y[i] = z[i]/D[i] − Σ L[i + j, i] y[i + j], over j > 0. L[i + j, i] is stored j·b places after 1/D[i].
        Lanes overlap = Lanes.Zero;
        Lanes square = Lanes.Zero;
        for (int i = n - 1; i >= 0; i--)
        {
            int diagonal = (i + b) * (b + 1) + b;
            int rowsBelow = Math.Min(b, n - 1 - i);
            Lanes sum = y[i + b] * slots[diagonal];
            for (int j = rowsBelow; j > 1; j--)
                sum -= slots[diagonal + j * b] * y[i + b + j];
            if (rowsBelow > 0)
                sum = Vector512.MultiplyAddEstimate(-slots[diagonal + b], newest, sum);

            newest = sum;
            y[i + b] = newest;
            overlap += newest * x[i + b];
            square += newest * newest;
        }

        return (overlap * scale, square);
    }

    /// <summary>x·y in each lane. Two partial sums let one product start before the last has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Dot(LaneRow x, LaneRow y, nint length)
    {
        nint unpaired = length & 1;
        Lanes odd = unpaired == 0 ? Lanes.Zero : x[0] * y[0];
        Lanes even = Lanes.Zero;
        for (nint k = unpaired; k < length; k += 2)
        {
            even = Vector512.MultiplyAddEstimate(x[k], y[k], even);
            odd = Vector512.MultiplyAddEstimate(x[k + 1], y[k + 1], odd);
        }

        return even + odd;
    }
}
