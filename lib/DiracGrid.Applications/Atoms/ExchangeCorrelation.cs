namespace DiracGrid.Applications;

/// <summary>The relativistic local density approximation of NIST's tables, in hartree.</summary>
/// <remarks>
/// Kotochigova et al., Phys. Rev. A 55, 191. ε is the energy per electron, and v = d(nε)/dn the potential.
/// </remarks>
internal static class ExchangeCorrelation
{
    // The paramagnetic fit of Vosko, Wilk and Nusair. Their A is in rydberg.
    private const double A = 0.0621814 / 2;
    private const double X0 = -0.10498;
    private const double B = 3.72744;
    private const double C = 12.9352;

    /// <summary>Below this density the Wigner–Seitz radius would overflow.</summary>
    private const double MinDensity = 1e-300;

    /// <summary>ε and v, at a density and a speed of light.</summary>
    public static (double Energy, double Potential) At(double density, double c)
    {
        if (density < MinDensity)
            return (0, 0);

        // k_F = (3π²n)^⅓, and the Wigner–Seitz radius is (9π/4)^⅓/k_F.
        double fermiMomentum = Math.Cbrt(3 * Math.PI * Math.PI * density);
        double wignerSeitzRadius = Math.Cbrt(9 * Math.PI / 4) / fermiMomentum;
        var exchange = Exchange(fermiMomentum, beta: fermiMomentum / c);
        var correlation = Correlation(Math.Sqrt(wignerSeitzRadius));
        return (exchange.Energy + correlation.Energy, exchange.Potential + correlation.Potential);
    }

    /// <summary>ε = −3k_F/4π and v = 4ε/3, each times MacDonald and Vosko's relativistic factor.</summary>
    /// <remarks>
    /// With β = k_F/c and μ = √(1 + β²), the factor of ε is 1 − (3/2)[(βμ − asinh β)/β²]², and that of v is
    /// 3 asinh β/2βμ − ½.
    /// </remarks>
    private static (double Energy, double Potential) Exchange(double fermiMomentum, double beta)
    {
        // Below this, βμ − asinh β cancels to half its digits, and its leading term 2β³/3 is as good.
        const double SmallBeta = 1e-4;
        double mu = Math.Sqrt(1 + beta * beta);
        double asinh = Math.Asinh(beta);
        double ratio = beta < SmallBeta ? 2 * beta / 3 : (beta * mu - asinh) / (beta * beta);
        double energyFactor = 1 - 1.5 * ratio * ratio;
        double potentialFactor = 1.5 * asinh / (beta * mu) - 0.5;

        double energy = -3 * fermiMomentum / (4 * Math.PI);
        double potential = 4 * energy / 3;
        return (energy * energyFactor, potential * potentialFactor);
    }

    /// <summary>Vosko, Wilk and Nusair, Can. J. Phys. 58, 1200. x is the root of the Wigner–Seitz radius.</summary>
    /// <remarks>
    /// With X(x) = x² + bx + c, Q = √(4c − b²) and φ = atan(Q/(2x + b)),
    /// <code>
    /// ε = A { ln(x²/X) + 2bφ/Q − (b x₀/X(x₀)) [ln((x − x₀)²/X) + 2(b + 2x₀)φ/Q] }
    /// v = ε − (A/3) [c(x − x₀) − b x₀ x] / [(x − x₀) X]
    /// </code>
    /// </remarks>
    private static (double Energy, double Potential) Correlation(double x)
    {
        static double X(double y) => y * y + B * y + C;

        // In a thin gas the logarithms cancel, so use their series: ε = −A(a/x² − b/x³), and v = ε − (x/6) dε/dx.
        const double SeriesThreshold = 1e4;
        if (x > SeriesThreshold)
        {
            double second = A * (C - B * X0) / (x * x);
            double third = A * 2 * B * (C + X0 * (X0 - B)) / (3 * x * x * x);
            return (third - second, 1.5 * third - 4 * second / 3);
        }

        double q = Math.Sqrt(4 * C - B * B);
        double phi = Math.Atan(q / (2 * x + B));
        double offset = x - X0;
        double aboutZero = Math.Log(x * x / X(x)) + 2 * B / q * phi;
        double aboutX0 = Math.Log(offset * offset / X(x)) + 2 * (B + 2 * X0) / q * phi;
        double energy = A * (aboutZero - B * X0 / X(X0) * aboutX0);
        double potential = energy - A / 3 * (C * offset - B * X0 * x) / (offset * X(x));
        return (energy, potential);
    }
}
