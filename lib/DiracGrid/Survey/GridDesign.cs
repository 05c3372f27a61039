namespace DiracGrid;

/// <summary>A family of ever finer, ever wider grids that hold every wave of one channel up to a given energy.</summary>
internal sealed class GridDesign
{
    /// <summary>Each level has this many times the nodes of the last, so a twelfth-order error falls 23 times.</summary>
    public const double Growth = 1.3;

    /// <summary>The most points that any automatic grid may have.</summary>
    public const int MostPoints = 40_000;

    /// <summary>Nodes per radian of the fastest wave at level 0.</summary>
    public const double PerRadian = 1.25;

    private readonly Channel _channel;
    private readonly double _energy, _perEFold, _well, _wellRadius;

    /// <summary>From the inner turning point inwards: a radius, and the error of leaving all inside it unresolved.</summary>
    private readonly List<(double Radius, double Error)> _core = [];

    /// <param name="channel">The channel.</param>
    /// <param name="energy">The highest energy to hold.</param>
    /// <param name="reach">The largest radius at which the wave is needed.</param>
    public GridDesign(Channel channel, double energy, double reach = double.PositiveInfinity)
    {
        (_channel, _energy, _perEFold) = (channel, energy, 5 + 0.3 * Math.Abs(channel.Kappa));
        var (radii, samples) = (channel.Survey.Radii, channel.Survey.Samples);
        var (inner, _, outer) = channel.Allowed(energy);
        while (outer > 0 && radii[outer] > reach) outer--;
        inner = Math.Min(inner, outer);

        int busiest = Enumerable.Range(inner, outer - inner + 1).MaxBy(i => channel.WaveNumber(i, energy) * radii[i]);
        _wellRadius = 2 * radii[busiest];
        for (int i = inner; i <= outer; i++)
        {
            double r = radii[i], missing = PerRadian * channel.WaveNumber(i, energy) - _perEFold / r;
            _well = Math.Max(_well, missing * (r * r + _wellRadius * _wellRadius) / _wellRadius);
        }

        // The error is the change of the fields inside r, times the probability of being there. A singular field changes by all of itself.
        static double Finite(double innermost, double anOctaveOut) => Math.Abs(innermost) > 1.001 * Math.Abs(anOctaveOut) ? 0 : innermost;
        var (first, second) = (samples[0], channel.Survey.Snapshot(2 * radii[0]));
        double sum = Finite(first.Sum, second.Sum), difference = Finite(first.Difference, second.Difference);
        static double Change(double value, double atOrigin) => Math.Min(Math.Abs(value - atOrigin), Math.Abs(value));
        double decay = 0;
        for (int i = inner; i >= 0 && decay < 100; decay += 2 * channel.Decay(i--, energy))
        {
            double change = Change(samples[i].Sum, sum) + Change(samples[i].Difference, difference) + Math.Abs(samples[i].Tensor);
            _core.Add((radii[i], change * radii[i] / radii[inner] * Math.Exp(-decay)));
        }
    }

    public static Scheme Scheme { get; } = Scheme.Staggered(12);

    /// <summary>The map of a level, which may be fractional.</summary>
    public RadialMap Map(double level)
    {
        double density = Math.Pow(Growth, level), inner = InnerRadius(_channel.Survey.Accuracy * Math.Pow(0.1, Math.Min(level, 6) - 3));
        return new RadialMap(density * _perEFold, inner)
        {
            Well = density * _well,
            WellRadius = _wellRadius,
            Features = Array.FindAll(_channel.Survey.Features, feature => feature.Radius > inner),
            PerFeatureEFold = density * 3,
        };
    }

    /// <summary>A grid for bound states, whose wall is too far away to matter.</summary>
    public Grid Bound(double level) => Grid.Fitted(Map(level), _channel.OuterRadius(_energy, 15 + Math.Min(level, 6)));

    /// <summary>
    /// The error of the latest of three successive levels' results. The last change overstates it many times; the one
    /// before guards against two grids agreeing by chance, and counts in full where convergence is not smooth.
    /// </summary>
    public double Error(double older, double old, double latest) => Math.Max(Math.Abs(latest - old), Math.Abs(old - older) / (_channel.Survey.IsRough ? 1 : 20));

    private double InnerRadius(double allowedError)
    {
        int last = _core.FindLastIndex(point => point.Error > allowedError);
        if (last < _core.Count - 1) return Math.Min(_core[last + 1].Radius, _core[0].Radius / 2);

        // A point charge is still felt inside the survey, where the error goes as r^2γ.
        double shrink = Math.Pow(allowedError / _core[^1].Error, 0.5 / _channel.Exponent);
        return shrink > 1e-70 ? _core[^1].Radius * shrink : throw new ConvergenceException(Invariant(
            $"The potential is too close to the critical strength (G ∝ r^{_channel.Exponent:G2}): the finest grid would still leave an error of about {_core[^1].Error * Math.Pow(1e-70, 2 * _channel.Exponent):G2} {_channel.Survey.Particle.EnergyUnit}."));
    }
}
