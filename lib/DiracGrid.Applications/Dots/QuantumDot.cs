namespace DiracGrid.Applications;

/// <summary>A disc of two-dimensional Dirac material, H = v σ·(p + eA) + V + Mσz, in nm, meV and tesla.</summary>
/// <remarks>
/// With ψ = (G e^(i(j − ½)φ), −iF e^(i(j + ½)φ))/√(2πr) it obeys the radial Dirac equation with
/// w = −j/r − r/2l² and l² = ħ/eB. The edge is Berry and Mondragon's infinite mass, F(R) = −G(R).
/// Energies count from the middle of the gap. This is one valley.
/// </remarks>
public sealed record QuantumDot
{
    /// <summary>ħ/e in T nm².</summary>
    private const double FluxUnit = 658.2119569;

    /// <summary>A dot with no field, gap or potential.</summary>
    /// <param name="radius">R, in nm.</param>
    /// <param name="hbarV">ħv in meV nm, which is about 658 for graphene.</param>
    public QuantumDot(double radius, double hbarV)
    {
        Radius = Require.Positive(radius);
        HbarV = Require.Positive(hbarV);
    }

    /// <summary>R, in nm.</summary>
    public double Radius { get; }

    /// <summary>ħv, in meV nm.</summary>
    public double HbarV { get; }

    /// <summary>B along z in tesla, of either sign.</summary>
    public double MagneticField
    {
        get;
        init => field = Require.Finite(value, nameof(MagneticField));
    }

    /// <summary>M in meV, half the gap, of either sign.</summary>
    public double Mass
    {
        get;
        init => field = Require.Finite(value, nameof(Mass));
    }

    /// <summary>
    /// V(r) in meV, which is asked for at 0 &lt; r ≤ R. It may have steps, and a Coulomb centre weaker than |j|ħv/r.
    /// </summary>
    /// <remarks>
    /// Detail as narrow as R/2000 is found without help. Declare any other in <see cref="DetailRadii"/>.
    /// </remarks>
    public Func<double, double> Potential
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Potential));
            field = value;
        }
    } = _ => 0;

    /// <summary>
    /// For each feature of V that is narrower than R/2000, the radius of its middle or of one edge, in nm.
    /// </summary>
    public IReadOnlyList<double> DetailRadii
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(DetailRadii));
            field = [.. value];
            foreach (double r in field)
            {
                if (!(r > 0 && r <= Radius))
                    throw Require.Refusal(nameof(DetailRadii), r, Invariant($"above 0 and at most R = {Radius}"));
            }
        }
    } = [];

    /// <summary>1/2l², with l the magnetic length.</summary>
    internal double MagneticSlope => MagneticField / (2 * FluxUnit);

    /// <summary>Every level with lower &lt; E &lt; upper and no other, ascending, electrons and holes.</summary>
    /// <param name="j">The angular momentum: ±½, ±3/2, and so on up to 500.</param>
    /// <param name="lower">The bottom of the window.</param>
    /// <param name="upper">
    /// Its top. No wave in the window may turn by more than 500 radians over the radius: |E − V|R/ħv ≤ 500.
    /// </param>
    /// <param name="tolerance">The largest error allowed in an energy, in meV.</param>
    /// <param name="cancellationToken">Stops the calculation.</param>
    /// <exception cref="ConvergenceException">The winding count does not confirm the levels of any grid.</exception>
    public IReadOnlyList<DotLevel> Levels(
        double j,
        double lower,
        double upper,
        double tolerance = 1e-6,
        CancellationToken cancellationToken = default
    )
    {
        const double MaxJ = 500;
        if (!double.IsInteger(j - 0.5) || Math.Abs(j) > MaxJ)
        {
            string allowed = $"half a whole number, such as 0.5 or -1.5, up to {MaxJ} in size";
            throw Require.Refusal(nameof(j), j, allowed);
        }

        if (!(Require.Finite(lower) < Require.Finite(upper)))
            throw Require.Refusal(nameof(upper), upper, Invariant($"above lower, which is {lower}"));

        using var call = CallScope.Open(cancellationToken);
        return new DotChannel(this, j, lower, upper, Require.Positive(tolerance)).Solve().AsReadOnly();
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"Quantum dot: R = {Radius} nm, ħv = {HbarV} meV nm, B = {MagneticField} T, M = {Mass} meV");

    /// <summary>What takes the place of κ/r in the paper's Eq. (4): w = −j/r − r/2l².</summary>
    internal double W(double j, double r) => -j / r - MagneticSlope * r;
}
