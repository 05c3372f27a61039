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

    /// <summary>A pivot δ moves eigenvalues by ε/δ, and one may be as near as δ. So by default δ must stay above √ε.</summary>
    public double MostCancellation { get; set; } = 1e7;

    /// <summary>Too small to change any other pivot, this turns an exact zero into one that can be divided by.</summary>
    private Lanes Tiny => Vector512.Create(1e-280 * Math.Max(1, _matrix.Norm * _matrix.Norm));

    /// <summary>Factors, and returns in each lane the number of eigenvalues below the shift, or −1 if that cannot be trusted.</summary>
    public Lanes Factor(Lanes shift) => _b == 1 ? FactorTridiagonal(shift) : FactorBand(shift);

    /// <summary>Solves (A − σI) y = scale·x and returns (scale·x)·y and y·y. Both vectors start with b zeros.</summary>
    public (Lanes Overlap, Lanes Square) Solve(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y) =>
        _b == 1 ? SolveTridiagonal(x, scale, y) : SolveBand(x, scale, y);

    public void Dispose() => _slots.Dispose();

    /// <summary>Sturm's sequence, D[i] = A[i, i] − σ − A[i, i − 1]²/D[i − 1]. Its count can always be trusted.</summary>
    [MethodImpl(LaneBuffer.Kernel)]
    private Lanes FactorTridiagonal(Lanes shift)
    {
        var slots = _slots.Span;
        Lanes negatives = Lanes.Zero, inverse = Lanes.Zero, tiny = Tiny;
        for (int i = 0; i < _matrix.Size; i++)
        {
            var row = _matrix.Row(i);
            var multiplier = row[0] * inverse;
            var pivot = Vector512.MultiplyAddEstimate(Vector512.Create(-row[0]), multiplier, Vector512.Create(row[1]) - shift);
            int slot = 2 * ((i + 1) & _ring);
            slots[slot] = multiplier;
            slots[slot + 1] = inverse = Lanes.One / (pivot + tiny);
            negatives += Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;
        }

        return negatives;
    }

    [MethodImpl(LaneBuffer.Kernel)]
    private Lanes FactorBand(Lanes shift)
    {
        int b = _b, ring = _ring;
        var slots = _slots.Span;
        slots[..(b * (b + 1))].Clear();
        using var scratch = new LaneBuffer(b);
        ref var scaled = ref scratch.Span[0]; // The current row of −L D.

        Lanes negatives = Lanes.Zero, trusted = Lanes.AllBitsSet, tiny = Tiny;
        for (int i = 0; i < _matrix.Size; i++)
        {
            var row = _matrix.Row(i);
            ref var current = ref slots.Slice(((i + b) & ring) * (b + 1), b + 1)[0];
            var pivot = Vector512.Create(row[b]) - shift;
            var terms = Vector512.Abs(pivot);

            // Two entries at a time share their loads. In an odd band the first has no partner, and no earlier entry.
            if (b % 2 == 1) Record(Vector512.Create(row[0]), slots[(i & ring) * (b + 1) + b], ref scaled, ref current, ref pivot, ref terms);
            for (int j = b % 2; j < b; j += 2)
            {
                // Rows i − b + j and the next, from where they overlap this row. Each ends with its 1/D.
                ref var upper = ref slots[((i + j) & ring) * (b + 1) + b - j];
                ref var lower = ref slots[((i + j + 1) & ring) * (b + 1) + b - j - 1];
                Lanes first = Vector512.Create(row[j]), second = Vector512.Create(row[j + 1]);
                for (nint k = 0; k < j; k++)
                {
                    var earlier = Unsafe.Add(ref scaled, k);
                    first = Vector512.MultiplyAddEstimate(earlier, Unsafe.Add(ref upper, k), first);
                    second = Vector512.MultiplyAddEstimate(earlier, Unsafe.Add(ref lower, k), second);
                }

                second -= first * Unsafe.Add(ref lower, j);
                Record(first, Unsafe.Add(ref upper, j), ref Unsafe.Add(ref scaled, j), ref Unsafe.Add(ref current, j), ref pivot, ref terms);
                Record(second, Unsafe.Add(ref lower, j + 1), ref Unsafe.Add(ref scaled, j + 1), ref Unsafe.Add(ref current, j + 1), ref pivot, ref terms);
            }

            var inverse = Unsafe.Add(ref current, b) = Lanes.One / (pivot + tiny);
            negatives += Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;
            trusted &= Vector512.LessThan(terms * Vector512.Abs(inverse), Vector512.Create(MostCancellation));
        }

        return Vector512.ConditionalSelect(trusted, negatives, -Lanes.One);
    }

    [MethodImpl(LaneBuffer.Kernel)]
    private (Lanes Overlap, Lanes Square) SolveTridiagonal(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y)
    {
        int n = _matrix.Size;
        var slots = _slots.Span;
        var newest = Lanes.Zero;
        for (int i = 1; i <= n; i++) y[i] = newest = Vector512.MultiplyAddEstimate(-slots[2 * i], newest, x[i] * scale);

        Lanes overlap = Lanes.Zero, square = Lanes.Zero, multiplier = Lanes.Zero;
        for (int i = n; i >= 1; i--)
        {
            y[i] = newest = Vector512.MultiplyAddEstimate(-multiplier, newest, y[i] * slots[2 * i + 1]);
            multiplier = slots[2 * i];
            overlap += newest * x[i];
            square += newest * newest;
        }

        return (overlap * scale, square);
    }

    [MethodImpl(LaneBuffer.Kernel)]
    private (Lanes Overlap, Lanes Square) SolveBand(ReadOnlySpan<Lanes> x, Lanes scale, Span<Lanes> y)
    {
        int b = _b, n = _matrix.Size;
        var slots = _slots.Span;

        // Each sweep waits only for its newest value, so that one is carried in a register and used last.
        var newest = Lanes.Zero;
        for (int i = 0; i < n; i++)
        {
            var row = slots.Slice((i + b) * (b + 1), b);
            y[i + b] = newest = Vector512.MultiplyAddEstimate(-row[^1], newest, x[i + b] * scale - Dot(ref row[0], ref y.Slice(i, b)[0], b - 1));
        }

        Lanes overlap = Lanes.Zero, square = Lanes.Zero;
        for (int i = n - 1; i >= 0; i--)
        {
            // Column i of L runs down the slots one step to the left at a time.
            int diagonal = (i + b) * (b + 1) + b, below = Math.Min(b, n - 1 - i);
            var sum = y[i + b] * slots[diagonal];
            for (int j = below; j > 1; j--) sum -= slots[diagonal + j * b] * y[i + b + j];
            y[i + b] = newest = below > 0 ? Vector512.MultiplyAddEstimate(-slots[diagonal + b], newest, sum) : sum;
            overlap += newest * x[i + b];
            square += newest * newest;
        }

        return (overlap * scale, square);
    }

    /// <summary>Stores an entry of L D and its multiplier, and takes their product from the pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Record(Lanes entry, Lanes inverse, ref Lanes scaled, ref Lanes slot, ref Lanes pivot, ref Lanes terms)
    {
        var multiplier = entry * inverse;
        scaled = -entry;
        slot = multiplier;
        var term = entry * multiplier;
        pivot -= term;
        terms += Vector512.Abs(term);
    }

    /// <summary>The innermost loop of a solve, so it checks no bounds. Two sums let one product start before the last has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Dot(ref Lanes x, ref Lanes y, nint length)
    {
        Lanes odd = (length & 1) == 0 ? Lanes.Zero : x * y, even = Lanes.Zero;
        for (nint k = length & 1; k < length; k += 2)
        {
            even = Vector512.MultiplyAddEstimate(Unsafe.Add(ref x, k), Unsafe.Add(ref y, k), even);
            odd = Vector512.MultiplyAddEstimate(Unsafe.Add(ref x, k + 1), Unsafe.Add(ref y, k + 1), odd);
        }

        return even + odd;
    }
}
