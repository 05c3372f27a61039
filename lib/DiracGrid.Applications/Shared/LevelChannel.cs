namespace DiracGrid.Applications;

/// <summary>The lowest levels of one κ on one grid, followed from step to step as the fields change.</summary>
internal sealed class LevelChannel(Nodes nodes, Potential fixedPart, int kappa, IEnumerable<double> expected)
{
    /// <summary>A vector that turns by θ in one solve is left with an error of about θ³, which the next step removes.</summary>
    private const double StepAngle = 0.1;

    /// <summary>With only an energy to start from, a vector is iterated further.</summary>
    private const double FirstAngle = 1e-3;

    private readonly BandMatrix _bare = Assembler.Assemble(fixedPart, kappa, Nodes.Scheme, nodes.Mesh);
    private double[]? _band, _lastFields;

    public int Kappa => kappa;

    public Mode[] Modes { get; private set; } = [.. expected.Select(energy => new Mode(energy, []))];

    /// <summary>Updates <see cref="Modes"/> to hold every level below the ceiling, and at least so many.</summary>
    /// <param name="fields">What is added to the diagonal.</param>
    /// <param name="ceiling">An energy, which is ignored if <paramref name="least"/> is above 0.</param>
    /// <param name="least">A number of levels.</param>
    public void Update(double[] fields, double ceiling, int least = 0)
    {
        const double Margin = 0.02;
        var matrix = With(fields);
        var guesses = _lastFields is null ? Modes : Array.ConvertAll(Modes, mode => mode with { Energy = mode.Energy + Shift(mode, fields) });
        double fence = least > 0 && guesses.Length >= least ? guesses[least - 1].Energy + Margin * Math.Abs(guesses[least - 1].Energy) : ceiling;

        // The Dirac sea has one state for each node of F.
        var found = guesses.Length < least ? null : Follower.TryFollow(matrix, guesses, nodes.Count + 1, fence, _lastFields is null ? FirstAngle : StepAngle);
        Modes = found is not null && (least == 0 || found[least - 1].Energy < fence) ? found : Search(matrix, least > 0 ? 0 : ceiling, least);
        _lastFields = fields;
    }

    /// <summary>First-order perturbation theory.</summary>
    private double Shift(Mode mode, double[] fields)
    {
        double shift = 0;
        double[] before = _lastFields!, x = mode.Vector;
        for (int row = 0; row < x.Length; row++) shift += (fields[row] - before[row]) * x[row] * x[row];
        return shift;
    }

    private BandMatrix With(double[] fields)
    {
        int b = _bare.HalfBandwidth;
        _band ??= new double[_bare.Size * (2 * b + 1)];
        for (int row = 0; row < _bare.Size; row++)
        {
            _bare.Row(row).CopyTo(_band.AsSpan(row * (2 * b + 1)));
            _band[BandMatrix.Position(b, row, row)] += fields[row];
        }

        return new BandMatrix(_bare.Size, b, _band, isSymmetric: true);
    }

    private Mode[] Search(BandMatrix matrix, double ceiling, int least)
    {
        const double FirstRise = 1e-6, Growth = 4;
        double mass = fixedPart.Particle.Mass;

        // In a dense nucleus the sea itself rises past −M, so the gap is read from the diagonal where that shows one.
        var diagonal = Enumerable.Range(0, matrix.Size).ToLookup(row => row % 2, row => matrix.Row(row)[matrix.HalfBandwidth]);
        double seaTop = diagonal[Hamiltonian.Small].Max(), bottom = diagonal[Hamiltonian.Large].Min();
        double middle = seaTop < bottom ? (seaTop + bottom) / 2 : -mass;
        int sea = Eigensolver.CountBelow(matrix, middle);
        if (sea != nodes.Count + 1)
            throw new RunawayException(Invariant($"for κ = {kappa} they have closed the gap to the Dirac sea"));
        for (double rise = FirstRise * mass; least > 0 && Eigensolver.CountBelow(matrix, ceiling) < sea + least; rise *= Growth) ceiling += rise;
        var modes = ceiling > middle ? Follower.Search(matrix, middle, ceiling) : [];
        return least > 0 ? modes[..least] : modes;
    }
}

/// <summary>The fields have left the range in which the model means anything. The loop turns this into its own error.</summary>
internal sealed class RunawayException(string cause) : ArithmeticException(cause);
