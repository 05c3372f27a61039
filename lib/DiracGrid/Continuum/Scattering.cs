using System.Numerics;

namespace DiracGrid;

/// <summary>
/// The elastic scattering of a beam of one energy. Angles are in radians, and areas in the particle's unit of length
/// squared.
/// </summary>
/// <remarks>
/// f = (1/2ik) Σ [(l + 1)(S₋ₗ₋₁ − 1) + l(Sₗ − 1)] Pₗ and g = (1/2ik) Σ (Sₗ − S₋ₗ₋₁) sin θ Pₗ′, with S = exp 2i(Δ + δ).
/// With a charge these sums diverge, because of the infinite peak at θ = 0. Fading the terms out smoothly blurs that
/// peak over a small angle and leaves all other angles as they are. The fields are real: nothing is absorbed or
/// recoils. A beam may be shared between threads, and does not call the potential's functions again.
/// </remarks>
public sealed class Scattering
{
    /// <summary>A sum has converged when one with fewer phase shifts agrees with it to this share.</summary>
    private const double Agreement = 3e-6;

    /// <summary>The errors of the phase shifts may add up to this share of the amplitudes.</summary>
    private const double MaxNoise = 1e-4;

    private readonly PartialWaves _waves;
    private readonly OnDemand<double> _total;
    private readonly CancellationToken _token;

    internal Scattering(Potential potential, double energy, PartialWaves waves, CancellationToken token)
    {
        Potential = potential;
        Energy = energy;
        _waves = waves;
        _token = token;
        _total = new OnDemand<double>(SumTotal);
    }

    /// <summary>The target's potential.</summary>
    public Potential Potential { get; }

    /// <summary>The kinetic energy of the beam.</summary>
    public double Energy { get; }

    /// <summary>k, from (ħck)² = E(E + 2M).</summary>
    public double WaveNumber => _waves.WaveNumber;

    /// <summary>The largest |κ| whose phase shift has been integrated. A point charge needs none.</summary>
    public int PartialWaves => _waves.LargestKnown;

    /// <summary>The cross section over all angles, (4π/k²) Σ |κ| sin²δ. With a Coulomb tail it is infinite.</summary>
    /// <exception cref="ConvergenceException">The sum has not converged.</exception>
    public double TotalCrossSection => _waves.HasCharge ? double.PositiveInfinity : _total.Value;

    /// <summary>The phase shift δ of one wave, in radians, as <see cref="Dirac.PhaseShift"/> gives it.</summary>
    /// <param name="kappa">The angular quantum number, of any size but 0.</param>
    /// <exception cref="ConvergenceException">The wave is too high to integrate, and its field is not smooth.</exception>
    public double PhaseShift(int kappa)
    {
        if (kappa == 0)
            throw Require.Refusal(nameof(kappa), kappa, "a whole number other than 0");

        using var call = OpenCall();
        return _waves.PhaseShift(kappa);
    }

    /// <summary>dσ/dΩ = |f|² + |g|² for an unpolarised beam, per steradian.</summary>
    public double CrossSection(double theta)
    {
        var (f, g) = Amplitudes(theta);
        return Intensity(f, g);
    }

    /// <summary>
    /// i(f g* − f* g)/(|f|² + |g|²): the polarisation that one scattering gives. For electrons it is the Sherman
    /// function.
    /// </summary>
    public double AnalysingPower(double theta)
    {
        var (f, g) = Amplitudes(theta);
        if (g == 0)
            return 0;

        // i(f g* − f* g) = −2 Im(f g*).
        return -2 * (f * Complex.Conjugate(g)).Imaginary / Intensity(f, g);
    }

    /// <summary>The amplitudes without and with a flip of the spin, as lengths.</summary>
    /// <param name="theta">The angle, from 0 to π. With a Coulomb tail it must be above 0.</param>
    /// <exception cref="ConvergenceException">The sum has not converged at this angle.</exception>
    public (Complex F, Complex G) Amplitudes(double theta)
    {
        CheckAngle(theta);
        using var call = OpenCall();
        foreach (int known in _waves.Attempts())
        {
            var (f, g, noise) = new PartialWaveSum(_waves, known, theta, share: 1).Sum();
            double size = Math.Sqrt(Intensity(f, g));
            double allowed = Agreement * size + noise;
            if (known < _waves.LargestNeeded && !IsTailSettled(known, theta, (f, g), allowed))
                continue;

            // Only a sum that has converged gives a bound, and for that every δ may be off by its whole tolerance.
            if (noise > MaxNoise * size && size > 0)
                throw LostInNoise(theta, Math.Pow(size + PartialWaveSum.ToleranceOverTypicalError * noise, 2));
            return (f, g);
        }

        throw NotConverged(Invariant($"θ = {theta}"));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Scattering at {Energy:G10} {Potential.Particle.EnergyUnit}, ")
        + Invariant($"with phase shifts up to |κ| = {PartialWaves}, by {Potential}");

    /// <summary>|f|² + |g|².</summary>
    private static double Intensity(Complex f, Complex g) => Math.Pow(f.Magnitude, 2) + Math.Pow(g.Magnitude, 2);

    /// <summary>
    /// The token of <see cref="Dirac.Scattering"/> stops later work too. If it was cancelled before that work began,
    /// it was meant for something else.
    /// </summary>
    private CallScope OpenCall() => CallScope.Open(_token.IsCancellationRequested ? CancellationToken.None : _token);

    /// <summary>Whether the waves that were not integrated leave the amplitudes right.</summary>
    private bool IsTailSettled(int known, double theta, (Complex F, Complex G) sum, double allowed)
    {
        // Sums that stop short of a feature agree without it, so the field itself must show that it does not matter.
        if (_waves.UncoveredDetail is { } detail)
        {
            double Missed(int largest) => detail.AmplitudeOutside(_waves.IntegratedWeight(largest, share: 1), theta);
            if (!(Missed(known) <= allowed))
            {
                double leastMissed = Missed(DiracGrid.PartialWaves.MaxIntegrated);
                if (!_waves.CanComplete && !(leastMissed <= allowed))
                    throw OutOfReach(Invariant($"θ = {theta}"), detail);
                return false;
            }
        }

        // The WKB phases hold if it makes no difference where they take over from the integrated ones.
        var check = new PartialWaveSum(_waves, known, theta, DiracGrid.PartialWaves.ShareForCheck).Sum();
        return Math.Sqrt(Intensity(sum.F - check.F, sum.G - check.G)) <= allowed;
    }

    /// <summary>The total is (4π/k²) Σ |κ| sin²δ.</summary>
    private double SumTotal()
    {
        const string What = "the total cross section";
        using var call = OpenCall();
        var sums = new TotalSum(_waves, Agreement);
        foreach (int known in _waves.Attempts())
        {
            if (sums.TrySum(known, out double sum))
            {
                if (sums.Noise(known) > MaxNoise * sum)
                    throw TooWeakForTotal();
                return 4 * Math.PI / (WaveNumber * WaveNumber) * sum;
            }

            if (sums.IsHopeless(sum))
                break;
        }

        throw _waves.UncoveredDetail is { } detail ? OutOfReach(What, detail) : NotConverged(What);
    }

    private void CheckAngle(double theta)
    {
        if (theta is not (>= 0 and <= Math.PI))
            throw Require.Refusal(nameof(theta), theta, "from 0 to π, in radians");
        if (_waves.HasCharge && theta == 0)
        {
            const string Allowed = "above 0: with a Coulomb tail the cross section is infinite there";
            throw Require.Refusal(nameof(theta), theta, Allowed);
        }
    }

    private static ConvergenceException LostInNoise(double theta, double bound) =>
        new(
            Invariant($"At θ = {theta} the sum of the partial waves is lost in their rounding: ")
                + Invariant($"the cross section is below about {bound:G2}.")
        );

    private static ConvergenceException TooWeakForTotal() =>
        new("The field is too weak for a total cross section: its phase shifts are close to their own rounding.");

    private static ConvergenceException OutOfReach(string what, TailDetail detail) =>
        new(
            Invariant($"The field is strong or not smooth out to r = {detail.Radius:G2}, and that matters for {what}. ")
                + $"At this energy it takes more than the {DiracGrid.PartialWaves.MaxIntegrated} partial waves "
                + "that can be integrated."
        );

    private static ConvergenceException NotConverged(string what) =>
        new(
            $"The sum over partial waves has not converged for {what}: "
                + "the tail of the potential is too long for this energy."
        );
}
