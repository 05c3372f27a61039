using MathNet.Numerics.Integration;

namespace DiracGrid.Applications;

/// <summary>The Coulomb field of a charge spread evenly inside a surface R(θ), as a sum of even multipoles.</summary>
/// <remarks>V_λ(r) = 2πρ ∫P_λ(μ) ∫₀^R(μ) s² min(r, s)^λ/max(r, s)^(λ+1) ds dμ, of which the inner integral is exact.</remarks>
internal sealed class DeformedCharge
{
    private const int Angles = 128, Multipoles = 24;

    private readonly double[] _radii;

    /// <summary>For each angle, P_λ times its weight and the charge density.</summary>
    private readonly double[][] _weighted;

    /// <param name="strength">Ze², an energy times a length.</param>
    /// <param name="surface">R as a function of cos θ.</param>
    public DeformedCharge(double strength, Func<double, double> surface)
    {
        var rule = new GaussLegendreRule(0, 1, Angles);
        _radii = Vectors.Of(Angles, k => surface(rule.GetAbscissa(k)));
        double volume = Vectors.Of(Angles, k => rule.GetWeight(k) * Math.Pow(_radii[k], 3) / 3).Sum();
        _weighted = [.. Enumerable.Range(0, Angles).Select(k => Array.ConvertAll(Legendre(rule.GetAbscissa(k)), p => p * rule.GetWeight(k) * strength / volume))];
    }

    /// <summary>P₀, P₂, P₄, ….</summary>
    public static double[] Legendre(double cosine)
    {
        var even = new double[Multipoles];
        double now = 1, before = 0;
        for (int l = 0; l < 2 * Multipoles; l++)
        {
            if (l % 2 == 0) even[l / 2] = now;
            (now, before) = (((2 * l + 1) * cosine * now - l * before) / (l + 1), now);
        }

        return even;
    }

    /// <summary>V₀, V₂, V₄, … at a radius.</summary>
    public double[] At(double r)
    {
        var parts = new double[Multipoles];
        for (int k = 0; k < Angles; k++)
        {
            double edge = _radii[k], ratio = Math.Min(r, edge) / Math.Max(r, edge), power = 1;
            for (int i = 0; i < Multipoles; i++, power *= ratio * ratio)
            {
                int lambda = 2 * i;
                double inside = r >= edge ? edge * edge * ratio * power / (lambda + 3) : r * r / (lambda + 3);
                double outside = r >= edge || (r == 0 && i > 0) ? 0 : lambda == 2 ? -r * r * Math.Log(ratio) : (edge * edge * power - r * r) / (2 - lambda);
                parts[i] += _weighted[k][i] * (inside + outside);
            }
        }

        return parts;
    }

    /// <summary>The multipoles at each half step of a grid, each averaged with the weights that interpolation gives its node.</summary>
    /// <remarks>The field's curvature jumps at the surface. Sampled as it is, that would cost h³ whatever the order of the scheme.</remarks>
    /// <param name="finer">The same grid with <paramref name="ratio"/> times the points.</param>
    /// <param name="ratio">How much finer it is.</param>
    public double[][] Smoothed(Grid finer, int ratio)
    {
        const int Reach = 6;
        double[][] fine = Array.ConvertAll(finer.Place().Radius, At);
        int perStep = 2 * ratio;
        double[][] weights = [.. Enumerable.Range(0, perStep).Select(k => Stencil.Lagrange(1 - Reach, Reach, at: (double)k / perStep).Value)];
        double[] Around(int middle)
        {
            // The field is even about the origin, and smooth near the wall.
            if (middle + Reach * perStep >= fine.Length) return fine[middle];
            var sum = new double[Multipoles];
            for (int offset = -Reach * perStep; offset < Reach * perStep; offset++)
            {
                var (cell, part) = Math.DivRem(offset + Reach * perStep, perStep);
                Vectors.Add(sum, weights[part][2 * Reach - 1 - cell] / perStep, fine[Math.Abs(middle + offset)]);
            }

            return sum;
        }

        return [.. Enumerable.Range(0, fine.Length / ratio + 1).Select(k => Around(k * ratio))];
    }
}
