using MathNet.Numerics.Integration;

namespace DiracGrid;

/// <summary>The potential of a unit charge with a Fermi density ρ: φ(r) ∝ (1/r)∫₀ʳ ρ s² ds + ∫ᵣ^∞ ρ s ds.</summary>
internal sealed class FermiCharge
{
    /// <summary>Forty surface thicknesses from c, ρ is 0 or 1 to rounding.</summary>
    private const int Reach = 40;

    private static readonly GaussLegendreRule Rule = new(0, 1, 10);

    private readonly double _radius, _diffuseness, _start;

    /// <summary>∫ρ s ds and ∫ρ s² ds from 0 to each of the radii start + i·a.</summary>
    private readonly (double First, double Second)[] _moments = new (double, double)[2 * Reach + 1];

    public FermiCharge(double radius, double diffuseness)
    {
        (_radius, _diffuseness, _start) = (radius, diffuseness, Math.Max(0, radius - Reach * diffuseness));
        _moments[0] = Extend((0, 0), 0, _start);
        for (int i = 1; i < _moments.Length; i++)
            _moments[i] = Extend(_moments[i - 1], Edge(i - 1), Edge(i));
    }

    public double Field(double r)
    {
        if (r >= Edge(_moments.Length - 1)) return 1 / r;
        int i = (int)((r - _start) / _diffuseness);
        var (first, second) = r < _start ? Extend((0, 0), 0, r) : Extend(_moments[i], Edge(i), r);
        return ((r == 0 ? 0 : second / r) + _moments[^1].First - first) / _moments[^1].Second;
    }

    private double Edge(int i) => _start + i * _diffuseness;

    private (double First, double Second) Extend((double First, double Second) sum, double from, double to)
    {
        for (int k = 0; k < Rule.Order; k++)
        {
            double s = from + (to - from) * Rule.GetAbscissa(k);
            double shell = (to - from) * Rule.GetWeight(k) * s / (1 + Math.Exp((s - _radius) / _diffuseness));
            sum = (sum.First + shell, sum.Second + shell * s);
        }

        return sum;
    }
}
