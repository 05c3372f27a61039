namespace DiracGrid;

/// <summary>Which way an asymmetric difference of G looks.</summary>
public enum AdfDirection
{
    /// <summary>Forward for even l and backward for odd l, which reproduces Table II. It leaves a ghost for κ = 2, 4, 6, ….</summary>
    ByParity,

    /// <summary>Forward for κ &lt; 0 and backward for κ &gt; 0, which leaves no ghost at the origin.</summary>
    BySignOfKappa,

    /// <summary>Always forward.</summary>
    Forward,

    /// <summary>Always backward.</summary>
    Backward,
}

/// <summary>A way to turn the radial equation into a matrix: where the nodes are, their weights, and the rule at the two ends.</summary>
public sealed class Scheme
{
    private const int HighestOrder = 16;

    private readonly string _name;
    private readonly Stencil _stencil;
    private readonly Lazy<double?> _doublerThreshold;

    private Scheme(string name, Stencil stencil) => (_name, _stencil, _doublerThreshold) = (name, stencil, new(stencil.DoublerThreshold));

    /// <summary>The three-point central difference, with G and F on the same nodes. Half its states are ghosts.</summary>
    public static Scheme Cdf3 { get; } = new("CDF3", Stencil.Lagrange(-1, 1, at: 0)) { IsCentral = true };

    /// <summary>The five-point central difference.</summary>
    public static Scheme Cdf5 { get; } = new("CDF5", Stencil.Lagrange(-2, 2, at: 0)) { IsCentral = true };

    /// <summary>The three-point one-sided difference, the paper's 3PADF.</summary>
    public static Scheme Adf3 { get; } = new("ADF3", Stencil.Lagrange(0, 2, at: 0)) { Direction = AdfDirection.ByParity };

    /// <summary>The five-point one-sided difference, the paper's 5PADF.</summary>
    public static Scheme Adf5 { get; } = new("ADF5", Stencil.Lagrange(0, 4, at: 0)) { Direction = AdfDirection.ByParity };

    /// <summary>The paper's 3PSGM: G at ih and F at (i − ½)h.</summary>
    public static Scheme Sgm3 { get; } = new("SGM3", Halfway(2)) { IsStaggered = true };

    /// <summary>The paper's 5PSGM. Its derivative is of fourth order, but κ/r keeps the two-point mean, so the scheme is of second.</summary>
    public static Scheme Sgm5 { get; } = new("SGM5", Halfway(4) with { Value = [0, 0.5, 0.5, 0] }) { IsStaggered = true };

    /// <summary>The paper's 3PNHSGM: as SGM3, but each equation takes κ/r at its own node.</summary>
    public static Scheme NonHermitianSgm3 { get; } = new("NHSGM3", Sgm3._stencil) { IsStaggered = true, IsSymmetric = false };

    /// <summary>The paper's 5PNHSGM.</summary>
    public static Scheme NonHermitianSgm5 { get; } = new("NHSGM5", Sgm5._stencil) { IsStaggered = true, IsSymmetric = false };

    internal bool IsStaggered { get; private init; }

    internal bool IsOwn { get; private init; }

    internal bool IsSymmetric { get; private init; } = true;

    /// <summary>Whether weights past an end are folded back by symmetry, with G(R) = 0. The paper's schemes drop them.</summary>
    internal bool Folds { get; private init; }

    internal double Wilson { get; private init; }

    /// <summary>The number of nodes in the stencil.</summary>
    internal int Width => _stencil.Slope.Length;

    /// <summary>A wave whose cos kh is below this is a doubler. It is null for a stencil that has none.</summary>
    internal double? DoublerThreshold => _doublerThreshold.Value;

    private bool IsCentral { get; init; }

    private AdfDirection? Direction { get; init; }

    /// <summary>The symmetric staggered scheme of any even order from 2 to 16, with G(R) = 0 at the wall.</summary>
    public static Scheme Staggered(int order) => order is >= 2 and <= HighestOrder && order % 2 == 0
        ? new($"Staggered({order})", Halfway(order)) { IsStaggered = true, Folds = true }
        : throw Require.Refusal(nameof(order), order, $"an even number from 2 to {HighestOrder}");

    /// <summary>A scheme of your own: B₂ = slope/h + value·κ/r and B₁ = B₂ᵀ. Weights past an end are dropped, as in the paper.</summary>
    /// <param name="name">What tables and charts call it.</param>
    /// <param name="offsets">Where G's nodes are, in steps from a node of F. Whole numbers mean shared nodes, and halves a staggered grid.</param>
    /// <param name="slope">The weights that give h·dG/dr at the node of F.</param>
    /// <param name="value">The weights that give G there.</param>
    /// <exception cref="ArgumentException">The weights do not differentiate or do not average, or the offsets mix whole and half steps.</exception>
    public static Scheme FromStencil(string name, IReadOnlyList<double> offsets, IReadOnlyList<double> slope, IReadOnlyList<double> value)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var stencil = OwnStencil.Read(offsets, slope, value);
        bool isStaggered = !double.IsInteger(offsets[0]);
        return new(name, stencil) { IsOwn = true, IsStaggered = isStaggered, IsCentral = !isStaggered && stencil.First == -stencil.Last };
    }

    /// <summary>A central difference with the Wilson term −strength·(ħc h/2) β d²/dr², which raises the mass of a ghost by 2·strength·ħc/h.</summary>
    public Scheme WithWilson(double strength) => IsCentral
        ? new(_name, _stencil) { IsCentral = true, Wilson = Require.NonNegative(strength) }
        : throw new ArgumentException($"The Wilson term is for Cdf3 and Cdf5, and this scheme is {this}.", nameof(strength));

    /// <summary>An asymmetric difference with another rule for its direction.</summary>
    public Scheme WithDirection(AdfDirection direction) => Direction is not null && Enum.IsDefined(direction)
        ? new(_name, _stencil) { Direction = direction }
        : throw new ArgumentException($"Only Adf3 and Adf5 take a direction, one of {string.Join(", ", Enum.GetNames<AdfDirection>())}; this is {this} with {direction}.", nameof(direction));

    /// <summary>The short name, such as SGM3, and any option.</summary>
    public override string ToString() =>
        Wilson > 0 ? Invariant($"{_name} + Wilson {Wilson:G6}") : Direction is null or AdfDirection.ByParity ? _name : $"{_name} {Direction}";

    internal Stencil StencilFor(int kappa) => Direction switch
    {
        AdfDirection.Backward => _stencil.Mirrored(),
        AdfDirection.BySignOfKappa when kappa > 0 => _stencil.Mirrored(),
        AdfDirection.ByParity when AngularMomentum.Orbital(kappa) % 2 == 1 => _stencil.Mirrored(),
        _ => _stencil,
    };

    /// <summary>Fᵢ lies halfway between Gᵢ₋₁ and Gᵢ.</summary>
    private static Stencil Halfway(int width) => Stencil.Lagrange(-width / 2, width / 2 - 1, at: -0.5);
}
