namespace DiracGrid.Applications;

/// <summary>
/// The staggered grid of a self-consistent problem. Fields and densities are kept on the inner nodes of G.
/// </summary>
/// <remarks>
/// The matrix also needs the fields at the nodes of F, and the densities need F² at the nodes of G. The second step is
/// the transpose of the first, so that Σ field × density is exactly the expectation value in the matrix.
/// </remarks>
internal sealed class FieldGrid
{
    // Both kinds of node are counted from 0. There is one more of F than of G:
    //
    //   origin   F₀   G₀   F₁   G₁   …   F   wall
    //   row       0    1    2    3
    //   mesh 0    1    2    3    4

    /// <summary>At this order a step of 0.4 fm gives the energy of ⁴⁸Ca to better than 1e-4 MeV.</summary>
    public const int Order = 12;

    /// <summary>The number of nodes of G that the stencil uses on each side of a node of F.</summary>
    private const int HalfWidth = Order / 2;

    /// <summary>The weights that interpolate from those nodes to the node of F.</summary>
    private readonly double[] _weights = Scheme.StencilFor(-1).Value;

    public FieldGrid(Grid grid)
    {
        Grid = grid;
        Mesh = grid.BuildMesh();
        Radius = Vectors.Of(Count, i => Mesh.Radius[RowOfG(i) + 1]);
        Step = Vectors.Of(Count, i => Mesh.Step[RowOfG(i) + 1]);
        Volume = Vectors.Of(Count, i => 4 * Math.PI * Radius[i] * Radius[i] * Step[i]);
    }

    public static Scheme Scheme { get; } = Scheme.Staggered(Order);

    public Grid Grid { get; }

    public Mesh Mesh { get; }

    /// <summary>The number of nodes of G, without the origin and the wall.</summary>
    public int Count => Grid.Points - 1;

    /// <summary>The number of nodes of F.</summary>
    public int CountOfF => Count + 1;

    /// <summary>r at each node of G.</summary>
    public double[] Radius { get; }

    /// <summary>The local step h at each node of G.</summary>
    public double[] Step { get; }

    /// <summary>4πr²h, the volume of each node's shell.</summary>
    public double[] Volume { get; }

    public static int RowOfF(int i) => 2 * i;

    public static int RowOfG(int i) => 2 * i + 1;

    public double RadiusOfF(int i) => Mesh.Radius[RowOfF(i) + 1];

    /// <summary>Interpolates from the nodes of G to those of F.</summary>
    /// <param name="values">The values at the nodes of G, of a function that is odd about the wall.</param>
    /// <param name="parity">+1 if it is even about the origin, and −1 if it is odd.</param>
    public double[] InterpolateToF(double[] values, double parity)
    {
        // Past the origin and the wall, which hold zeros, the values are continued by their mirror images.
        var extended = new double[Count + 2 * HalfWidth];
        values.CopyTo(extended, HalfWidth);
        int origin = HalfWidth - 1;
        int wall = HalfWidth + Count;
        for (int k = 1; k < HalfWidth; k++)
        {
            extended[origin - k] = parity * values[k - 1];
            extended[wall + k] = -values[Count - k];
        }

        return Vectors.Of(CountOfF, i => Vectors.Dot(_weights, extended.AsSpan(i, Order)));
    }

    /// <summary>What the fields add to the diagonal: V + S at the nodes of G, and V − S at those of F.</summary>
    public double[] Diagonal(double[] sum, double[] difference)
    {
        // r times a field is interpolated, as that is odd about the origin.
        double[] timesRadius = Vectors.Of(Count, i => Radius[i] * difference[i]);
        double[] atF = InterpolateToF(timesRadius, parity: -1);

        var diagonal = new double[Count + CountOfF];
        for (int i = 0; i < Count; i++)
            diagonal[RowOfG(i)] = sum[i];
        for (int i = 0; i < CountOfF; i++)
            diagonal[RowOfF(i)] = atF[i] / RadiusOfF(i);
        return diagonal;
    }

    /// <summary>Σ n G²/4πr² and Σ n F²/4πr² over the levels, at the nodes of G.</summary>
    public (double[] Large, double[] Small) Densities(IEnumerable<OccupiedLevel> levels)
    {
        // The matrix's unknowns are G√h and F√h, so these sums are numbers of particles at each node.
        var particles = new double[Count + CountOfF];
        foreach (OccupiedLevel level in levels)
        {
            double[] x = level.Vector;
            for (int row = 0; row < particles.Length; row++)
                particles[row] += level.Occupation * x[row] * x[row];
        }

        // The transpose of the interpolation in Diagonal: spread with its weights, and fold the mirror images back.
        var spread = new double[Count + 2 * HalfWidth];
        for (int i = 0; i < CountOfF; i++)
            Vectors.Add(spread.AsSpan(i, Order), particles[RowOfF(i)] / RadiusOfF(i), _weights);

        int origin = HalfWidth - 1;
        int wall = HalfWidth + Count;
        for (int k = 1; k < HalfWidth; k++)
        {
            spread[origin + k] -= spread[origin - k];
            spread[wall - k] -= spread[wall + k];
        }

        double[] large = Vectors.Of(Count, i => particles[RowOfG(i)] / Volume[i]);
        double[] small = Vectors.Of(Count, i => spread[HalfWidth + i] * Radius[i] / Volume[i]);
        return (large, small);
    }
}
