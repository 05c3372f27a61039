namespace DiracGrid;

/// <summary>
/// The nodes on which a scheme is written: <see cref="Points"/> steps from the origin to <see cref="Radius"/>.
/// </summary>
public sealed class Grid
{
    private const int MinPoints = 4;
    private const int MaxPoints = 2_000_000;

    private const string FittedName = "fitted grid";

    private readonly string _description;
    private readonly Action<Mesh> _place;

    private Grid(double radius, int points, string description, Func<double, double> indexAt, Action<Mesh> place)
    {
        Radius = Require.Positive(radius);
        Points = Require.Between(points, MinPoints, MaxPoints);
        IndexAt = indexAt;
        _description = description;
        _place = place;
    }

    /// <summary>The size R of the box.</summary>
    public double Radius { get; }

    /// <summary>The number n of steps, from 4 to 2,000,000.</summary>
    public int Points { get; }

    /// <summary>The fractional node number of a radius: 0 at the origin and n at the wall.</summary>
    internal Func<double, double> IndexAt { get; }

    /// <summary>The paper's grid, with the step h = radius/points.</summary>
    public static Grid Uniform(double radius, int points)
    {
        // r = kh/2. The even k are the nodes of the paper's Eq. (9), and Eq. (13) puts F on the odd ones.
        void Place(Mesh mesh)
        {
            for (int k = 0; k <= 2 * points; k++)
                mesh.Radius[k] = radius * k / (2 * points);
            Array.Fill(mesh.Step, radius / points);
        }

        return new Grid(radius, points, "uniform grid", r => r / radius * points, Place);
    }

    /// <summary>
    /// A grid that is uniform in x, where r = scale·sinh x. Its step is constant well below <paramref name="scale"/>
    /// and proportional to r above it, as atoms and long tails need.
    /// </summary>
    public static Grid Mapped(double radius, int points, double scale)
    {
        const double MinScale = 1e-60; // Of the radius. Below it the matrix's entries could overflow.
        if (Require.Positive(scale) < MinScale * radius)
            throw Require.Refusal(nameof(scale), scale, "at least 1e-60 times the radius");

        double dx = Math.Asinh(radius / scale) / points;
        void Place(Mesh mesh)
        {
            for (int k = 0; k <= 2 * points; k++)
            {
                double x = k * dx / 2;
                mesh.Radius[k] = scale * Math.Sinh(x);
                mesh.Step[k] = scale * Math.Cosh(x) * dx;
            }
        }

        string description = Invariant($"mapped grid of scale {scale:G6}");
        return new Grid(radius, points, description, r => Math.Asinh(r / scale) / dx, Place);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        // A fitted grid stands for infinite space. Its wall may be millions of radii away, and says nothing to a reader.
        string box = _description == FittedName ? "" : Invariant($", R = {Radius:G6}");
        return Invariant($"{_description}{box}, n = {Points}");
    }

    /// <summary>The grid that is uniform in a map's coordinate x(r), with about one step for each unit of x.</summary>
    internal static Grid Fitted(RadialMap map, double radius)
    {
        const int MinFittedPoints = 24; // Twice the width of the twelfth-order stencil.
        double origin = map.Position(0);
        double length = map.Position(radius) - origin;
        int points = (int)Math.Clamp(Math.Ceiling(length), MinFittedPoints, MaxPoints);
        double dx = length / points;

        void Place(Mesh mesh)
        {
            mesh.Step[0] = dx / map.Density(0);
            for (int k = 1; k <= 2 * points; k++)
            {
                mesh.Radius[k] = map.Radius(origin + k * dx / 2, GuessRadius(mesh, k));
                mesh.Step[k] = dx / map.Density(mesh.Radius[k]);
            }
        }

        return new Grid(radius, points, FittedName, r => (map.Position(r) - origin) / dx, Place);
    }

    internal Mesh BuildMesh()
    {
        var mesh = new Mesh(new double[2 * Points + 1], new double[2 * Points + 1]);
        _place(mesh);
        return mesh;
    }

    /// <summary>Hermite's cubic through the last two half steps and their slopes, carried one further.</summary>
    private static double GuessRadius(Mesh mesh, int k)
    {
        var (r, h) = mesh;
        if (k == 1)
            return h[0] / 2;
        double fromValues = 5 * r[k - 2] - 4 * r[k - 1];
        return fromValues + h[k - 2] + 2 * h[k - 1];
    }
}

/// <summary>The radius and the local step h = dr/di at every half step: entry k is for i = k/2.</summary>
internal sealed record Mesh(double[] Radius, double[] Step)
{
    /// <summary>The number n of steps.</summary>
    public int Points => Radius.Length / 2;
}
