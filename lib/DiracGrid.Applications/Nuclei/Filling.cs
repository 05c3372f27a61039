using MathNet.Numerics.RootFinding;

namespace DiracGrid.Applications;

/// <summary>The levels of one kind of nucleon, and how they are occupied.</summary>
/// <param name="nodes">The grid.</param>
/// <param name="particle">The nucleon.</param>
/// <param name="number">How many there are.</param>
/// <param name="gap">The constant pairing gap, or 0 to fill from the bottom.</param>
/// <param name="earlier">The same nucleons on a coarser grid, whose energies are the first guesses.</param>
internal sealed class Filling(Nodes nodes, Particle particle, int number, double gap, Filling? earlier)
{
    /// <summary>Levels below this energy take part in the pairing, in MeV.</summary>
    public const double PairingCeiling = -2;

    /// <summary>Levels are followed up to this far above the last one filled, in MeV.</summary>
    private const double Headroom = 1.5;

    private readonly Potential _free = new GivenFields(particle, "no field", _ => default);
    private readonly Dictionary<int, LevelChannel> _channels = [];
    private double _ceiling = earlier?._ceiling ?? 0;

    public List<Occupied> Levels { get; private set; } = [];

    public double PairingEnergy { get; private set; }

    /// <summary>The chemical potential with a gap, and otherwise the last level filled.</summary>
    public double FermiEnergy { get; private set; } = double.NaN;

    /// <summary>Whether there is a gap, but too few levels below the ceiling to hold the nucleons.</summary>
    public bool OverflowsPairing { get; private set; }

    public void Update(double[] fields)
    {
        if (number == 0) return;

        // An early step may bind too few nucleons, and then borrows standing waves of the box.
        var levels = Below(fields);
        for (double rise = Headroom; Capacity(levels) < number; rise *= 2)
        {
            _ceiling += rise;
            levels = Below(fields);
        }

        var window = levels.FindAll(level => level.Mode.Energy < PairingCeiling);
        OverflowsPairing = gap > 0 && Capacity(window) < number;
        if (gap > 0 && Capacity(window) > number) Pair(window);
        else FillFromBottom(levels);
        _ceiling = gap > 0 && !OverflowsPairing ? PairingCeiling : Math.Max(FermiEnergy + Headroom, gap > 0 ? PairingCeiling : double.NegativeInfinity);
    }

    private static double Capacity(List<Occupied> levels) => levels.Sum(level => level.Number);

    /// <summary>Every level below the ceiling, ascending and full. For each sign of κ the levels rise with l.</summary>
    private List<Occupied> Below(double[] fields)
    {
        var levels = new List<Occupied>();
        foreach (int sign in (int[])[-1, +1])
        {
            for (int kappa = sign, before = -1; levels.Count > before; kappa += sign)
            {
                before = levels.Count;
                if (!_channels.TryGetValue(kappa, out var channel))
                {
                    var known = earlier?._channels.GetValueOrDefault(kappa)?.Modes ?? [];
                    _channels[kappa] = channel = new LevelChannel(nodes, _free, kappa, known.Select(mode => mode.Energy).Where(energy => energy < _ceiling));
                }

                channel.Update(fields, _ceiling);
                for (int i = 0; i < channel.Modes.Length && channel.Modes[i].Energy < _ceiling; i++)
                    levels.Add(new Occupied(kappa, i, channel.Modes[i], 2 * Math.Abs(kappa)));
            }
        }

        levels.Sort((x, y) => x.Mode.Energy.CompareTo(y.Mode.Energy));
        return levels;
    }

    private void FillFromBottom(List<Occupied> levels)
    {
        (Levels, PairingEnergy) = ([], 0);
        for (double left = number; left > 0; left -= Levels[^1].Number)
            Levels.Add(levels[Levels.Count] with { Number = Math.Min(left, levels[Levels.Count].Number) });
        FermiEnergy = Levels[^1].Mode.Energy;
    }

    /// <summary>BCS: v² = ½[1 − (ε − λ)/√((ε − λ)² + Δ²)], and the pairing energy is −Δ Σ |κ| u v.</summary>
    private void Pair(List<Occupied> window)
    {
        const double FarInGaps = 100;
        double Share(Occupied level, double fermi) => (1 - (level.Mode.Energy - fermi) / double.Hypot(level.Mode.Energy - fermi, gap)) / 2;
        double Excess(double fermi) => window.Sum(level => level.Number * Share(level, fermi)) - number;
        if (!Brent.TryFindRoot(Excess, window[0].Mode.Energy - FarInGaps * gap, PairingCeiling + FarInGaps * gap, 1e-11, 300, out double root))
            throw new ConvergenceException(Invariant($"The gap of {gap} MeV is too small for its chemical potential to be found. Use 0 for no pairing."));
        FermiEnergy = root;
        Levels = window.ConvertAll(level => level with { Number = level.Number * Share(level, FermiEnergy) });
        PairingEnergy = -gap * window.Sum(level => Math.Abs(level.Kappa) * gap / (2 * double.Hypot(level.Mode.Energy - FermiEnergy, gap)));
    }
}
