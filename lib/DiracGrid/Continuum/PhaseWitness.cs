using System.Numerics;

namespace DiracGrid;

/// <summary>The second witness to a list of poles: the phase shift on the real axis must rise by π at each.</summary>
/// <remarks>
/// With x = ln E, a pole at x₀ − iγ adds arctan[(x − x₀)/γ] to δ. Take these terms away for all the poles of a strip,
/// and the background that is left is analytic in that strip. So it cannot bend within less than the distance to the
/// strip's edge. A pole that was missed leaves a step of +π in it, and a false or doubled one a step of −π. δ comes
/// from counting the zeros of G, so no step can hide between two samples, however narrow it is.
/// </remarks>
/// <param name="phaseShift">δ at an energy, with its multiple of π.</param>
/// <param name="longestStep">A step up in ln E, from a given ln E, in which the background falls about 1 rad at most.</param>
/// <param name="energyScale">The size of the terms of the equation, which sets the rounding of a pole's energy.</param>
internal sealed class PhaseWitness(
    Func<double, double> phaseShift,
    Func<double, double> longestStep,
    double energyScale
)
{
    /// <summary>A background that changes by less than this many radians between two samples hides no step.</summary>
    /// <remarks>A step right on a sample gives π/2 to each side, of which a falling background can cancel 1.</remarks>
    private const double SlightChange = 0.5;

    /// <summary>
    /// The largest second difference of a smooth background. A pole just outside the strip gives up to 0.04.
    /// </summary>
    private const double MaxBend = 0.3;

    private readonly Dictionary<double, double> _known = [];

    /// <summary>A ln E at which the phase shift contradicts the poles, or null if there is none.</summary>
    /// <param name="poles">The logarithms of all the poles found in the strip.</param>
    /// <param name="strip">The strip that was searched.</param>
    /// <param name="from">The lowest ln E to look at, inside the strip.</param>
    /// <param name="to">The highest, also inside it.</param>
    public double? FindContradiction(List<Complex> poles, Strip strip, double from, double to)
    {
        double Background(double x) => Phase(x) - poles.Sum(pole => Rise(pole, x));

        // Halve the interval until the background changes little in it, or bends more sharply than it can.
        double? Examine(double left, double right)
        {
            double change = Background(right) - Background(left);
            if (Math.Abs(change) < SlightChange)
                return null;

            double middle = (left + right) / 2;
            double bend = change - 2 * (Background(middle) - Background(left));
            bool mustBeStraight = right - left < strip.DistanceToEdge(left, right) / 2;
            if (double.IsNaN(bend) || (mustBeStraight && Math.Abs(bend) > MaxBend))
                return middle;
            return Examine(left, middle) ?? Examine(middle, right);
        }

        double? ExamineInSteps(double start, double end)
        {
            for (double left = start; left < end; )
            {
                double right = Math.Min(end, left + longestStep(left));
                if (Examine(left, right) is double place)
                    return place;
                left = right;
            }

            return null;
        }

        // The narrow poles are stepped over, and the rise across each must be its own.
        double reached = from;
        foreach (var (left, right) in ZonesAround(poles))
        {
            if (left > to)
                break;
            if (ExamineInSteps(reached, left) is double place)
                return place;
            if (!(Math.Abs(Background(right) - Background(left)) < Math.PI / 2))
                return (left + right) / 2;
            reached = right;
        }

        return ExamineInSteps(reached, to);
    }

    /// <summary>π/2 + arctan[(x − x₀)/γ], which rises from 0 to π.</summary>
    private static double Rise(Complex pole, double x) => Math.Atan2(Math.Abs(pole.Imaginary), pole.Real - x);

    /// <summary>
    /// Ascending intervals around the narrow poles, merged where they overlap. Inside one, two integrators may differ
    /// on which side of the pole they are.
    /// </summary>
    private List<(double Left, double Right)> ZonesAround(List<Complex> poles)
    {
        // A pole's energy is trusted to the first share of itself, plus the second share of the scale.
        const double ShareOfEnergy = 1e-6;
        const double ShareOfScale = 1e-9;

        // In ln E. The background must change by less than π/2 in a zone.
        const double MaxReach = 0.01;

        var zones = new List<(double Left, double Right)>();
        foreach (Complex pole in poles.OrderBy(pole => pole.Real))
        {
            double reach = Math.Min(MaxReach, ShareOfEnergy + ShareOfScale * energyScale / Math.Exp(pole.Real));
            if (Math.Abs(pole.Imaginary) > reach)
                continue;
            if (zones.Count > 0 && zones[^1].Right >= pole.Real - reach)
                zones[^1] = (zones[^1].Left, pole.Real + reach);
            else
                zones.Add((pole.Real - reach, pole.Real + reach));
        }

        return zones;
    }

    private double Phase(double logEnergy)
    {
        CallScope.ThrowIfStopped();
        if (!_known.TryGetValue(logEnergy, out double phase))
        {
            phase = phaseShift(Math.Exp(logEnergy));
            _known[logEnergy] = phase;
        }

        return phase;
    }
}
