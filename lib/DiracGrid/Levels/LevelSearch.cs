namespace DiracGrid;

/// <summary>Turns a request for levels of one κ into a range of winding numbers, and solves for those.</summary>
internal sealed class LevelSearch
{
    public const int MaxLevels = AngularMomentum.MaxLevels;

    private readonly double _tolerance;

    public LevelSearch(Survey survey, double tolerance)
    {
        CallScope.ThrowIfStopped();
        Survey = survey;
        Gap = new EnergyGap(survey);
        _tolerance = tolerance;
    }

    public Survey Survey { get; }

    public EnergyGap Gap { get; }

    public static LevelSearch For(Potential potential, double tolerance) =>
        new(Survey.Of(potential, Require.Positive(tolerance)), tolerance);

    public static void CheckCount(int? count)
    {
        if (count is not null)
            Require.Between(count.Value, 1, MaxLevels, nameof(count));
    }

    public static ArgumentException NeedsCount(string where) =>
        new(
            $"The potential binds endlessly many levels {where}, as a Coulomb tail or a confining field does, "
                + $"or more than {MaxLevels}. Say how many you want with count, for example count: 5."
        );

    /// <summary>The lowest particle levels of one κ.</summary>
    public List<BoundState> Lowest(int kappa, int? count)
    {
        LevelCounter counter = Counter(kappa);
        var (available, top) = CountAvailable(counter, count, hasWall: false);
        return AllBelow(counter, top, available, isCutShort: available == count);
    }

    /// <summary>The lowest particle levels of one κ by shooting alone, perhaps with a wall.</summary>
    public List<BoundState> Shot(int kappa, int? count, OuterBoundary boundary)
    {
        Wall? wall = null;
        if (boundary.Wall is { } end)
            wall = new Wall(end.R, end.F.Real / end.G.Real);

        LevelCounter counter = Counter(kappa, wall);
        var (available, _) = CountAvailable(counter, count, hasWall: wall is not null);
        return ShotLevels.Solve(counter, 0, available - 1, boundary, out _);
    }

    /// <summary>The level of one κ with the winding number n, or null if it is not bound.</summary>
    public BoundState? One(int kappa, int n)
    {
        LevelCounter counter = Counter(kappa);
        if (n < 0)
            return OneOfAntiparticle(counter, n);

        var (available, top) = CountAvailable(counter, n + 1, hasWall: false);
        var levels = new ConfirmedLevels(counter, _tolerance);
        if (n < available)
            return levels.Solve(n, n)[0];
        if (top is not null)
            levels.ConfirmNumberBelow(top.Value);
        return null;
    }

    /// <summary>Every level of one κ in a window, of particles and of antiparticles.</summary>
    public List<BoundState> Between(int kappa, double lower, double upper)
    {
        if (!(lower < upper))
            throw Require.Refusal(nameof(upper), upper, Invariant($"above lower, which is {lower}"));

        LevelCounter counter = Counter(kappa);
        double from = Math.Max(lower, Gap.Lowest);
        double to = Math.Min(upper, Gap.Highest);
        if (!(from < to))
            return [];

        const string Gather = "where endlessly many levels gather";
        if (lower <= Gap.Sea && counter.Channel.IsEndless(Gap.Sea, side: -1))
            throw Require.Refusal(nameof(lower), lower, Invariant($"above {Gap.Sea}, {Gather}"));
        if (upper >= Gap.Threshold && IsEndless(counter))
            throw Require.Refusal(nameof(upper), upper, Invariant($"below {Gap.Threshold}, {Gather}"));

        int first = counter.FirstAbove(from);
        int last = counter.FirstAbove(to) - 1;
        int held = last - first + 1;
        if (held > MaxLevels)
        {
            string allowed = Invariant(
                $"closer to lower: the window holds {held} levels, and the limit is {MaxLevels}"
            );
            throw Require.Refusal(nameof(upper), upper, allowed);
        }

        // The two kinds live in different places, so each gets a grid of its own.
        var levels = new ConfirmedLevels(counter, _tolerance);
        var antiparticles = levels.Solve(first, Math.Min(last, -1));
        var particles = levels.Solve(Math.Max(first, 0), last);
        levels.ConfirmNumberBelow(from);
        levels.ConfirmNumberBelow(to);
        return [.. antiparticles, .. particles];
    }

    public LevelCounter Counter(int kappa, Wall? wall = null) =>
        new(new Channel(Survey, AngularMomentum.CheckKappa(kappa)), Gap, wall);

    /// <summary>The lowest levels of a channel.</summary>
    /// <param name="counter">The channel's count.</param>
    /// <param name="top">The energy below which they were counted, or null if the fields leave no gap.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="isCutShort">Whether they are only as many as were asked for, so that there may be more.</param>
    public List<BoundState> AllBelow(LevelCounter counter, double? top, int count, bool isCutShort)
    {
        var levels = new ConfirmedLevels(counter, _tolerance);
        List<BoundState> states = levels.Solve(0, count - 1);
        if (top is not null && !isCutShort)
            levels.ConfirmNumberBelow(top.Value);
        return states;
    }

    /// <summary>Whether the fields leave any energies at which a particle could be bound.</summary>
    public bool MayBindParticles()
    {
        if (Gap.SigmaFalls)
        {
            throw new ArgumentException(
                "Σ(r) falls without limit, so these fields confine antiparticles and no particle. "
                    + "Dirac.LevelsBetween gives their levels."
            );
        }

        return !Gap.IsClosed;
    }

    /// <summary>Whether infinitely many levels gather below threshold.</summary>
    public bool IsEndless(LevelCounter counter) => counter.Channel.IsEndless(Gap.Threshold, side: +1);

    /// <summary>The error for levels that must exist, but lie closer to threshold than the search goes.</summary>
    public ConvergenceException TooWeaklyBound(int count)
    {
        string weakest = Invariant($"{Gap.Threshold - Gap.Highest:G2} {Survey.Particle.EnergyUnit}");
        return new ConvergenceException(
            Invariant($"The potential has {count} levels, but the last are bound by less than {weakest}, ")
                + "which is too little to find. Ask for fewer with count, or for a smaller tolerance."
        );
    }

    private BoundState? OneOfAntiparticle(LevelCounter counter, int n)
    {
        if (Gap.IsClosed)
            return null;

        double below = counter.BelowLevel(n);
        double above = counter.AboveAntiparticleLevel(n);
        var levels = new ConfirmedLevels(counter, _tolerance);
        if (counter.FirstAbove(below) <= n && n < counter.FirstAbove(above))
            return levels.Solve(n, n)[0];

        levels.ConfirmNumberBelow(below);
        levels.ConfirmNumberBelow(above);
        return null;
    }

    /// <summary>How many of the lowest levels exist, up to the count, and the energy at which they were counted.</summary>
    private (int Levels, double? Top) CountAvailable(LevelCounter counter, int? count, bool hasWall)
    {
        CheckCount(count);
        if (!MayBindParticles())
            return (0, null);

        // A wall cuts off a Coulomb tail, and so leaves endlessly many levels only in a field that confines.
        bool isEndless = hasWall ? double.IsInfinity(Gap.Threshold) : IsEndless(counter);
        string where = Invariant($"for κ = {counter.Channel.Kappa}");
        if (count is null && isEndless)
            throw NeedsCount(where);

        double bottom = counter.BelowAllLevels();
        if (count is not { } wanted)
        {
            int all = counter.FirstAbove(Gap.Highest);
            if (all > MaxLevels)
                throw NeedsCount(where);
            return (all, Gap.Highest);
        }

        double top = counter.AboveLevel(wanted - 1, bottom);
        int found = counter.FirstAbove(top);
        if (found < wanted && !hasWall && isEndless)
            throw TooWeaklyBound(wanted);
        return (Math.Min(found, wanted), top);
    }
}
