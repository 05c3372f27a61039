using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

// The same step, a pair of lanes at a time: see LanePairs. The formulas are those of PruferAngles.cs.
internal sealed partial class PruferAngles
{
    // Seen as pairs, the terms of one point are four of w, four of a and four of b.
    private const int PairsPerPoint = Terms.Count * LanePairs.Count;
    private const int OffsetOfA = LanePairs.Count;
    private const int OffsetOfB = 2 * LanePairs.Count;

    public bool InPairs { get; init; } = LanePairs.AreFaster;

    /// <summary>Lanes that only repeat the one before them, up to the end, are not integrated.</summary>
    private int PairsInUse => field > 0 ? field : field = LanePairs.Holding(DifferentLanes());

    private static Span<Pair> AsPairs(Span<Terms> terms) => MemoryMarshal.Cast<Terms, Pair>(terms);

    private int DifferentLanes()
    {
        int count = Lanes.Count;
        while (count > 1 && kappas[count - 1] == kappas[count - 2] && energies[count - 1] == energies[count - 2])
            count--;
        return count;
    }

    private void SampleInPairs(double end, Span<Terms> terms)
    {
        Span<Pair> pairs = AsPairs(terms);
        double[] fractions = BulirschStoer.Fractions;
        double start = R;
        int inUse = PairsInUse;
        Lanes allKappas = kappas;
        Lanes allEnergies = energies;
        Pair overHbarC = Vector128.Create(_overHbarC);
        for (int point = 1; point <= fractions.Length; point++)
        {
            double r = point < fractions.Length ? start + (end - start) * fractions[point] : end;
            Fields here = fields(r);
            Pair overR = Vector128.Create(1 / r);
            Pair tensor = Vector128.Create(here.Tensor * _overHbarC);
            Pair minusDelta = Vector128.Create(_twoMass - here.Difference);
            Pair sigma = Vector128.Create(here.Sum);
            for (int pair = 0; pair < inUse; pair++)
            {
                int at = point * PairsPerPoint + pair;
                Pair energy = LanePairs.At(ref allEnergies, pair);
                pairs[at] = LanePairs.At(ref allKappas, pair) * overR + tensor;
                pairs[at + OffsetOfA] = (energy + minusDelta) * overHbarC;
                pairs[at + OffsetOfB] = (energy - sigma) * overHbarC;
            }
        }
    }

    private double FastestTurningInPairs(Span<Terms> terms)
    {
        Span<Pair> pairs = AsPairs(terms);
        int inUse = PairsInUse;
        Pair fastest = Pair.Zero;
        for (int pair = 0; pair < inUse; pair++)
        {
            Pair w = Pair.Zero;
            Pair a = Pair.Zero;
            Pair b = Pair.Zero;
            for (int at = pair; at < pairs.Length; at += PairsPerPoint)
            {
                w = Vector128.MaxNative(w, Vector128.Abs(pairs[at]));
                a = Vector128.MaxNative(a, Vector128.Abs(pairs[at + OffsetOfA]));
                b = Vector128.MaxNative(b, Vector128.Abs(pairs[at + OffsetOfB]));
            }

            fastest = Vector128.Max(fastest, w + Vector128.Sqrt(a * b));
        }

        return Math.Max(fastest[0], fastest[1]);
    }

    /// <summary>The state after a step, and the step's error. Nothing has moved yet.</summary>
    private double TryInPairs(double length, Span<Terms> terms, out State next)
    {
        next = _state;
        Span<Pair> pairs = AsPairs(terms);
        int inUse = PairsInUse;
        Pair worst = Pair.Zero;
        for (int pair = 0; pair < inUse; pair++)
        {
            ref Pair g = ref LanePairs.At(ref next.G, pair);
            ref Pair f = ref LanePairs.At(ref next.F, pair);
            worst = Vector128.Max(
                worst,
                StepPair(length, pairs[pair..], ref g, ref f, ref LanePairs.At(ref next.Zeros, pair))
            );
        }

        return Math.Max(worst[0], worst[1]);
    }

    /// <summary>Gives the lanes that were left out the state of the last that was not.</summary>
    private void FillRepeatedLanes()
    {
        int last = 2 * PairsInUse - 1;
        for (int pair = PairsInUse; pair < LanePairs.Count; pair++)
        {
            LanePairs.At(ref _state.G, pair) = Vector128.Create(_state.G[last]);
            LanePairs.At(ref _state.F, pair) = Vector128.Create(_state.F[last]);
            LanePairs.At(ref _state.Zeros, pair) = Vector128.Create(_state.Zeros[last]);
        }
    }

    /// <summary>Moves one pair on, and returns the error of the step.</summary>
    private Pair StepPair(double length, Span<Pair> terms, ref Pair stateG, ref Pair stateF, ref Pair zeros)
    {
        Pair startG = stateG;
        Pair startF = stateF;
        Pair firstW = terms[0];
        Pair firstA = terms[OffsetOfA];
        Pair firstB = terms[OffsetOfB];
        Pair slopeG = firstA * startF - firstW * startG;
        Pair slopeF = firstW * startF - firstB * startG;

        Pair sumG = Pair.Zero;
        Pair sumF = Pair.Zero;
        Pair errorG = Pair.Zero;
        Pair errorF = Pair.Zero;
        foreach (var crossing in BulirschStoer.Crossings)
        {
            int[] points = crossing.Points;
            Pair h = Vector128.Create(length / (points.Length + 1));
            Pair twoH = h + h;
            Pair olderG = Pair.Zero;
            Pair olderF = Pair.Zero;
            Pair changeG = slopeG * h;
            Pair changeF = slopeF * h;
            foreach (int point in points)
            {
                // yₖ₊₁ = yₖ₋₁ + 2h·y′ₖ.
                int at = point * PairsPerPoint;
                Pair w = terms[at];
                Pair hereG = startG + changeG;
                Pair hereF = startF + changeF;
                Pair newerG = olderG + twoH * (terms[at + OffsetOfA] * hereF - w * hereG);
                Pair newerF = olderF + twoH * (w * hereF - terms[at + OffsetOfB] * hereG);
                (olderG, changeG) = (changeG, newerG);
                (olderF, changeF) = (changeF, newerF);
            }

            Pair weight = Vector128.Create(crossing.Weight);
            Pair errorWeight = Vector128.Create(crossing.ErrorWeight);
            sumG += weight * changeG;
            sumF += weight * changeF;
            errorG += errorWeight * changeG;
            errorF += errorWeight * changeF;
        }

        Pair g = startG + sumG;
        Pair f = startF + sumF;
        Pair one = Pair.One;
        Pair passedZero = Vector128.LessThan(startG, Pair.Zero) ^ Vector128.LessThan(g, Pair.Zero);
        Pair angleFell = Vector128.LessThan(startG * f, startF * g);
        zeros += passedZero & Vector128.ConditionalSelect(angleFell, one, -one);
        Pair shrink = one / (Vector128.Abs(g) + Vector128.Abs(f));
        stateG = g * shrink;
        stateF = f * shrink;

        // The natural scale, and the error in it.
        Pair rate = Vector128.Sqrt(firstW * firstW + Vector128.Abs(firstA * firstB) + Vector128.Create(1 / (R * R)));
        Pair scale = Vector128.Max(Vector128.Abs(firstB), rate) / Vector128.Max(Vector128.Abs(firstA), rate);
        Pair turning = Vector128.Abs(g * errorF - f * errorG);
        Pair stretching = Vector128.Abs(g * errorG * scale + f * errorF / scale);
        return (turning + Vector128.Create(WeightOfLength) * stretching) / (g * g * scale + f * f / scale);
    }
}
