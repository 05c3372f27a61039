namespace DiracGrid.Applications;

/// <summary>The staggered grid of a self-consistent problem. Fields and densities are kept on the inner nodes of G.</summary>
/// <remarks>
/// The matrix also needs the fields at the nodes of F, and the densities need F² at the nodes of G. The second step is
/// the transpose of the first, so that Σ field × density is exactly the expectation value in the matrix.
/// </remarks>
internal sealed class Nodes
{
    public const int Order = 12;

    private readonly double[] _mean = Scheme.StencilFor(-1).Value;

    public Nodes(Grid grid)
    {
        (Grid, Mesh) = (grid, grid.Place());
        Radius = Vectors.Of(Count, i => Mesh.Radius[2 * i + 2]);
        Step = Vectors.Of(Count, i => Mesh.Step[2 * i + 2]);
        Volume = Vectors.Of(Count, i => 4 * Math.PI * Radius[i] * Radius[i] * Step[i]);
    }

    public static Scheme Scheme { get; } = Scheme.Staggered(Order);

    public Grid Grid { get; }

    public Mesh Mesh { get; }

    public int Count => Grid.Points - 1;

    public double[] Radius { get; }

    public double[] Step { get; }

    /// <summary>The volume of each node's shell.</summary>
    public double[] Volume { get; }

    public double RadiusOfF(int i) => Mesh.Radius[2 * i + 1];

    public double Integral(Func<int, double> density) => Vectors.Dot(Volume, Vectors.Of(Count, density));

    /// <summary>Values at the nodes of G, carried to those of F. They are odd about the wall, and have the given parity at the origin.</summary>
    public double[] Carry(double[] values, double parity)
    {
        int reach = Order / 2;
        var extended = new double[Count + 2 * reach];
        values.CopyTo(extended, reach);
        for (int k = 1; k < reach; k++) (extended[reach - 1 - k], extended[Count + reach + k]) = (parity * values[k - 1], -values[Count - k]);
        return Vectors.Of(Count + 1, i => Vectors.Dot(_mean, extended.AsSpan(i, Order)));
    }

    /// <summary>The diagonal of the matrix: V + S at the nodes of G, and V − S at those of F. What is carried is r times the field.</summary>
    public double[] Diagonal(double[] sum, double[] difference)
    {
        double[] carried = Carry(Vectors.Of(Count, i => Radius[i] * difference[i]), parity: -1);
        return Vectors.Of(2 * Count + 1, row => row % 2 == Hamiltonian.Large ? sum[row / 2] : carried[row / 2] / RadiusOfF(row / 2));
    }

    /// <summary>The densities of the large and of the small components, at the nodes of G.</summary>
    public (double[] Large, double[] Small) Densities(IEnumerable<Occupied> levels)
    {
        var squares = new double[2 * Count + 1];
        foreach (var (_, _, (_, vector), number) in levels)
        {
            for (int row = 0; row < squares.Length; row++) squares[row] += number * vector[row] * vector[row];
        }

        int reach = Order / 2;
        var spread = new double[Count + 2 * reach];
        for (int i = 0; i <= Count; i++) Vectors.Add(spread.AsSpan(i, Order), squares[2 * i] / RadiusOfF(i), _mean);
        for (int k = 1; k < reach; k++)
        {
            spread[reach - 1 + k] -= spread[reach - 1 - k];
            spread[Count + reach - k] -= spread[Count + reach + k];
        }

        return (Vectors.Of(Count, i => squares[2 * i + 1] / Volume[i]), Vectors.Of(Count, i => spread[reach + i] * Radius[i] / Volume[i]));
    }
}

/// <summary>A level of the matrix, its count of nodes, and how many particles it holds.</summary>
internal readonly record struct Occupied(int Kappa, int Index, Mode Mode, double Number);
