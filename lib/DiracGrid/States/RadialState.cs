namespace DiracGrid;

/// <summary>A solution of the radial equation that is regular at the origin: a bound state, or one of the continuum.</summary>
public abstract class RadialState
{
    private protected RadialState()
    {
    }

    internal abstract Potential Source { get; }

    internal abstract (double G, double F) At(double r);
}

/// <summary>A normalised radial wave function.</summary>
internal interface IWave
{
    Extent Extent { get; }

    (double G, double F) At(double r);

    /// <summary>∫ f(r)(G² + F²)dr.</summary>
    double Expectation(Weight f) => Quadrature.Of(r => At(r) is var (g, small) ? f.Times(r, g * g + small * small) : 0, Extent, f);

    double MeanSquareRadius() => Expectation(new Weight(r => r * r, "r²"));

    double Overlap(IWave other) => Quadrature.Of(r => (At(r), other.At(r)) is var (a, b) ? a.G * b.G + a.F * b.F : 0, Extent);
}
