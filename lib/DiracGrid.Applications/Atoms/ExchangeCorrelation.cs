namespace DiracGrid.Applications;

/// <summary>The relativistic local density approximation of NIST's tables (Kotochigova et al., Phys. Rev. A 55, 191), in hartree.</summary>
internal static class ExchangeCorrelation
{
    /// <summary>The paramagnetic fit of Vosko, Wilk and Nusair, Can. J. Phys. 58, 1200.</summary>
    private const double A = 0.0621814 / 2, X0 = -0.10498, B = 3.72744, C = 12.9352;

    /// <summary>Below this density there is nothing but rounding, and the potential is under 1e-10.</summary>
    private const double Empty = 1e-30;

    /// <summary>The energy per electron and the potential, at a density and a speed of light.</summary>
    public static (double Energy, double Potential) At(double density, double c)
    {
        if (density < Empty) return (0, 0);
        double fermi = Math.Cbrt(3 * Math.PI * Math.PI * density);
        var (exchange, correlation) = (Exchange(fermi, fermi / c), Correlation(Math.Sqrt(Math.Cbrt(9 * Math.PI / 4) / fermi)));
        return (exchange.Energy + correlation.Energy, exchange.Potential + correlation.Potential);
    }

    /// <summary>With MacDonald and Vosko's factors, in which β is the Fermi momentum over c.</summary>
    private static (double Energy, double Potential) Exchange(double fermi, double beta)
    {
        const double Slow = 1e-4;
        double mu = Math.Sqrt(1 + beta * beta), rapidity = Math.Asinh(beta);
        double retardation = beta < Slow ? 2 * beta / 3 : (beta * mu - rapidity) / (beta * beta);
        double plain = -3 * fermi / (4 * Math.PI);
        return (plain * (1 - 1.5 * retardation * retardation), 4 * plain / 3 * (1.5 * rapidity / (beta * mu) - 0.5));
    }

    /// <summary>x is the root of the Wigner–Seitz radius.</summary>
    private static (double Energy, double Potential) Correlation(double x)
    {
        static double Quadratic(double y) => y * y + B * y + C;
        double q = Math.Sqrt(4 * C - B * B), angle = Math.Atan(q / (2 * x + B));
        double shifted = Math.Log((x - X0) * (x - X0) / Quadratic(x)) + 2 * (B + 2 * X0) / q * angle;
        double energy = A * (Math.Log(x * x / Quadratic(x)) + 2 * B / q * angle - B * X0 / Quadratic(X0) * shifted);
        return (energy, energy - A / 3 * (C * (x - X0) - B * X0 * x) / ((x - X0) * Quadratic(x)));
    }
}
