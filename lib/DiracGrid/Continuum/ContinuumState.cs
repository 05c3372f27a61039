using System.Numerics;

namespace DiracGrid;

/// <summary>
/// The regular solution at an energy above threshold, normalised so that G → sin(kr − lπ/2 − η ln 2kr + Δ + δ).
/// </summary>
/// <remarks>
/// G is above 0 near the origin. Δ is the phase of a point charge, and both it and η are 0 with no Coulomb tail.
/// </remarks>
public sealed class ContinuumState : RadialState
{
    /// <summary>The wave is refused if two integrations differ by more than this share of its amplitude.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The tail that is left out, and the series far away, cost less than this share.</summary>
    private const double ErrorFloor = 1e-10;

    /// <summary>The second is tried if the first fails, as across a narrow resonance.</summary>
    private static readonly double[] StepErrors = [Trajectory.Tight, 10 * BulirschStoer.MinTolerance];

    private readonly FarField _far;
    private readonly PhaseShifts _phases;
    private readonly Channel _channel;

    /// <summary>The wave from the origin to the matching radius.</summary>
    private readonly RegularWave _inner;

    private readonly OnDemand<OuterWave> _outer;

    internal ContinuumState(FarField far, int kappa, double energy)
    {
        _far = far;
        Kappa = kappa;
        Energy = energy;
        _phases = new PhaseShifts(far, energy, PhaseShifts.DefaultTolerance);
        _channel = new Channel(far.Survey, kappa);
        _phases.CheckCharge(kappa);

        // These two read the caller's functions, so they cannot wait.
        (_inner, HiddenError) = ConfirmedWave(_phases.MatchingRadius(kappa));
        PhaseShift = _phases.ByShooting(kappa);

        _outer = new(ContinueOutwards);
    }

    /// <summary>The kinetic energy.</summary>
    public double Energy { get; }

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>The potential.</summary>
    public Potential Potential => _far.Survey.Potential;

    /// <summary>k, from (ħck)² = E(E + 2M).</summary>
    public double WaveNumber => _phases.Outgoing.K.Real;

    /// <summary>δ in radians, as from <see cref="Shooting.PhaseShift"/>.</summary>
    public double PhaseShift { get; }

    /// <summary>Δ in radians, modulo π.</summary>
    public double CoulombPhase => _phases.Outgoing.PointPhase(Kappa);

    /// <summary>Multiply G and F by this for ∫(G₁G₂ + F₁F₂)dr = δ(E₁ − E₂), as Fermi's golden rule wants.</summary>
    public double EnergyNormalisation => 1 / Math.Sqrt(Math.PI * _far.Particle.HbarC * SmallOverLarge);

    internal override (int Kappa, double WaveNumber)? FreeWave => (Kappa, WaveNumber);

    internal override Potential Source => Potential;

    internal override double HiddenError { get; }

    /// <summary>s = √(E/(E + 2M)), the size of F/G far away.</summary>
    private double SmallOverLarge => _phases.Outgoing.SmallOverLarge.Real;

    /// <summary>The large component at any r ≥ 0.</summary>
    public double G(double r) => At(r).G;

    /// <summary>The small component at any r ≥ 0.</summary>
    public double F(double r) => At(r).F;

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"continuum state (κ = {Kappa}) at {Energy:G10} {_far.Particle.EnergyUnit}, ")
        + Invariant($"δ = {PhaseShift:F7} rad");

    internal override (double G, double F) At(double r)
    {
        Require.NonNegative(r);
        if (r == 0)
            return (0, 0);

        if (r <= _inner.End.R)
            return _inner.At(r);

        OuterWave outer = _outer.Value;
        double seriesStart = outer.Path.End.R;
        if (r <= seriesStart)
            return outer.Path.RealAt(r, outer.Scale);

        // Far away the wave is Im(cH), and what is left of the tail only turns c by its WKB phase.
        var (g, f) = _phases.Outgoing.FarAway(Kappa, r);
        double tailPhase = _far.TailPhase(Kappa, Energy, seriesStart, Math.Min(r, _phases.Range));
        Complex weight = outer.Weight * Complex.FromPolarCoordinates(1, tailPhase);
        return ((weight * g).Imaginary, (weight * f).Imaginary);
    }

    /// <remarks>It is one integration all the way, as the seam with the series would not cancel.</remarks>
    internal override Func<double, (double G, double F)> Refined(Refinement refinement, double reach)
    {
        // G and F/s are of one size, so their length is never small by chance.
        var (g, f) = At(reach);
        double length = double.Hypot(g, f / SmallOverLarge);
        double Factor(Spinor end) => length / double.Hypot(end.G.Real, end.F.Real / SmallOverLarge);

        var wave = new RegularWave(refinement.At(_channel, refinement.Nudged(Energy)), reach, Factor);
        return r => r <= reach ? wave.At(r) : At(r);
    }

    /// <summary>The wave in the snapshot, and its distance from one with finer steps in the potential itself.</summary>
    private (RegularWave Wave, double Error) ConfirmedWave(double match)
    {
        const double Finer = 0.1;
        Complex ratio = _phases.Outgoing.Ratio(Kappa, match);
        double Factor(Spinor end) => NormalisingFactor(end, ratio);

        var surveyed = WaveFields.Of(_far.Survey);
        Fields Live(double r) => r < _far.Survey.Radii[0] ? surveyed.At(r) : Potential.At(r);

        double error = 0;
        foreach (double stepError in StepErrors)
        {
            var wave = new RegularWave(new Shot(_channel, Energy, stepError), match, Factor);
            var witness = new RegularWave(new Shot(_channel, Energy, Live, Finer * stepError), match, Factor);
            error = wave.DistanceFrom(witness, SmallOverLarge);
            if (error <= Tolerance)
                return (wave, error + ErrorFloor);
        }

        throw new ConvergenceException(
            Invariant($"The wave of κ = {Kappa} at E = {Energy} is known only to {error:G2} of its amplitude, ")
                + Invariant($"and {Tolerance:G1} is needed. Either the energy lies on a very narrow resonance, ")
                + "or the fields have more detail than can be surveyed, such as a long oscillating tail."
        );
    }

    /// <summary>
    /// The normalised wave has G = |H| sin φ and (F − G Re ρ)/Im ρ = |H| cos φ, where the outgoing wave H has F/G = ρ.
    /// The size of H follows from its current, |H|² Im ρ = s, which is the same at every radius.
    /// </summary>
    private double NormalisingFactor(Spinor point, Complex ratio)
    {
        double sine = point.G.Real;
        double cosine = (point.F.Real - sine * ratio.Real) / ratio.Imaginary;
        double outgoingSize = Math.Sqrt(SmallOverLarge / ratio.Imaginary);
        return outgoingSize / double.Hypot(sine, cosine);
    }

    /// <summary>
    /// Integrates on to where the series for H takes over. There (G, F) = Im(cH) gives c = (F H_G − G H_F)*/Im(H_G*
    /// H_F).
    /// </summary>
    private OuterWave ContinueOutwards()
    {
        double seriesStart = Math.Max(_inner.End.R, _phases.Outgoing.FarFrom(Kappa));
        Trajectory path = new Shot(_channel, Energy, Trajectory.Tight).From(_inner.End, seriesStart);
        double scale = _inner.Scale * Math.Exp(path.End.Log - _inner.End.Log);

        var (g, f) = path.RealAt(seriesStart, scale);
        var (outgoingG, outgoingF) = _phases.Outgoing.FarAway(Kappa, path.End.R);
        Complex wronskian = f * outgoingG - g * outgoingF;
        double current = (Complex.Conjugate(outgoingG) * outgoingF).Imaginary;
        return new OuterWave(path, scale, Complex.Conjugate(wronskian) / current);
    }

    /// <summary>
    /// The wave past the matching radius: a path with the scale of its end, and then Im(cH) with the weight c.
    /// </summary>
    private sealed record OuterWave(Trajectory Path, double Scale, Complex Weight);
}
