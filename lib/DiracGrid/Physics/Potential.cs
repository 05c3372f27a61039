using System.Diagnostics.CodeAnalysis;

namespace DiracGrid;

/// <summary>
/// A particle in spherical fields. Its radial equation is
/// Σ G + ħc(w − d/dr) F = E G and ħc(w + d/dr) G + Δ F = E F, with w = κ/r + U/ħc and E measured from the rest energy.
/// This is the paper's Eq. (4), which has ħc = 1 and no tensor field U.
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
    internal bool IsAtomic => (Particle.Numbering ?? UsualNumbering) == Numbering.Atomic;

    /// <summary>
    /// Whether the fields are a user's functions, which may have detail anywhere and may change between calls.
    /// </summary>
    internal virtual bool MayHideDetail => false;

    /// <summary>
    /// Ascending radii that a survey must look at: the rows of a table, or places that the user has declared.
    /// </summary>
    internal virtual double[] Landmarks => [];

    /// <summary>
    /// For a table, how far its interpolation may be from the fields behind it, midway between each landmark and the
    /// one before.
    /// </summary>
    internal virtual Fields[]? InterpolationErrors => null;

    /// <summary>A reason to doubt that these are the fields that the user meant, or null.</summary>
    internal string? Warning { get; init; }

    /// <summary>
    /// Whether <see cref="ToString"/> says all there is to say, so that two potentials with one text are the same.
    /// </summary>
    private protected virtual bool IsDescribedInFull => false;

    /// <summary>The numbering, unless the user has chosen one.</summary>
    private protected virtual Numbering UsualNumbering =>
        Leptons.Include(Particle) ? Numbering.Atomic : Numbering.Nuclear;

    private protected abstract string Description { get; }

    /// <summary>
    /// A potential from any scalar field S(r), vector field V(r) and optional tensor field U(r), all energies.
    /// </summary>
    /// <remarks>
    /// The functions are called at any r above 0, from several threads at once. Steps, kinks and detail as narrow as
    /// 0.5% of r are found without help.
    /// </remarks>
    [SuppressMessage(
        "ApiDesign",
        "RS0027",
        Justification = "Compiled programs call this signature, so the longer overload cannot take its place."
    )]
    public static Potential FromFields(
        Particle particle,
        Func<double, double> scalar,
        Func<double, double> vector,
        Func<double, double>? tensor = null
    ) => FromFields(particle, scalar, vector, tensor, []);

    /// <summary>
    /// A potential from any fields S(r), V(r) and U(r), with the radii of any detail that is narrower than 0.5% of r.
    /// </summary>
    /// <param name="particle">The particle.</param>
    /// <param name="scalar">S(r).</param>
    /// <param name="vector">V(r).</param>
    /// <param name="tensor">U(r), or null.</param>
    /// <param name="radii">For each narrow feature, its middle or one of its edges.</param>
    public static Potential FromFields(
        Particle particle,
        Func<double, double> scalar,
        Func<double, double> vector,
        Func<double, double>? tensor,
        IEnumerable<double> radii
    )
    {
        ArgumentNullException.ThrowIfNull(scalar);
        ArgumentNullException.ThrowIfNull(vector);
        ArgumentNullException.ThrowIfNull(radii);
        double[] declared = [.. radii.Select(radius => Require.Positive(radius, nameof(radii)))];
        return new FormulaPotential(particle, scalar, vector, tensor, declared);
    }

    /// <summary>Σ(r) = V + S, the well that the large component feels: the paper's Eq. (5).</summary>
    public double Sigma(double r) => At(Require.NonNegative(r)).Sum;

    /// <summary>Δ(r) = V − S − 2M: the paper's Eq. (5).</summary>
    public double Delta(double r) => At(Require.NonNegative(r)).Difference - 2 * Particle.Mass;

    /// <summary>The tensor field U(r), which turns κ/r into κ/r + U/ħc.</summary>
    public double Tensor(double r) => At(Require.NonNegative(r)).Tensor;

    /// <summary>One line with every parameter.</summary>
    public sealed override string ToString() => $"{Description}; {Particle}";

    /// <summary>The fields at a radius.</summary>
    internal abstract Fields At(double r);

    /// <summary>The fields even where they overflow, for a search that strays far from the problem.</summary>
    internal virtual Fields Unchecked(double r) => At(r);

    /// <summary>The landmarks with from &lt; r ≤ to.</summary>
    internal ArraySegment<double> LandmarksBetween(double from, double to)
    {
        int first = Sorted.CountUpTo(Landmarks, from);
        int end = Sorted.CountUpTo(Landmarks, to);
        return new ArraySegment<double>(Landmarks, first, end - first);
    }

    internal bool IsSameAs(Potential other)
    {
        if (this == other)
            return true;

        bool canCompare = IsDescribedInFull && other.IsDescribedInFull;
        return canCompare && Particle == other.Particle && Description == other.Description;
    }
}
