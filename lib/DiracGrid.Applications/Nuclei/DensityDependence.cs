namespace DiracGrid.Applications;

/// <summary>With x = ρ/ρ₀, gσ and gω are multiplied by A(1 + B(x + D)²)/(1 + C(x + D)²), and gρ by exp(−decay·(x − 1)).</summary>
/// <param name="Saturation">ρ₀, in nucleons per fm³.</param>
/// <param name="Sigma">The four numbers of gσ.</param>
/// <param name="Omega">The four numbers of gω.</param>
/// <param name="RhoDecay">The decay of gρ.</param>
public sealed record DensityDependence(
    double Saturation, (double A, double B, double C, double D) Sigma, (double A, double B, double C, double D) Omega, double RhoDecay)
{
    /// <summary>The three factors, and their derivatives by the density.</summary>
    internal (Mesons Factor, Mesons Slope) At(double density)
    {
        double x = density / Require.Positive(Saturation);
        (double Value, double Slope) Ratio((double A, double B, double C, double D) p)
        {
            double y = x + p.D, below = 1 + p.C * y * y;
            return (p.A * (1 + p.B * y * y) / below, 2 * p.A * (p.B - p.C) * y / (below * below * Saturation));
        }

        var (sigma, omega) = (Ratio(Sigma), Ratio(Omega));
        double rho = Math.Exp(-RhoDecay * (x - 1));
        return (new(sigma.Value, omega.Value, rho), new(sigma.Slope, omega.Slope, -RhoDecay * rho / Saturation));
    }
}
