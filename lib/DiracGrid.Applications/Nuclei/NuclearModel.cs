namespace DiracGrid.Applications;

/// <summary>A spherical nucleus in the relativistic Hartree approximation, with no Dirac sea.</summary>
/// <remarks>Its fields are S, then Vn, then Vp, laid end to end, in MeV.</remarks>
internal sealed class NuclearModel : IModel<NuclearModel>
{
    /// <summary>e² = αħc, in MeV fm.</summary>
    private const double ChargeSquared = Force.HbarC / Particle.InverseAlpha;

    // How far outside the surface the box ends, in fm: on the rough grid, on the rough grid of a weakly bound nucleus,
    // and at least and at most on the others.
    private const double FirstMargin = 8;
    private const double WideFirstMargin = 18;
    private const double MinMargin = 11;
    private const double MaxMargin = 70;

    /// <summary>A level that has proved bound, but barely, may have a box this wide.</summary>
    private const double HaloMargin = 300;

    /// <summary>At the wall the last level has fallen by so many factors of e, and one more on each grid.</summary>
    private const double WallDepth = 7;

    /// <summary>
    /// A wall at twice the least margin lifts a barely bound s level by (πħc/2R)²/2M, which is less than this, in MeV.
    /// </summary>
    private const double LiftByWall = 0.15;

    // The start is a Fermi function, typical of all nuclei: its depths in MeV, and its radius over A^⅓ and
    // diffuseness in fm.
    private const double StartScalar = -400;
    private const double StartVector = 330;
    private const double StartRadius = 1.15;
    private const double StartDiffuseness = 0.6;

    /// <summary>The steps of the first grids in fm. Each later one is finer by the ratio of the last two.</summary>
    private static readonly double[] Steps = [0.6, 0.4, 0.33];

    private readonly MeanFieldOptions _options;
    private readonly MesonFields _mesons;
    private readonly Poisson _coulomb;
    private readonly int _refinement;

    /// <summary>The model on the rough grid that this one was refined from, or this one itself.</summary>
    private readonly NuclearModel _rough;

    /// <summary>The nucleus on the rough grid, with Fermi functions and a charged sphere to start from.</summary>
    public NuclearModel(Nucleus nucleus, Force force, MeanFieldOptions options, bool isWide)
        : this(nucleus, force, options, coarser: null, refinement: 0, isWide ? WideFirstMargin : FirstMargin)
    {
        Neutrons.Held = options.Given(Nucleon.Neutron, nucleus);
        Protons.Held = options.Given(Nucleon.Proton, nucleus);

        double radius = Surface;
        double Shape(double r) => 1 / (1 + Math.Exp((r - radius) / StartDiffuseness));
        double Scalar(double r) => StartScalar * Shape(r);
        double NeutronVector(double r) => StartVector * Shape(r);
        double ProtonVector(double r) => NeutronVector(r) + CoulombStrength * Coulomb.SphereField(r, radius);
        Start = Sample(Scalar, NeutronVector, ProtonVector);
    }

    private NuclearModel(
        Nucleus nucleus,
        Force force,
        MeanFieldOptions options,
        NuclearModel? coarser,
        int refinement,
        double margin
    )
    {
        Nucleus = nucleus;
        Force = force;
        _options = options;
        _refinement = refinement;
        _rough = coarser?._rough ?? this;

        double box = Surface + margin;
        int points = (int)Math.Ceiling(box / StepOf(_refinement));
        Grid = new FieldGrid(DiracGrid.Grid.Uniform(box, points));
        _mesons = new MesonFields(Grid, force);
        _coulomb = new Poisson(Grid);
        Neutrons = new Filling(Grid, ParticleOf(Nucleon.Neutron), nucleus.N, options.NeutronGap, coarser?.Neutrons)
        {
            IsGiven = options.NeutronFilling is not null,
        };
        Protons = new Filling(Grid, ParticleOf(Nucleon.Proton), nucleus.Z, options.ProtonGap, coarser?.Protons)
        {
            IsGiven = options.ProtonFilling is not null,
        };
    }

    public Nucleus Nucleus { get; }

    public Force Force { get; }

    public FieldGrid Grid { get; }

    public Filling Neutrons { get; }

    public Filling Protons { get; }

    public double[] Start { get; private set; } = [];

    /// <summary>r for each field, so that the sum of squares is an integral over the volume.</summary>
    public double[] MixingWeights => [.. Grid.Radius, .. Grid.Radius, .. Grid.Radius];

    /// <summary>
    /// Whether this rough model, or one refined from it, has been found unbound since it was given its filling.
    /// </summary>
    public bool WasUnbound { get; private set; }

    /// <summary>Roughly where the density has fallen by half, in fm.</summary>
    public double Surface => StartRadius * Math.Cbrt(Nucleus.A);

    /// <summary>Ze².</summary>
    public double CoulombStrength => Nucleus.Z * ChargeSquared;

    /// <summary>What to hold to keep the last step's filling.</summary>
    public Occupations[] CurrentFilling => [Neutrons.Current, Protons.Current];

    public Particle ParticleOf(Nucleon nucleon) => new(Force.MassOf(nucleon), Force.HbarC);

    public Filling Of(Nucleon nucleon) => nucleon == Nucleon.Neutron ? Neutrons : Protons;

    /// <summary>Fixes the filling of the neutrons and of the protons.</summary>
    public void Hold(Occupations[] held)
    {
        Neutrons.Held = held[(int)Nucleon.Neutron];
        Protons.Held = held[(int)Nucleon.Proton];
        WasUnbound = false;
    }

    public void StartFrom(double[] fields) => Start = fields;

    /// <summary>The fields of another model, at the nodes of this one.</summary>
    public double[] Resample(NuclearModel other, double[] fields)
    {
        var (scalar, neutronVector, protonVector) = other.Profiles(fields);
        return Sample(scalar.At, neutronVector.At, protonVector.At);
    }

    /// <summary>Every level of one kind below an energy, occupied or not.</summary>
    public List<OccupiedLevel> LevelsBelow(Nucleon nucleon, double[] fields, double ceiling)
    {
        var (s, vn, vp) = Split(fields);
        return Of(nucleon).FullLevelsBelow(Diagonal(s, nucleon == Nucleon.Neutron ? vn : vp), ceiling);
    }

    /// <summary>S, Vn and Vp at any r.</summary>
    public (Profile Scalar, Profile NeutronVector, Profile ProtonVector) Profiles(double[] fields)
    {
        var (s, vn, vp) = Split(fields);
        return (new Profile(Grid, s), new Profile(Grid, vn), new Profile(Grid, vp, CoulombStrength));
    }

    /// <summary>One Hartree step: fields → levels → densities → mesons and Coulomb field C → fields.</summary>
    /// <remarks>
    /// <code>
    /// S = ħc gσ σ      Vn = ħc (gω ω − gρ b + V_R)      Vp = ħc (gω ω + gρ b + V_R) + C
    /// E = Σ nᵢEᵢ + E_pair − ∫(S ρs + Vn ρn + Vp ρp) + ½∫C ρp + ħc ∫[½(gσ σ ρs + gω ω ρv + gρ b ρ₃) + self-energy]
    /// </code>
    /// Here b is the field of the ρ meson, and V_R the rearrangement term of couplings that depend on the density.
    /// The first integral has the fields that made the levels, and leaves their kinetic energy. The others have
    /// the new fields.
    /// </remarks>
    public StepResult Step(double[] fields)
    {
        int n = Grid.Count;
        var (s, vn, vp) = Split(fields);
        Neutrons.Update(Diagonal(s, vn));
        Protons.Update(Diagonal(s, vp));
        Densities[] densities = DensitiesAtNodes();

        var couplings = new (Mesons Value, Mesons Slope)[n];
        var sources = new Mesons[n];
        for (int i = 0; i < n; i++)
        {
            Densities density = densities[i];
            couplings[i] = Force.Couplings(density.Vector);
            sources[i] = couplings[i].Value * new Mesons(-density.Scalar, density.Vector, density.Isovector);
        }

        // −∇²C = 4πe²ρp.
        _mesons.Solve(sources);
        double[] coulomb = _coulomb.Solve(massSquared: 0, i => 4 * Math.PI * ChargeSquared * densities[i].Protons);

        var output = new double[3 * n];
        double energy = Neutrons.Energy + Protons.Energy;
        for (int i = 0; i < n; i++)
        {
            var (sigma, omega, b) = _mesons[i];
            Densities density = densities[i];

            (output[i], output[n + i], output[2 * n + i]) = MesonPotentials(couplings[i], _mesons[i], density);
            output[2 * n + i] += coulomb[i];

            Mesons source = sources[i];
            double inLevels = s[i] * density.Scalar + vn[i] * density.Neutrons + vp[i] * density.Protons;
            double coupled = source.Omega * omega + source.Rho * b - source.Sigma * sigma;
            double mesons = coupled / 2 + Force.SelfEnergy(_mesons[i]);
            double electric = coulomb[i] * density.Protons / 2;
            energy += Grid.Volume[i] * (Force.HbarC * mesons + electric - inLevels);
        }

        double change = Vectors.Distance(fields, output);
        return new StepResult(fields, output, change, energy, [Neutrons.Levels, Protons.Levels]);
    }

    public NuclearModel Refined(StepResult last)
    {
        double margin = MarginForTails(last) * (1 + _refinement / WallDepth);
        var next = new NuclearModel(Nucleus, Force, _options, this, _refinement + 1, margin);
        next.Start = next.Resample(this, last.Input);
        return next;
    }

    /// <summary>A model with this filling and step, in a box that ends so many fm outside the surface.</summary>
    public NuclearModel Widened(double margin) => new(Nucleus, Force, _options, this, _refinement, margin);

    /// <summary>
    /// S, Vn and Vp − Ze²/r of the last step's densities, with all their digits however small they are.
    /// </summary>
    public double[][] ShortRangeFields()
    {
        int n = Grid.Count;
        Densities[] densities = DensitiesAtNodes();
        double[] s = new double[n],
            vn = new double[n],
            vp = new double[n];
        for (int i = 0; i < n; i++)
            (s[i], vn[i], vp[i]) = MesonPotentials(Force.Couplings(densities[i].Vector), _mesons[i], densities[i]);

        // u = rC − Ze² obeys u″ = −4πe²rρp and vanishes far away. Numerov's rule integrates it inwards.
        double h = Grid.Step[0];
        double[] curvature = Vectors.Of(n, i => -4 * Math.PI * ChargeSquared * Grid.Radius[i] * densities[i].Protons);
        var u = new double[n];
        for (int i = n - 2; i > 0; i--)
        {
            double mean = (curvature[i - 1] + 10 * curvature[i] + curvature[i + 1]) / 12;
            u[i - 1] = 2 * u[i] - u[i + 1] + h * h * mean;
            vp[i - 1] += u[i - 1] / Grid.Radius[i - 1];
        }

        return [s, vn, vp];
    }

    /// <summary>
    /// k = √(2M·binding)/ħc of the most weakly bound level, which falls as e^(−kr). It is 0 if that is unbound.
    /// </summary>
    public double SlowestDecay(StepResult last)
    {
        // The Coulomb barrier shortens a proton's tail, so it counts as bound by that much more.
        double barrier = CoulombStrength / (Surface + MaxMargin / 2);
        double binding = double.PositiveInfinity;
        foreach (OccupiedLevel level in last.Levels[(int)Nucleon.Neutron])
            binding = Math.Min(binding, -level.Energy);
        foreach (OccupiedLevel level in last.Levels[(int)Nucleon.Proton])
            binding = Math.Min(binding, barrier - level.Energy);
        return Math.Sqrt(2 * Force.NeutronMass * Math.Max(0, binding)) / Force.HbarC;
    }

    public string? UnboundReason(StepResult outcome)
    {
        // The first fine grid leaves a level that its wall may have lifted to the next, which has the widest box.
        if (
            _refinement == 1
            && SlowestDecay(outcome) == 0
            && outcome.Levels.SelectMany(levels => levels).All(IsNearlyBound)
        )
            return null;

        string? unboundReason = UnboundReasonOf(Neutrons, "neutron") ?? UnboundReasonOf(Protons, "proton");
        _rough.WasUnbound = unboundReason is not null;
        return unboundReason;
    }

    private static bool IsNearlyBound(OccupiedLevel level) => level.Energy < LiftByWall;

    private static string? UnboundReasonOf(Filling filling, string name)
    {
        if (filling.Levels.Count > 0 && filling.Levels[^1].Energy >= 0)
        {
            OccupiedLevel last = filling.Levels[^1];
            string label = last.Label(atomic: false);
            return Invariant($"is unbound: its last {name} level, {label}, lies at {last.Energy:+0.000} MeV.");
        }

        bool pairsAboveThreshold = filling.PairingEnergy < 0 && filling.FermiEnergy >= 0;
        if (filling.OverflowsPairing || pairsAboveThreshold)
        {
            return $"is too near the drip line for a constant gap: its {name}s reach past the pairing window, "
                + Invariant($"which ends at {Filling.PairingCeiling} MeV. Set that gap to 0.");
        }

        return null;
    }

    private static double StepOf(int refinement)
    {
        if (refinement < Steps.Length)
            return Steps[refinement];
        double ratio = Steps[^1] / Steps[^2];
        return Steps[^1] * Math.Pow(ratio, refinement - Steps.Length + 1);
    }

    /// <summary>S, Vn and Vp at one node, without the Coulomb field.</summary>
    private static (double S, double Vn, double Vp) MesonPotentials(
        (Mesons Value, Mesons Slope) couplings,
        Mesons field,
        Densities density
    )
    {
        var (scalar, isoscalar, isovector) = couplings.Value * field;
        double common = isoscalar + Rearrangement(couplings.Slope, field, density);
        return (Force.HbarC * scalar, Force.HbarC * (common - isovector), Force.HbarC * (common + isovector));
    }

    /// <summary>
    /// V_R = gσ′ σ ρs + gω′ ω ρv + gρ′ b ρ₃, where ′ is d/dρv. It is 0 for couplings that are constant.
    /// </summary>
    private static double Rearrangement(Mesons slope, Mesons field, Densities density)
    {
        Mesons product = slope * field;
        return product.Sigma * density.Scalar + product.Omega * density.Vector + product.Rho * density.Isovector;
    }

    private Densities[] DensitiesAtNodes()
    {
        var neutron = Grid.Densities(Neutrons.Levels);
        var proton = Grid.Densities(Protons.Levels);
        var densities = new Densities[Grid.Count];
        for (int i = 0; i < densities.Length; i++)
        {
            double neutrons = neutron.Large[i] + neutron.Small[i];
            double protons = proton.Large[i] + proton.Small[i];
            double scalar = neutron.Large[i] - neutron.Small[i] + proton.Large[i] - proton.Small[i];
            densities[i] = new Densities(neutrons, protons, scalar);
        }

        return densities;
    }

    /// <summary>The distance in which the most weakly bound level decays.</summary>
    private double MarginForTails(StepResult last)
    {
        // A level may be unbound only because the box is tight.
        double decay = SlowestDecay(last);
        if (decay == 0)
            return _refinement == 0 ? 2 * MinMargin : MaxMargin;
        return Math.Clamp(WallDepth / decay, MinMargin, HaloMargin);
    }

    /// <summary>What a nucleon has on the diagonal of its matrices: V + S and V − S.</summary>
    private double[] Diagonal(double[] scalar, double[] vector)
    {
        double[] sum = Vectors.Of(Grid.Count, i => vector[i] + scalar[i]);
        double[] difference = Vectors.Of(Grid.Count, i => vector[i] - scalar[i]);
        return Grid.Diagonal(sum, difference);
    }

    private (double[] S, double[] Vn, double[] Vp) Split(double[] fields)
    {
        int n = Grid.Count;
        return (fields[..n], fields[n..(2 * n)], fields[(2 * n)..]);
    }

    /// <summary>The fields at the nodes, laid end to end.</summary>
    private double[] Sample(params Func<double, double>[] fields) =>
        [.. fields.SelectMany(field => Grid.Radius.Select(field))];

    /// <summary>The densities at one node, per fm³.</summary>
    /// <param name="Neutrons">ρn = Σ n (G² + F²)/4πr² over the neutrons.</param>
    /// <param name="Protons">ρp, the same over the protons.</param>
    /// <param name="Scalar">ρs = Σ n (G² − F²)/4πr² over both.</param>
    private readonly record struct Densities(double Neutrons, double Protons, double Scalar)
    {
        /// <summary>ρv.</summary>
        public double Vector => Neutrons + Protons;

        /// <summary>ρ₃.</summary>
        public double Isovector => Protons - Neutrons;
    }
}
