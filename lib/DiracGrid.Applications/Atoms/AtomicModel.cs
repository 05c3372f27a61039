namespace DiracGrid.Applications;

/// <summary>A spherical atom with a point nucleus.</summary>
/// <remarks>Its one field is that of the electrons: Hartree, exchange and correlation.</remarks>
internal sealed class AtomicModel : IModel<AtomicModel>
{
    /// <summary>The rough grid is laid again if its box is less than this share of what the orbitals need.</summary>
    private const double MinShareOfBox = 0.6;

    private readonly List<Shell> _shells;
    private readonly Subshell[] _subshells;
    private readonly Poisson _hartree;
    private readonly int _refinement;

    /// <summary>For each κ, its levels and how many of them are needed.</summary>
    private readonly OrderedDictionary<int, (LevelChannel Channel, int Count)> _channels = [];

    /// <summary>The atom on the rough grid, with a Thomas–Fermi field to start from.</summary>
    public AtomicModel(int z, List<Shell> shells, Particle particle)
        : this(z, shells, particle, coarser: null, refinement: 0, FirstBox(z, shells), dips: [])
    {
        // Tietz's fit to the Thomas–Fermi screening function is 1/(1 + r/a)², with a = 0.8853 Z^(−⅓)/0.53625.
        const double ThomasFermiLength = 0.8853;
        const double Tietz = 0.53625;

        // So many electrons are left out of the screening, so that every orbital starts bound.
        const double Unscreened = 0.6;

        // N electrons then give N[1 − 1/(1 + r/a)²]/r = N(r + 2a)/(r + a)².
        double a = ThomasFermiLength / Math.Cbrt(z) / Tietz;
        double screening = Math.Max(0, Electrons - Unscreened);
        Start = Array.ConvertAll(Grid.Radius, r => screening * (r + 2 * a) / Math.Pow(r + a, 2));
    }

    private AtomicModel(
        int z,
        List<Shell> shells,
        Particle particle,
        AtomicModel? coarser,
        int refinement,
        double box,
        List<Feature> dips
    )
    {
        Z = z;
        Particle = particle;
        _shells = shells;
        _subshells = [.. shells.SelectMany(shell => shell.Subshells())];
        _refinement = refinement;
        DipRadii = [.. dips.Select(dip => dip.Radius)];
        Grid = AtomicGrid.Create(z, shells.Max(shell => shell.N), particle, refinement, box, dips);
        _hartree = new Poisson(Grid);

        var nucleus = new GivenFields(particle, "point nucleus", r => new Fields(-z / r, -z / r, 0));
        foreach (var sameKappa in _subshells.GroupBy(subshell => subshell.Kappa))
        {
            int kappa = sameKappa.Key;
            Eigenpair[] known = coarser is null ? [] : coarser._channels[kappa].Channel.Levels;
            var channel = new LevelChannel(Grid, nucleus, kappa, known.Select(level => level.Value));
            _channels[kappa] = (channel, sameKappa.Max(subshell => subshell.Index) + 1);
        }
    }

    public int Z { get; }

    public Particle Particle { get; }

    public double Electrons => _shells.Sum(shell => shell.Electrons);

    public double Charge => ChargeOf(Z, _shells);

    public FieldGrid Grid { get; }

    /// <summary>Where the density nearly vanishes, and the field has a cusp.</summary>
    public double[] DipRadii { get; }

    public double[] Start { get; private set; } = [];

    public double[] MixingWeights => Vectors.Of(Grid.Count, MixingWeightsOf);

    /// <summary>One Kohn–Sham step: V → orbitals → ρ → V_H + V_xc.</summary>
    /// <remarks>E = Σ nᵢEᵢ + ∫ρ (½V_H + ε_xc − V), in which V is the field that made the orbitals.</remarks>
    public StepResult Step(double[] fields)
    {
        List<OccupiedLevel> levels = SolveOrbitals(fields);
        double[] density = Density(levels);
        double[] hartree = Hartree(density);

        var output = new double[Grid.Count];
        double energy = levels.Sum(level => level.Occupation * level.Energy);
        for (int i = 0; i < Grid.Count; i++)
        {
            var xc = ExchangeCorrelation.At(density[i], Particle.HbarC);
            energy += Grid.Volume[i] * density[i] * (hartree[i] / 2 + xc.Energy - fields[i]);
            output[i] = hartree[i] + xc.Potential;
        }

        double change = levels.Max(level => LargestMove(level, fields, output));
        return new StepResult(fields, output, change, energy, [levels]);
    }

    public double[] Density(IEnumerable<OccupiedLevel> levels)
    {
        var (large, small) = Grid.Densities(levels);
        return Vectors.Of(Grid.Count, i => large[i] + small[i]);
    }

    /// <summary>−∇²V_H = 4πρ.</summary>
    public double[] Hartree(double[] density) => _hartree.Solve(massSquared: 0, i => 4 * Math.PI * density[i]);

    public AtomicModel? Widened(StepResult last)
    {
        double box = NextBox(last);
        bool isTooSmall = OutermostBinding(last) <= 0 || Grid.Grid.Radius < MinShareOfBox * box;
        return isTooSmall && Grid.Grid.Radius < AtomicBox.MaxRadius
            ? OnNewGrid(last, _refinement, box, dips: [])
            : null;
    }

    public AtomicModel Refined(StepResult last) =>
        OnNewGrid(last, _refinement + 1, NextBox(last), DensityDips.Of(Grid, last.Levels[0], Particle.HbarC));

    public string? UnboundReason(StepResult outcome)
    {
        OccupiedLevel highest = Highest(outcome);
        string orbital = Invariant(
            $"its orbital {highest.Label(atomic: true)} lies at {highest.Energy:+0.0e0;-0.0e0} Ha"
        );
        if (highest.Energy >= 0)
            return Invariant($"is unbound: {orbital}, in a box of {Grid.Grid.Radius:F0} bohr.");
        if (NextBox(outcome) == AtomicBox.MaxRadius)
            return Invariant($"is too weakly bound: {orbital}, and reaches past {AtomicBox.MaxRadius} bohr.");
        return null;
    }

    /// <summary>How far the outermost orbital lies below threshold.</summary>
    public static double OutermostBinding(StepResult outcome) => -Highest(outcome).Energy;

    /// <summary>Z minus the electrons, without the rounding that fractions of electrons leave.</summary>
    public static double ChargeOf(int z, List<Shell> shells)
    {
        const int Decimals = 9;
        return Math.Round(z - shells.Sum(shell => shell.Electrons), Decimals);
    }

    private static double FirstBox(int z, List<Shell> shells)
    {
        double charge = ChargeOf(z, shells);
        return AtomicBox.For(AtomicBox.GuessBinding(shells, charge), charge, refinement: 0);
    }

    private static OccupiedLevel Highest(StepResult outcome) => outcome.Levels[0].MaxBy(level => level.Energy);

    /// <summary>∫|δV| G² dr: to first order, the most that the change of the field could move an orbital.</summary>
    private static double LargestMove(OccupiedLevel level, double[] input, double[] output)
    {
        double[] x = level.Vector;
        double sum = 0;
        for (int i = 0; i < input.Length; i++)
        {
            double g = x[FieldGrid.RowOfG(i)];
            sum += Math.Abs(output[i] - input[i]) * g * g;
        }

        return sum;
    }

    /// <summary>A change counts by the length over which it acts, and less far out, where few electrons are.</summary>
    private double MixingWeightsOf(int node)
    {
        double r = Grid.Radius[node];
        return Math.Sqrt(Grid.Step[node] * r) / (1 + r);
    }

    private List<OccupiedLevel> SolveOrbitals(double[] fields)
    {
        // There is no scalar field, so V + S and V − S are the same.
        double[] diagonal = Grid.Diagonal(fields, fields);
        foreach (var (channel, count) in _channels.Values)
            channel.UpdateLowest(diagonal, count);

        var levels = new List<OccupiedLevel>();
        foreach (var (kappa, index, electrons) in _subshells)
        {
            Eigenpair pair = _channels[kappa].Channel.Levels[index];
            levels.Add(new OccupiedLevel(kappa, index, pair, electrons));
        }

        return levels;
    }

    private AtomicModel OnNewGrid(StepResult last, int refinement, double box, List<Feature> dips)
    {
        var next = new AtomicModel(Z, _shells, Particle, this, refinement, box, dips);
        var field = new Profile(Grid, last.Input, Electrons);

        // This grid says nothing about the field inside its first nodes, where it is nearly constant.
        double core = Grid.Radius[FieldGrid.Order / 2];
        next.Start = Array.ConvertAll(next.Grid.Radius, r => field.At(Math.Max(r, core)));
        return next;
    }

    /// <summary>A radius that holds the outermost orbital's tail.</summary>
    private double NextBox(StepResult last)
    {
        // An orbital that the wall has pushed up says little about its own size, so the box changes by at most this.
        const double MaxGrowth = 3;
        double binding = OutermostBinding(last);
        double needed = binding > 0 ? AtomicBox.For(binding, Charge, _refinement) : double.PositiveInfinity;
        double radius = Grid.Grid.Radius;
        return Math.Min(Math.Clamp(needed, radius / MaxGrowth, radius * MaxGrowth), AtomicBox.MaxRadius);
    }
}
