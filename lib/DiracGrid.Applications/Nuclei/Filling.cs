using MathNet.Numerics.RootFinding;

namespace DiracGrid.Applications;

/// <summary>The levels of one kind of nucleon, and how they are occupied.</summary>
/// <param name="grid">The grid.</param>
/// <param name="particle">The nucleon.</param>
/// <param name="number">How many there are.</param>
/// <param name="pairingGap">The constant pairing gap Δ, or 0 for none.</param>
/// <param name="coarser">These nucleons on a coarser grid, whose energies are the first guesses.</param>
internal sealed class Filling(FieldGrid grid, Particle particle, int number, double pairingGap, Filling? coarser)
{
    /// <summary>Levels below this energy take part in the pairing, in MeV.</summary>
    /// <remarks>Levels nearer to threshold would make the result depend on the box.</remarks>
    public const double PairingCeiling = -2;

    /// <summary>Levels are solved for up to this far above the last one filled, in MeV.</summary>
    private const double CeilingMargin = 1.5;

    private readonly Potential _free = new GivenFields(particle, "no field", _ => default);
    private readonly Dictionary<int, LevelChannel> _channels = [];

    /// <summary>The energy below which every level is solved for.</summary>
    private double _ceiling = coarser?._ceiling ?? 0;

    /// <summary>Every level that the last step found, ascending, each with 2|κ| nucleons.</summary>
    private List<OccupiedLevel> _found = [];

    /// <summary>
    /// The occupations to keep, or with a pairing gap the levels that take part. If null, each step chooses anew.
    /// </summary>
    public Occupations? Held { get; set; } = coarser?.Held;

    /// <summary>Whether the caller has fixed the occupations.</summary>
    public bool IsGiven { get; init; }

    public bool IsPaired => pairingGap > 0;

    /// <summary>Whether the occupations are left for a search to choose.</summary>
    public bool IsFree => pairingGap == 0 && !IsGiven;

    /// <summary>
    /// What to hold to keep the last step's filling. With a pairing gap, it is the levels now below the ceiling.
    /// </summary>
    public Occupations Current => Occupations.Of(pairingGap == 0 ? Levels : PairingWindow());

    /// <summary>The occupations as the options take them, or null with a pairing gap.</summary>
    public string? Text => pairingGap == 0 ? Current.ToString() : null;

    /// <summary>The occupied levels, ascending.</summary>
    public List<OccupiedLevel> Levels { get; private set; } = [];

    public double PairingEnergy { get; private set; }

    /// <summary>The chemical potential λ with pairing, and otherwise the last level filled.</summary>
    public double FermiEnergy { get; private set; } = double.NaN;

    /// <summary>Whether there is a pairing gap, but too few levels below its ceiling to hold the nucleons.</summary>
    public bool OverflowsPairing { get; private set; }

    /// <summary>Σ nᵢEᵢ + E_pair.</summary>
    public double Energy => PairingEnergy + Levels.Sum(level => level.Occupation * level.Energy);

    /// <summary>Solves for the levels with these fields on the diagonal, and occupies them.</summary>
    public void Update(double[] fields)
    {
        if (number == 0)
            return;

        // An early step may bind too few nucleons, and then borrows standing waves of the box.
        _found = SolveBelowCeiling(fields);
        for (double rise = CeilingMargin; !HasFoundEnough(); rise *= 2)
        {
            _ceiling += rise;
            _found = SolveBelowCeiling(fields);
        }

        List<OccupiedLevel>? held = Held is null ? null : _found.FindAll(IsHeld);
        if (pairingGap > 0)
            Pair(held ?? PairingWindow());
        else if (held is null)
            FillFromBottom(_found);
        else
            FillAsHeld(held);

        double highest = (held ?? Levels)[^1].Energy;
        _ceiling = IsPaired && highest < PairingCeiling ? PairingCeiling : highest + CeilingMargin;
    }

    public Dictionary<QuantumNumbers, double> LevelEnergies() =>
        _found.ToDictionary(QuantumNumbers.Of, level => level.Energy);

    /// <summary>Every level below an energy, ascending, each with 2|κ| nucleons.</summary>
    public List<OccupiedLevel> FullLevelsBelow(double[] fields, double ceiling)
    {
        var levels = new List<OccupiedLevel>();
        foreach (int sign in (int[])[-1, +1])
        {
            // For one sign of κ the levels rise with l, so the first κ that has none is the last to be tried.
            int kappa = sign;
            while (AddLevels(levels, fields, kappa, ceiling) > 0)
                kappa += sign;
        }

        levels.Sort((x, y) => x.Energy.CompareTo(y.Energy));
        return levels;
    }

    private static double Capacity(List<OccupiedLevel> fullLevels) => fullLevels.Sum(level => level.Occupation);

    private bool IsHeld(OccupiedLevel level) => Held!.Levels.Contains(QuantumNumbers.Of(level));

    private bool HasFoundEnough() =>
        Held is null ? Capacity(_found) >= number : _found.Count(IsHeld) == Held.Levels.Count;

    /// <summary>Fixed occupations need only the κ that they name.</summary>
    private List<OccupiedLevel> SolveBelowCeiling(double[] fields)
    {
        if (Held is null || pairingGap > 0)
            return FullLevelsBelow(fields, _ceiling);

        var levels = new List<OccupiedLevel>();
        foreach (int kappa in Held.Levels.Select(orbit => orbit.Kappa).Distinct())
            AddLevels(levels, fields, kappa, _ceiling);
        levels.Sort((x, y) => x.Energy.CompareTo(y.Energy));
        return levels;
    }

    /// <summary>Adds the levels of one κ below an energy, and returns how many there are.</summary>
    private int AddLevels(List<OccupiedLevel> levels, double[] fields, int kappa, double ceiling)
    {
        LevelChannel channel = ChannelOf(kappa);
        channel.UpdateBelow(fields, ceiling);

        int index = 0;
        while (index < channel.Levels.Length && channel.Levels[index].Value < ceiling)
        {
            levels.Add(new OccupiedLevel(kappa, index, channel.Levels[index], 2 * Math.Abs(kappa)));
            index++;
        }

        return index;
    }

    /// <summary>The levels below the pairing ceiling, and as many more as it takes to hold the nucleons.</summary>
    private List<OccupiedLevel> PairingWindow()
    {
        var window = new List<OccupiedLevel>();
        foreach (OccupiedLevel level in _found)
        {
            if (level.Energy < PairingCeiling || Capacity(window) < number)
                window.Add(level);
        }

        return window;
    }

    private void Pair(List<OccupiedLevel> window)
    {
        OverflowsPairing = Capacity(_found.FindAll(level => level.Energy < PairingCeiling)) < number;

        // Pairing needs an empty place to scatter into.
        if (Capacity(window) > number)
            FillByBcs(window);
        else
            FillFromBottom(window);
    }

    private void FillAsHeld(List<OccupiedLevel> fullLevels)
    {
        Levels = fullLevels.ConvertAll(level => level with { Occupation = Held![QuantumNumbers.Of(level)] });
        Levels.RemoveAll(level => level.Occupation == 0);
        FermiEnergy = Levels[^1].Energy;
    }

    private LevelChannel ChannelOf(int kappa)
    {
        if (_channels.TryGetValue(kappa, out LevelChannel? channel))
            return channel;

        Eigenpair[] known = coarser?._channels.GetValueOrDefault(kappa)?.Levels ?? [];
        var expected = known.Select(level => level.Value).Where(energy => energy < _ceiling);
        channel = new LevelChannel(grid, _free, kappa, expected);
        _channels[kappa] = channel;
        return channel;
    }

    private void FillFromBottom(List<OccupiedLevel> fullLevels)
    {
        Levels = [];
        double left = number;
        for (int i = 0; left > 0; i++)
        {
            double held = Math.Min(left, fullLevels[i].Occupation);
            Levels.Add(fullLevels[i] with { Occupation = held });
            left -= held;
        }

        FermiEnergy = Levels[^1].Energy;
        PairingEnergy = 0;
    }

    /// <summary>
    /// BCS with a constant pairing gap: a level holds 2|κ|v² nucleons, and λ makes those add up to N.
    /// </summary>
    /// <remarks>
    /// With the pairing gap Δ and Q = √((E − λ)² + Δ²), v² = ½[1 − (E − λ)/Q] and uv = Δ/2Q. E_pair = −Δ Σ |κ| uv.
    /// </remarks>
    private void FillByBcs(List<OccupiedLevel> window)
    {
        double Quasiparticle(OccupiedLevel level, double lambda) => double.Hypot(level.Energy - lambda, pairingGap);
        double Occupation(OccupiedLevel level, double lambda)
        {
            double vSquared = (1 - (level.Energy - lambda) / Quasiparticle(level, lambda)) / 2;
            return level.Occupation * vSquared;
        }

        double Excess(double lambda) => window.Sum(level => Occupation(level, lambda)) - number;

        FermiEnergy = ChemicalPotential(Excess, window[0].Energy, window[^1].Energy);
        Levels = window.ConvertAll(level => level with { Occupation = Occupation(level, FermiEnergy) });

        double sum = 0;
        foreach (OccupiedLevel level in window)
            sum += Math.Abs(level.Kappa) * pairingGap / (2 * Quasiparticle(level, FermiEnergy));
        PairingEnergy = -pairingGap * sum;
    }

    /// <summary>The λ at which there is no excess of nucleons, by Brent's method.</summary>
    private double ChemicalPotential(Func<double, double> excess, double lowestLevel, double highestLevel)
    {
        // With λ this many Δ outside the window, its levels are all but empty, or all but full.
        const double FarOutside = 100;
        const double Accuracy = 1e-11;
        const int MaxSteps = 300;

        double lower = lowestLevel - FarOutside * pairingGap;
        double upper = Math.Max(highestLevel, PairingCeiling) + FarOutside * pairingGap;
        if (Brent.TryFindRoot(excess, lower, upper, Accuracy, MaxSteps, out double lambda))
            return lambda;

        throw new ConvergenceException(
            Invariant($"The gap of {pairingGap} MeV is too small for its chemical potential to be found. ")
                + "Use 0 for no pairing."
        );
    }
}
