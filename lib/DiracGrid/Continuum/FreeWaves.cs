using System.Numerics;

namespace DiracGrid;

/// <summary>The two solutions where there is no potential, with G = ĵ_l(kr) → sin(kr − lπ/2) and G = n̂_l(kr) → cos(kr − lπ/2).</summary>
internal sealed class FreeWaves(Particle particle, int kappa, Complex energy)
{
    /// <summary>The wave number, from (ħck)² = E(E + 2M).</summary>
    public Complex K { get; } = Complex.Sqrt(energy) * Complex.Sqrt(energy + 2 * particle.Mass) / particle.HbarC;

    /// <summary>The weights of the two in the solution that has the given G at one radius and F at another.</summary>
    public (Complex Sine, Complex Cosine) Decompose(double radiusOfG, Complex g, double radiusOfF, Complex f)
    {
        // F is the same mixture of the functions of order l(−κ), times ±ħck/(E + 2M).
        f *= Math.Sign(kappa) * (energy + 2 * particle.Mass) / (particle.HbarC * K);
        var (jG, nG) = RiccatiBessel(AngularMomentum.Orbital(kappa), K * radiusOfG);
        var (jF, nF) = RiccatiBessel(AngularMomentum.Orbital(-kappa), K * radiusOfF);
        Complex determinant = jG * nF - nG * jF, sine = (g * nF - nG * f) / determinant, cosine = (jG * f - g * jF) / determinant;
        return Complex.IsFinite(sine) && Complex.IsFinite(cosine)
            ? (sine, cosine)
            : throw new ConvergenceException(Invariant($"The free waves of κ = {kappa} overflow at E = {energy.Real:G3}: the energy is too low for so high a barrier."));
    }

    /// <summary>The phase θ of ĵ = m sin θ, n̂ = m cos θ, counted from 0 at the origin, to within π/4 (WKB).</summary>
    public double RoughPhase(double r)
    {
        double x = K.Real * r, order = AngularMomentum.Orbital(kappa) + 0.5;
        return Math.PI / 4 + (x > order ? Math.Sqrt(x * x - order * order) - order * Math.Acos(order / x) : 0);
    }

    /// <summary>x·j_l(x) and −x·y_l(x). Each comes from its own stable recurrence, since a narrow width rests on the tiny ĵ beside a huge n̂.</summary>
    private static (Complex J, Complex N) RiccatiBessel(int l, Complex x)
    {
        // Orders l and l + 1 by upward recurrence, which is stable for n̂ always and for ĵ while l < |x|.
        Complex j = Complex.Sin(x), n = Complex.Cos(x), nextJ = j / x - n, nextN = n / x + j;
        for (int order = 1; order <= l; order++)
            (j, nextJ, n, nextN) = (nextJ, (2 * order + 1) / x * nextJ - j, nextN, (2 * order + 1) / x * nextN - n);
        if (x.Magnitude > l) return (j, n);

        // Otherwise take ĵ_(l+1)/ĵ_l from far above, and fix the scale with the Wronskian.
        var ratio = Complex.Zero;
        for (int order = 2 * l + 30; order > l; order--) ratio = 1 / ((2 * order + 1) / x - ratio);
        return (1 / (nextN - ratio * n), n);
    }
}
