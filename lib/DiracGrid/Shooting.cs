namespace DiracGrid;

/// <summary>Bound states by integrating the equation from both ends. It shares no matrix with the grid methods, so it can check them.</summary>
/// <remarks>
/// The Prüfer angle θ, with tan θ ∝ G/F, gains π at each node. The angle from the origin less the angle from outside
/// rises steadily with energy and passes nπ at the level with n nodes, so no level can be skipped.
/// </remarks>
public static class Shooting
{
    /// <summary>The levels below threshold, ascending.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="kappa">The angular quantum number.</param>
    /// <param name="boundary">By default, <see cref="OuterBoundary.DecayingTail"/>.</param>
    /// <param name="count">At most this many, the lowest. Needed when there are endlessly many.</param>
    public static IReadOnlyList<BoundState> BoundStates(Potential potential, int kappa, OuterBoundary? boundary = null, int? count = null)
    {
        ArgumentNullException.ThrowIfNull(potential);
        AngularMomentum.CheckKappa(kappa);
        boundary ??= OuterBoundary.DecayingTail;
        int most = Require.Between(count ?? EnergyWindow.MostLevels, 1, EnergyWindow.MostLevels, nameof(count));
        var survey = new Survey(potential, 1e-14 * potential.Particle.Mass);
        var window = new EnergyWindow(survey);
        if (window.IsEmpty) return [];
        var shot = new Shot(new Channel(survey, kappa), boundary.Wall);
        if (count is null && (boundary.Wall is null ? shot.Channel.IsEndless : double.IsInfinity(window.Upper)))
            throw EnergyWindow.NeedsCount(Invariant($"for κ = {kappa}"));

        var states = new List<BoundState>();
        double lower = window.Lower;
        for (int nodes = (int)Math.Max(0, Math.Ceiling(shot.Turns(lower))); states.Count < most; nodes++)
        {
            double upper = lower;
            for (double aim = nodes + 1; shot.Turns(upper) <= nodes; aim = Math.Ceiling(1.3 * aim))
            {
                if (upper >= window.Highest) return states.AsReadOnly();
                upper = Math.Max(upper, window.EnergyFor(top => [shot.Channel.Levels(top)], aim));
            }

            var (energy, error) = shot.Level(nodes, lower, upper);
            states.Add(new BoundState(potential, kappa, boundary, energy, error, nodes, () => JoinedWave.FromShooting(shot.Channel, energy, boundary.Wall)));
            lower = Math.Max(lower, energy - 2 * error);
        }

        return states.AsReadOnly();
    }

    /// <summary>The same phase shift as <see cref="Dirac.PhaseShift"/>, by integration, in radians.</summary>
    public static double PhaseShift(Potential potential, int kappa, double energy) => new PhaseShifts(potential, kappa, energy, tolerance: 1e-9).ByShooting();

    private sealed record Shot(Channel Channel, Spinor? Wall)
    {
        /// <summary>A start this deep in a forbidden region is forgotten, to a part in e⁴⁰, by the time it comes out.</summary>
        private const double EFolds = 20;

        /// <summary>The level, and its error from how far it moves when the steps are a hundred times less careful.</summary>
        public (double Energy, double Error) Level(int nodes, double lower, double upper)
        {
            double energy = Root(nodes, lower, upper), error = 1e-14 * (Math.Abs(energy) + upper - lower);
            bool Brackets(double distance) => Turns(energy - distance, 100 * Trajectory.Tight) < nodes
                && Turns(Math.Min(upper, energy + distance), 100 * Trajectory.Tight) > nodes;
            while (error < upper - lower && !Brackets(error)) error *= 8;
            return (energy, 2 * error + 20 * Channel.Survey.Accuracy);
        }

        /// <summary>The difference of the two angles, in units of π.</summary>
        public double Turns(double energy, double tolerance = Trajectory.Tight)
        {
            var survey = Channel.Survey;
            var equation = new RadialEquation(survey.Potential.At, survey.Particle, Channel.Kappa, energy);
            var far = Wall ?? equation.Growing(Channel.OuterRadius(energy, EFolds), -1);
            double match = Math.Min(survey.Radii[Channel.Allowed(energy).Peak], far.R / 1.1);
            var near = equation.Growing(Channel.StartRadius(energy, match), +1);
            Trajectory outward = new(equation, near, match, survey.Edges, tolerance), inward = new(equation, far, match, survey.Edges, tolerance);

            // F is scaled so that the angle turns evenly.
            var (w, a, b) = equation.At(match);
            double scale = a.Magnitude / Math.Sqrt(w * w + (a * b).Magnitude + 1 / (match * match));
            double Angle(Spinor point) => Math.Atan2(Math.Abs(point.G.Real), (point.G.Real < 0 ? -scale : scale) * point.F.Real) / Math.PI;
            return outward.Nodes + inward.Nodes + Angle(outward.End) - Angle(inward.End);
        }

        /// <summary>Regula falsi in its Illinois form, which keeps the root bracketed even where the angle jumps like a step.</summary>
        private double Root(int nodes, double lower, double upper)
        {
            double a = lower, b = upper, atA = Turns(a) - nodes, atB = Turns(b) - nodes;
            for (int step = 0; Math.Abs(b - a) > 4e-15 * (Math.Abs(a) + Math.Abs(b)) + 1e-30 && Math.Abs(atB) > 1e-15; step++)
            {
                double c = step < 3 || step % 6 == 5 ? (a + b) / 2 : b - atB * (b - a) / (atB - atA), atC = Turns(c) - nodes;
                (a, atA) = atC * atB < 0 ? (b, atB) : (a, atA / 2);
                (b, atB) = (c, atC);
            }

            return b;
        }
    }
}
