using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>The fast path: Rayleigh quotient iteration for eight well-separated eigenvalues at once.</summary>
/// <remarks>Nothing here pivots, so the caller checks each result and repeats a bad one with <see cref="InverseIteration"/>.</remarks>
internal static class RayleighLanes
{
    private const int MostFactorisations = 5;

    [MethodImpl(LaneBuffer.Kernel)]
    public static Eigenpair[] Refine(BandMatrix matrix, Bracket[] brackets)
    {
        int n = matrix.Size, b = matrix.HalfBandwidth;
        Lanes lower = Gather(brackets, x => x.Lower), upper = Gather(brackets, x => x.Upper), gap = Gather(brackets, x => x.Gap);
        using var factors = new LaneFactors(matrix, keepAllRows: true);
        using var buffer = new LaneBuffer(2 * (n + b));
        Span<Lanes> x = buffer.Span[..(n + b)], y = buffer.Span[(n + b)..];
        x[..b].Clear();
        y[..b].Clear();
        for (int i = 0; i < n; i++) x[i + b] = Vector512.Create(InverseIteration.Start(i));

        Lanes shift = (lower + upper) / 2, value = shift, scale = Lanes.One;
        for (int round = 0; round < MostFactorisations; round++)
        {
            factors.Factor(shift);
            var (_, square) = factors.Solve(x, scale, y);
            (var overlap, square) = factors.Solve(y, Lanes.One / Vector512.Sqrt(square), x);
            scale = Lanes.One / Vector512.Sqrt(square);
            var step = overlap / square;
            value = shift + step;

            // The angle between the last two vectors is the error of the older one, and a solve shrinks that by step/gap.
            var angle = Vector512.Sqrt(Vector512.Abs(Lanes.One - overlap * step) + Vector512.Create(1e-16));
            var unfinished = Vector512.GreaterThan(angle * Vector512.Abs(step), 1e-13 * gap);
            if (unfinished.ExtractMostSignificantBits() == 0) break;
            shift = Vector512.ConditionalSelect(unfinished, Vector512.Clamp(value, lower, upper), shift);
        }

        var pairs = new Eigenpair[brackets.Length];
        var components = MemoryMarshal.Cast<Lanes, double>(x[b..]);
        for (int lane = 0; lane < pairs.Length; lane++)
        {
            var vector = GC.AllocateUninitializedArray<double>(n);
            double unit = scale[lane];
            for (int i = 0; i < n; i++) vector[i] = components[i * Lanes.Count + lane] * unit;
            pairs[lane] = new Eigenpair(matrix, vector, value[lane]);
        }

        return pairs;
    }

    /// <summary>Spare lanes repeat a bracket.</summary>
    private static Lanes Gather(Bracket[] brackets, Func<Bracket, double> part)
    {
        var lanes = Lanes.Zero;
        for (int lane = 0; lane < Lanes.Count; lane++) lanes = lanes.WithElement(lane, part(brackets[lane % brackets.Length]));
        return lanes;
    }
}
