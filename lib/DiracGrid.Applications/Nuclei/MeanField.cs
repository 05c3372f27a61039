namespace DiracGrid.Applications;

/// <summary>The ground state of a spherical nucleus in relativistic mean-field theory, in MeV and fm.</summary>
public sealed class MeanField
{
    /// <summary>The mean square radius of the proton's own charge, in fm².</summary>
    private const double ProtonSize = 0.64;

    private readonly OnDemand<double> _centreOfMass;
    private readonly OnDemand<Profile> _neutronDensity;
    private readonly OnDemand<Profile> _protonDensity;
    private readonly OnDemand<Profile> _scalarDensity;
    private readonly double _boxRadius;

    private MeanField(NuclearSolution solution, List<Rival> rivals)
    {
        var (model, outcome, error, history) = solution;
        Nucleus = model.Nucleus;
        Force = model.Force;
        Energy = outcome.Energy;
        ErrorEstimate = error;
        History = history;
        PairingEnergy = model.Neutrons.PairingEnergy + model.Protons.PairingEnergy;
        NeutronFilling = model.Neutrons.Text;
        ProtonFilling = model.Protons.Text;
        Rivals = rivals.AsReadOnly();

        var fields = new NuclearFields(model, outcome);
        NeutronPotential = fields.Whole(Nucleon.Neutron);
        ProtonPotential = fields.Whole(Nucleon.Proton);

        FieldGrid grid = model.Grid;
        List<OccupiedLevel> neutrons = outcome.Levels[(int)Nucleon.Neutron];
        List<OccupiedLevel> protons = outcome.Levels[(int)Nucleon.Proton];
        Neutrons = Orbital.Of(neutrons, NeutronPotential);
        Protons = Orbital.Of(protons, ProtonPotential);
        NeutronRadius = RmsRadius(grid, neutrons);
        ProtonRadius = RmsRadius(grid, protons);

        _boxRadius = grid.Grid.Radius;
        _centreOfMass = new(() => CentreOfMassCorrection(grid, fields, neutrons, protons));
        _neutronDensity = new(() => DensityOf(grid, neutrons, signOfSmall: +1));
        _protonDensity = new(() => DensityOf(grid, protons, signOfSmall: +1));
        _scalarDensity = new(() => DensityOf(grid, [.. neutrons, .. protons], signOfSmall: -1));
    }

    /// <summary>The nucleus.</summary>
    public Nucleus Nucleus { get; }

    /// <summary>The force.</summary>
    public Force Force { get; }

    /// <summary>
    /// The total energy without the rest masses. It includes the pairing energy and no centre-of-mass term.
    /// </summary>
    public double Energy { get; }

    /// <summary>
    /// How far the energy or any level moved between the last two grids, plus the last change of the fields.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>The part of <see cref="Energy"/> that comes from the pairing gaps, −Δ Σ |κ| u v.</summary>
    public double PairingEnergy { get; }

    /// <summary>The microscopic centre-of-mass correction, −⟨P²⟩/2MA, to be added to <see cref="Energy"/>.</summary>
    public double CentreOfMassEnergy => _centreOfMass.Value;

    /// <summary>The oscillator's estimate of that correction, −¾·41·A^(−⅓).</summary>
    public double OscillatorCentreOfMassEnergy => -0.75 * 41 / Math.Cbrt(Nucleus.A);

    /// <summary>The rms radius of the point neutrons, or 0 if there are none.</summary>
    public double NeutronRadius { get; }

    /// <summary>The rms radius of the point protons.</summary>
    public double ProtonRadius { get; }

    /// <summary>√(r_p² + 0.64 fm²).</summary>
    public double ChargeRadius => Math.Sqrt(ProtonRadius * ProtonRadius + ProtonSize);

    /// <summary>The converged field of a neutron, which every call of <see cref="Dirac"/> takes.</summary>
    public Potential NeutronPotential { get; }

    /// <summary>The converged field of a proton, with its Coulomb tail.</summary>
    public Potential ProtonPotential { get; }

    /// <summary>The occupied neutron levels, ascending.</summary>
    public IReadOnlyList<Orbital> Neutrons { get; }

    /// <summary>The occupied proton levels, ascending.</summary>
    public IReadOnlyList<Orbital> Protons { get; }

    /// <summary>
    /// The neutrons' occupations as <see cref="MeanFieldOptions.NeutronFilling"/> takes them, or null with a pairing
    /// gap.
    /// </summary>
    public string? NeutronFilling { get; }

    /// <summary>
    /// The protons' occupations as <see cref="MeanFieldOptions.ProtonFilling"/> takes them, or null with a pairing gap.
    /// </summary>
    public string? ProtonFilling { get; }

    /// <summary>Other bound fillings that competed, ascending, each converged to the tolerance.</summary>
    /// <remarks>
    /// They are the nearest few within about 1 MeV, and the one that filling from the bottom came to, if that lost.
    /// </remarks>
    public IReadOnlyList<Rival> Rivals { get; }

    /// <summary>Every step of the loop, on all its grids. The steps spent on other fillings are left out.</summary>
    public IReadOnlyList<Iteration> History { get; }

    /// <summary>Iterates a nucleus to self-consistency, on grids and in boxes of its own choice.</summary>
    /// <remarks>
    /// Where levels near the Fermi surface compete, it returns the lowest bound filling that it finds with whole
    /// nucleons in each level. That filling may leave room in a level below an occupied one.
    /// </remarks>
    /// <param name="nucleus">The nucleus, which is taken to be spherical.</param>
    /// <param name="force">The force.</param>
    /// <param name="options">Pairing gaps, fixed fillings, tolerance and mixing.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellationToken">Stops the loop.</param>
    /// <exception cref="ConvergenceException">
    /// No filling is bound, the fields run away, no pairing window is self-consistent, or the mixing does not settle.
    /// The message says which.
    /// </exception>
    public static MeanField Solve(
        Nucleus nucleus,
        Force force,
        MeanFieldOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nucleus);
        ArgumentNullException.ThrowIfNull(force);
        options ??= new MeanFieldOptions();

        MeanField Run(IProgress<double>? bar)
        {
            var (lowest, rivals) = new GroundState(nucleus, force, options).Find(bar);
            return new MeanField(lowest, rivals);
        }

        return CallScope.WithProgress($"{nucleus}", progress, Run, cancellationToken);
    }

    /// <summary>Neutrons per fm³.</summary>
    public double NeutronDensity(double r) => DensityAt(_neutronDensity.Value, r);

    /// <summary>Protons per fm³.</summary>
    public double ProtonDensity(double r) => DensityAt(_protonDensity.Value, r);

    /// <summary>Σ n (G² − F²)/4πr² over all nucleons, the source of the σ field.</summary>
    public double ScalarDensity(double r) => DensityAt(_scalarDensity.Value, r);

    /// <summary>
    /// Writes one nucleon's field as a table that <see cref="PotentialFile"/> reads. Only a table written this way is
    /// ever replaced.
    /// </summary>
    public void SaveTable(string path, Nucleon nucleon)
    {
        const int RowsPerFm = 50;
        if (!Enum.IsDefined(nucleon))
            throw Require.Refusal(nameof(nucleon), (int)nucleon, "Nucleon.Neutron or Nucleon.Proton");

        int rows = (int)(RowsPerFm * _boxRadius);
        double[] radii = Vectors.Of(rows, row => (double)row / RowsPerFm);
        TableFile.Save(path, nucleon == Nucleon.Neutron ? NeutronPotential : ProtonPotential, radii);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Nucleus} with {Force}: E = {Energy:F4} ± {ErrorEstimate:0e0} MeV, ")
        + Invariant($"charge radius {ChargeRadius:F4} fm{AboutRivals()}");

    private string AboutRivals()
    {
        if (Rivals.Count == 0)
            return "";
        string which = Rivals.Count == 1 ? "a rival filling" : $"the nearest of {Rivals.Count} rival fillings";
        return Invariant($"; {which} lies {Math.Max(0, Rivals[0].Energy - Energy):F4} MeV higher");
    }

    /// <summary>√(Σ n ⟨r²⟩ / Σ n), with ⟨r²⟩ = ∫(G² + F²) r² dr.</summary>
    private static double RmsRadius(FieldGrid grid, List<OccupiedLevel> levels)
    {
        if (levels.Count == 0)
            return 0;

        double sum = 0;
        foreach (OccupiedLevel level in levels)
        {
            double meanSquare = 0;
            for (int row = 0; row < level.Vector.Length; row++)
                meanSquare += Math.Pow(level.Vector[row] * grid.Mesh.Radius[row + 1], 2);
            sum += level.Occupation * meanSquare;
        }

        return Math.Sqrt(sum / levels.Sum(level => level.Occupation));
    }

    /// <summary>Σ n (G² ± F²)/4πr².</summary>
    private static Profile DensityOf(FieldGrid grid, List<OccupiedLevel> levels, double signOfSmall)
    {
        var (large, small) = grid.Densities(levels);
        double[] density = Vectors.Of(grid.Count, i => large[i] + signOfSmall * small[i]);
        return new Profile(grid, density);
    }

    /// <summary>Far out, the series of a density ripples about 0.</summary>
    private static double DensityAt(Profile density, double r) => Math.Max(0, density.At(Require.NonNegative(r)));

    /// <summary>−(ħc)²⟨P²⟩/2(N Mn + Z Mp).</summary>
    private double CentreOfMassCorrection(
        FieldGrid grid,
        NuclearFields fields,
        List<OccupiedLevel> neutrons,
        List<OccupiedLevel> protons
    )
    {
        double totalMass = Nucleus.N * Force.NeutronMass + Nucleus.Z * Force.ProtonMass;
        double ofNeutrons = CentreOfMass.MomentumSquared(grid, neutrons, fields.InBox(Nucleon.Neutron));
        double ofProtons = CentreOfMass.MomentumSquared(grid, protons, fields.InBox(Nucleon.Proton));
        return -Force.HbarC * Force.HbarC / (2 * totalMass) * (ofNeutrons + ofProtons);
    }
}
