namespace DiracGrid.Applications;

/// <summary>A spherical nucleus in the relativistic Hartree approximation, with no Dirac sea. Its fields are S, then Vn, then Vp.</summary>
internal sealed class NuclearModel : IModel<NuclearModel>
{
    public const double ChargeSquared = Force.HbarC / Particle.InverseAlpha;

    /// <summary>The steps of the first grids in fm. Each later one is finer by the ratio of the last two.</summary>
    private static readonly double[] Steps = [0.6, 0.4, 0.33];

    /// <summary>The box ends this far outside the surface, in fm: at first, at least and at most.</summary>
    private const double FirstMargin = 8, LeastMargin = 11, MostMargin = 70;

    /// <summary>At the wall the last level has fallen by this many factors of e, and by one more on each further grid.</summary>
    private const double WallDepth = 7;

    /// <summary>The start is a Fermi function with these depths in MeV, and this radius over A^⅓ and diffuseness in fm.</summary>
    private const double StartScalar = -400, StartVector = 330, StartRadius = 1.15, StartDiffuseness = 0.6;

    private readonly MeanFieldOptions _options;
    private readonly MesonFields _mesons;
    private readonly Poisson _coulomb;
    private readonly int _level;

    public NuclearModel(Nucleus nucleus, Force force, MeanFieldOptions options) : this(nucleus, force, options, null, FirstMargin)
    {
        double radius = Surface;
        double Shape(double r) => 1 / (1 + Math.Exp((r - radius) / StartDiffuseness));
        Start = Sample(r => StartScalar * Shape(r), r => StartVector * Shape(r), r => StartVector * Shape(r) + nucleus.Z * ChargeSquared * Coulomb.SphereField(r, radius));
    }

    private NuclearModel(Nucleus nucleus, Force force, MeanFieldOptions options, NuclearModel? earlier, double margin)
    {
        (Nucleus, Force, _options, _level) = (nucleus, force, options, earlier is null ? 0 : earlier._level + 1);
        double step = _level < Steps.Length ? Steps[_level] : Steps[^1] * Math.Pow(Steps[^1] / Steps[^2], _level - Steps.Length + 1);
        Nodes = new Nodes(Grid.Uniform(Surface + margin, (int)Math.Ceiling((Surface + margin) / step)));
        (_mesons, _coulomb) = (new MesonFields(Nodes, force), new Poisson(Nodes));
        Kinds =
        [
            new(Nodes, ParticleOf(Nucleon.Neutron), nucleus.N, options.NeutronGap, earlier?.Kinds[0]),
            new(Nodes, ParticleOf(Nucleon.Proton), nucleus.Z, options.ProtonGap, earlier?.Kinds[1]),
        ];
    }

    public Nucleus Nucleus { get; }

    public Force Force { get; }

    public Nodes Nodes { get; }

    /// <summary>Neutrons and then protons, in the order of <see cref="Nucleon"/>.</summary>
    public Filling[] Kinds { get; }

    public double[] Start { get; private set; } = [];

    public double[] Importance => Vectors.Of(3 * Nodes.Count, i => Nodes.Radius[i % Nodes.Count]);

    private double Surface => StartRadius * Math.Cbrt(Nucleus.A);

    public Particle ParticleOf(Nucleon nucleon) => new(Force.MassOf(nucleon), Force.HbarC);

    /// <summary>What one kind of nucleon has on the diagonal of its matrices.</summary>
    public double[] Diagonal(double[] fields, Nucleon nucleon)
    {
        int n = Nodes.Count, vector = n * (1 + (int)nucleon);
        return Nodes.Diagonal(Vectors.Of(n, i => fields[vector + i] + fields[i]), Vectors.Of(n, i => fields[vector + i] - fields[i]));
    }

    /// <summary>S, Vn and Vp at any r.</summary>
    public Profile[] Profiles(double[] fields) =>
        [.. fields.Chunk(Nodes.Count).Select((values, field) => new Profile(Nodes, values, field == 2 ? Nucleus.Z * ChargeSquared : 0))];

    public Outcome Step(double[] fields)
    {
        int n = Nodes.Count;
        foreach (var nucleon in Enum.GetValues<Nucleon>()) Kinds[(int)nucleon].Update(Diagonal(fields, nucleon));
        var (neutron, proton) = (Nodes.Densities(Kinds[0].Levels), Nodes.Densities(Kinds[1].Levels));
        double[] neutrons = Vectors.Of(n, i => neutron.Large[i] + neutron.Small[i]), protons = Vectors.Of(n, i => proton.Large[i] + proton.Small[i]);
        double[] scalar = Vectors.Of(n, i => neutron.Large[i] - neutron.Small[i] + proton.Large[i] - proton.Small[i]);

        var couplings = new (Mesons Value, Mesons Slope)[n];
        var sources = new Mesons[n];
        for (int i = 0; i < n; i++)
        {
            var g = (couplings[i] = Force.Couplings(neutrons[i] + protons[i])).Value;
            sources[i] = new Mesons(-g.Sigma * scalar[i], g.Omega * (neutrons[i] + protons[i]), g.Rho * (protons[i] - neutrons[i]));
        }

        _mesons.Solve(sources);
        double[] coulomb = _coulomb.Solve(0, i => 4 * Math.PI * ChargeSquared * protons[i]);

        var output = new double[3 * n];
        double energy = Kinds.Sum(kind => kind.PairingEnergy + kind.Levels.Sum(level => level.Number * level.Mode.Energy));
        for (int i = 0; i < n; i++)
        {
            var ((g, slope), (sigma, omega, rho)) = (couplings[i], _mesons[i]);
            double rearrangement = slope.Sigma * sigma * scalar[i] + slope.Omega * omega * (neutrons[i] + protons[i]) + slope.Rho * rho * (protons[i] - neutrons[i]);
            output[i] = Force.HbarC * g.Sigma * sigma;
            output[n + i] = Force.HbarC * (g.Omega * omega - g.Rho * rho + rearrangement);
            output[2 * n + i] = Force.HbarC * (g.Omega * omega + g.Rho * rho + rearrangement) + coulomb[i];

            // The sum of the levels, less the fields that made them, is the kinetic energy.
            double counted = fields[i] * scalar[i] + fields[n + i] * neutrons[i] + fields[2 * n + i] * protons[i];
            double mesons = (sources[i].Omega * omega + sources[i].Rho * rho - sources[i].Sigma * sigma) / 2 + Force.SelfEnergy(_mesons[i]);
            energy += Nodes.Volume[i] * (Force.HbarC * mesons + coulomb[i] * protons[i] / 2 - counted);
        }

        return new Outcome(fields, output, Vectors.Distance(fields, output), energy, [Kinds[0].Levels, Kinds[1].Levels]);
    }

    public NuclearModel Refined(Outcome last)
    {
        // The Coulomb barrier shortens a proton's tail, so it counts as bound by that much more.
        double barrier = Nucleus.Z * ChargeSquared / (Surface + MostMargin / 2);
        double weakest = last.Levels.SelectMany((levels, kind) => levels.Select(level => kind * barrier - level.Mode.Energy)).Min();
        double decay = Math.Sqrt(2 * Force.NeutronMass * Math.Max(0, weakest)) / Force.HbarC;
        double margin = weakest > 0 ? Math.Clamp(WallDepth / decay, LeastMargin, MostMargin) : 2 * LeastMargin;
        var fields = Profiles(last.Input);
        var next = new NuclearModel(Nucleus, Force, _options, this, margin * (1 + _level / WallDepth));
        next.Start = next.Sample(fields[0].At, fields[1].At, fields[2].At);
        return next;
    }

    public string? Objection(Outcome outcome)
    {
        foreach (var (kind, name) in Kinds.Zip(["neutron", "proton"]))
        {
            if (kind.Levels is [.., { Mode.Energy: >= 0 } last])
                return Invariant($"is unbound: its last {name} level, {AngularMomentum.Label(last.Kappa, last.Index, atomic: false)}, lies at {last.Mode.Energy:+0.000} MeV.");
            if (kind.OverflowsPairing || (kind.PairingEnergy < 0 && kind.FermiEnergy >= 0))
                return Invariant($"is too near the drip line for a constant gap: its {name}s reach past the pairing window, which ends at {Filling.PairingCeiling} MeV. Set that gap to 0.");
        }

        return null;
    }

    private double[] Sample(params Func<double, double>[] fields) => [.. fields.SelectMany(field => Nodes.Radius.Select(field))];
}
