using MathNet.Numerics;

namespace DiracGrid.Homework;

/// <summary>One electron in the orbital r^p exp(−ζr), whose density and field are known exactly.</summary>
internal sealed record SlaterShell(int Power, double Zeta)
{
    private int Order => 2 * Power + 1;

    /// <summary>The orbital, normalised by ∫ r^2p exp(−2ζr) dr = (2p)!/(2ζ)^(2p + 1).</summary>
    public double Wave(double r) =>
        Math.Sqrt(Math.Pow(2 * Zeta, Order) / SpecialFunctions.Factorial(2 * Power))
        * Math.Pow(r, Power)
        * Math.Exp(-Zeta * r);

    public double Density(double r) => Math.Pow(Wave(r) / r, 2) / (4 * Math.PI);

    /// <summary>The charge inside r acts as a point, and each shell outside adds dQ/r′.</summary>
    public double Field(double r)
    {
        double inside = SpecialFunctions.GammaLowerRegularized(Order, 2 * Zeta * r);
        double outside = Zeta / Power * SpecialFunctions.GammaUpperRegularized(Order - 1, 2 * Zeta * r);
        return inside / r + outside;
    }
}
