using System.Runtime.Intrinsics;

namespace DiracGrid;

// The same factors and solves, a pair of lanes at a time: see LanePairs. The formulas are those of LaneFactors.cs.
internal sealed partial class LaneFactors
{
    public bool InPairs { get; init; } = LanePairs.AreFaster;

    private Lanes FactorInPairs(Lanes shift, int lanesInUse)
    {
        Lanes counts = Vector512.Create(Untrusted);
        for (int pair = 0; pair < LanePairs.Holding(lanesInUse); pair++)
        {
            Pair own = LanePairs.At(ref shift, pair);
            LanePairs.At(ref counts, pair) =
                _b == 1 ? FactorTridiagonalPair(own, SlotsOf(pair)) : FactorBandPair(own, SlotsOf(pair));
        }

        return counts;
    }

    private (Lanes Overlap, Lanes Square) SolveInPairs(
        ReadOnlySpan<Lanes> x,
        Lanes scale,
        Span<Lanes> y,
        int lanesInUse
    )
    {
        Lanes overlap = Lanes.Zero;
        Lanes square = Lanes.One;
        for (int pair = 0; pair < LanePairs.Holding(lanesInUse); pair++)
        {
            var own = SolvePair(
                SlotsOf(pair),
                LanePairs.Of(x)[pair..],
                LanePairs.At(ref scale, pair),
                LanePairs.Of(y)[pair..]
            );
            LanePairs.At(ref overlap, pair) = own.Overlap;
            LanePairs.At(ref square, pair) = own.Square;
        }

        return (overlap, square);
    }

    /// <summary>Each pair has a quarter of the buffer to itself.</summary>
    private Span<Pair> SlotsOf(int pair)
    {
        int length = _slots.Span.Length;
        return LanePairs.Of(_slots.Span).Slice(pair * length, length);
    }

    private Pair FactorTridiagonalPair(Pair shift, Span<Pair> slots)
    {
        int n = _matrix.Size;
        int mask = _mask;
        ReadOnlySpan<double> a = _matrix.Rows;
        Pair tiny = Vector128.Create(Tiny);
        Pair one = Pair.One;
        Pair negatives = Pair.Zero;
        Pair inversePivot = Pair.Zero;
        for (int i = 0; i < n; i++)
        {
            Pair left = Vector128.Create(a[3 * i]);
            Pair multiplier = left * inversePivot;
            Pair pivot = Vector128.Create(a[3 * i + 1]) - shift - left * multiplier;
            inversePivot = one / (pivot + tiny);

            int slot = 2 * ((i + 1) & mask);
            slots[slot] = multiplier;
            slots[slot + 1] = inversePivot;
            negatives += Vector128.LessThan(pivot, Pair.Zero) & one;
        }

        return negatives;
    }

    private Pair FactorBandPair(Pair shift, Span<Pair> slots)
    {
        int n = _matrix.Size;
        int b = _b;
        int mask = _mask;
        ReadOnlySpan<double> a = _matrix.Rows;
        slots[..(b * (b + 1))].Clear();
        var rowOfW = new Pair[b];

        Pair tiny = Vector128.Create(Tiny);
        Pair one = Pair.One;
        Pair maxCancellation = Vector128.Create(MaxCancellation);
        Pair negatives = Pair.Zero;
        Pair isTrusted = Pair.AllBitsSet;
        for (int i = 0; i < n; i++)
        {
            RowLoop.ThrowIfStopped(i);
            int rowOfA = i * (2 * b + 1);
            int rowOfL = ((i + b) & mask) * (b + 1);
            Pair pivot = Vector128.Create(a[rowOfA + b]) - shift;
            Pair termSizes = Vector128.Abs(pivot);
            for (int j = 0; j < b; j++)
            {
                // (1)
                int rowOfColumn = ((i + j) & mask) * (b + 1) + b - j;
                Pair w = Vector128.Create(a[rowOfA + j]);
                for (int k = 0; k < j; k++)
                    w -= rowOfW[k] * slots[rowOfColumn + k];
                rowOfW[j] = w;

                // (2) and (3).
                Pair multiplier = w * slots[rowOfColumn + j];
                slots[rowOfL + j] = multiplier;
                Pair term = w * multiplier;
                pivot -= term;
                termSizes += Vector128.Abs(term);
            }

            Pair inversePivot = one / (pivot + tiny);
            slots[rowOfL + b] = inversePivot;
            negatives += Vector128.LessThan(pivot, Pair.Zero) & one;
            isTrusted &= Vector128.LessThan(termSizes * Vector128.Abs(inversePivot), maxCancellation);
        }

        return Vector128.ConditionalSelect(isTrusted, negatives, Vector128.Create(Untrusted));
    }

    /// <summary>Every fourth entry of x and y belongs to this pair. It serves a tridiagonal matrix too.</summary>
    private (Pair Overlap, Pair Square) SolvePair(Span<Pair> slots, ReadOnlySpan<Pair> x, Pair scale, Span<Pair> y)
    {
        const int Stride = LanePairs.Count;
        int n = _matrix.Size;
        int b = _b;

        // z[i] = scale·x[i] − Σ L[i, k] z[k], over k < i.
        for (int i = 0; i < n; i++)
        {
            int own = Stride * (i + b);
            int rowOfL = (i + b) * (b + 1);
            Pair sum = x[own] * scale;
            for (int l = rowOfL, z = Stride * i; z < own; l++, z += Stride)
                sum -= slots[l] * y[z];
            y[own] = sum;
        }

        // y[i] = z[i]/D[i] − Σ L[i + j, i] y[i + j], over j > 0.
        Pair overlap = Pair.Zero;
        Pair square = Pair.Zero;
        for (int i = n - 1; i >= 0; i--)
        {
            int own = Stride * (i + b);
            int diagonal = (i + b) * (b + 1) + b;
            int rowsBelow = i + b < n ? b : n - 1 - i;
            Pair sum = y[own] * slots[diagonal];
            for (
                int l = diagonal + rowsBelow * b, later = own + Stride * rowsBelow;
                later > own;
                l -= b, later -= Stride
            )
                sum -= slots[l] * y[later];

            y[own] = sum;
            overlap += sum * x[own];
            square += sum * sum;
        }

        return (overlap * scale, square);
    }
}
