using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>Rayleigh quotient iteration for eight well-separated eigenvalues at once.</summary>
/// <remarks>
/// It is inverse iteration whose shift moves to the Rayleigh quotient of the newest vector. Nothing here pivots, so the
/// caller checks each result and repeats a bad one with <see cref="InverseIteration"/>.
/// </remarks>
internal static class RayleighIteration
{
    /// <summary>Each round at least triples the digits, so a lane that needs more rounds has gone wrong.</summary>
    private const int MaxFactorisations = 5;

    /// <summary>The error allowed in a vector: a few hundred rounding errors.</summary>
    private const double VectorError = 1e-13;

    /// <summary>Rounding hides a sin² below this in 1 − cos², so none is taken to be smaller.</summary>
    private const double MinSineSquared = 1e-16;

    /// <summary>One eigenpair for each of up to eight brackets.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    public static Eigenpair[] Solve(BandMatrix matrix, Bracket[] brackets)
    {
        Lanes lower = Gather(brackets, bracket => bracket.Lower);
        Lanes upper = Gather(brackets, bracket => bracket.Upper);
        Lanes separation = Gather(brackets, bracket => bracket.Separation);
        using var factors = new LaneFactors(matrix, keepAllRows: true);
        using var iteration = new LaneIteration(matrix, factors);
        iteration.StartFromScratch();

        Lanes isUsed = Vector512.LessThan(Lanes.Indices, Vector512.Create((double)brackets.Length));
        Lanes shift = (lower + upper) / 2;
        Lanes quotient = shift;
        for (int round = 0; round < MaxFactorisations; round++)
        {
            // A solve costs less than a factorisation, so each factorisation serves two.
            factors.Factor(shift, brackets.Length);
            iteration.Step(brackets.Length);
            var (overlap, square) = iteration.Step(brackets.Length);
            Lanes correction = overlap / square;
            quotient = shift + correction;

            // The angle between the last two vectors is the error of the older one.
            // A solve multiplies that error by |λ − σ|/separation.
            Lanes sineSquared = Vector512.Abs(Lanes.One - overlap * correction);
            Lanes angle = Vector512.Sqrt(sineSquared + Vector512.Create(MinSineSquared));
            Lanes isUnfinished = Vector512.GreaterThan(angle * Vector512.Abs(correction), VectorError * separation);
            if ((isUnfinished & isUsed).ExtractMostSignificantBits() == 0)
                break;
            shift = Vector512.ConditionalSelect(isUnfinished, Vector512.Clamp(quotient, lower, upper), shift);
        }

        var pairs = new Eigenpair[brackets.Length];
        for (int lane = 0; lane < pairs.Length; lane++)
            pairs[lane] = new Eigenpair(matrix, iteration.UnitVector(lane), quotient[lane]);
        return pairs;
    }

    /// <summary>One number from each bracket. Spare lanes repeat a bracket.</summary>
    private static Lanes Gather(Bracket[] brackets, Func<Bracket, double> part)
    {
        Lanes lanes = Lanes.Zero;
        for (int lane = 0; lane < Lanes.Count; lane++)
            lanes = lanes.WithElement(lane, part(brackets[lane % brackets.Length]));
        return lanes;
    }
}
