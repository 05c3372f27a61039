namespace DiracGrid;

/// <summary>A potential made of a user's functions, each checked as it is called.</summary>
internal sealed class FormulaPotential(
    Particle particle,
    Func<double, double> scalar,
    Func<double, double> vector,
    Func<double, double>? tensor,
    double[] radii
) : Potential(particle)
{
    private readonly FieldFormula _scalar = new(scalar, nameof(scalar), particle);
    private readonly FieldFormula _vector = new(vector, nameof(vector), particle);
    private readonly FieldFormula? _tensor = tensor is null ? null : new(tensor, nameof(tensor), particle);

    internal override bool MayHideDetail => true;

    internal override double[] Landmarks { get; } = LandmarksAround(radii);

    private protected override string Description =>
        _tensor is null ? "scalar and vector fields from formulas" : "scalar, vector and tensor fields from formulas";

    internal override Fields At(double r)
    {
        double s = _scalar.At(r);
        double v = _vector.At(r);
        double u = _tensor is null ? 0 : _tensor.At(r);
        return new Fields(v + s, v - s, u);
    }

    internal override Fields Unchecked(double r)
    {
        double s = _scalar.Unchecked(r);
        double v = _vector.Unchecked(r);
        double u = _tensor is null ? 0 : _tensor.Unchecked(r);
        return new Fields(v + s, v - s, u);
    }

    /// <summary>A declared radius may be an edge of its feature, so landmarks close in on it from both sides.</summary>
    private static double[] LandmarksAround(double[] radii)
    {
        // From 2⁻⁸ of r, about the narrowest detail that a survey finds without help, down to 2⁻⁴⁰ ≈ 1e-12 of r.
        const int MinHalvings = 8;
        const int MaxHalvings = 40;

        var landmarks = new SortedSet<double>(radii);
        foreach (double r in radii)
        {
            for (int halvings = MinHalvings; halvings <= MaxHalvings; halvings++)
            {
                double share = Math.ScaleB(1, -halvings);
                landmarks.Add(r * (1 - share));
                landmarks.Add(r * (1 + share));
            }
        }

        return [.. landmarks];
    }
}
