using MathNet.Numerics.Integration;

namespace DiracGrid.Applications;

/// <summary>The spherical orbits that a level of one Ω and parity is made of: one κ for each j from Ω up.</summary>
/// <remarks>
/// G's spinor is χ_κ and F's is χ_−κ = −(σ·r̂)χ_κ. As (σ·r̂)² = 1, a field couples G to G and F to F by the same matrix.
/// </remarks>
internal sealed class Orbits
{
    /// <summary>The quadrature has this many angles more than there are orbits, for the field's own shape.</summary>
    private const int SpareAngles = 14;

    private readonly double _omega;

    /// <summary>For each pair of orbits, χ†χ′ times the weight at each angle.</summary>
    private readonly double[][] _products;

    public Orbits(double omega, int parity, int count)
    {
        _omega = omega;
        Kappas = [.. Enumerable.Range((int)(omega + 0.5), count).Select(size => (size % 2 == 1) == (parity > 0) ? -size : size)];

        // The field is symmetric about the equator, so half of a Gauss rule serves.
        var rule = new GaussLegendreRule(-1, 1, 2 * (Math.Abs(Kappas[^1]) + SpareAngles));
        int[] upper = [.. Enumerable.Range(0, rule.Order).Where(k => rule.GetAbscissa(k) > 0)];
        Cosines = [.. upper.Select(rule.GetAbscissa)];
        var spinors = Array.ConvertAll(Cosines, cosine => Spinors(cosine, sign: +1));
        _products = new double[count * count][];
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                _products[a * count + b] = _products[b * count + a] = Vectors.Of(upper.Length, k =>
                    4 * Math.PI * rule.GetWeight(upper[k]) * (spinors[k][a].Up * spinors[k][b].Up + spinors[k][a].Down * spinors[k][b].Down));
            }
        }
    }

    public int[] Kappas { get; }

    public int Count => Kappas.Length;

    /// <summary>cos θ at the angles where a field is needed.</summary>
    public double[] Cosines { get; }

    /// <summary>⟨a|field|b⟩, from the field at those angles.</summary>
    public double Element(int a, int b, double[] field) => Vectors.Dot(_products[a * Count + b], field);

    /// <summary>The two entries of χ for each orbit's κ times a sign, without their factors e^(imφ).</summary>
    public (double Up, double Down)[] Spinors(double cosine, int sign)
    {
        int highest = Math.Abs(Kappas[^1]), m = (int)(_omega - 0.5);
        double[] up = Harmonics(m, highest, cosine), down = Harmonics(m + 1, highest, cosine);
        return Array.ConvertAll(Kappas, orbit =>
        {
            int kappa = sign * orbit, l = AngularMomentum.Orbital(kappa);
            double Share(double projection) => Math.Sqrt(Math.Abs((kappa + 0.5 + projection) / (2 * kappa + 1)));
            return (-Math.Sign(kappa) * Share(-_omega) * up[l], Share(_omega) * down[l]);
        });
    }

    /// <summary>Y_lm(θ, 0) for every l up to the highest, by the recurrence in l. They are 0 below l = m.</summary>
    private static double[] Harmonics(int m, int highest, double cosine)
    {
        var y = new double[highest + 1];
        y[m] = 1 / Math.Sqrt(4 * Math.PI);
        for (int k = 1; k <= m; k++) y[m] *= -Math.Sqrt((1 + 0.5 / k) * (1 - cosine * cosine));
        double Step(int l) => Math.Sqrt((l * l - m * m) / (4.0 * l * l - 1));
        for (int l = m + 1; l <= highest; l++) y[l] = (cosine * y[l - 1] - (l > m + 1 ? Step(l - 1) * y[l - 2] : 0)) / Step(l);
        return y;
    }
}
