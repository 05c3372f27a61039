namespace DiracGrid.Applications;

/// <summary>A spherical atom with a point nucleus. Its one field is that of the electrons: Hartree, exchange and correlation.</summary>
internal sealed class AtomicModel : IModel<AtomicModel>
{
    /// <summary>Nodes for each factor e in r, and further nodes that go as √r for each unit of the highest n, on the rough grid.</summary>
    private const double PerEFold = 1.8, PerShell = 1.4, ShellsAdded = 3;

    /// <summary>Further nodes around this radius over Z, where the inner shells hold most of the energy.</summary>
    private const double InnerShellNodes = 10, InnerShellRadius = 16;

    /// <summary>The first fine grid has this many times the nodes of the rough one, and each later one this many times the last.</summary>
    private const double FirstGrowth = 2, Growth = 1.25;

    /// <summary>The unresolved core may cost this much on the rough grid and on the first fine one, in hartree, and a tenth of that on each next.</summary>
    private const double RoughCoreError = 1e-2, CoreError = 1e-7;

    /// <summary>At the wall the outermost orbital has fallen by this many factors of e, and by one more on each further grid.</summary>
    private const double WallDepth = 11;

    /// <summary>The first box and the largest, in bohr.</summary>
    private const double FirstBox = 30, LargestBox = 2000;

    private readonly List<Shell> _shells;
    private readonly Poisson _hartree;
    private readonly (LevelChannel Channel, int Count)[] _channels;
    private readonly int _level;

    public AtomicModel(int z, List<Shell> shells, Particle particle) : this(z, shells, particle, null, FirstBox)
    {
        // Tietz's fit to the Thomas–Fermi screening function, with a little less screening so that every orbital starts bound.
        const double Tietz = 0.53625, ThomasFermiLength = 0.8853, Unscreened = 0.6;
        double length = ThomasFermiLength / Math.Cbrt(z) / Tietz, screening = Math.Max(0, Electrons - Unscreened);
        Start = Array.ConvertAll(Nodes.Radius, r => screening * (r + 2 * length) / Math.Pow(r + length, 2));
    }

    private AtomicModel(int z, List<Shell> shells, Particle particle, AtomicModel? earlier, double box)
    {
        (Z, _shells, Particle, _level) = (z, shells, particle, earlier is null ? 0 : earlier._level + 1);

        // Leaving out all inside r costs about Z²(2Zr)^2γ.
        double gamma = Math.Sqrt(1 - Math.Pow(z / particle.HbarC, 2)), coreError = _level == 0 ? RoughCoreError : CoreError * Math.Pow(0.1, _level - 1);
        double inner = Math.Pow(coreError / (z * z), 0.5 / gamma) / (2 * z);
        double density = _level == 0 ? 1 : FirstGrowth * Math.Pow(Growth, _level - 1);
        double outerNodes = PerShell * (ShellsAdded + shells.Max(shell => shell.N));
        var map = new RadialMap(density * PerEFold, inner)
        {
            Root = density * outerNodes / Math.Sqrt(box),
            Well = density * InnerShellNodes,
            WellRadius = InnerShellRadius / z,
        };
        Nodes = new Nodes(Grid.Fitted(map, box));
        _hartree = new Poisson(Nodes);

        var nucleus = new GivenFields(particle, "point nucleus", r => new Fields(-z / r, -z / r, 0));
        var counts = shells.SelectMany(Split).GroupBy(level => level.Kappa, level => level.Index + 1).Select(same => (Kappa: same.Key, Count: same.Max()));
        _channels = [.. counts.Select((same, i) =>
            (new LevelChannel(Nodes, nucleus, same.Kappa, earlier?._channels[i].Channel.Modes.Select(mode => mode.Energy) ?? []), same.Count))];
    }

    public int Z { get; }

    public Particle Particle { get; }

    public double Electrons => _shells.Sum(shell => shell.Electrons);

    public Nodes Nodes { get; }

    public double[] Start { get; private set; } = [];

    /// <summary>A change counts by the length over which it acts, and less far out, where few electrons are.</summary>
    public double[] Importance => Vectors.Of(Nodes.Count, i => Math.Sqrt(Nodes.Step[i] * Nodes.Radius[i]) / (1 + Nodes.Radius[i]));

    public Outcome Step(double[] fields)
    {
        int n = Nodes.Count;
        double[] diagonal = Nodes.Diagonal(fields, fields);
        foreach (var (channel, count) in _channels) channel.Update(diagonal, ceiling: 0, count);
        Mode ModeOf(Occupied level) => Array.Find(_channels, entry => entry.Channel.Kappa == level.Kappa).Channel.Modes[level.Index];
        List<Occupied> levels = [.. _shells.SelectMany(Split).Select(level => level with { Mode = ModeOf(level) })];

        double[] density = Density(levels), output = _hartree.Solve(0, i => 4 * Math.PI * density[i]);
        double energy = levels.Sum(level => level.Number * level.Mode.Energy);
        for (int i = 0; i < n; i++)
        {
            var (perElectron, potential) = ExchangeCorrelation.At(density[i], Particle.HbarC);
            energy += Nodes.Volume[i] * density[i] * (output[i] / 2 + perElectron - fields[i]);
            output[i] += potential;
        }

        // The change is the most that an orbital could move.
        double[] moved = Vectors.Of(n, i => Math.Abs(output[i] - fields[i]));
        double Felt(Occupied level)
        {
            double sum = 0;
            for (int i = 0; i < n; i++) sum += moved[i] * level.Mode.Vector[2 * i + 1] * level.Mode.Vector[2 * i + 1];
            return sum;
        }

        return new Outcome(fields, output, levels.Max(Felt), energy, [levels]);
    }

    public double[] Density(List<Occupied> levels)
    {
        var (large, small) = Nodes.Densities(levels);
        Vectors.Add(large, 1, small);
        return large;
    }

    public AtomicModel Refined(Outcome last)
    {
        // Past the outer turning point in the ion's own Coulomb tail, the orbital decays freely.
        double binding = -last.Levels[0].Max(level => level.Mode.Energy);
        double box = binding > 0 ? (Z - Electrons + 1) / binding + (WallDepth + _level) / Math.Sqrt(2 * binding) : 2 * Nodes.Grid.Radius;
        var next = new AtomicModel(Z, _shells, Particle, this, Math.Min(box, LargestBox));
        var field = new Profile(Nodes, last.Input, Electrons);

        // This grid says nothing about the field inside its first nodes, where it is nearly constant.
        double core = Nodes.Radius[Nodes.Order / 2];
        next.Start = Array.ConvertAll(next.Nodes.Radius, r => field.At(Math.Max(r, core)));
        return next;
    }

    public string? Objection(Outcome outcome) => outcome.Levels[0].MaxBy(level => level.Mode.Energy) is { Mode.Energy: >= 0 } last
        ? Invariant($"is unbound: its orbital {AngularMomentum.Label(last.Kappa, last.Index, atomic: true)} lies at {last.Mode.Energy:+0.0e0} Ha.")
        : null;

    /// <summary>A shell's electrons are shared between its two j in proportion to 2j + 1.</summary>
    private static IEnumerable<Occupied> Split(Shell shell) => new[] { shell.L, -shell.L - 1 }.Where(kappa => kappa != 0)
        .Select(kappa => new Occupied(kappa, shell.N - shell.L - 1, default, shell.Electrons * 2 * Math.Abs(kappa) / shell.Capacity));
}
