using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>The winding count of one channel, and the questions that it answers. Level n is where W(E) = n.</summary>
/// <param name="channel">The channel.</param>
/// <param name="gap">The gap of its potential.</param>
/// <param name="wall">The wall at which states end, or null for infinite space.</param>
internal sealed class LevelCounter(Channel channel, EnergyGap gap, Wall? wall = null)
{
    private const int LastLane = 7;

    private readonly RoutePlanner _routes = new(channel, gap, wall);

    /// <summary>Every energy at which W has been counted roughly, and its value there.</summary>
    private readonly SortedList<double, double> _counted = [];

    public Channel Channel => channel;

    public EnergyGap Gap => gap;

    /// <summary>W at eight close energies, ascending.</summary>
    /// <param name="energies">The energies.</param>
    /// <param name="tolerance">The error allowed in the angle of one step.</param>
    public Lanes WindingAt(Lanes energies, double tolerance)
    {
        Route route = _routes.For(energies[0], energies[LastLane], tolerance);
        return Winding.At(channel.Survey.Potential, channel.Kappa, energies, route, tolerance);
    }

    /// <summary>W with loose steps, unless a level is so close that they could put it on the wrong side.</summary>
    public double RoughWindingAt(double energy)
    {
        const double TooCloseToWhole = 0.01;
        const double CarefulTolerance = 1e-12;
        const double ErrorMargin = 100;
        if (_counted.TryGetValue(energy, out double known))
            return known;

        // Behind a barrier W is a staircase. A level close by then shows in the neighbours, and not in the value.
        double nearby = ErrorMargin * Winding.MaxTolerance * gap.DistanceToEdge(energy);
        Lanes offsets = nearby * Vector512.Create(-1.0, 0, 1, 1, 1, 1, 1, 1);
        Lanes winding = WindingAt(InsideGap(energy, offsets), Winding.MaxTolerance);

        double firstAbove = Math.Ceiling(winding[0] - TooCloseToWhole);
        bool isClear = firstAbove == Math.Ceiling(winding[LastLane] + TooCloseToWhole);
        double value = isClear ? winding[1] : WindingAt(Vector512.Create(energy), CarefulTolerance)[0];
        _counted[energy] = value;
        return value;
    }

    /// <summary>The winding number of the first level above an energy. So many particle levels lie below it.</summary>
    public int FirstAbove(double energy) => (int)Math.Ceiling(RoughWindingAt(energy));

    /// <summary>Whether level n lies close to an energy: W(E − ε) &lt; n &lt; W(E + ε), for one of four ε.</summary>
    /// <param name="n">The winding number.</param>
    /// <param name="energy">E.</param>
    /// <param name="offsets">The four −ε and the four +ε, ascending.</param>
    /// <param name="tolerance">The error allowed in the angle of one step.</param>
    /// <param name="bracket">The least ε that holds.</param>
    public bool TryBracket(int n, double energy, Lanes offsets, double tolerance, out double bracket)
    {
        Lanes winding = WindingAt(InsideGap(energy, offsets), tolerance);
        for (int above = Lanes.Count / 2; above <= LastLane; above++)
        {
            int below = LastLane - above;
            bracket = offsets[above];
            if (winding[below] < n && n < winding[above])
                return true;
        }

        bracket = double.PositiveInfinity;
        return false;
    }

    /// <summary>An energy below every particle level, and above the antiparticle levels where it can be.</summary>
    /// <exception cref="ArgumentException">The lowest level has sunk into the sea.</exception>
    public double BelowAllLevels()
    {
        const double Margin = 1e-6;
        const double TowardsSea = 16; // Each try is this many times closer to the sea.

        // No particle level lies below the least Σ. That is −∞ for a point charge; then try the middle of the gap.
        double energy = gap.MinSigma - Margin * gap.Scale;
        if (energy < gap.Centre || energy >= gap.Highest)
            energy = gap.Centre;

        for (double step = gap.Scale; FirstAbove(energy) > 0; step *= 2)
        {
            if (energy <= gap.Lowest)
                throw SunkIntoSea();
            double lower = double.IsFinite(gap.Sea) ? gap.Sea + (energy - gap.Sea) / TowardsSea : energy - step;
            energy = Math.Max(gap.Lowest, lower);
        }

        return energy;
    }

    /// <summary>An energy above level n, or the highest there is if the level is not bound.</summary>
    /// <param name="n">The winding number.</param>
    /// <param name="start">An energy below all levels.</param>
    public double AboveLevel(int n, double start)
    {
        // The semiclassical estimate steers, and is asked for more levels until the count is content.
        const double GrowthFactor = 1.3;
        double energy = start;
        double wanted = n + 1;
        while (FirstAbove(energy) <= n && energy < gap.Highest)
        {
            double estimate = gap.EnergyFor(top => channel.EstimateLevels(top) >= wanted, start, wanted);
            energy = Math.Max(energy, estimate);
            wanted = Math.Ceiling(GrowthFactor * wanted);
        }

        return energy;
    }

    /// <summary>An energy below the antiparticle's level n, or the lowest there is if that is not bound.</summary>
    public double BelowLevel(int n) => Walk(energy => FirstAbove(energy) <= n, gap.Sea, gap.Lowest);

    /// <summary>An energy above it, or the highest there is if it has risen into the continuum.</summary>
    public double AboveAntiparticleLevel(int n) => Walk(energy => FirstAbove(energy) > n, gap.Threshold, gap.Highest);

    /// <summary>A window that holds the levels first … last. Energies below and above them have been counted.</summary>
    public (double Lower, double Upper) Enclose(int first, int last)
    {
        double lower = Separate(first).Below;
        double upper = Separate(last + 1).Above;
        return (lower, upper);
    }

    /// <summary>
    /// An energy below level n, and one above level n − 1. Both lie between the two, if rounding allows.
    /// </summary>
    private (double Below, double Above) Separate(int n)
    {
        const double Resolution = 1e-9;

        // What has been counted already may do.
        double[] between = [.. _counted.Where(point => Math.Ceiling(point.Value) == n).Select(point => point.Key)];
        if (between.Length > 0)
            return (between[^1], between[0]);

        // Otherwise bisect, from the last energy below both levels and the first above both.
        double lower = _counted.LastOrDefault(point => point.Value <= n - 1, _counted.First()).Key;
        double upper = _counted.FirstOrDefault(point => point.Value > n, _counted.Last()).Key;
        while (true)
        {
            double middle = gap.Middle(lower, upper);
            bool canSplit = upper - lower > Resolution * gap.DistanceToEdge(middle) && lower < middle && middle < upper;
            if (!canSplit)
                return (lower, upper);

            int firstAbove = FirstAbove(middle);
            if (firstAbove == n)
                return (middle, middle);
            if (firstAbove < n)
                lower = middle;
            else
                upper = middle;
        }
    }

    /// <summary>Goes from the middle of the gap towards one of its ends, until a condition holds or it is there.</summary>
    private double Walk(Func<double, bool> isFarEnough, double end, double lastEnergy)
    {
        const double ApproachFactor = 4;
        double energy = gap.Centre;
        for (double step = gap.Scale; !isFarEnough(energy) && energy != lastEnergy; step *= 2)
        {
            energy = double.IsFinite(end) ? end + (energy - end) / ApproachFactor : energy + Math.CopySign(step, end);
            energy = Math.Clamp(energy, gap.Lowest, gap.Highest);
        }

        return energy;
    }

    private Lanes InsideGap(double energy, Lanes offsets) =>
        Vector512.Clamp(
            Vector512.Create(energy) + offsets,
            Vector512.Create(gap.Lowest),
            Vector512.Create(gap.Highest)
        );

    private ArgumentException SunkIntoSea() =>
        new(
            Invariant($"The potential is past the critical strength: a level of κ = {channel.Kappa} has sunk into ")
                + Invariant($"the Dirac sea at {gap.Sea:G6} {channel.Survey.Particle.EnergyUnit} ")
                + "and is no longer bound."
        );
}
