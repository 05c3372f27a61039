using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>G and F at a radius. The true values are e^Log times these, which would overflow.</summary>
internal readonly record struct Spinor(double R, Complex G, Complex F, double Log);

/// <summary>The radial equation at one energy, as G′ = −wG + aF and F′ = wF − bG.</summary>
internal sealed record RadialEquation(Func<double, Fields> Fields, Particle Particle, int Kappa, Complex Energy)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double W, Complex A, Complex B) At(double r)
    {
        var (sum, difference, tensor) = Fields(r);
        double unit = 1 / Particle.HbarC;
        return (Kappa / r + tensor * unit, (Energy + (2 * Particle.Mass - difference)) * unit, (Energy - sum) * unit);
    }

    /// <summary>Where motion is forbidden, the solution that grows in the given direction if w, a and b keep their trend.</summary>
    /// <param name="r">The radius.</param>
    /// <param name="direction">+1 for outwards and −1 for inwards.</param>
    /// <param name="skew">Where a/b goes as r^p, w acts as w + skew/r with skew = p/4. That matters beside a 1/r² core.</param>
    public Spinor Growing(double r, int direction, double skew = 0)
    {
        var (w, a, b) = At(r);
        w += skew / r;
        var rate = direction * Complex.Sqrt(w * w - a * b);
        return w * direction < 0
            ? new Spinor(r, direction * (rate - w), -direction * b, 0)
            : new Spinor(r, a, rate + w, 0);
    }
}
