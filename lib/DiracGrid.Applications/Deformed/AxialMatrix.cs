namespace DiracGrid.Applications;

/// <summary>
/// The staggered matrices of all orbits, interleaved node by node, and coupled by the fields at each node.
/// </summary>
/// <remarks>
/// H[(i, a), (j, b)] = Hₐ[i, j] δ_ab + ⟨a|field(rᵢ)|b⟩ δ_ij, where Hₐ is the matrix of orbit a with no field. The
/// unknown (i, a) has row i × (number of orbits) + a. The fields then fill blocks on the diagonal, and the band is one
/// orbit's times their number.
/// </remarks>
internal sealed class AxialMatrix
{
    /// <summary>A proton's Coulomb field is sampled this many times as finely as the grid.</summary>
    private const int Oversampling = 3;

    private readonly AxialPotential _potential;

    /// <summary>The multipoles of the Coulomb field at each half step, or null if there is no charge.</summary>
    private readonly double[][]? _coulomb;

    /// <summary>The Legendre polynomials of the Coulomb multipoles, at each of the orbits' angles.</summary>
    private readonly double[][] _legendre = [];

    /// <param name="potential">The fields.</param>
    /// <param name="orbits">The orbits that they couple.</param>
    /// <param name="order">The order of the staggered scheme.</param>
    /// <param name="gridOf">The grid, for any number of points.</param>
    /// <param name="points">The number of points for the matrix.</param>
    public AxialMatrix(AxialPotential potential, Orbits orbits, int order, Func<int, Grid> gridOf, int points)
    {
        _potential = potential;
        Orbits = orbits;
        var free = new GivenFields(potential.Particle, "no field", _ => default);
        Scheme scheme = Scheme.Staggered(order);
        Grid grid = gridOf(points);
        Channels = Array.ConvertAll(orbits.Kappas, kappa => Hamiltonian.Build(free, kappa, scheme, grid));
        if (potential.Charge is not null)
        {
            _coulomb = potential.Charge.Smoothed(gridOf(Oversampling * points), Oversampling);
            _legendre = Array.ConvertAll(orbits.Cosines, DeformedCharge.Legendre);
        }

        var fields = new double[Channels[0].Matrix.Size][];
        for (int i = 0; i < fields.Length; i++)
            fields[i] = FieldAtAngles(i);
        Matrix = Assemble(fields);

        // The sea has one state for each unknown of F.
        TopOfGap = new SturmCount(MinSigmaAboveSea(potential, fields), points * orbits.Count);
    }

    public Orbits Orbits { get; }

    /// <summary>Each orbit's matrix without the fields.</summary>
    public Hamiltonian[] Channels { get; }

    public BandMatrix Matrix { get; }

    /// <summary>The least Σ, with its count: the Dirac sea lies below it, and every other state above.</summary>
    public SturmCount TopOfGap { get; }

    /// <summary>The least Σ, which must be above the largest Δ.</summary>
    private static double MinSigmaAboveSea(AxialPotential potential, double[][] fields)
    {
        double leastSigma = double.PositiveInfinity;
        double largestDelta = double.NegativeInfinity;
        for (int i = 0; i < fields.Length; i++)
        {
            if (i % 2 == Hamiltonian.Large)
                leastSigma = Math.Min(leastSigma, fields[i].Min());
            else
                largestDelta = Math.Max(largestDelta, fields[i].Max() - 2 * potential.Particle.Mass);
        }

        if (largestDelta >= leastSigma)
        {
            string message =
                Invariant($"The fields close the gap to the Dirac sea: Δ rises to {largestDelta:G6} ")
                + Invariant($"and Σ falls to {leastSigma:G6}, in {potential}.");
            throw new ArgumentException(message, nameof(potential));
        }

        return leastSigma;
    }

    /// <summary>V + S if row i of an orbit's matrix is one of G, and V − S if it is one of F, at each angle.</summary>
    private double[] FieldAtAngles(int i)
    {
        double r = Channels[0].RadiusOf(i);
        var field = new double[Orbits.Cosines.Length];
        for (int k = 0; k < field.Length; k++)
        {
            Fields fields = _potential.At(r, Orbits.Cosines[k]);
            field[k] = i % 2 == Hamiltonian.Large ? fields.Sum : fields.Difference;
            if (_coulomb is not null)
                field[k] += Vectors.Dot(_coulomb[i + 1], _legendre[k]);
        }

        return field;
    }

    private BandMatrix Assemble(double[][] fields)
    {
        int count = Orbits.Count;
        int size = fields.Length * count;
        int orbitHalfBand = Channels[0].Matrix.HalfBandwidth;
        int halfBand = orbitHalfBand * count;
        var band = new double[size * (2 * halfBand + 1)];
        for (int i = 0; i < fields.Length; i++)
        {
            for (int a = 0; a < count; a++)
            {
                // Hₐ[i, j] δ_ab.
                int row = i * count + a;
                var own = Channels[a].Matrix.Row(i);
                for (int k = 0; k < own.Length; k++)
                {
                    int j = i - orbitHalfBand + k;
                    band[BandMatrix.Position(halfBand, row, j * count + a)] = own[k];
                }

                // ⟨a|field|b⟩ δ_ij.
                for (int b = 0; b < count; b++)
                {
                    int column = i * count + b;
                    band[BandMatrix.Position(halfBand, row, column)] += Orbits.Element(a, b, fields[i]);
                }
            }
        }

        return new BandMatrix(size, halfBand, band, isSymmetric: true);
    }
}
