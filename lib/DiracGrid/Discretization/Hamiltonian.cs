using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid;

/// <summary>The matrix H = [[A, ħc B₁], [ħc B₂, C]] of one scheme on one grid, open to inspection.</summary>
public sealed class Hamiltonian
{
    /// <summary>G fills the odd rows of the matrix and F the even ones.</summary>
    internal const int Large = 1, Small = 0;

    private Hamiltonian(Potential potential, int kappa, Scheme scheme, Grid grid)
    {
        (Potential, Kappa, Scheme, Grid, Mesh) = (potential, kappa, scheme, grid, grid.Place());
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

    /// <summary>A sparse copy of B₁ ≈ κ/r − d/dr, which takes F to the G nodes. It is an inverse length, as in the paper.</summary>
    public Matrix<double> B1 => Block(Large, Small, Potential.Particle.HbarC);

    /// <summary>A sparse copy of B₂ ≈ κ/r + d/dr, which takes G to the F nodes.</summary>
    public Matrix<double> B2 => Block(Small, Large, Potential.Particle.HbarC);

    /// <summary>A sparse copy of the block that holds Δ.</summary>
    public Matrix<double> C => Block(Small, Small, 1);

    internal Mesh Mesh { get; }

    /// <summary>Assembles the matrix, in O(n) time and memory.</summary>
    public static Hamiltonian Build(Potential potential, int kappa, Scheme scheme, Grid grid)
    {
        ArgumentNullException.ThrowIfNull(potential);
        ArgumentNullException.ThrowIfNull(scheme);
        ArgumentNullException.ThrowIfNull(grid);
        return grid.Points > scheme.Width
            ? new Hamiltonian(potential, AngularMomentum.CheckKappa(kappa), scheme, grid)
            : throw new ArgumentOutOfRangeException(nameof(grid), $"The grid has {grid.Points} points, but {scheme} needs at least {scheme.Width + 1} points.");
    }

    /// <summary>A dense copy in the paper's order, all G and then all F, for up to 10,000 rows.</summary>
    public Matrix<double> ToDense()
    {
        int large = Count(Large);
        int Row(int i) => i < large ? 2 * i + Large : 2 * (i - large) + Small;
        return Matrix<double>.Build.Dense(Matrix.CheckDenseSize(), Matrix.Size, (i, j) => Matrix[Row(i), Row(j)]);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Scheme}, κ = {Kappa}, {Grid}");

    /// <summary>A symmetric H has no eigenvalue between the largest Δ and the least Σ, so a search that starts there can start at the top.</summary>
    internal double SkipGap(double lower, double upper)
    {
        const double Margin = 1e-6;
        if (!Scheme.IsSymmetric || Scheme.Wilson > 0) return lower;
        double sea = double.NegativeInfinity, bottom = upper;
        for (int row = 0; row < Matrix.Size; row++)
        {
            double diagonal = Matrix.Row(row)[Matrix.HalfBandwidth];
            if (row % 2 == Large && diagonal < bottom) bottom = diagonal;
            if (row % 2 == Small && diagonal > sea) sea = diagonal;
        }

        return sea < lower ? Math.Max(lower, bottom - Margin * (bottom - sea)) : lower;
    }

    /// <summary>⟨|E − Σ|G² + |E − Δ|F²⟩, the size of the terms that the derivatives balance.</summary>
    internal double KineticEnergy(Eigenpair pair)
    {
        double sum = 0;
        for (int row = 0; row < Matrix.Size; row++)
            sum += Math.Abs(pair.Value - Matrix.Row(row)[Matrix.HalfBandwidth]) * pair.Components[row] * pair.Components[row];
        return sum;
    }

    internal double RadiusOf(int row) => Mesh.Radius[Assembler.HalfStep(Scheme, row)];

    /// <summary>G or F at a row's node, from a vector of the matrix's unknowns.</summary>
    internal double ValueOf(double[] vector, int row) => vector[row] / Math.Sqrt(Mesh.Step[Assembler.HalfStep(Scheme, row)]);

    internal int Count(int component) => (Matrix.Size + 1 - component) / 2;

    private double[] Nodes(int component) => [.. Enumerable.Range(0, Count(component)).Select(i => RadiusOf(2 * i + component))];

    private Matrix<double> Block(int rows, int columns, double unit)
    {
        int reach = Matrix.HalfBandwidth;
        var entries =
            from i in Enumerable.Range(0, Count(rows))
            from j in Enumerable.Range(i - reach, 2 * reach + 1)
            where j >= 0 && j < Count(columns)
            select (i, j, Matrix[2 * i + rows, 2 * j + columns] / unit);
        return Matrix<double>.Build.SparseOfIndexed(Count(rows), Count(columns), entries);
    }
}
