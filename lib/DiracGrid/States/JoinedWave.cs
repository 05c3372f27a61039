namespace DiracGrid;

/// <summary>A wave made of two tails and, if it was found on a grid, that grid's wave between them.</summary>
internal sealed class JoinedWave : IWave
{
    /// <summary>
    /// Two levels are nearly degenerate if they are closer than this many times their error. Their waves then need care to stay
    /// orthogonal.
    /// </summary>
    public const double NearDegeneracyRatio = 1e6;

    /// <summary>The grid's wave is kept where it is above this share of its peak.</summary>
    private const double TrustedShare = 0.01;

    /// <summary>The bulk of a wave reaches this many e-folds inside its inner turning point.</summary>
    private const double InnerDepth = 5;

    /// <summary>The bulk of a wave reaches this many e-folds past its outer turning point.</summary>
    private const double OuterDepth = 20;

    /// <summary>At this depth its square underflows.</summary>
    private const double LastDepth = 370;

    private const double StepError = 1e-9;

    private readonly Channel _channel;
    private readonly double _energy;
    private readonly Spinor? _wall;
    private readonly Tail _inner;
    private readonly IWave? _middle;
    private readonly Tail _outer;
    private readonly double _factor;

    public JoinedWave(Shot shot, Spinor? wall, Tail inner, IWave? middle, Tail outer, double sign)
    {
        _channel = shot.Channel;
        _energy = shot.Energy;
        _wall = wall;
        _inner = inner;
        _middle = middle;
        _outer = outer;
        _factor = sign;

        // A grid's wave is normalised already, and its tails are scaled to it.
        if (middle is null)
            _factor /= Math.Sqrt(inner.Probability() + outer.Probability());
    }

    public Extent Extent => field ??= FindExtent();

    public WaveRefiner Refiner => field ??= new WaveRefiner(this, _channel, _energy, _wall);

    /// <param name="channel">The channel.</param>
    /// <param name="energy">The level.</param>
    /// <param name="n">Its winding number.</param>
    /// <param name="grid">Its wave on the grid.</param>
    /// <param name="isCrowded">
    /// Beside a close level, a faint lobe in another well depends on the last digits of the energy. Only the grid has
    /// it right.
    /// </param>
    public static JoinedWave FromGrid(Channel channel, double energy, int n, GridWave grid, bool isCrowded)
    {
        var (from, to) = grid.Support(TrustedShare);
        if (isCrowded)
        {
            from = Math.Min(from, channel.InnerRadius(energy, InnerDepth));
            to = Math.Max(to, channel.OuterRadius(energy, InnerDepth));
        }

        var shot = new Shot(channel, energy, StepError);
        var inner = new Tail(shot, Tail.Outwards, wall: null, from, grid.At);
        var outer = new Tail(shot, Tail.Inwards, wall: null, to, grid.At);

        // The grid made its first visible lobe positive. If a lobe is too faint to see, only the tail knows the sign.
        bool seesEveryZero = grid.VisibleZeros == n && !shot.MayHideZero(from);
        double sign = seesEveryZero ? 1 : inner.Sign;
        return new JoinedWave(shot, wall: null, inner, grid, outer, sign);
    }

    /// <summary>
    /// Joins the outward and inward solutions where their product is largest. There both are accurate.
    /// </summary>
    /// <param name="channel">The channel.</param>
    /// <param name="energy">The level.</param>
    /// <param name="wall">The condition at the far end, if it is not to decay.</param>
    /// <param name="cluster">Waves of nearly the same energy, to which this one must be orthogonal.</param>
    public static IWave FromShooting(Channel channel, double energy, Spinor? wall, IWave[] cluster)
    {
        Region allowed = channel.Allowed(energy);
        double[] radii = channel.Survey.Radii;
        double to = Math.Min(radii[allowed.Outer], wall?.R ?? double.PositiveInfinity);
        double from = Math.Min(radii[allowed.Inner], to);
        var shot = new Shot(channel, energy, StepError);
        Trajectory inward = shot.Inwards(wall, from);
        Trajectory outward = shot.Outwards(to);
        Spinor[] shared = [.. outward.Points.Where(point => point.R >= from)];

        JoinedWave JoinedAmong(IEnumerable<Spinor> points)
        {
            Spinor join = points.MaxBy(point => point.Log + inward.At(point.R).Log);
            (double, double) Value(double _) => (join.G.Real, join.F.Real);
            var inner = new Tail(shot, Tail.Outwards, wall: null, join.R, Value);
            var outer = new Tail(shot, Tail.Inwards, wall, join.R, Value);
            return new JoinedWave(shot, wall, inner, middle: null, outer, inner.Sign);
        }

        if (cluster.Length == 0)
            return JoinedAmong(shared);

        // Close levels live in separate wells. A join in each is tried, for the wave that is most unlike the others.
        bool CanMove(int sample) => channel.MomentumSquared(sample, energy) > 0;
        int WellOf(Spinor point)
        {
            int wellsEntered = 0;
            for (int i = allowed.Inner + 1; i <= Sorted.LastUpTo(radii, point.R); i++)
            {
                if (CanMove(i) && !CanMove(i - 1))
                    wellsEntered++;
            }

            return wellsEntered;
        }

        var wells = shared.Where(point => CanMove(Sorted.LastUpTo(radii, point.R))).GroupBy(WellOf);
        var candidates = wells.Select(JoinedAmong).Append(JoinedAmong(shared));
        return candidates.Select(wave => new OrthogonalWave(wave, cluster)).MaxBy(wave => wave.Remainder)!;
    }

    public (double G, double F) At(double r)
    {
        var (g, f) = Unscaled(r);
        return (_factor * g, _factor * f);
    }

    /// <summary>
    /// For a function as smooth as r², the sum over the nodes is as accurate as the wave, and far quicker.
    /// </summary>
    public double MeanSquareRadius() => _middle?.MeanSquareRadius() ?? ((IWave)this).Expectation(Weight.RSquared);

    private (double G, double F) Unscaled(double r)
    {
        if (r <= _inner.Join)
            return _inner.At(r);
        return r < _outer.Join ? _middle!.At(r) : _outer.At(r);
    }

    private Extent FindExtent()
    {
        double wallRadius = _wall?.R ?? double.PositiveInfinity;
        double Outer(double depth) => Math.Min(wallRadius, _channel.OuterRadius(_energy, depth));
        double to = Outer(OuterDepth);
        double from = Math.Min(_channel.InnerRadius(_energy, InnerDepth), to / 2);
        double innermost = Math.Min(_channel.Survey.Radii[0], from);
        double end = Outer(LastDepth);
        return new Extent(innermost, from, to, end, _channel.Survey.Edges) { EndsAtWall = end == wallRadius };
    }
}
