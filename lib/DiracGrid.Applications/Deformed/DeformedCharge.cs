using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace DiracGrid.Applications;

/// <summary>The Coulomb field of a charge spread evenly inside a surface R(θ), as a sum of even multipoles.</summary>
/// <remarks>
/// With μ = cos θ, V = Σ V_λ(r) P_λ(μ), and V_λ(r) = 2πρ ∫P_λ(μ) ∫₀^R(μ) s² min(r, s)^λ/max(r, s)^(λ+1) ds dμ.
/// The inner integral is exact, and the outer one uses a Gauss–Legendre rule.
/// </remarks>
internal sealed class DeformedCharge
{
    /// <summary>The number of angles between the equator and the axis.</summary>
    private const int Angles = 128;

    /// <summary>λ = 0, 2, …, 46.</summary>
    private const int Multipoles = 24;

    /// <summary>The smoothing uses this many steps on each side of a node.</summary>
    private const int HalfWidth = 6;

    /// <summary>R at each angle.</summary>
    private readonly double[] _radii;

    /// <summary>For each angle, P_λ times its weight and the charge density.</summary>
    private readonly double[][] _weighted = new double[Angles][];

    /// <param name="strength">Ze², an energy times a length.</param>
    /// <param name="surface">R as a function of cos θ.</param>
    public DeformedCharge(double strength, Func<double, double> surface)
    {
        var rule = new GaussLegendreRule(0, 1, Angles);
        _radii = Vectors.Of(Angles, k => surface(rule.GetAbscissa(k)));

        // ∫₀¹ R³/3 dμ is the volume over 4π.
        double volume = 0;
        for (int k = 0; k < Angles; k++)
            volume += rule.GetWeight(k) * Math.Pow(_radii[k], 3) / 3;

        for (int k = 0; k < Angles; k++)
        {
            double weight = rule.GetWeight(k);
            double[] legendre = Legendre(rule.GetAbscissa(k));
            _weighted[k] = Array.ConvertAll(legendre, p => p * weight * strength / volume);
        }
    }

    /// <summary>P₀, P₂, P₄, …, by Bonnet's recurrence (l + 1)P_l+1 = (2l + 1)μP_l − lP_l−1.</summary>
    public static double[] Legendre(double cosine)
    {
        var even = new double[Multipoles];
        double previous = 0;
        double current = 1;
        for (int l = 0; l < 2 * Multipoles; l++)
        {
            if (l % 2 == 0)
                even[l / 2] = current;
            double next = ((2 * l + 1) * cosine * current - l * previous) / (l + 1);
            previous = current;
            current = next;
        }

        return even;
    }

    /// <summary>V₀, V₂, V₄, … at a radius.</summary>
    public double[] At(double r)
    {
        var multipoles = new double[Multipoles];
        for (int k = 0; k < Angles; k++)
        {
            double edge = _radii[k];
            double ratio = Math.Min(r, edge) / Math.Max(r, edge);
            double power = 1;
            for (int i = 0; i < Multipoles; i++)
            {
                multipoles[i] += _weighted[k][i] * RadialIntegral(2 * i, r, edge, ratio, power);
                power *= ratio * ratio;
            }
        }

        return multipoles;
    }

    /// <summary>
    /// The multipoles at each half step of a grid, each averaged with the weights that interpolation gives its node.
    /// </summary>
    /// <remarks>
    /// The field's curvature jumps at the surface. Sampled as it is, that would cost h³ whatever the order of the
    /// scheme.
    /// </remarks>
    /// <param name="finer">The grid with <paramref name="ratio"/> times the points.</param>
    /// <param name="ratio">How much finer it is.</param>
    public double[][] Smoothed(Grid finer, int ratio)
    {
        // The finer grid is sampled at its own half steps.
        double[][] samples = Array.ConvertAll(finer.BuildMesh().Radius, At);
        int samplesPerStep = 2 * ratio;

        // The Lagrange weights of the nodes around a step, for each sample's place in that step.
        var weights = new double[samplesPerStep][];
        for (int place = 0; place < samplesPerStep; place++)
            weights[place] = Stencil.Lagrange(1 - HalfWidth, HalfWidth, at: (double)place / samplesPerStep).Value;

        var smoothed = new double[samples.Length / ratio + 1][];
        for (int k = 0; k < smoothed.Length; k++)
            smoothed[k] = AverageAround(k * ratio, samples, weights);
        return smoothed;
    }

    /// <summary>
    /// ∫₀^R s² min(r, s)^λ/max(r, s)^(λ+1) ds, given the ratio min(r, R)/max(r, R) and its λth power.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RadialIntegral(int lambda, double r, double edge, double ratio, double power)
    {
        if (r >= edge)
            return edge * edge * ratio * power / (lambda + 3);

        // At the centre only the monopole is left.
        if (r == 0 && lambda > 0)
            return 0;

        double insideR = r * r / (lambda + 3);
        if (lambda == 2)
            return insideR - r * r * Math.Log(ratio);
        return insideR + (edge * edge * power - r * r) / (2 - lambda);
    }

    /// <summary>(1/h) ∫V(s) w(s) ds, where w(s) is the weight that interpolating to s gives the middle node.</summary>
    private static double[] AverageAround(int middle, double[][] samples, double[][] weights)
    {
        int samplesPerStep = weights.Length;
        int samplesEachSide = HalfWidth * samplesPerStep;

        // Near the wall the field is smooth as it is.
        if (middle + samplesEachSide >= samples.Length)
            return samples[middle];

        var sum = new double[Multipoles];
        for (int offset = -samplesEachSide; offset < samplesEachSide; offset++)
        {
            // Seen from the first step, the middle node is the last of the stencil.
            var (step, place) = Math.DivRem(offset + samplesEachSide, samplesPerStep);
            double weight = weights[place][2 * HalfWidth - 1 - step];

            // The field is even about the origin.
            Vectors.Add(sum, weight / samplesPerStep, samples[Math.Abs(middle + offset)]);
        }

        return sum;
    }
}
