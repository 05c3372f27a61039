namespace DiracGrid.Applications;

/// <summary>The staggered matrices of all orbits, interleaved node by node, and coupled by the fields at each node.</summary>
/// <remarks>Row (row of one orbit's matrix)·(number of orbits) + orbit. The fields fill the blocks on the diagonal, so the band is one orbit's times their number.</remarks>
internal sealed class AxialMatrix
{
    /// <summary>A proton's Coulomb field is sampled this many times as finely as the grid.</summary>
    private const int Oversampling = 3;

    public AxialMatrix(AxialPotential potential, Orbits orbits, int order, Func<int, Grid> gridOf, int points)
    {
        var free = new GivenFields(potential.Particle, "no field", _ => default);
        var grid = gridOf(points);
        (Orbits, Channels) = (orbits, Array.ConvertAll(orbits.Kappas, kappa => Hamiltonian.Build(free, kappa, Scheme.Staggered(order), grid)));
        int count = orbits.Count, rows = Channels[0].Matrix.Size, reach = Channels[0].Matrix.HalfBandwidth, b = reach * count;
        double[][]? coulomb = potential.Charge?.Smoothed(gridOf(Oversampling * points), Oversampling);
        double[][] legendre = coulomb is null ? [] : Array.ConvertAll(orbits.Cosines, DeformedCharge.Legendre);

        double bottom = double.PositiveInfinity, seaTop = double.NegativeInfinity;
        var band = new double[rows * count * (2 * b + 1)];
        for (int row = 0; row < rows; row++)
        {
            double r = Channels[0].RadiusOf(row);
            double[] field = Vectors.Of(orbits.Cosines.Length, k =>
            {
                var fields = potential.At(r, orbits.Cosines[k]);
                return (row % 2 == Hamiltonian.Large ? fields.Sum : fields.Difference) + (coulomb is null ? 0 : Vectors.Dot(coulomb[row + 1], legendre[k]));
            });
            if (row % 2 == Hamiltonian.Large) bottom = Math.Min(bottom, field.Min());
            else seaTop = Math.Max(seaTop, field.Max() - 2 * potential.Particle.Mass);
            for (int a = 0; a < count; a++)
            {
                var own = Channels[a].Matrix.Row(row);
                for (int j = 0; j < own.Length; j++) band[BandMatrix.Position(b, row * count + a, (row + j - reach) * count + a)] = own[j];
                for (int other = 0; other < count; other++) band[BandMatrix.Position(b, row * count + a, row * count + other)] += orbits.Element(a, other, field);
            }
        }

        Matrix = new BandMatrix(rows * count, b, band, isSymmetric: true);
        (Sea, Bottom) = (points * count, bottom);
        if (seaTop >= bottom)
            throw new ArgumentException(Invariant($"The fields close the gap to the Dirac sea: Δ rises to {seaTop:G6} and Σ falls to {bottom:G6}, in {potential}."), nameof(potential));
    }

    public Orbits Orbits { get; }

    /// <summary>Each orbit's matrix without the fields.</summary>
    public Hamiltonian[] Channels { get; }

    public BandMatrix Matrix { get; }

    /// <summary>The number of states in the Dirac sea: one for each unknown of F.</summary>
    public int Sea { get; }

    /// <summary>The least Σ. The sea lies below it, and every other state above.</summary>
    public double Bottom { get; }
}
