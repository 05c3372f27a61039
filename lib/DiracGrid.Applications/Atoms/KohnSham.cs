namespace DiracGrid.Applications;

/// <summary>An atom or a positive ion in the relativistic local density approximation, in hartree and bohr.</summary>
/// <remarks>
/// The nucleus is a point, the density is spherical and unpolarised, and there is no self-interaction correction.
/// </remarks>
public sealed class KohnSham
{
    /// <summary>Closer to the critical charge than this Z/c, the orbitals are too singular for the grid.</summary>
    private const double MaxCoupling = 0.9;

    /// <summary>The loop ends when its change is this share of the tolerance. The rest is left for the grid.</summary>
    private const double ChangeShare = 0.02;

    /// <summary>A Rydberg orbital that is bound by its own exchange field follows that field closely.</summary>
    private const double Feedback = 20;

    /// <summary>The rough grid hands over at this change, as a share of the outermost orbital's binding.</summary>
    private const double RoughShare = 3e-3;

    /// <summary>The tolerance to which an ion's rival shells are compared, in hartree.</summary>
    private const double RivalTolerance = 1e-4;

    /// <summary>Within this share of its radius, a cusp of the field has rows of its own in a table.</summary>
    private const double NearDip = 0.08;

    private readonly double _boxRadius;
    private readonly double[] _dipRadii;

    private KohnSham(
        AtomicModel model,
        string name,
        List<Shell> shells,
        StepResult outcome,
        double error,
        IReadOnlyList<Iteration> history
    )
    {
        Z = model.Z;
        Name = name;
        Configuration = Shells.Text(shells);
        Energy = outcome.Energy;
        ErrorEstimate = error;
        History = history;
        Potential = AtomicField.Of(model, outcome, $"Kohn–Sham field of {name}, {Configuration}");
        Orbitals = Orbital.Of(outcome.Levels[0], Potential);
        _boxRadius = model.Grid.Grid.Radius;
        _dipRadii = model.DipRadii;
    }

    /// <summary>The nuclear charge.</summary>
    public int Z { get; }

    /// <summary>The element's symbol, and an ion's charge.</summary>
    public string Name { get; }

    /// <summary>The shells, as in "1s2 2s2 2p1".</summary>
    public string Configuration { get; }

    /// <summary>The total energy without the rest masses.</summary>
    public double Energy { get; }

    /// <summary>
    /// How far the energy or any orbital moved between the last two grids, plus a bound on what the loop has left.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>The occupied orbitals, ascending in energy.</summary>
    public IReadOnlyList<Orbital> Orbitals { get; }

    /// <summary>The converged field, with that of the nucleus, which every call of <see cref="Dirac"/> takes.</summary>
    public Potential Potential { get; }

    /// <summary>Every step of the loop, on all its grids.</summary>
    public IReadOnlyList<Iteration> History { get; }

    /// <summary>Iterates an atom to self-consistency, on grids and in boxes of its own choice.</summary>
    /// <param name="z">The nuclear charge, from 1 to 92.</param>
    /// <param name="particle">
    /// The electron in atomic units, <c>new Particle(c * c, c)</c>. A large c turns relativity off.
    /// </param>
    /// <param name="options">Charge or configuration, tolerance and mixing.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellationToken">Stops the loop.</param>
    /// <exception cref="ConvergenceException">An orbital is unbound, or the loop does not settle.</exception>
    public static KohnSham Solve(
        int z,
        Particle? particle = null,
        KohnShamOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Require.Between(z, 1, Shells.MaxZ);
        particle ??= Particle.Electron;
        options ??= new KohnShamOptions();
        CheckElectron(particle, z);
        List<Shell> shells = ShellsOf(z, options);
        string name = NameOf(z, shells);

        KohnSham Run(IProgress<double>? bar)
        {
            if (options.Configuration is null && options.Charge > 1)
                shells = IonShells.Lowest(shells, rival => EnergyOf(z, rival, particle));

            return Converge(z, shells, particle, options, bar);
        }

        return CallScope.WithProgress(name, progress, Run, cancellationToken);
    }

    /// <summary>Electrons per bohr³ at r above 0, Σ n (G² + F²)/4πr².</summary>
    /// <remarks>It is summed from the orbitals' wave functions, which the first call solves for.</remarks>
    public double Density(double r)
    {
        Require.Positive(r);
        double sum = 0;
        foreach (Orbital orbital in Orbitals)
        {
            BoundState state = orbital.State;
            sum += orbital.Occupation * (Math.Pow(state.G(r), 2) + Math.Pow(state.F(r), 2));
        }

        return sum / (4 * Math.PI * r * r);
    }

    /// <summary>
    /// Writes the field as a table that <see cref="PotentialFile"/> reads. Only a table written this way is ever
    /// replaced.
    /// </summary>
    public void SaveTable(string path)
    {
        // The rows are even in ln r, from deep inside the 1s shell to where only the Coulomb tail is left.
        const double FirstRadius = 1e-8;
        const double LastRadiusInBoxes = 4;
        const double RowsPerEFold = 100;
        int rows = (int)(RowsPerEFold * Math.Log(LastRadiusInBoxes * _boxRadius / FirstRadius));
        double[] radii = Vectors.Of(rows, row => FirstRadius * Math.Exp(row / RowsPerEFold));
        bool IsNearDip(double r) => Array.Exists(_dipRadii, dip => Math.Abs(r / dip - 1) < NearDip);
        var near = _dipRadii.SelectMany(RowsAround);
        TableFile.Save(path, Potential, radii.Where(r => !IsNearDip(r)).Concat(near).Order());
    }

    /// <summary>Rows that close in on a cusp geometrically, and lie nearer to it than to any other.</summary>
    private IEnumerable<double> RowsAround(double dip)
    {
        // The distances are dip × InnerScale × sinh(k × Spacing).
        const double InnerScale = 1e-5;
        const double Spacing = 0.12;
        int rows = (int)(Math.Asinh(NearDip / InnerScale) / Spacing);
        var radii = Enumerable.Range(-rows, 2 * rows + 1).Select(k => dip * (1 + InnerScale * Math.Sinh(k * Spacing)));
        return radii.Where(r => _dipRadii.MinBy(other => Math.Abs(other - r)) == dip);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Name}, {Configuration}: E = {Energy:F7} ± {ErrorEstimate:0e0} Ha");

    private static SelfConsistentLoop LoopFor(
        int z,
        List<Shell> shells,
        KohnShamOptions options,
        IProgress<double>? progress
    ) =>
        new(NameOf(z, shells), "Ha", options.Tolerance, options.Mixing, progress)
        {
            ChangeShare = ChangeShare,
            Feedback = Feedback,
            AllowsRestarts = true,
            RoughChange = RoughShare * AtomicBox.GuessBinding(shells, AtomicModel.ChargeOf(z, shells)),
        };

    /// <summary>Rival shells are compared with fixed options, so that the user's cannot change the winner.</summary>
    private static double EnergyOf(int z, List<Shell> shells, Particle particle) =>
        Converge(z, shells, particle, new KohnShamOptions { Tolerance = RivalTolerance }, progress: null).Energy;

    private static KohnSham Converge(
        int z,
        List<Shell> shells,
        Particle particle,
        KohnShamOptions options,
        IProgress<double>? progress
    )
    {
        SelfConsistentLoop loop = LoopFor(z, shells, options, progress);
        var (model, outcome, error) = loop.Solve(new AtomicModel(z, shells, particle));
        return new KohnSham(model, NameOf(z, shells), shells, outcome, error, loop.History);
    }

    /// <summary>In atomic units m = ħ = 1, so the rest energy is c² and ħc is c.</summary>
    private static void CheckElectron(Particle particle, int z)
    {
        const double Rounding = 1e-9;
        double c = particle.HbarC;
        bool hasOtherUnits = Math.Abs(particle.Mass / (c * c) - 1) > Rounding;
        if (hasOtherUnits || z > MaxCoupling * c)
        {
            string message =
                Invariant($"particle has {particle}, but must be an electron in atomic units, ")
                + Invariant($"Particle(c * c, c), with c at least Z/{MaxCoupling}.");
            throw new ArgumentException(message, nameof(particle));
        }
    }

    private static List<Shell> ShellsOf(int z, KohnShamOptions options)
    {
        if (options.Configuration is null)
        {
            Require.Between(options.Charge, 0, z - 1, nameof(options.Charge));
            return Shells.Ground(z, options.Charge);
        }

        List<Shell> shells = Shells.Parse(options.Configuration, z);
        if (options.Charge != 0 && options.Charge != AtomicModel.ChargeOf(z, shells))
        {
            string message =
                $"Charge is {options.Charge}, but the configuration \"{options.Configuration}\" has another. "
                + "Give only one of them.";
            throw new ArgumentException(message, nameof(options));
        }

        return shells;
    }

    /// <summary>"Fe", "Fe+" or "Fe 2+".</summary>
    private static string NameOf(int z, List<Shell> shells)
    {
        string symbol = Elements.Symbols[z - 1];
        double charge = AtomicModel.ChargeOf(z, shells);
        return charge switch
        {
            0 => symbol,
            1 => $"{symbol}+",
            _ => Invariant($"{symbol} {charge}+"),
        };
    }
}
