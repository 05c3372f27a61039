namespace DiracGrid;

/// <summary>The lowest particle levels of all κ together.</summary>
internal sealed class SpectrumSearch(LevelSearch search)
{
    private readonly EnergyGap _gap = search.Gap;
    private readonly Dictionary<int, LevelCounter> _counters = [];

    public List<BoundState> Lowest(int? count, IProgress<double>? progress)
    {
        LevelSearch.CheckCount(count);
        if (!search.MayBindParticles())
            return [];

        List<CountedChannel> channels = count is null ? CountAll() : CountAtLeast(count.Value);
        int most = count ?? int.MaxValue;
        List<BoundState> Solve(CountedChannel channel) =>
            search.AllBelow(channel.Counter, channel.Top, Math.Min(most, channel.Levels), channel.Levels >= most);

        var states = Parallelism.Map([.. channels], Solve, progress).SelectMany(ofOneKappa => ofOneKappa);
        return [.. states.OrderBy(state => state.Energy).Take(most)];
    }

    private static CountedChannel Count(LevelCounter counter, double top)
    {
        int levels = counter.FirstAbove(top);
        if (levels > 0)
            counter.BelowAllLevels(); // The other end of the window. It refuses a level that has sunk into the sea.
        return new CountedChannel(counter, top, Math.Max(0, levels));
    }

    private List<CountedChannel> CountAll()
    {
        // The s waves have the lowest barrier, so they are endless if any are.
        if (search.IsEndless(CounterOf(-1)))
            throw LevelSearch.NeedsCount("in all");

        var channels = CountBelow(_gap.Highest);
        if (channels.Exists(channel => channel.Levels > LevelSearch.MaxLevels))
            throw LevelSearch.NeedsCount("in all");
        return channels;
    }

    /// <summary>The semiclassical estimate steers, and is asked for more levels until the count is content.</summary>
    private List<CountedChannel> CountAtLeast(int count)
    {
        const double GrowthFactor = 1.3;
        double bottom = CounterOf(-1).BelowAllLevels();
        for (double wanted = count; ; wanted = Math.Ceiling(GrowthFactor * wanted))
        {
            double top = _gap.EnergyFor(energy => EstimateReaches(energy, wanted), bottom, wanted);
            var channels = CountBelow(top);
            if (channels.Sum(channel => channel.Levels) >= count)
                return channels;
            if (top < _gap.Highest)
                continue;

            if (search.IsEndless(CounterOf(-1)))
                throw search.TooWeaklyBound(count);
            return channels;
        }
    }

    private bool EstimateReaches(double energy, double wanted)
    {
        double total = 0;
        for (int size = 1; size <= AngularMomentum.MaxKappa && total < wanted; size++)
        {
            double levels = CounterOf(-size).Channel.EstimateLevels(energy);
            levels += CounterOf(size).Channel.EstimateLevels(energy);
            if (levels == 0)
                break;
            total += levels;
        }

        return total >= wanted;
    }

    /// <summary>
    /// The levels of each κ below an energy, up to a |κ| for which neither sign has any.
    /// </summary>
    private List<CountedChannel> CountBelow(double top)
    {
        var channels = new List<CountedChannel>();
        for (int largest = EstimateLargestKappa(top); largest <= AngularMomentum.MaxKappa; largest++)
        {
            var next = new List<LevelCounter>();
            for (int size = channels.Count / 2 + 1; size <= largest; size++)
                next.AddRange([CounterOf(-size), CounterOf(size)]);

            channels.AddRange(Parallelism.Map([.. next], counter => Count(counter, top)));
            if (channels[^1].Levels == 0 && channels[^2].Levels == 0)
                return channels;
        }

        throw new ArgumentException(
            $"The levels asked for may reach past |κ| = {AngularMomentum.MaxKappa}. "
                + "Ask for fewer with count, or for one κ at a time with BoundStates."
        );
    }

    /// <summary>By Hardy's inequality a level below the energy needs |κ| − ½ &lt; kr + |U|r/ħc somewhere.</summary>
    private int EstimateLargestKappa(double energy)
    {
        Survey survey = search.Survey;
        var (mass, hbarC) = survey.Particle;
        double largest = 0;
        for (int i = 0; i < survey.Radii.Length; i++)
        {
            Fields fields = survey.Samples[i];
            if (energy <= fields.Sum)
                continue;

            // (ħck)² = (E − Σ)(E − Δ), with no credit taken for a Δ above its free value.
            double aboveSea = energy + 2 * mass - Math.Min(0, fields.Difference);
            double momentum = Math.Sqrt(Math.Max(0, (energy - fields.Sum) * aboveSea));
            largest = Math.Max(largest, (momentum + Math.Abs(fields.Tensor)) * survey.Radii[i] / hbarC);
        }

        return (int)Math.Clamp(largest + 0.5, 1, AngularMomentum.MaxKappa + 1);
    }

    private LevelCounter CounterOf(int kappa)
    {
        if (!_counters.TryGetValue(kappa, out LevelCounter? counter))
        {
            counter = search.Counter(kappa);
            _counters.Add(kappa, counter);
        }

        return counter;
    }

    private readonly record struct CountedChannel(LevelCounter Counter, double Top, int Levels);
}
