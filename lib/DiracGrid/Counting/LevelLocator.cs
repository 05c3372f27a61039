using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>The shooting method in Prüfer's form: solves W(E) = n, with no matrix.</summary>
internal sealed class LevelLocator(LevelCounter counter)
{
    private const int LastLane = 7;

    /// <summary>The error allowed in the angle of one step, while the level is sought.</summary>
    private const double SearchTolerance = 1e-13;

    /// <summary>The error allowed in the angle of one step, while the level's error is measured.</summary>
    private const double BracketTolerance = 100 * SearchTolerance;

    private readonly EnergyGap _gap = counter.Gap;

    /// <summary>Level n, and a bound on its error.</summary>
    public (double Energy, double Error) Locate(int n)
    {
        const double Rounding = 1e-14;
        const double MaxShareOfDistance = 0.25;
        var (lower, upper) = counter.Enclose(n, n);
        double window = upper - lower;

        // Eight energies share one route, so they must all be about equally far from the edge of the gap.
        while (upper - lower > MaxShareOfDistance * _gap.DistanceToEdge(upper))
        {
            double middle = _gap.Middle(lower, upper);
            if (counter.RoughWindingAt(middle) < n)
                lower = middle;
            else
                upper = middle;
        }

        var (energy, width) = Root(n, lower, upper);
        double scale = Math.Abs(energy) + Math.Min(window, _gap.DistanceToEdge(energy));
        return (energy, MeasureError(n, energy, Math.Max(width, Rounding * scale)));
    }

    /// <summary>Twice the distance within which far looser steps still find the level.</summary>
    private double MeasureError(int n, double energy, double least)
    {
        const double LadderSpan = 256; // One ladder's top rung is a quarter of the next one's first.
        Lanes ladder = Vector512.Create(-64.0, -16, -4, -1, 1, 4, 16, 64);
        for (double rung = least; rung < _gap.DistanceToEdge(energy); rung *= LadderSpan)
        {
            if (counter.TryBracket(n, energy, rung * ladder, BracketTolerance, out double bracket))
                return 2 * bracket;
        }

        return _gap.DistanceToEdge(energy);
    }

    /// <summary>The root of W(E) = n, and the width of the last bracket. Each pass tries eight energies.</summary>
    private (double Energy, double Width) Root(int n, double lower, double upper)
    {
        const double Resolution = 4e-16; // About two units in the last place.
        var (energies, winding) = Straddle(n, lower, upper);
        var below = (Energy: energies[0], Winding: winding[0]);
        var above = (Energy: energies[LastLane], Winding: winding[LastLane]);
        double leastWidth = Resolution * (above.Energy - below.Energy);
        while (true)
        {
            // Keep the two neighbours between which W passes n.
            for (int lane = 0; lane < Lanes.Count && energies[lane] < above.Energy; lane++)
            {
                if (winding[lane] < n)
                    below = (energies[lane], winding[lane]);
                else
                    above = (energies[lane], winding[lane]);
            }

            // The secant's guess.
            double width = above.Energy - below.Energy;
            double rise = above.Winding - below.Winding;
            double share = (n - below.Winding) / rise;
            double guess = below.Energy + share * width;
            if (width <= leastWidth + Resolution * Math.Abs(guess) * Lanes.Count)
                return (guess, width);

            energies = Vector512.Create(below.Energy) + width * NextCuts(share, rise);
            winding = counter.WindingAt(energies, SearchTolerance);
        }
    }

    /// <summary>Where to cut a bracket, as ascending shares of it.</summary>
    /// <remarks>
    /// Four even cuts serve a W that is a staircase. Four close around the secant's guess serve one that is a slope,
    /// where the guess is wrong by about the rise of W across the bracket, or by its square.
    /// </remarks>
    private static Lanes NextCuts(double guess, double rise)
    {
        const double MinOffset = 1e-7;
        const double MaxOffset = 0.1;
        double near = Math.Clamp(rise, MinOffset, MaxOffset);
        double nearer = near * near;
        double[] even = [0.2, 0.4, 0.6, 0.8];
        double[] close = [guess - near, guess - nearer, guess + nearer, guess + near];
        double[] cuts = [.. even, .. close.Select(cut => Math.Clamp(cut, 0, 1))];
        Array.Sort(cuts);
        return Vector512.Create(cuts);
    }

    /// <summary>Eight even energies across level n. A rough count may have put it just outside the window.</summary>
    private (Lanes Energies, Lanes Winding) Straddle(int n, double lower, double upper)
    {
        const double Widening = 16;
        for (double margin = Winding.MaxTolerance * _gap.DistanceToEdge(upper); ; margin *= Widening)
        {
            lower = Math.Max(_gap.Lowest, lower - margin);
            upper = Math.Min(_gap.Highest, upper + margin);
            Lanes energies = Vector512.Create(lower) + (upper - lower) / LastLane * Lanes.Indices;
            energies = energies.WithElement(LastLane, upper);

            Lanes winding = counter.WindingAt(energies, SearchTolerance);
            if (winding[0] < n && n <= winding[LastLane])
                return (energies, winding);
            if (margin > _gap.DistanceToEdge(upper))
            {
                throw new ConvergenceException(
                    Invariant($"The count lost level {n + 1} of κ = {counter.Channel.Kappa} near E = {upper:G6}.")
                );
            }
        }
    }
}
