using System.Numerics;

namespace DiracGrid;

/// <summary>
/// The Jost function of one κ: the Wronskian F G_out − G F_out of the regular solution and the outgoing wave. Where it
/// vanishes the two are one wave, which leaves with nothing coming in. That is a resonance.
/// </summary>
/// <param name="far">The potential.</param>
/// <param name="channel">The channel.</param>
/// <param name="startRadius">Where the regular solution starts.</param>
/// <param name="range">Where the two waves meet. Past it only the point charge is felt.</param>
internal sealed class JostFunction(FarField far, Channel channel, double startRadius, double range)
{
    /// <summary>
    /// Deep under a barrier, any wave integrated inwards has become the outgoing one after this many factors of e.
    /// The other solution has then fallen behind by e^(−36), which is rounding.
    /// </summary>
    private const double SettlingDepth = 18;

    private int Kappa => channel.Kappa;

    /// <summary>The function at a complex energy, as a value and the logarithm of a positive factor.</summary>
    /// <param name="energy">The energy.</param>
    /// <param name="isUnderBarrier">
    /// Whether to scale the outgoing wave to G = 1 at the range, which moves no zero.
    /// </param>
    public (Complex Value, double Log) At(Complex energy, bool isUnderBarrier)
    {
        CallScope.ThrowIfStopped();

        // A thick barrier need not be crossed whole. Twice |E| is a safe stand-in for the complex energy.
        RadialEquation pointCharge = Equation(energy) with { Fields = far.PointCharge };
        double safeEnergy = 2 * energy.Magnitude;
        int sampleAtRange = Sorted.LastUpTo(far.Survey.Radii, range);
        double deepRadius = channel.OuterRadius(sampleAtRange, safeEnergy, SettlingDepth);
        bool isBarrierThick = isUnderBarrier && Barrier(deepRadius) > safeEnergy;
        Spinor outerStart = isBarrierThick ? pointCharge.Growing(deepRadius, -1) : OutgoingWave(energy);

        Spinor regular = RegularSolution(energy).End;
        Spinor outgoing = new Trajectory(pointCharge, outerStart, range, []).End;
        Complex wronskian = regular.F * outgoing.G - regular.G * outgoing.F;
        if (isUnderBarrier)
            return (wronskian / outgoing.G, regular.Log);
        return (wronskian, regular.Log + outgoing.Log);
    }

    /// <summary>
    /// The energy that just clears the Coulomb and centrifugal barriers at a radius: V + √(M² + p²) − M, with
    /// p² = κ(κ + 1)(ħc/r)².
    /// </summary>
    public double Barrier(double r)
    {
        var (mass, hbarC) = far.Particle;
        double pSquared = Kappa * (Kappa + 1.0) * Math.Pow(hbarC / r, 2);

        // √(M² + p²) − M = p²/(M + √(M² + p²)), in which nothing cancels.
        double centrifugal = pSquared == 0 ? 0 : pSquared / (mass + Math.Sqrt(mass * mass + pSquared));
        return far.PointCharge(r).Sum + centrifugal;
    }

    /// <summary>
    /// ln Γ of a narrow resonance, from the continuity equation: Γ = 2ħc Im(G*F) outside, over ∫(|G|² + |F|²)dr inside.
    /// </summary>
    public double LogWidthFromCurrent(double energy)
    {
        // The integral takes the bulk of the wave to start this far inside the inner turning point.
        const double BulkStartShare = 1.0 / 8;

        Spinor outside = OutgoingWave(energy);
        Trajectory regular = RegularSolution(energy);
        double turningPoint = Math.Min(range, far.Survey.Radii[channel.Allowed(energy).Inner]);
        var outgoing = new Trajectory(Equation(energy), outside, turningPoint, far.Survey.Edges);

        // Each solution is accurate while it grows, so they are joined where their product is largest.
        var overlap = regular.Points.Where(point => point.R >= turningPoint);
        Spinor regularAtJoin = overlap.MaxBy(point => point.Log + outgoing.At(point.R).Log);
        Spinor outgoingAtJoin = outgoing.At(regularAtJoin.R);

        // |G|² + |F|², scaled to 1 at the join.
        double Density(double r)
        {
            if (r > regularAtJoin.R)
                return Math.Exp(LogDensity(outgoing.At(r)) - LogDensity(outgoingAtJoin));

            Spinor point = regular.At(Math.Max(r, startRadius));
            return Math.Exp(LogDensity(point) - LogDensity(regularAtJoin));
        }

        double bulkStart = Math.Max(startRadius, BulkStartShare * turningPoint);
        var extent = new Extent(startRadius, bulkStart, outside.R, outside.R, far.Survey.Edges);
        double norm = Quadrature.Of(Density, extent);

        // Outside G = 1, so Im(G*F) = Im F. The last term brings the current to the scale of the density.
        double current = 2 * far.Particle.HbarC * outside.F.Imaginary;
        return Math.Log(current / norm) - LogDensity(outgoingAtJoin);
    }

    /// <summary>ln(|G|² + |F|²).</summary>
    private static double LogDensity(Spinor point)
    {
        double square = Math.Pow(point.G.Magnitude, 2) + Math.Pow(point.F.Magnitude, 2);
        return 2 * point.Log + Math.Log(square);
    }

    private RadialEquation Equation(Complex energy) => new(far.Survey.Potential.At, far.Particle, Kappa, energy);

    /// <summary>
    /// The regular solution. It has the same start at every energy, which keeps the Jost function analytic.
    /// </summary>
    private Trajectory RegularSolution(Complex energy)
    {
        Spinor start = Equation(0).Growing(startRadius, +1, channel.Skew);
        return new Trajectory(Equation(energy), start, range, far.Survey.Edges);
    }

    /// <summary>
    /// The outgoing wave with G = 1 just clear of the barrier, or at the range if that is further out.
    /// </summary>
    private Spinor OutgoingWave(Complex energy)
    {
        var wave = new CoulombWave(far.Particle, far.Charge, energy);
        double r = Math.Max(range, wave.ClearOfBarrier(Kappa));
        return new Spinor(r, 1, wave.Ratio(Kappa, r), 0);
    }
}
