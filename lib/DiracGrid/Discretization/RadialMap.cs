namespace DiracGrid;

/// <summary>A place that needs a finer grid than its surroundings, and how narrow it is.</summary>
internal readonly record struct Feature(double Radius, double Width);

/// <summary>The smooth coordinate x(r) in which a fitted grid is uniform.</summary>
/// <remarks>
/// Its slope dx/dr is the density of nodes. That is a sum of terms which each serve one part of a state, and each
/// have an integral in closed form. An "e-fold" is a factor e.
/// </remarks>
/// <param name="PerEFold">Nodes for each e-fold in r, for the power law at the origin and the long tail.</param>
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

    /// <summary>The places on which the nodes close in geometrically.</summary>
    public Feature[] Features { get; init; } = [];

    /// <summary>Nodes for each e-fold in the distance to a feature.</summary>
    public double PerFeatureEFold { get; init; }

    /// <summary>x(r), up to a constant: the integral of <see cref="Density"/>, term by term.</summary>
    public double Position(double r)
    {
        double x = PerEFold * Math.Log(ExpAsinh(r / Inner));
        x += Well * Math.Atan(r / WellRadius);
        x += Even * r;
        if (Root > 0)
            x += Root * r / Math.Sqrt(Hypot(r, Inner));
        foreach (var (radius, width) in Features)
        {
            double distance = r - radius;
            x += PerFeatureEFold * Math.Log(ExpAsinh(distance / width) / ExpAsinh(distance / radius));
        }

        return x;
    }

    /// <summary>dx/dr, the number of nodes per unit length.</summary>
    public double Density(double r)
    {
        double rounded = Hypot(r, Inner); // r, kept away from 0.
        double density = PerEFold / rounded;
        density += Well * WellRadius / (r * r + WellRadius * WellRadius);
        density += Even;
        if (Root > 0)
            density += Root * (1 - r * r / (2 * rounded * rounded)) / Math.Sqrt(rounded);
        foreach (var (radius, width) in Features)
        {
            // 1/distance near the feature. The second term cancels it far away.
            double distance = r - radius;
            density += PerFeatureEFold * (1 / Hypot(distance, width) - 1 / Hypot(distance, radius));
        }

        return density;
    }

    /// <summary>Solves Position(r) = x by Newton's method, from a guess within a fraction of a grid step.</summary>
    public double Radius(double x, double guess)
    {
        const int MaxSteps = 20;
        const double LastMiss = 1e-7; // In grid steps. The next iteration squares it.
        const double Rounding = 1e-15;

        double r = guess;
        for (int step = 0; step < MaxSteps; step++)
        {
            double miss = Position(r) - x;
            double move = miss / Density(r);
            r -= move;
            if (Math.Abs(miss) < LastMiss || Math.Abs(move) < Rounding * r)
                return r;
        }

        throw new ConvergenceException(Invariant($"No grid node could be placed near r = {guess}."));
    }

    private static double Hypot(double x, double y) => Math.Sqrt(x * x + y * y);

    /// <summary>exp(asinh x) = x + √(x² + 1), so that a difference of two asinh needs one logarithm.</summary>
    private static double ExpAsinh(double x) => x >= 0 ? x + Hypot(x, 1) : 1 / (Hypot(x, 1) - x);
}
