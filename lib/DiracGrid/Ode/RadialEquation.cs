using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>G and F at a radius. The true values are e^Log times these, and would overflow.</summary>
internal readonly record struct Spinor(double R, Complex G, Complex F, double Log);

/// <summary>w, and the real parts of a and b, at one radius. See <see cref="RadialEquation"/>.</summary>
internal struct RealTerms
{
    public double W;
    public double A;
    public double B;
}

/// <summary>The paper's Eq. (4) at one energy, solved for the derivatives.</summary>
/// <remarks>
/// G′ = −wG + aF and F′ = wF − bG, with w = κ/r + U/ħc, a = (E − Δ)/ħc and b = (E − Σ)/ħc.
/// The paper has no tensor field U. A wave can move where ab > w², and its wave number there is k = √(ab − w²).
/// </remarks>
internal sealed record RadialEquation(Func<double, Fields> Fields, Particle Particle, int Kappa, Complex Energy)
{
    /// <summary>The imaginary part of both a and b. The fields are real, so it is the same at every radius.</summary>
    public double ImaginaryPart => Energy.Imaginary * (1 / Particle.HbarC);

    public (double W, Complex A, Complex B) At(double r)
    {
        Span<RealTerms> one = stackalloc RealTerms[1];
        Sample(r, length: 0, fractions: [0], one);
        return (one[0].W, new Complex(one[0].A, ImaginaryPart), new Complex(one[0].B, ImaginaryPart));
    }

    /// <summary>Fills in the terms at some fractions of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double start, double length, ReadOnlySpan<double> fractions, Span<RealTerms> terms)
    {
        double overHbarC = 1 / Particle.HbarC;
        double twoMass = 2 * Particle.Mass;
        double energy = Energy.Real;
        for (int i = 0; i < terms.Length; i++)
        {
            double r = start + length * fractions[i];
            Fields fields = Fields(r);
            terms[i].W = Kappa / r + fields.Tensor * overHbarC;
            terms[i].A = (energy + (twoMass - fields.Difference)) * overHbarC;
            terms[i].B = (energy - fields.Sum) * overHbarC;
        }
    }

    /// <summary>Where motion is forbidden, the solution that grows in a given direction, to lowest WKB order.</summary>
    /// <remarks>
    /// For constant w, a and b the solutions are e^(λr), with λ = ±√(w² − ab). Then (G, F) points along (a, λ + w),
    /// and equally along (λ − w, −b). The form in which λ and w do not cancel is taken.
    /// </remarks>
    /// <param name="r">The radius.</param>
    /// <param name="direction">+1 for outwards and −1 for inwards.</param>
    /// <param name="skew">
    /// Rescaling G and F by (a/b)^(∓¼) makes a and b equal in size, and adds (ln a/b)′/4 to w. Where a/b goes as r^p,
    /// that is skew/r with skew = p/4. It matters beside a 1/r² core.
    /// </param>
    public Spinor Growing(double r, int direction, double skew = 0)
    {
        var (w, a, b) = At(r);
        w += skew / r;
        Complex lambda = direction * Complex.Sqrt(w * w - a * b);
        if (w * direction < 0)
            return new Spinor(r, direction * (lambda - w), -direction * b, Log: 0);
        return new Spinor(r, a, lambda + w, Log: 0);
    }
}
