using System.Numerics;

namespace DiracGrid;

/// <summary>The outgoing wave in the field ζħc/r of a point charge, which for ζ = 0 is the free wave.</summary>
/// <remarks>
/// Write G = P + Q and F = is(P − Q), with s² = E/(E + 2M). With z = −2ikr, γ² = κ² − ζ² and Tricomi's function U,
/// the paper's Eq. (4) is solved by
/// <code>
///   P = r^γ e^(ikr) U(γ + iη, 2γ + 1, z)
///   Q = r^γ e^(ikr) U(γ + iη + 1, 2γ + 1, z) (κ − iη′)
/// </code>
/// Here η = ζ(E + M)/ħck and η′ = ζM/ħck. DLMF is NIST's Digital Library of Mathematical Functions.
/// </remarks>
internal sealed class CoulombWave
{
    private const int MaxTerms = 1_000_000;

    /// <summary>A term this small no longer changes a sum of order 1.</summary>
    private const double Rounding = 1e-16;

    private readonly double _charge;
    private readonly Complex _eta;
    private readonly Complex _etaPrime;

    public CoulombWave(Particle particle, double charge, Complex energy)
    {
        Complex rootOfE = Complex.Sqrt(energy);
        Complex rootOfEPlus2M = Complex.Sqrt(energy + 2 * particle.Mass);
        Complex momentum = rootOfE * rootOfEPlus2M;

        K = momentum / particle.HbarC;
        SmallOverLarge = rootOfE / rootOfEPlus2M;
        _charge = charge;
        _eta = charge * (energy + particle.Mass) / momentum;
        _etaPrime = charge * particle.Mass / momentum;
    }

    /// <summary>The wave number, from (ħck)² = E(E + 2M).</summary>
    public Complex K { get; }

    /// <summary>Sommerfeld's parameter η.</summary>
    public double Eta => _eta.Real;

    /// <summary>s, the size of F/G far away.</summary>
    public Complex SmallOverLarge { get; }

    private static Complex I => Complex.ImaginaryOne;

    /// <summary>
    /// A radius just outside the Coulomb and centrifugal barriers, from where <see cref="Ratio"/> keeps all its digits.
    /// The turning point is near kr = η + √(η² + (|κ| + ½)²).
    /// </summary>
    public double ClearOfBarrier(int kappa)
    {
        const double MarginInRadians = 2;
        double eta = Math.CopySign(_eta.Magnitude, _charge);
        double turningPoint = eta + double.Hypot(eta, Math.Abs(kappa) + 0.5);
        return (turningPoint + MarginInRadians) / K.Magnitude;
    }

    /// <summary>A radius from where the asymptotic series of <see cref="FarAway"/> converges to rounding.</summary>
    public double FarFrom(int kappa)
    {
        // The smallest term is about e^(−2kr). The first is about (κ² + η²)/2kr, and large terms would cancel.
        const double MinKr = 40;
        return (MinKr + (kappa * kappa + Eta * Eta) / 4) / K.Magnitude;
    }

    /// <summary>F/G = is(1 − Q/P)/(1 + Q/P) at a radius.</summary>
    public Complex Ratio(int kappa, double r)
    {
        Complex qOverP = (kappa - I * _etaPrime) / ContinuedFraction(kappa, r);
        return I * SmallOverLarge * (1 - qOverP) / (1 + qOverP);
    }

    /// <summary>The wave with G → e^i(kr − η ln 2kr), from the series of U in 1/z (DLMF §13.7).</summary>
    public (Complex G, Complex F) FarAway(int kappa, double r)
    {
        Complex z = -2 * I * K * r;
        Complex p = AsymptoticSeries(kappa, z, shift: 0);
        Complex q = (kappa - I * _etaPrime) / z * AsymptoticSeries(kappa, z, shift: 1);
        Complex wave = Complex.Exp(I * K * r - I * _eta * Complex.Log(2 * K * r));
        return (wave * (p + q), wave * I * SmallOverLarge * (p - q));
    }

    /// <summary>
    /// The phase Δ of a point charge, modulo π, in G → sin(kr − lπ/2 − η ln 2kr + Δ):
    /// Δ = ½ arg[(−κ − iη′)/(γ + iη)] + arg Γ(γ + 1 + iη) + (l + 1 − γ)π/2.
    /// </summary>
    public double PointPhase(int kappa)
    {
        if (_charge == 0)
            return 0;

        // For κ > 0 the numerator's sign is turned, and l + 1 = |κ| + 1 is lowered by 1. Modulo π the two cancel.
        double gamma = Math.Sqrt(GammaSquared(kappa));
        var numerator = new Complex(Math.Abs(kappa), Math.Sign(kappa) * _etaPrime.Real);
        double spinPhase = (numerator / new Complex(gamma, Eta)).Phase / 2;
        double gammaPhase = PhaseOfGamma(new Complex(gamma + 1, Eta));

        // |κ| − γ = ζ²/(|κ| + γ), in which nothing cancels.
        double kappaLessGamma = _charge * _charge / (Math.Abs(kappa) + gamma);
        return spinPhase + gammaPhase + kappaLessGamma * Math.PI / 2;
    }

    /// <summary>
    /// arg Γ(z) = Im ln Γ(z), by Stirling's series (DLMF §5.11):
    /// ln Γ(z) = (z − ½) ln z − z + ½ ln 2π + 1/12z − 1/360z³ + 1/1260z⁵ − 1/1680z⁷ + 1/1188z⁹.
    /// </summary>
    private static double PhaseOfGamma(Complex z)
    {
        // From here on, the first term that is left out is about 1e-16. Γ(z) = Γ(z + 1)/z brings z that far.
        const double LargeEnough = 16;
        double phaseOfShifts = 0;
        while (z.Real < LargeEnough)
        {
            phaseOfShifts += z.Phase;
            z += 1;
        }

        // Horner's rule in 1/z².
        Complex x = 1 / (z * z);
        Complex series = 1 / 1680.0 - x / 1188;
        series = 1 / 1260.0 - x * series;
        series = 1 / 360.0 - x * series;
        series = 1 / 12.0 - x * series;

        Complex logGamma = (z - 0.5) * Complex.Log(z) - z + series / z;
        return logGamma.Imaginary - phaseOfShifts;
    }

    /// <summary>
    /// U(γ + iη)/U(γ + iη + 1) = b₀ + a₁/(b₁ + a₂/(b₂ + …)), with aₙ = γ² − (n + iη)² and bₙ = z + 2iη + 1 + 2n
    /// (DLMF §13.3, §13.5).
    /// </summary>
    /// <remarks>
    /// Lentz's method: each convergent is the one before times CₙDₙ, where Cₙ = bₙ + aₙ/Cₙ₋₁ and Dₙ = 1/(bₙ + aₙDₙ₋₁).
    /// </remarks>
    private Complex ContinuedFraction(int kappa, double r)
    {
        // CD is itself rounded, so it may never come closer to 1 than this.
        const double Converged = 4 * Rounding;

        Complex iEta = I * _eta;
        Complex b0 = -2 * I * K * r + 2 * iEta + 1;
        Complex fraction = b0;
        Complex c = b0;
        Complex d = 0;
        for (int n = 1; n < MaxTerms; n++)
        {
            Complex a = GammaSquared(kappa) - (n + iEta) * (n + iEta);
            Complex b = b0 + 2 * n;
            c = b + a / c;
            d = 1 / (b + a * d);
            fraction *= c * d;

            bool isStillChanging = (c * d - 1).Magnitude > Converged;
            if (!isStillChanging)
                return fraction;
        }

        throw new ConvergenceException(
            Invariant($"The Coulomb wave of κ = {kappa} did not converge at kr = {K.Magnitude * r:G3}, η = {Eta:G3}.")
        );
    }

    /// <summary>
    /// z^a U(a, 2γ + 1, z) for a = γ + iη + shift. Its terms start at 1, and from n = shift on each is the last times
    /// [γ² − (n + iη)²]/[(n − shift + 1)z]. Past n = |z| they would grow again.
    /// </summary>
    private Complex AsymptoticSeries(int kappa, Complex z, int shift)
    {
        Complex iEta = I * _eta;
        Complex sum = 1;
        Complex term = 1;
        for (int n = shift; term.Magnitude > Rounding && n < z.Magnitude; n++)
        {
            Complex numerator = GammaSquared(kappa) - (n + iEta) * (n + iEta);
            term *= numerator / ((n - shift + 1) * z);
            sum += term;
        }

        return sum;
    }

    private double GammaSquared(int kappa) => (double)kappa * kappa - _charge * _charge;
}
