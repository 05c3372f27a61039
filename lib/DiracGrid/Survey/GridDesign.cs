namespace DiracGrid;

/// <summary>
/// A family of ever finer, ever wider grids that hold every wave of one channel between two energies.
/// </summary>
/// <remarks>A grid of the family is named by its refinement, which starts at 0 and may be fractional.</remarks>
internal sealed class GridDesign
{
    public const int Order = 12;

    /// <summary>Each refinement has this many times the nodes of the last, so the error falls 23 times.</summary>
    public const double Growth = 1.3;

    /// <summary>The most points that any automatic grid may have.</summary>
    public const int MaxPoints = 40_000;

    /// <summary>Nodes per radian of the fastest wave, at refinement 0.</summary>
    public const double PerRadian = 1.25;

    /// <summary>Nodes for each e-fold in r, at refinement 0.</summary>
    private const double PerEFold = 5;

    /// <summary>Further nodes for each e-fold and each unit of |κ|, since a wave starts as r^|κ|.</summary>
    private const double PerEFoldAndKappa = 0.3;

    /// <summary>Nodes for each e-fold in the distance to a feature.</summary>
    private const double PerFeatureEFold = 3;

    /// <summary>
    /// The wall stands where a wave has fallen by this many e-folds, and one more for each refinement.
    /// </summary>
    private const double WallDepth = 12;

    /// <summary>At refinement 0 the unresolved core may cost this many times the survey's accuracy.</summary>
    private const double CoreAllowance = 100;

    /// <summary>Each refinement allows the core this share of what the last did.</summary>
    private const double CoreShrinking = 0.1;

    /// <summary>Past this refinement, neither the wall nor the core gains any more.</summary>
    private const double LastUsefulRefinement = 6;

    private readonly Channel _channel;
    private readonly double _lowest;
    private readonly double _highest;
    private readonly int _outerTurningPoint;
    private readonly RadialMap _map;
    private readonly CoreError _core;

    /// <param name="channel">The channel.</param>
    /// <param name="lowest">The lowest energy to hold.</param>
    /// <param name="highest">The highest energy to hold.</param>
    /// <param name="farthest">The largest radius at which the wave is needed.</param>
    public GridDesign(Channel channel, double lowest, double highest, double farthest = double.PositiveInfinity)
    {
        _channel = channel;
        _lowest = lowest;
        _highest = highest;

        Region high = channel.Allowed(highest);
        Region low = lowest == highest ? high : channel.Allowed(lowest);
        bool lowestCannotMove = low.Inner == low.Outer && channel.MomentumSquared(low.Peak, lowest) <= 0;
        if (lowestCannotMove)
            low = high;
        int outer = Math.Max(low.Outer, high.Outer);

        // A well too weak for a classical particle may still bind, so the wall stands outside that too.
        _outerTurningPoint = Math.Max(outer, channel.Allowed(highest, Channel.HardyShare).Outer);

        while (outer > 0 && channel.Survey.Radii[outer] > farthest)
            outer--;
        int inner = Math.Min(Math.Min(low.Inner, high.Inner), outer);
        _map = FitWaves(inner, outer);
        _core = new CoreError(channel, inner, highest);
    }

    public static Scheme Scheme { get; } = Scheme.Staggered(Order);

    public RadialMap Map(double refinement)
    {
        double density = Math.Pow(Growth, refinement);
        double shrinking = Math.Pow(CoreShrinking, Math.Min(refinement, LastUsefulRefinement));
        double inner = _core.RadiusFor(CoreAllowance * _channel.Survey.Accuracy * shrinking);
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

    /// <summary>A grid whose wall is too far away to matter.</summary>
    public Grid ForBoundStates(double refinement)
    {
        double depth = WallDepth + Math.Min(refinement, LastUsefulRefinement);
        double wallForHighest = _channel.OuterRadius(_outerTurningPoint, _highest, depth);
        double wallForLowest = _channel.OuterRadius(_outerTurningPoint, _lowest, depth);
        return Grid.Fitted(Map(refinement), Math.Max(wallForHighest, wallForLowest));
    }

    /// <summary>Adds to a logarithmic grid the nodes that the waves between two samples still lack.</summary>
    /// <remarks>They are added in the shape of a well or of a Coulomb field, whichever takes fewer.</remarks>
    private RadialMap FitWaves(int inner, int outer)
    {
        // The Coulomb shape goes on adding nodes in the tail, so it must save this factor.
        const double TailAllowance = 2;

        // The well is taken to end at this many times the radius of the largest kr.
        const double WellRadiusFactor = 2;

        double[] radii = _channel.Survey.Radii;
        double WaveNumber(int i) => Math.Max(_channel.WaveNumber(i, _lowest), _channel.WaveNumber(i, _highest));
        int busiest = Enumerable.Range(inner, outer - inner + 1).MaxBy(i => WaveNumber(i) * radii[i]);
        double wellRadius = WellRadiusFactor * radii[busiest];
        double perEFold = PerEFold + PerEFoldAndKappa * Math.Abs(_channel.Kappa);

        // The least weight of each shape that makes up the missing density everywhere.
        double well = 0;
        double root = 0;
        for (int i = inner; i <= outer; i++)
        {
            double r = radii[i];
            double missing = PerRadian * WaveNumber(i) - perEFold / r;
            well = Math.Max(well, missing * (r * r + wellRadius * wellRadius) / wellRadius);
            root = Math.Max(root, missing * 2 * Math.Sqrt(r));
        }

        var logarithmic = new RadialMap(perEFold, Inner: 0) { WellRadius = wellRadius };
        if (TailAllowance * root * Math.Sqrt(radii[outer]) < well)
            return logarithmic with { Root = root };
        return logarithmic with { Well = well };
    }
}
