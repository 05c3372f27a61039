using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>Finds a matrix's eigenpairs by inverse iteration from those of a matrix close to it.</summary>
/// <remarks>
/// One factorisation serves eight guesses. A spare lane of the last one takes the Sturm count at the top of the window,
/// which shows that no eigenvalue has been missed.
/// </remarks>
internal static class WarmStart
{
    /// <summary>A guess that needs more solves is poor, and a search from scratch will be quicker.</summary>
    private const int MaxSolves = 12;

    /// <summary>Two results that overlap by more than this have ended on one eigenvector.</summary>
    private const double MaxOverlap = 0.05;

    /// <summary>The pairs that the guesses lead to, ascending. Null unless they include all that are wanted.</summary>
    /// <param name="matrix">A symmetric matrix.</param>
    /// <param name="guesses">Ascending guesses.</param>
    /// <param name="skipped">The number of eigenvalues below all that are wanted.</param>
    /// <param name="upper">Every other eigenvalue below this is wanted.</param>
    /// <param name="angle">How far the last solve may still turn a vector.</param>
    public static Eigenpair[]? TrySolve(BandMatrix matrix, Eigenpair[] guesses, int skipped, double upper, double angle)
    {
        using var factors = new LaneFactors(matrix, keepAllRows: guesses.Length > 0);
        var pairs = new Eigenpair[guesses.Length];

        // The last group always has a spare lane, even if it must be an empty group for that.
        double belowUpper = 0;
        for (int first = 0; first <= guesses.Length; first += Lanes.Count)
        {
            CallScope.ThrowIfStopped();
            var group = guesses.AsSpan(first, Math.Min(Lanes.Count, guesses.Length - first));
            Lanes shifts = Vector512.Create(upper);
            for (int lane = 0; lane < group.Length; lane++)
                shifts = shifts.WithElement(lane, group[lane].Value);

            int lanesInUse = Math.Min(group.Length + 1, Lanes.Count);
            belowUpper = factors.Factor(shifts, lanesInUse)[lanesInUse - 1];
            if (group.Length > 0 && !TryIterate(matrix, factors, shifts, group, angle, pairs.AsSpan(first)))
                return null;
        }

        Array.Sort(pairs, Eigenpair.Ascending);
        for (int i = 1; i < pairs.Length; i++)
        {
            if (pairs[i].Overlap(pairs[i - 1]) > MaxOverlap)
                return null;
        }

        int found = pairs.Count(pair => pair.Value < upper);
        return found == belowUpper - skipped ? pairs : null;
    }

    /// <summary>Inverse iteration with fixed shifts, until a solve turns no vector by more than the angle.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private static bool TryIterate(
        BandMatrix matrix,
        LaneFactors factors,
        Lanes shifts,
        ReadOnlySpan<Eigenpair> guesses,
        double angle,
        Span<Eigenpair> results
    )
    {
        using var iteration = new LaneIteration(matrix, factors);
        iteration.StartFrom(guesses);
        Lanes isUsed = Vector512.LessThan(Lanes.Indices, Vector512.Create((double)guesses.Length));
        for (int solve = 0; solve < MaxSolves; solve++)
        {
            var (overlap, square) = iteration.Step(guesses.Length);
            Lanes sineSquared = Lanes.One - overlap * overlap / square;
            Lanes isSettled = Vector512.LessThanOrEqual(sineSquared, Vector512.Create(angle * angle));
            Lanes isUnfinished = Vector512.AndNot(isUsed, isSettled);
            if (isUnfinished.ExtractMostSignificantBits() != 0)
                continue;

            Lanes quotients = shifts + overlap / square;
            for (int lane = 0; lane < guesses.Length; lane++)
                results[lane] = new Eigenpair(quotients[lane], iteration.UnitVector(lane));
            return true;
        }

        return false;
    }
}
