namespace DiracGrid;

// A scheme from the user's own weights.
public sealed partial class Scheme
{
    internal bool IsOwn { get; private init; }

    /// <summary>
    /// A scheme of your own: B₂ = slope/h + value·κ/r and B₁ = B₂ᵀ. Weights past an end are dropped, as in the paper.
    /// </summary>
    /// <param name="name">What tables and charts call it.</param>
    /// <param name="offsets">
    /// Where G's nodes are, in steps from a node of F. Whole numbers mean shared nodes, and halves a staggered grid.
    /// </param>
    /// <param name="slope">The weights that give h·dG/dr at the node of F.</param>
    /// <param name="value">The weights that give G there.</param>
    /// <exception cref="ArgumentException">
    /// The weights do not differentiate or do not average, or the offsets mix whole and half steps.
    /// </exception>
    public static Scheme FromStencil(
        string name,
        IReadOnlyList<double> offsets,
        IReadOnlyList<double> slope,
        IReadOnlyList<double> value
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Stencil stencil = OwnStencil.Read(offsets, slope, value);
        bool isStaggered = !double.IsInteger(offsets[0]);
        return new Scheme(name, stencil)
        {
            IsOwn = true,
            IsStaggered = isStaggered,
            IsCentral = !isStaggered && stencil.First == -stencil.Last,
        };
    }
}
