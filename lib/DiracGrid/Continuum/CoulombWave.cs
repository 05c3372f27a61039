using System.Numerics;

namespace DiracGrid;

/// <summary>The outgoing wave in the field ζħc/r of a point charge, which for ζ = 0 is the free wave.</summary>
/// <remarks>
/// Write G = P + Q and F = is(P − Q), with s² = E/(E + 2M). With z = −2ikr, γ² = κ² − ζ² and Tricomi's function U,
/// P = r^γ e^(ikr) U(γ + iη, 2γ + 1, z) and Q = (κ − iη′) r^γ e^(ikr) U(γ + iη + 1, 2γ + 1, z).
/// Here η = ζ(E + M)/ħck and η′ = ζM/ħck.
/// </remarks>
internal sealed class CoulombWave
{
    private const int MostTerms = 1_000_000;
    private const double Converged = 1e-16;

    private readonly double _charge;
    private readonly Complex _eta, _etaPrime;

    public CoulombWave(Particle particle, double charge, Complex energy)
    {
        Complex root = Complex.Sqrt(energy), heavyRoot = Complex.Sqrt(energy + 2 * particle.Mass), momentum = root * heavyRoot;
        (_charge, K, SmallOverLarge) = (charge, momentum / particle.HbarC, root / heavyRoot);
        (_eta, _etaPrime) = (charge * (energy + particle.Mass) / momentum, charge * particle.Mass / momentum);
    }

    /// <summary>The wave number, from (ħck)² = E(E + 2M).</summary>
    public Complex K { get; }

    /// <summary>Sommerfeld's parameter η.</summary>
    public double Eta => _eta.Real;

    /// <summary>s, the size of F/G far away.</summary>
    public Complex SmallOverLarge { get; }

    /// <summary>A radius just outside the Coulomb and centrifugal barriers, from where <see cref="Ratio"/> keeps all its digits.</summary>
    public double ClearOfBarrier(int kappa)
    {
        const double Margin = 2;
        double eta = Math.CopySign(_eta.Magnitude, _charge), size = Math.Abs(kappa) + 0.5;
        return (eta + double.Hypot(eta, size) + Margin) / K.Magnitude;
    }

    /// <summary>A radius from where the series of <see cref="FarAway"/> converges to rounding.</summary>
    public double FarFrom(int kappa) => (40 + (kappa * kappa + Eta * Eta) / 4) / K.Magnitude;

    /// <summary>F/G at a radius, from the continued fraction for U(a + 1)/U(a) by Lentz's method (DLMF §13.3, §13.5).</summary>
    public Complex Ratio(int kappa, double r)
    {
        Complex iEta = Complex.ImaginaryOne * _eta, start = -2 * Complex.ImaginaryOne * K * r + 2 * iEta + 1;
        Complex fraction = start, upper = start, lower = 0;
        for (int n = 1; n < MostTerms; n++)
        {
            Complex numerator = GammaSquared(kappa) - (n + iEta) * (n + iEta), term = start + 2 * n;
            (upper, lower) = (term + numerator / upper, 1 / (term + numerator * lower));
            fraction *= upper * lower;
            if ((upper * lower - 1).Magnitude > 4 * Converged) continue;
            var share = (kappa - Complex.ImaginaryOne * _etaPrime) / fraction;
            return Complex.ImaginaryOne * SmallOverLarge * (1 - share) / (1 + share);
        }

        throw new ConvergenceException(Invariant($"The Coulomb wave of κ = {kappa} did not converge at kr = {K.Magnitude * r:G3}, η = {Eta:G3}."));
    }

    /// <summary>The wave with G → e^i(kr − η ln 2kr), from the series of U in 1/z (DLMF §13.7).</summary>
    public (Complex G, Complex F) FarAway(int kappa, double r)
    {
        Complex iEta = Complex.ImaginaryOne * _eta, z = -2 * Complex.ImaginaryOne * K * r;
        Complex Series(int shift)
        {
            Complex sum = 1, term = 1;
            for (int n = shift; term.Magnitude > Converged && n < z.Magnitude; n++)
                sum += term *= (GammaSquared(kappa) - (n + iEta) * (n + iEta)) / ((n - shift + 1) * z);
            return sum;
        }

        Complex p = Series(0), q = (kappa - Complex.ImaginaryOne * _etaPrime) / z * Series(1);
        var wave = Complex.Exp(Complex.ImaginaryOne * K * r - iEta * Complex.Log(2 * K * r));
        return (wave * (p + q), wave * Complex.ImaginaryOne * SmallOverLarge * (p - q));
    }

    /// <summary>The phase Δ of a point charge, modulo π, in G → sin(kr − lπ/2 − η ln 2kr + Δ).</summary>
    public double PointPhase(int kappa)
    {
        if (_charge == 0) return 0;
        double gamma = Math.Sqrt(GammaSquared(kappa));

        // l + 1 − γ is |κ| − γ or one more, and is written so that nothing cancels.
        double excess = _charge * _charge / (Math.Abs(kappa) + gamma);
        var spin = new Complex(Math.Abs(kappa), Math.Sign(kappa) * _etaPrime.Real) / new Complex(gamma, Eta);
        return spin.Phase / 2 + PhaseOfGamma(new Complex(gamma + 1, Eta)) + excess * Math.PI / 2;
    }

    /// <summary>arg Γ(z), by Stirling's series after shifting z to the right (DLMF §5.11).</summary>
    private static double PhaseOfGamma(Complex z)
    {
        const double LargeEnough = 16;
        double shifted = 0;
        for (; z.Real < LargeEnough; z += 1) shifted += z.Phase;
        Complex x = 1 / (z * z), series = (1 / 12.0 - x * (1 / 360.0 - x * (1 / 1260.0 - x * (1 / 1680.0 - x / 1188)))) / z;
        return ((z - 0.5) * Complex.Log(z) - z + series).Imaginary - shifted;
    }

    private double GammaSquared(int kappa) => (double)kappa * kappa - _charge * _charge;
}
