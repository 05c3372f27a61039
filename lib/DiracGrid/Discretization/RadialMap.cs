namespace DiracGrid;

/// <summary>A place that needs a finer grid than its surroundings, and how narrow it is.</summary>
internal readonly record struct Feature(double Radius, double Width);

/// <summary>
/// The smooth coordinate x(r) in which a mapped grid is uniform. Its slope, the density of nodes, is a sum of terms
/// that each serve one part of a state.
/// </summary>
/// <param name="PerEFold">Nodes for each factor e in r, for the power law at the origin and the long tail.</param>
/// <param name="Inner">The radius below which that spacing stops shrinking.</param>
internal sealed record RadialMap(double PerEFold, double Inner)
{
    /// <summary>Extra nodes for the waves in the well: a density Well·L/(r² + L²), with L the well's radius.</summary>
    public double Well { get; init; }

    public double WellRadius { get; init; } = 1;

    /// <summary>Extra nodes for the waves in a Coulomb field: a density Root/2√r outside <see cref="Inner"/>.</summary>
    public double Root { get; init; }

    /// <summary>Nodes per unit length everywhere, for a wave that never decays.</summary>
    public double Even { get; init; }

    /// <summary>Nodes close in geometrically on each of these, <see cref="PerFeatureEFold"/> for each factor e in distance.</summary>
    public Feature[] Features { get; init; } = [];

    public double PerFeatureEFold { get; init; }

    /// <summary>x(r), up to a constant.</summary>
    public double Position(double r)
    {
        double x = PerEFold * Math.Log(ExpAsinh(r / Inner)) + Well * Math.Atan(r / WellRadius) + Even * r;
        if (Root > 0) x += Root * r / Math.Sqrt(Hypot(r, Inner));
        foreach (var (radius, width) in Features)
            x += PerFeatureEFold * Math.Log(ExpAsinh((r - radius) / width) / ExpAsinh((r - radius) / radius));
        return x;
    }

    /// <summary>dx/dr.</summary>
    public double Density(double r)
    {
        double density = PerEFold / Hypot(r, Inner) + Well * WellRadius / (r * r + WellRadius * WellRadius) + Even;
        if (Root > 0 && Hypot(r, Inner) is var rounded) density += Root * (1 - r * r / (2 * rounded * rounded)) / Math.Sqrt(rounded);
        foreach (var (radius, width) in Features)
            density += PerFeatureEFold * (1 / Hypot(r - radius, width) - 1 / Hypot(r - radius, radius));
        return density;
    }

    /// <summary>Solves Position(r) = x by Newton's method, from a guess within a fraction of a cell.</summary>
    public double Radius(double x, double guess)
    {
        double r = guess;
        for (int step = 0; step < 20; step++)
        {
            double miss = Position(r) - x, move = miss / Density(r);
            r -= move;
            if (Math.Abs(miss) < 1e-7 || Math.Abs(move) < 1e-15 * r) return r;
        }

        throw new ConvergenceException(Invariant($"No grid node could be placed near r = {guess}."));
    }

    private static double Hypot(double x, double y) => Math.Sqrt(x * x + y * y);

    /// <summary>e to the asinh x, so that a difference of two needs one logarithm.</summary>
    private static double ExpAsinh(double x) => x >= 0 ? x + Hypot(x, 1) : 1 / (Hypot(x, 1) - x);
}
