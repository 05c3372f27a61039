namespace DiracGrid;

/// <summary>A family of ever finer, ever wider grids that hold every wave of one channel between two energies.</summary>
internal sealed class GridDesign
{
    public const int Order = 12;

    /// <summary>Each level has this many times the nodes of the last, so a twelfth-order error falls 23 times.</summary>
    public const double Growth = 1.3;

    /// <summary>The most points that any automatic grid may have.</summary>
    public const int MostPoints = 40_000;

    /// <summary>Nodes per radian of the fastest wave at level 0.</summary>
    public const double PerRadian = 1.25;

    /// <summary>Nodes at level 0 for each factor e in r, with more for each unit of |κ|, and in the distance to a feature.</summary>
    private const double PerEFold = 5, PerEFoldAndKappa = 0.3, PerFeatureEFold = 3;

    /// <summary>The wall stands where a wave has fallen by this many factors of e, and by one more for each level.</summary>
    private const double WallDepth = 12;

    /// <summary>At level 0 the unresolved core may cost this many times the survey's accuracy, and a tenth of that at each next.</summary>
    private const double CoreAllowance = 100;

    /// <summary>Past this level, neither the wall nor the core gains any more.</summary>
    private const double LastUsefulLevel = 6;

    private readonly Channel _channel;
    private readonly double _lowest, _highest;
    private readonly Stretch _low, _high;
    private readonly RadialMap _map;

    /// <summary>From the inner turning point inwards: a radius, and the error of leaving all inside it unresolved.</summary>
    private readonly List<(double Radius, double Error)> _core = [];

    /// <param name="channel">The channel.</param>
    /// <param name="lowest">The lowest energy to hold.</param>
    /// <param name="highest">The highest energy to hold.</param>
    /// <param name="reach">The largest radius at which the wave is needed.</param>
    public GridDesign(Channel channel, double lowest, double highest, double reach = double.PositiveInfinity)
    {
        (_channel, _lowest, _highest) = (channel, lowest, highest);
        _high = channel.Allowed(highest);
        _low = lowest == highest ? _high : channel.Allowed(lowest);
        if (channel.Momentum2(_low.Peak, lowest) <= 0 && _low.Inner == _low.Outer) _low = _high;

        int outer = Math.Max(_low.Outer, _high.Outer);
        while (outer > 0 && channel.Survey.Radii[outer] > reach) outer--;
        int inner = Math.Min(Math.Min(_low.Inner, _high.Inner), outer);
        _map = FitWaves(inner, outer);
        WeighCore(inner);
    }

    public static Scheme Scheme { get; } = Scheme.Staggered(Order);

    /// <summary>The map of a level, which may be fractional.</summary>
    public RadialMap Map(double level)
    {
        double density = Math.Pow(Growth, level);
        double inner = InnerRadius(CoreAllowance * _channel.Survey.Accuracy * Math.Pow(0.1, Math.Min(level, LastUsefulLevel)));
        return _map with
        {
            PerEFold = density * _map.PerEFold,
            Inner = inner,
            Well = density * _map.Well,
            Root = density * _map.Root,
            Features = Array.FindAll(_channel.Survey.Features, feature => feature.Radius > inner),
            PerFeatureEFold = density * PerFeatureEFold,
        };
    }

    /// <summary>A grid for bound states, whose wall is too far away to matter.</summary>
    public Grid Bound(double level)
    {
        double depth = WallDepth + Math.Min(level, LastUsefulLevel);
        int outer = Math.Max(_low.Outer, _high.Outer);
        double wall = Math.Max(_channel.OuterRadius(outer, _highest, depth), _channel.OuterRadius(outer, _lowest, depth));
        return Grid.Fitted(Map(level), wall);
    }

    /// <summary>Adds to a logarithmic grid the nodes that the waves still lack, in the shape of a well or of a Coulomb field.</summary>
    private RadialMap FitWaves(int inner, int outer)
    {
        double[] radii = _channel.Survey.Radii;
        double WaveNumber(int i) => Math.Max(_channel.WaveNumber(i, _lowest), _channel.WaveNumber(i, _highest));
        int busiest = Enumerable.Range(inner, outer - inner + 1).MaxBy(i => WaveNumber(i) * radii[i]);
        double perEFold = PerEFold + PerEFoldAndKappa * Math.Abs(_channel.Kappa), wellRadius = 2 * radii[busiest];
        double well = 0, root = 0;
        for (int i = inner; i <= outer; i++)
        {
            double r = radii[i], missing = PerRadian * WaveNumber(i) - perEFold / r;
            well = Math.Max(well, missing * (r * r + wellRadius * wellRadius) / wellRadius);
            root = Math.Max(root, missing * 2 * Math.Sqrt(r));
        }

        // The Coulomb shape goes on adding nodes in the tail, so it is taken only where it saves many.
        const double TailAllowance = 2;
        var plain = new RadialMap(perEFold, 0) { WellRadius = wellRadius };
        return TailAllowance * root * Math.Sqrt(radii[outer]) < well ? plain with { Root = root } : plain with { Well = well };
    }

    /// <summary>The error is the change of the fields inside r, times the probability of being there.</summary>
    private void WeighCore(int inner)
    {
        const double DeepestDecay = 100, StillGrowing = 1.001;
        var (radii, samples) = (_channel.Survey.Radii, _channel.Survey.Samples);

        // A singular field changes by all of itself.
        static double Finite(double innermost, double anOctaveOut) => Math.Abs(innermost) > StillGrowing * Math.Abs(anOctaveOut) ? 0 : innermost;
        static double Change(double value, double atOrigin) => Math.Min(Math.Abs(value - atOrigin), Math.Abs(value));
        var (first, second) = (samples[0], _channel.Survey.Snapshot(2 * radii[0]));
        double sum = Finite(first.Sum, second.Sum), difference = Finite(first.Difference, second.Difference), decay = 0;
        for (int i = inner; i >= 0 && decay < DeepestDecay; decay += 2 * _channel.Decay(i--, _highest))
        {
            double change = Change(samples[i].Sum, sum) + Change(samples[i].Difference, difference) + Math.Abs(samples[i].Tensor);
            _core.Add((radii[i], change * radii[i] / radii[inner] * Math.Exp(-decay)));
        }
    }

    private double InnerRadius(double allowedError)
    {
        const double SmallestShrinking = 1e-30;
        int last = _core.FindLastIndex(point => point.Error > allowedError);
        if (last < _core.Count - 1) return Math.Min(_core[last + 1].Radius, _core[0].Radius / 2);

        // A point charge is still felt inside the survey, where the error goes as r^2γ.
        double shrink = _channel.Skew == 0 ? Math.Pow(allowedError / _core[^1].Error, 0.5 / _channel.Exponent) : 1;
        return _core[^1].Radius * Math.Max(shrink, SmallestShrinking);
    }
}
