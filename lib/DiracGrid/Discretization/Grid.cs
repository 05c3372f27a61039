namespace DiracGrid;

/// <summary>The nodes on which a scheme is written: <see cref="Points"/> cells from the origin to <see cref="Radius"/>.</summary>
public sealed class Grid
{
    private const int FewestPoints = 4, MostPoints = 2_000_000;

    private readonly string _description;
    private readonly Action<Mesh> _place;

    private Grid(double radius, int points, string description, Func<double, double> indexAt, Action<Mesh> place)
    {
        (Radius, Points) = (Require.Positive(radius), Require.Between(points, FewestPoints, MostPoints));
        (_description, IndexAt, _place) = (description, indexAt, place);
    }

    /// <summary>The size R of the box.</summary>
    public double Radius { get; }

    /// <summary>The number n of cells, from 4 to 2,000,000.</summary>
    public int Points { get; }

    /// <summary>The fractional node number of a radius: 0 at the origin and n at the wall.</summary>
    internal Func<double, double> IndexAt { get; }

    /// <summary>The paper's grid, with the step h = radius/points.</summary>
    public static Grid Uniform(double radius, int points) => new(radius, points, "uniform grid", r => r / radius * points, mesh =>
    {
        double h = radius / points;
        for (int k = 0; k <= 2 * points; k++) (mesh.Radius[k], mesh.Step[k]) = (radius * k / (2 * points), h);
    });

    /// <summary>
    /// A grid that is uniform in x, where r = scale·sinh x. Its step is constant well below <paramref name="scale"/>
    /// and proportional to r above it, as atoms and long tails need.
    /// </summary>
    public static Grid Mapped(double radius, int points, double scale)
    {
        if (Require.Positive(scale) < 1e-60 * radius) throw Require.Refusal(nameof(scale), scale, "at least 1e-60 times the radius");
        double dx = Math.Asinh(radius / scale) / points;
        return new(radius, points, Invariant($"mapped grid of scale {scale:G6}"), r => Math.Asinh(r / scale) / dx, mesh =>
        {
            for (int k = 0; k <= 2 * points; k++) (mesh.Radius[k], mesh.Step[k]) = (scale * Math.Sinh(k * dx / 2), scale * Math.Cosh(k * dx / 2) * dx);
        });
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{_description}, R = {Radius:G6}, n = {Points}");

    /// <summary>The grid with about one cell for each unit of the map's coordinate.</summary>
    internal static Grid Fitted(RadialMap map, double radius)
    {
        double origin = map.Position(0), length = map.Position(radius) - origin;
        int points = (int)Math.Clamp(Math.Ceiling(length), 24, MostPoints);
        double dx = length / points;
        return new(radius, points, "fitted grid", r => (map.Position(r) - origin) / dx, mesh =>
        {
            var (r, step) = mesh;
            step[0] = dx / map.Density(0);
            for (int k = 1; k <= 2 * points; k++)
            {
                // The guess continues the last two nodes and their slopes with a cubic.
                double guess = k == 1 ? step[0] / 2 : 5 * r[k - 2] - 4 * r[k - 1] + step[k - 2] + 2 * step[k - 1];
                r[k] = map.Radius(origin + k * dx / 2, guess);
                step[k] = dx / map.Density(r[k]);
            }
        });
    }

    internal Mesh Place()
    {
        var mesh = new Mesh(new double[2 * Points + 1], new double[2 * Points + 1]);
        _place(mesh);
        return mesh;
    }
}

/// <summary>The radius and the local step dr/di at every half step: entry k is for i = k/2.</summary>
internal sealed record Mesh(double[] Radius, double[] Step);
