namespace DiracGrid.Applications;

/// <summary>Solves with more orbits, more nodes and a wider box, until three matrices bound every error.</summary>
/// <remarks>Sizes are set by kR, the radians through which the fastest wave turns across the well.</remarks>
internal sealed class AxialSearch(
    AxialPotential potential,
    double omega,
    int parity,
    double maxEnergy,
    double tolerance
)
{
    /// <summary>The order of the staggered scheme. The band's width grows with it.</summary>
    private const int Order = 8;

    private const double NodesPerRadian = 2.5;

    /// <summary>
    /// The highest j over kR. A classical particle in the well has an angular momentum of at most kR.
    /// </summary>
    private const double OrbitsPerRadian = 1.05;

    /// <summary>A shallow well still has a shape to resolve, so kR is taken to be at least this.</summary>
    private const int MinRadians = 7;

    /// <summary>Refinement 0 has at least this many orbits.</summary>
    private const int MinOrbits = 6;

    /// <summary>Each refinement adds this many to the minimum number of orbits.</summary>
    private const int OrbitsAdded = 2;

    /// <summary>Each refinement has this many times the nodes and the orbits.</summary>
    private const double Growth = 1.2;

    /// <summary>Each refinement lengthens the tail by this share of the first one.</summary>
    private const double TailGrowth = 0.12;

    /// <summary>The grid is even out to about this share of the well's radius, and then widens.</summary>
    private const double EvenPart = 0.7;

    /// <summary>The most numbers in half of the band: about 100 MB.</summary>
    private const double MaxBandEntries = 1.2e7;

    /// <summary>The eigensolver's own error is kept to this share of the tolerance.</summary>
    private const double SolversShare = 0.1;

    /// <summary>
    /// The eigensolver's error is also kept to this share of the well's depth, so that a loose tolerance does not mix
    /// the levels.
    /// </summary>
    private const double ShareOfDepth = 1e-5;

    /// <summary>
    /// The limit that the well's depth sets is never below this share of the matrix's norm, which is near rounding.
    /// </summary>
    private const double ShareOfNorm = 1e-13;

    /// <summary>A cheap matrix comes first, only to show the rate at which the levels converge.</summary>
    private const int FirstRefinement = -1;

    public List<AxialLevel> Solve()
    {
        AxialExtent? extent = AxialExtent.Of(potential, maxEnergy);
        if (extent is null)
            return [];

        double error = double.PositiveInfinity;
        List<double[]> energies = [];
        for (int refinement = FirstRefinement; ; refinement++)
        {
            AxialMatrix? matrix = TryBuild(extent, refinement);
            if (matrix is null)
                throw NotConverged(error);
            List<Eigenpair> pairs = PairsOf(matrix);
            energies.Add([.. pairs.Select(pair => pair.Value)]);

            // One level's errors can cancel by chance, so each gets the largest bound.
            if (energies is [.., var first, var second, var third])
                error = AxialError.Bound(first, second, third, Math.Pow(Growth, -Order)) + SolversShare * tolerance;
            if (error <= tolerance)
                return pairs.ConvertAll(pair => new AxialLevel(potential, omega, parity, pair, error, matrix));
        }
    }

    private List<Eigenpair> PairsOf(AxialMatrix matrix)
    {
        double depth = maxEnergy - matrix.TopOfGap.Shift;
        double keepsLevelsApart = Math.Max(ShareOfDepth * depth, ShareOfNorm * matrix.Matrix.Norm);
        double accuracy = Math.Min(SolversShare * tolerance, keepsLevelsApart);
        return new LanczosSearch(matrix.Matrix, accuracy).Between(matrix.TopOfGap, maxEnergy);
    }

    /// <summary>The matrix of a refinement, or null if it would be too large.</summary>
    private AxialMatrix? TryBuild(AxialExtent extent, int refinement)
    {
        double radians = Math.Max(MinRadians, extent.WaveNumber * extent.Well) * Math.Pow(Growth, refinement);

        // There is one orbit for each j from Ω up.
        double orbitsNeeded = OrbitsPerRadian * radians - omega + 0.5;
        double orbits = Math.Ceiling(Math.Max(orbitsNeeded, MinOrbits + OrbitsAdded * refinement));

        // The nodes are even in x, where r = scale·sinh x.
        double wall = extent.Well + (extent.Wall - extent.Well) * (1 + TailGrowth * refinement);
        double scale = EvenPart * extent.Well;
        double points = Math.Ceiling(Math.Asinh(wall / scale) * EvenPart * radians * NodesPerRadian);
        Grid GridOf(int n) => Grid.Mapped(wall, n, scale);

        double rows = 2 * points * orbits;
        if (rows * orbits * Order > MaxBandEntries)
            return null;
        return new AxialMatrix(potential, new Orbits(omega, parity, (int)orbits), Order, GridOf, (int)points);
    }

    private ConvergenceException NotConverged(double error)
    {
        string unit = potential.Particle.EnergyUnit;
        string state = double.IsFinite(error) ? Invariant($"may err by {error:G2}") : "cannot be compared";
        return new ConvergenceException(
            Invariant($"The levels of Ω = {omega} did not reach the tolerance of {tolerance:G3} {unit}: ")
                + $"the largest matrices {state}. "
                + "The fields are too sharp, too deformed or too wide; ask for a larger tolerance or a lower maxEnergy."
        );
    }
}
