using System.Numerics;

namespace DiracGrid;

/// <summary>The regular solution at an energy above threshold, normalised so that G → sin(kr − lπ/2 − η ln 2kr + Δ + δ).</summary>
/// <remarks>G is above 0 near the origin. Δ is the phase of a point charge, and both it and η are 0 with no Coulomb tail.</remarks>
public sealed class ContinuumState : RadialState
{
    private readonly FarField _far;
    private readonly PhaseShifts _phases;
    private readonly Channel _channel;
    private readonly Trajectory _inner;
    private readonly double _scale;
    private readonly Lazy<double> _phaseShift;
    private readonly Lazy<(Trajectory Path, Complex Weight)> _outer;

    internal ContinuumState(FarField far, int kappa, double energy)
    {
        (_far, Kappa, Energy) = (far, kappa, energy);
        (_phases, _channel) = (new PhaseShifts(far, energy, PhaseShifts.Finest), new Channel(far.Survey, kappa));
        _phases.CheckCharge(kappa);
        double match = _phases.MatchingRadius(kappa);
        var equation = new RadialEquation(far.Survey.Snapshot, far.Particle, kappa, energy);
        var start = equation.Growing(_channel.StartRadius(energy, match), +1, _channel.Skew);
        _inner = new Trajectory(equation, start, match, far.Survey.Edges);

        // G = |H| sin φ, and the outgoing wave carries the current |H|² Im(F/G) = s.
        var (ratio, g, f) = (_phases.Outgoing.Ratio(kappa, match), _inner.End.G.Real, _inner.End.F.Real);
        double amplitude = double.Hypot(g, (f - g * ratio.Real) / ratio.Imaginary);
        _scale = Math.CopySign(Math.Sqrt(_phases.Outgoing.SmallOverLarge.Real / ratio.Imaginary) / amplitude, start.G.Real);
        _phaseShift = new(() => _phases.ByShooting(kappa));
        _outer = new(() => Continue(equation));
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
    public double PhaseShift => _phaseShift.Value;

    /// <summary>Δ in radians, modulo π.</summary>
    public double CoulombPhase => _phases.Outgoing.PointPhase(Kappa);

    /// <summary>Multiply G and F by this for ∫(G G′ + F F′)dr = δ(E − E′), as Fermi's golden rule wants.</summary>
    public double EnergyNormalisation => 1 / Math.Sqrt(Math.PI * _far.Particle.HbarC * _phases.Outgoing.SmallOverLarge.Real);

    internal override Potential Source => Potential;

    /// <summary>The large component at any r ≥ 0.</summary>
    public double G(double r) => At(r).G;

    /// <summary>The small component at any r ≥ 0.</summary>
    public double F(double r) => At(r).F;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"continuum state (κ = {Kappa}) at {Energy:G10} {_far.Particle.EnergyUnit}, δ = {PhaseShift:F7} rad");

    internal override (double G, double F) At(double r)
    {
        if (Require.NonNegative(r) == 0) return (0, 0);

        // The first stretch of the integration has not yet forgotten its start, but is too faint to matter.
        double start = _inner.Points[0].R;
        if (r <= start) return Scaled(_inner.Points[0], _channel.Exponent * Math.Log(r / start));
        if (r <= _inner.End.R) return Scaled(_inner.At(r));
        var (path, weight) = _outer.Value;
        if (r <= path.End.R) return Scaled(path.At(r));

        var (g, f) = _phases.Outgoing.FarAway(Kappa, r);
        weight *= Complex.FromPolarCoordinates(1, _far.TailPhase(Kappa, Energy, path.End.R, Math.Min(r, _phases.Range)));
        return ((weight * g).Imaginary, (weight * f).Imaginary);
    }

    private (double G, double F) Scaled(Spinor point, double extraLog = 0)
    {
        double factor = _scale * Math.Exp(point.Log - _inner.End.Log + extraLog);
        return (factor * point.G.Real, factor * point.F.Real);
    }

    /// <summary>The way on to where a series takes over, and the weight c with which the solution there is Im(cH).</summary>
    private (Trajectory, Complex) Continue(RadialEquation equation)
    {
        var path = new Trajectory(equation, _inner.End, Math.Max(_inner.End.R, _phases.Outgoing.FarFrom(Kappa)), _far.Survey.Edges);
        var ((g, f), (large, small)) = (Scaled(path.End), _phases.Outgoing.FarAway(Kappa, path.End.R));
        return (path, Complex.Conjugate(f * large - g * small) / (Complex.Conjugate(large) * small).Imaginary);
    }
}
