namespace DiracGrid;

/// <summary>The fields at one radius: V + S, V − S and the tensor field U. The rest mass is kept out, to keep their digits.</summary>
internal readonly record struct Fields(double Sum, double Difference, double Tensor)
{
    public double Strength => Math.Abs(Sum) + Math.Abs(Difference) + Math.Abs(Tensor);
}

/// <summary>
/// A particle in spherical fields. Its radial equation is
/// Σ G + ħc(w − d/dr) F = E G and ħc(w + d/dr) G + Δ F = E F, with w = κ/r + U/ħc and E measured from the rest energy.
/// </summary>
public abstract class Potential
{
    private protected Potential(Particle particle)
    {
        ArgumentNullException.ThrowIfNull(particle);
        Particle = particle;
    }

    /// <summary>The particle, which sets the units.</summary>
    public Particle Particle { get; }

    /// <summary>Whether labels carry the principal quantum number (2p1/2 is the first p level) as in atoms.</summary>
    internal virtual bool IsAtomic => Particle.HasAtomicUnits;

    private protected abstract string Description { get; }

    /// <summary>A potential from any scalar field S(r), vector field V(r) and optional tensor field U(r), all energies.</summary>
    /// <remarks>The functions are called at any r above 0, from several threads at once. Steps and kinks are found without help.</remarks>
    public static Potential FromFields(Particle particle, Func<double, double> scalar, Func<double, double> vector, Func<double, double>? tensor = null)
    {
        ArgumentNullException.ThrowIfNull(scalar);
        ArgumentNullException.ThrowIfNull(vector);
        return new FormulaPotential(particle, scalar, vector, tensor);
    }

    /// <summary>Σ(r) = V + S, the well that the large component feels.</summary>
    public double Sigma(double r) => At(Require.NonNegative(r)).Sum;

    /// <summary>Δ(r) = V − S − 2M.</summary>
    public double Delta(double r) => At(Require.NonNegative(r)).Difference - 2 * Particle.Mass;

    /// <summary>The tensor field U(r), which turns κ/r into κ/r + U/ħc.</summary>
    public double Tensor(double r) => At(Require.NonNegative(r)).Tensor;

    /// <summary>One line with every parameter.</summary>
    public sealed override string ToString() => $"{Description}; {Particle}";

    internal abstract Fields At(double r);
}
