namespace DiracGrid.Applications;

/// <summary>
/// A particle in scalar and vector fields that depend on r and θ, and are symmetric about the equator.
/// </summary>
public sealed class AxialPotential
{
    /// <summary>Koepf and Ring's levels are trusted up to this energy, in MeV.</summary>
    private const double KoepfRingMaxEnergy = -0.1;

    /// <summary>The fields at r and cos θ.</summary>
    private readonly Func<double, double, Fields> _fields;

    private readonly string _description;

    private AxialPotential(Particle particle, string description, Func<double, double, Fields> fields)
    {
        Particle = particle;
        _description = description;
        _fields = fields;
    }

    /// <summary>The particle, which sets the units.</summary>
    public Particle Particle { get; }

    /// <summary>The charge that a proton feels, or null.</summary>
    internal DeformedCharge? Charge { get; private init; }

    private double MaxEnergy { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Koepf and Ring's Woods–Saxon field with both radii times 1 + β₂Y₂₀ + β₄Y₄₀, in MeV and fm. The volume is not
    /// rescaled.
    /// </summary>
    /// <param name="nucleus">The nucleus.</param>
    /// <param name="nucleon">
    /// Neutron or proton. A proton also feels the charge Z, spread evenly inside the deformed surface.
    /// </param>
    /// <param name="beta2">The quadrupole deformation: above 0 for a cigar, and below for a pancake.</param>
    /// <param name="beta4">The hexadecapole deformation.</param>
    /// <param name="parameters">By default, Koepf and Ring's set for that nucleon.</param>
    public static AxialPotential KoepfRing(
        Nucleus nucleus,
        Nucleon nucleon,
        double beta2,
        double beta4 = 0,
        WoodsSaxonParameters? parameters = null
    )
    {
        var sphere = WoodsSaxon.KoepfRing(nucleus, nucleon, parameters);
        Require.Finite(beta2);
        Require.Finite(beta4);
        CheckRadiusIsPositive(beta2, beta4);

        Fields FieldsAt(double r, double cosine) => sphere.Nuclear(r, Stretch(beta2, beta4, cosine));
        double Surface(double cosine) => sphere.Radius * Stretch(beta2, beta4, cosine);

        bool isProton = nucleon == Nucleon.Proton;
        string name = isProton ? "proton" : "neutron";
        string description = Invariant($"Woods–Saxon for a {name} in {nucleus} with β₂ = {beta2}, β₄ = {beta4}");
        return new AxialPotential(sphere.Particle, description, FieldsAt)
        {
            MaxEnergy = KoepfRingMaxEnergy,
            Charge = isProton ? new DeformedCharge(sphere.Charge, Surface) : null,
        };
    }

    /// <summary>A potential from any smooth fields S(r, θ) and V(r, θ), with θ in radians from the axis.</summary>
    /// <exception cref="ArgumentException">A field differs between θ and π − θ.</exception>
    public static AxialPotential FromFields(
        Particle particle,
        Func<double, double, double> scalar,
        Func<double, double, double> vector
    )
    {
        ArgumentNullException.ThrowIfNull(particle);
        ArgumentNullException.ThrowIfNull(scalar);
        ArgumentNullException.ThrowIfNull(vector);
        Require.Positive(particle.Mass, nameof(particle.Mass));

        Fields FieldsAt(double r, double cosine)
        {
            double theta = Math.Acos(cosine);
            double s = CheckedValue(scalar, nameof(scalar), r, theta, particle.Mass);
            double v = CheckedValue(vector, nameof(vector), r, theta, particle.Mass);
            return new Fields(v + s, v - s, 0);
        }

        var potential = new AxialPotential(particle, "scalar and vector fields of r and θ from formulas", FieldsAt);
        AxialExtent.ProbeFields(potential);
        return potential;
    }

    /// <summary>Σ = V + S at a point, with a proton's Coulomb field.</summary>
    public double Sigma(double r, double theta)
    {
        double cosine = Math.Abs(Math.Cos(Require.Finite(theta)));
        double sigma = At(Require.NonNegative(r), cosine).Sum;

        // The Coulomb field is Σ V_λ(r) P_λ(cos θ).
        double coulomb = Charge is null ? 0 : Vectors.Dot(Charge.At(r), DeformedCharge.Legendre(cosine));
        return sigma + coulomb;
    }

    /// <summary>
    /// Every level of one Ω and parity below an energy, ascending. Each also stands for its twin with −Ω.
    /// </summary>
    /// <param name="omega">The angular momentum along the axis: 0.5, 1.5, and so on.</param>
    /// <param name="parity">+1 or −1.</param>
    /// <param name="maxEnergy">
    /// The top. For Koepf and Ring's field it may be up to −0.1 MeV, and for others such that a tail ends within 40
    /// times the well's size.
    /// </param>
    /// <param name="tolerance">The largest error allowed in an energy.</param>
    /// <param name="cancellationToken">Stops the calculation.</param>
    /// <exception cref="ConvergenceException">
    /// The fields need more orbits or nodes than the largest matrix has.
    /// </exception>
    public IReadOnlyList<AxialLevel> Levels(
        double omega,
        int parity,
        double maxEnergy,
        double tolerance = 1e-4,
        CancellationToken cancellationToken = default
    )
    {
        const double MaxOmega = 50;
        if (!double.IsInteger(omega - 0.5) || Math.Abs(omega) > MaxOmega)
            throw Require.Refusal(nameof(omega), omega, $"half an odd number, such as 0.5 or 1.5, up to {MaxOmega}");
        if (parity is not (1 or -1))
            throw Require.Refusal(nameof(parity), parity, "+1 or -1");
        Require.Finite(maxEnergy);
        if (maxEnergy > MaxEnergy)
        {
            const string Reason = "closer to threshold a level's tail is too long to be trusted";
            throw Require.Refusal(nameof(maxEnergy), maxEnergy, Invariant($"at most {MaxEnergy} MeV: {Reason}"));
        }

        Require.Positive(tolerance);

        using var call = CallScope.Open(cancellationToken);
        var search = new AxialSearch(this, Math.Abs(omega), parity, maxEnergy, tolerance);
        return search.Solve().AsReadOnly();
    }

    /// <inheritdoc/>
    public override string ToString() => $"{_description}; {Particle}";

    /// <summary>The fields without <see cref="Charge"/>.</summary>
    internal Fields At(double r, double cosine) => _fields(r, cosine);

    /// <summary>R(θ)/R₀ = 1 + β₂Y₂₀ + β₄Y₄₀.</summary>
    /// <remarks>With μ = cos θ, Y₂₀ = √(5/16π)(3μ² − 1) and Y₄₀ = √(9/256π)(35μ⁴ − 30μ² + 3).</remarks>
    private static double Stretch(double beta2, double beta4, double cosine)
    {
        double square = cosine * cosine;
        double quadrupole = beta2 * Math.Sqrt(5 / (16 * Math.PI)) * (3 * square - 1);
        double quartic = (35 * square - 30) * square + 3;
        double hexadecapole = beta4 * Math.Sqrt(9 / (256 * Math.PI)) * quartic;
        return 1 + quadrupole + hexadecapole;
    }

    private static void CheckRadiusIsPositive(double beta2, double beta4)
    {
        const int AnglesChecked = 1000;
        double least = double.PositiveInfinity;
        for (int k = 0; k <= AnglesChecked; k++)
            least = Math.Min(least, Stretch(beta2, beta4, (double)k / AnglesChecked));

        if (least <= 0)
        {
            string message =
                Invariant($"With beta2 = {beta2} and beta4 = {beta4} the radius turns negative: ")
                + Invariant($"1 + β₂Y₂₀ + β₄Y₄₀ falls to {least:G3}, but must stay above 0.");
            throw new ArgumentOutOfRangeException(nameof(beta2), message);
        }
    }

    /// <summary>A caller's field at a point, provided that it is finite, and the same at π − θ.</summary>
    private static double CheckedValue(
        Func<double, double, double> field,
        string name,
        double r,
        double theta,
        double mass
    )
    {
        // π − θ is itself rounded, and a steep field magnifies that.
        const double Rounding = 1e-10;

        double north = field(r, theta);
        double south = field(r, Math.PI - theta);
        if (!double.IsFinite(north + south))
        {
            string message =
                Invariant($"The {name} field is {north + south} at r = {r:G6}, θ = {theta:G4}, ")
                + "but must be finite.";
            throw new ArgumentException(message, name);
        }

        if (Math.Abs(north - south) > Rounding * (Math.Abs(north) + Rounding * mass))
        {
            string message =
                Invariant($"The {name} field must be symmetric about the equator, but at r = {r:G6} ")
                + Invariant($"it is {north:G10} for θ = {theta:G4} and {south:G10} for π − θ.");
            throw new ArgumentException(message, name);
        }

        return north;
    }
}
