using System.Numerics;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>The phase δ by which the regular solution runs ahead of that of a point charge, at one energy.</summary>
/// <remarks>
/// Outside the potential any real solution is G = |H| sin φ, where H is the outgoing wave. φ follows from F/G and gains
/// π at each zero of G, which the Prüfer angle counts. So δ is the difference of two such φ, and its multiple of π is
/// known too.
/// </remarks>
internal sealed class PhaseShifts
{
    /// <summary>The tolerance in radians of work that is given none.</summary>
    public const double DefaultTolerance = 1e-9;

    /// <summary>The tail that is left out may cost this share of the tolerance.</summary>
    private const double ShareForTail = 1e-2;

    /// <summary>However loose the tolerance, the tail is cut as for this one, in radians.</summary>
    private const double MaxTailTolerance = 1e-6;

    /// <summary>One step of an integration may cost this share of the tolerance, as many steps add up.</summary>
    private const double ShareForStep = 1e-4;

    private const double MaxStepTolerance = 1e-10;

    /// <summary>A rough tail that is longer than this many radians of the wave is cut with less to spare.</summary>
    private const double LongRoughTail = 3e3;

    /// <summary>A smooth tail that still reflects after this many radians, as 1/r² does, counts as rough too.</summary>
    private const double LongReflectingTail = 3e4;

    /// <summary>No rough tail is crossed for more radians than this.</summary>
    private const double MaxRoughTail = 4e5;

    private readonly FarField _far;
    private readonly double _energy;
    private readonly double _tolerance;
    private readonly double _smoothFrom;

    public PhaseShifts(FarField far, double energy, double tolerance)
        : this(far, energy, tolerance, roughTailTolerance: tolerance / 2) { }

    /// <param name="far">The field.</param>
    /// <param name="energy">The kinetic energy.</param>
    /// <param name="tolerance">The error allowed, in radians.</param>
    /// <param name="roughTailTolerance">What may be left out of a long tail that is not smooth.</param>
    public PhaseShifts(FarField far, double energy, double tolerance, double roughTailTolerance)
    {
        _far = far;
        _energy = Require.Positive(energy);
        _tolerance = Require.Positive(tolerance);
        Outgoing = new CoulombWave(far.Particle, far.Charge, energy);

        double tailAccuracy = ShareForTail * Math.Min(tolerance, MaxTailTolerance);
        Range = far.Range(energy, tailAccuracy);

        double k = Outgoing.K.Real;
        _smoothFrom = far.SmoothFrom(energy, k, tailAccuracy);
        bool reflectsFromTooFar = k * _smoothFrom > LongReflectingTail;
        HasLongRoughTail = reflectsFromTooFar || k * far.LastUnresolved(energy, tailAccuracy) > LongRoughTail;
        if (!HasLongRoughTail)
            return;

        _smoothFrom = Math.Max(LongRoughTail / k, far.SmoothFrom(energy, k, roughTailTolerance));
        double roughUpTo = far.LastUnresolved(energy, roughTailTolerance);
        if (k * roughUpTo > MaxRoughTail)
        {
            throw new ConvergenceException(
                Invariant($"The tail of the potential oscillates or is rough out to r = {roughUpTo:G2}, where it can ")
                    + Invariant($"still shift a phase by {roughTailTolerance:G2} rad. That is too far to integrate ")
                    + Invariant($"at E = {energy}. Fade the tail out, or allow a phase shift a larger tolerance.")
            );
        }
    }

    /// <summary>Whether the tail is followed only to the tolerance for a rough one.</summary>
    public bool HasLongRoughTail { get; }

    public CoulombWave Outgoing { get; }

    /// <summary>Past this radius only the point charge is felt.</summary>
    public double Range { get; }

    private Survey Survey => _far.Survey;

    private double StepTolerance => Math.Clamp(ShareForStep * _tolerance, BulirschStoer.MinTolerance, MaxStepTolerance);

    /// <summary>Where to match. A long, smooth tail need not be crossed, as it only adds its WKB phase.</summary>
    public double MatchingRadius(int kappa)
    {
        // WKB fails near a turning point, so it starts at several times that radius, and some radians of the wave on.
        const double BarrierRadii = 3;
        const double RadiansMore = 10;

        double barrierEnd = Outgoing.ClearOfBarrier(kappa);
        double wellOutside = BarrierRadii * barrierEnd + RadiansMore / Outgoing.K.Real;
        double wkbStart = Math.Max(_smoothFrom, wellOutside);
        return Math.Max(barrierEnd, Math.Min(Range, wkbStart));
    }

    /// <summary>
    /// δ from finer and finer staggered grids, until one agrees with shooting. If none does, δ from shooting alone.
    /// </summary>
    public double FromGrid(int kappa)
    {
        const int FirstRefinement = 2;
        const int LastRefinement = 7;

        double match = MatchingRadius(kappa);
        var channel = new Channel(Survey, kappa);
        Lanes kappas = Vector512.Create((double)kappa);
        PruferAngles pointCharge = PointChargeSolution(kappas, match);

        double Shoot(double stepTolerance)
        {
            PruferAngles solution = RegularSolution(Survey.Potential.At, channel, kappas, match, stepTolerance);
            return PhaseShift(solution, pointCharge, lane: 0, kappa);
        }

        double byShooting = Shoot(StepTolerance);
        var grids = new GridSolution(channel, _energy, Math.Min(Range, match));
        for (int refinement = FirstRefinement; refinement <= LastRefinement; refinement++)
        {
            CallScope.ThrowIfStopped();
            if (!grids.TrySolve(refinement, out var end))
                break;

            // The grid covers only the potential. From its end the wave is integrated on to the matching radius.
            PruferAngles solution = NewAngles(Survey.Potential.At, kappas).From(end.R, end.G, end.F, end.ZerosOfG);
            solution.Advance(match, Survey.Edges, StepTolerance);
            double byGrid = PhaseShift(solution, pointCharge, lane: 0, kappa);
            if (Math.Abs(byGrid - byShooting) <= _tolerance / 2)
                return byGrid;
        }

        return WithTightestSteps(Shoot);
    }

    public double ByShooting(int kappa) => ByShooting([kappa])[0];

    /// <summary>δ for up to eight κ of about one size, the smallest first. Each is integrated in one lane.</summary>
    public double[] ByShooting(int[] kappas) => ByShooting(kappas, Survey.Potential.At);

    /// <summary>δ by shooting in the fields as they were when surveyed, for work after a call has returned.</summary>
    public double[] FromSnapshot(int[] kappas) => ByShooting(kappas, Survey.Snapshot);

    /// <summary>Refuses a tail whose point charge has no regular solution to measure from, as γ² ≤ 0.</summary>
    public void CheckCharge(int kappa)
    {
        double zAlpha = Math.Abs(_far.Charge);
        if (zAlpha < Math.Abs(kappa))
            return;

        throw new ArgumentException(
            Invariant($"The Coulomb tail has Zα = {zAlpha:G4}, which is past the critical strength for κ = {kappa}. ")
                + "A point charge then has no phase to measure from."
        );
    }

    /// <summary>One κ in each lane. Spare lanes repeat the last.</summary>
    private static Lanes FillLanes(int[] kappas)
    {
        var values = new double[Lanes.Count];
        for (int lane = 0; lane < values.Length; lane++)
            values[lane] = kappas[Math.Min(lane, kappas.Length - 1)];
        return Vector512.Create(values);
    }

    /// <summary>
    /// What φ in G = |H| sin φ has gained since the last zero of G. If the outgoing wave has F/G = ρ, then
    /// tan φ = G Im ρ/(F − G Re ρ).
    /// </summary>
    private static double PhaseSinceZero(PruferAngles solution, int lane, Complex outgoingRatio)
    {
        double g = solution.G[lane];
        double sine = Math.Abs(g) * outgoingRatio.Imaginary;
        double cosine = solution.F[lane] - g * outgoingRatio.Real;
        return Math.Atan2(sine, g < 0 ? -cosine : cosine);
    }

    private double[] ByShooting(int[] kappas, Func<double, Fields> fields)
    {
        Lanes lanes = FillLanes(kappas);
        double match = MatchingRadius(kappas[^1]);
        PruferAngles pointCharge = PointChargeSolution(lanes, match);
        var channel = new Channel(Survey, kappas[0]);
        PruferAngles solution = RegularSolution(fields, channel, lanes, match, StepTolerance);
        return [.. kappas.Select((kappa, lane) => PhaseShift(solution, pointCharge, lane, kappa))];
    }

    /// <summary>δ = φ − φ of the point charge, at the matching radius, + the WKB phase of the tail beyond it.</summary>
    private double PhaseShift(PruferAngles solution, PruferAngles pointCharge, int lane, int kappa)
    {
        double match = pointCharge.R;
        Complex ratio = Outgoing.Ratio(kappa, match);

        // The zeros are subtracted apart, so that a small δ is not rounded as a φ of thousands would be.
        double moreZeros = solution.ZerosOfG[lane] - pointCharge.ZerosOfG[lane];
        double morePhase = PhaseSinceZero(solution, lane, ratio) - PhaseSinceZero(pointCharge, lane, ratio);
        return Math.PI * moreZeros + morePhase + _far.TailPhase(kappa, _energy, match, Range);
    }

    /// <summary>
    /// Across a narrow resonance every error is magnified. So shoot with the tightest steps there are, and take the
    /// error from a second shot with looser ones.
    /// </summary>
    private double WithTightestSteps(Func<double, double> shoot)
    {
        const double MinTolerance = BulirschStoer.MinTolerance;
        const double Looser = 10 * MinTolerance;

        double best = shoot(MinTolerance);
        double error = Math.Abs(best - shoot(Looser)) + MinTolerance;
        if (error <= _tolerance)
            return best;

        throw new ConvergenceException(
            Invariant($"The phase shift at E = {_energy} did not reach the tolerance of {_tolerance:G3} rad: ")
                + Invariant($"the error reached was {error:G2} rad. Ask for a larger tolerance.")
        );
    }

    private PruferAngles NewAngles(Func<double, Fields> fields, Lanes kappas) =>
        new(fields, _far.Particle, kappas, Vector512.Create(_energy));

    /// <summary>The solution of the paper's Eq. (4) that is regular at the origin, integrated outwards.</summary>
    private PruferAngles RegularSolution(
        Func<double, Fields> fields,
        Channel channel,
        Lanes kappas,
        double to,
        double stepTolerance
    )
    {
        double start = channel.StartRadius(_energy, to);
        PruferAngles solution = NewAngles(fields, kappas);
        solution.FromOrigin(start, channel.Skew, channel.HalfTurnsUnderBarrier(0, start));
        return solution.Advance(to, Survey.Edges, stepTolerance);
    }

    /// <summary>The regular solution of the point charge alone.</summary>
    /// <remarks>
    /// The start is off by a share of order r, and under the barrier that error dies away as 1/r^2γ. So a start at
    /// r = r_barrier e^(−depth/(γ + ½)) leaves an error of e^(−2 depth).
    /// </remarks>
    private PruferAngles PointChargeSolution(Lanes kappas, double to)
    {
        // e^(−32) is 1e-14.
        const double StartDepth = 16;

        // Errors of steps that are deeper than this die away too, so those steps may be looser.
        const double LooseDepth = 4;

        CheckCharge((int)kappas[0]);
        double gamma = Math.Sqrt(kappas[0] * kappas[0] - _far.Charge * _far.Charge);
        double eta = Outgoing.Eta;

        // The root of (kr)² + 2|η|kr = γ²/4. Inside it the centrifugal barrier rules.
        double barrierKr = gamma * gamma / 4 / (Math.Abs(eta) + double.Hypot(eta, gamma / 2));
        double barrierRadius = barrierKr / Outgoing.K.Real;
        double RadiusAt(double depth) => barrierRadius * Math.Exp(-depth / (gamma + 0.5));
        double looseTolerance = StepTolerance * Math.Exp(LooseDepth * gamma / (gamma + 0.5));

        PruferAngles solution = NewAngles(_far.PointCharge, kappas).FromOrigin(RadiusAt(StartDepth));
        solution.Advance(RadiusAt(LooseDepth), [], looseTolerance);
        return solution.Advance(to, [], StepTolerance);
    }
}
