using System.Numerics;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>A phase shift with its multiple of π, at every energy and charge that a search for poles can meet.</summary>
/// <param name="far">The potential.</param>
/// <param name="channel">The channel.</param>
/// <param name="range">Past this radius only the point charge is felt.</param>
internal sealed class RealAxisPhase(FarField far, Channel channel, double range)
{
    /// <summary>In radians. Far less would do for a rise of π, but the rise must also be in the right place.</summary>
    private const double Tolerance = 1e-6;

    private const double StepTolerance = 1e-10;

    /// <summary>A wall this many e-folds under a barrier moves a level by e^(−36), which is rounding.</summary>
    private const double WallDepth = 18;

    public double At(double energy)
    {
        // Far below a Coulomb barrier δ is a staircase, with π for each zero of G. The barrier need not be crossed.
        double safeEnergy = 2 * energy;
        double wall = channel.OuterRadius(Sorted.LastUpTo(far.Survey.Radii, range), safeEnergy, WallDepth);
        double barrier = far.PointCharge(wall).Sum;
        if (barrier > safeEnergy && barrier < 2 * far.Particle.Mass)
            return Math.PI * RegularSolution(energy, wall).ZerosOfG[0];

        if (Math.Abs(far.Charge) >= Math.Abs(channel.Kappa))
            return AheadOfHardSphere(energy);
        return new PhaseShifts(far, energy, Tolerance).ByShooting(channel.Kappa);
    }

    /// <summary>φ in G = |H| sin φ, where the outgoing wave H has F/G = ρ: tan φ = G Im ρ/(F − G Re ρ).</summary>
    private static double Phase(PruferAngles solution, Complex ratio)
    {
        double g = Math.Abs(solution.G[0]);
        double f = solution.G[0] < 0 ? -solution.F[0] : solution.F[0];
        return Math.PI * solution.ZerosOfG[0] + Math.Atan2(g * ratio.Imaginary, f - g * ratio.Real);
    }

    /// <summary>
    /// A point charge past the critical strength has no phase to measure from. A charged hard sphere stands in for it,
    /// which is large enough to hide the region where V &gt; M, and so has no narrow poles of its own.
    /// </summary>
    private double AheadOfHardSphere(double energy)
    {
        var outgoing = new CoulombWave(far.Particle, far.Charge, energy);
        double match = Math.Max(range, outgoing.ClearOfBarrier(channel.Kappa));
        double radius = Math.Min(range, Math.Abs(far.Charge) * far.Particle.HbarC / far.Particle.Mass);

        PruferAngles sphere = NewAngles(far.PointCharge, energy).From(radius, g: 0, f: 1, zeros: 0);
        sphere.Advance(match, [], StepTolerance);
        Complex ratio = outgoing.Ratio(channel.Kappa, match);
        return Phase(RegularSolution(energy, match), ratio) - Phase(sphere, ratio);
    }

    private PruferAngles RegularSolution(double energy, double to)
    {
        double start = channel.StartRadius(energy, range);
        PruferAngles solution = NewAngles(far.Survey.Potential.At, energy);
        solution.FromOrigin(start, channel.Skew, channel.HalfTurnsUnderBarrier(0, start));
        return solution.Advance(to, far.Survey.Edges, StepTolerance);
    }

    private PruferAngles NewAngles(Func<double, Fields> fields, double energy) =>
        new(fields, far.Particle, Vector512.Create((double)channel.Kappa), Vector512.Create(energy));
}
