namespace DiracGrid;

// SGM, the staggered-grid method: the paper's Fig. 1 and Eqs. (13) to (18).
//
//     r =   0     h/2     h     3h/2    2h     5h/2    3h   …
//                 F₁      G₁     F₂     G₂      F₃     G₃
//
// Fᵢ lies halfway between Gᵢ₋₁ and Gᵢ, so a difference of two neighbours is already centred on it. No node is
// skipped. A sawtooth then has the steepest slope that the grid can hold, and cannot pass for a slow wave.
public sealed partial class Scheme
{
    // G′ ≈ (Gᵢ − Gᵢ₋₁)/h is Eq. (14), and G ≈ (Gᵢ₋₁ + Gᵢ)/2 is the second line of Eq. (15).
    // Together they make a row of B₂ in Eq. (17).
    private static readonly Stencil SgmThreePoint = new(First: -1, Slope: [-1, 1], Value: [0.5, 0.5]);

    // G′ ≈ (Gᵢ₋₂ − 27Gᵢ₋₁ + 27Gᵢ − Gᵢ₊₁)/24h. The paper does not print these weights. Its Table II shows that the
    // mean stays that of Eq. (15).
    private static readonly Stencil SgmFivePoint = new(
        First: -2,
        Slope: [1 / 24.0, -27 / 24.0, 27 / 24.0, -1 / 24.0],
        Value: [0, 0.5, 0.5, 0]
    );

    /// <summary>The paper's 3PSGM: G at ih and F at (i − ½)h, with the blocks of its Eqs. (16) and (17).</summary>
    public static Scheme Sgm3 { get; } = new("SGM3", SgmThreePoint) { IsStaggered = true };

    /// <summary>
    /// The paper's 5PSGM. Its derivative is of fourth order, but κ/r keeps the two-point mean, so the scheme is of
    /// second.
    /// </summary>
    public static Scheme Sgm5 { get; } = new("SGM5", SgmFivePoint) { IsStaggered = true };

    /// <summary>
    /// The paper's 3PNHSGM: as SGM3, but each equation takes κ/r at its own node, as in its Eq. (18).
    /// </summary>
    public static Scheme NonHermitianSgm3 { get; } =
        new("NHSGM3", SgmThreePoint) { IsStaggered = true, IsSymmetric = false };

    /// <summary>The paper's 5PNHSGM.</summary>
    public static Scheme NonHermitianSgm5 { get; } =
        new("NHSGM5", SgmFivePoint) { IsStaggered = true, IsSymmetric = false };

    /// <summary>The symmetric staggered scheme of any even order from 2 to 16, with G(R) = 0 at the wall.</summary>
    /// <remarks>
    /// This goes beyond the paper in two ways, and needs both to reach its order. The mean is as wide as the
    /// difference, and weights past an end are folded back by parity.
    /// </remarks>
    public static Scheme Staggered(int order)
    {
        const int MaxOrder = 16;
        if (order < 2 || order > MaxOrder || order % 2 != 0)
            throw Require.Refusal(nameof(order), order, $"an even number from 2 to {MaxOrder}");

        // As many nodes of G on each side of Fᵢ, which lies half a step before Gᵢ.
        int perSide = order / 2;
        var stencil = Stencil.Lagrange(first: -perSide, last: perSide - 1, at: -0.5);
        return new Scheme($"Staggered({order})", stencil) { IsStaggered = true, Folds = true };
    }
}
