using System.Collections.ObjectModel;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid;

/// <summary>The matrix H = [[A, ħc B₁], [ħc B₂, C]] of one scheme on one grid, open to inspection.</summary>
/// <remarks>This is the paper's Eq. (11), which leaves ħc out. Its rows are the paper's Eq. (10).</remarks>
public sealed class Hamiltonian
{
    /// <summary>The large component G fills the odd rows of the matrix.</summary>
    internal const int Large = 1;

    /// <summary>The small component F fills the even rows.</summary>
    internal const int Small = 0;

    private Hamiltonian(Potential potential, int kappa, Scheme scheme, Grid grid)
    {
        Potential = potential;
        Kappa = kappa;
        Scheme = scheme;
        Grid = grid;
        Mesh = grid.BuildMesh();
        Matrix = Assembler.Assemble(potential, kappa, scheme, Mesh);
    }

    /// <summary>The potential.</summary>
    public Potential Potential { get; }

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The grid.</summary>
    public Grid Grid { get; }

    /// <summary>H with its unknowns interleaved as F₁, G₁, F₂, G₂, …, which makes it banded.</summary>
    public BandMatrix Matrix { get; }

    /// <summary>The radii at which G is kept.</summary>
    public IReadOnlyList<double> GNodes => field ??= Nodes(Large);

    /// <summary>The radii at which F is kept.</summary>
    public IReadOnlyList<double> FNodes => field ??= Nodes(Small);

    /// <summary>A sparse copy of the block that holds Σ.</summary>
    public Matrix<double> A => Block(Large, Large, 1);

    /// <summary>
    /// A sparse copy of B₁ ≈ κ/r − d/dr, which takes F to the G nodes. It is an inverse length, as in the paper's
    /// Eq. (16).
    /// </summary>
    public Matrix<double> B1 => Block(Large, Small, Potential.Particle.HbarC);

    /// <summary>A sparse copy of B₂ ≈ κ/r + d/dr, which takes G to the F nodes: the paper's Eq. (17).</summary>
    public Matrix<double> B2 => Block(Small, Large, Potential.Particle.HbarC);

    /// <summary>A sparse copy of the block that holds Δ.</summary>
    public Matrix<double> C => Block(Small, Small, 1);

    internal Mesh Mesh { get; }

    /// <summary>Assembles the matrix, in O(n) time and memory.</summary>
    public static Hamiltonian Build(Potential potential, int kappa, Scheme scheme, Grid grid)
    {
        using var call = CallScope.Open();
        ArgumentNullException.ThrowIfNull(potential);
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(grid);
        if (grid.Points <= scheme.Width)
        {
            throw new ArgumentOutOfRangeException(
                nameof(grid),
                $"The grid has {grid.Points} points, but {scheme} needs at least {scheme.Width + 1} points."
            );
        }

        return new Hamiltonian(potential, AngularMomentum.CheckKappa(kappa), scheme, grid);
    }

    /// <summary>A dense copy in the paper's order, all G and then all F, for up to 10,000 rows.</summary>
    public Matrix<double> ToDense()
    {
        int size = Matrix.CheckDenseSize();
        int[] rows = [.. Rows(Large), .. Rows(Small)];
        return Matrix<double>.Build.Dense(size, size, (i, j) => Matrix[rows[i], rows[j]]);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Scheme}, κ = {Kappa}, {Grid}");

    /// <summary>Raises the lower end of a window past energies that can hold no eigenvalue.</summary>
    /// <remarks>
    /// If B₁ = B₂ᵀ, then G†(E − A)G = F†(E − C)F. The two sides have opposite signs for any E between the largest Δ
    /// and the least Σ, so no eigenvalue lies there.
    /// </remarks>
    internal double SkipEmptyEnergies(double lower, double upper)
    {
        const double Margin = 1e-6; // An eigenvalue may lie at the least Σ itself.
        if (!Scheme.IsSymmetric || Scheme.Wilson > 0)
            return lower;

        double largestDelta = double.NegativeInfinity;
        double leastSigma = upper;
        for (int row = 0; row < Matrix.Size; row++)
        {
            double diagonal = Diagonal(row);
            if (row % 2 == Large && diagonal < leastSigma)
                leastSigma = diagonal;
            if (row % 2 == Small && diagonal > largestDelta)
                largestDelta = diagonal;
        }

        if (largestDelta >= lower)
            return lower;
        return Math.Max(lower, leastSigma - Margin * (leastSigma - largestDelta));
    }

    /// <summary>∫(|E − Σ|G² + |E − Δ|F²)dr, the size of the terms that the derivatives balance.</summary>
    internal double KineticEnergy(Eigenpair pair)
    {
        double[] x = pair.Components;
        double sum = 0;
        for (int row = 0; row < x.Length; row++)
            sum += Math.Abs(pair.Value - Diagonal(row)) * x[row] * x[row];
        return sum;
    }

    /// <summary>
    /// Whether a classical particle could not be at a row's node: (E − Σ)(E − Δ) &lt; l(l + 1)(ħc/r)².
    /// </summary>
    /// <param name="energy">E.</param>
    /// <param name="row">The row.</param>
    /// <param name="barrierShare">The share of the centrifugal barrier that counts.</param>
    internal bool IsForbidden(double energy, int row, double barrierShare)
    {
        // In an s wave G has no barrier, but F is a p wave. It is given half of that wave's l(l + 1) = 2, to be safe.
        int l = AngularMomentum.Orbital(Kappa);
        int strength = Math.Max(l * (l + 1), row % 2 == Small ? 1 : 0);

        double r = RadiusOf(row);
        double barrier = strength * Math.Pow(Potential.Particle.HbarC / r, 2);
        double momentumSquared = (energy - Potential.Sigma(r)) * (energy - Potential.Delta(r));
        return momentumSquared < barrierShare * barrier;
    }

    internal double RadiusOf(int row) => Mesh.Radius[Assembler.HalfStep(Scheme, row)];

    /// <summary>G or F at a row's node. The matrix's unknowns are those times √h.</summary>
    internal double ValueOf(double[] vector, int row)
    {
        double h = Mesh.Step[Assembler.HalfStep(Scheme, row)];
        return vector[row] / Math.Sqrt(h);
    }

    /// <summary>The number of unknowns of <see cref="Large"/> or <see cref="Small"/>.</summary>
    internal int Count(int component) => (Matrix.Size + 1 - component) / 2;

    private double Diagonal(int row) => Matrix.Row(row)[Matrix.HalfBandwidth];

    private IEnumerable<int> Rows(int component) =>
        Enumerable.Range(0, Count(component)).Select(i => 2 * i + component);

    private ReadOnlyCollection<double> Nodes(int component) => [.. Rows(component).Select(RadiusOf)];

    /// <summary>The entries that take one component to the equations of another, divided by a unit.</summary>
    private Matrix<double> Block(int to, int from, double unit)
    {
        var entries = new List<(int, int, double)>();
        for (int i = 0; i < Count(to); i++)
        {
            int first = Math.Max(0, i - Matrix.HalfBandwidth);
            int last = Math.Min(Count(from) - 1, i + Matrix.HalfBandwidth);
            for (int j = first; j <= last; j++)
                entries.Add((i, j, Matrix[2 * i + to, 2 * j + from] / unit));
        }

        return Matrix<double>.Build.SparseOfIndexed(Count(to), Count(from), entries);
    }
}
