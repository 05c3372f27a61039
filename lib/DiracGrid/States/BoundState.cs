using System.Diagnostics.CodeAnalysis;

namespace DiracGrid;

/// <summary>One level and its wave function, with ∫(G² + F²)dr = 1 and G above 0 near the origin.</summary>
public sealed class BoundState : RadialState
{
    /// <summary>The relative error allowed in an integral that is given no tolerance.</summary>
    private const double IntegralTolerance = 1e-3;

    private readonly OnDemand<IWave> _wave;
    private readonly OnDemand<double> _tableError;
    private readonly double _solverError;
    private readonly Func<string> _describeMethod;

    /// <param name="potential">The potential.</param>
    /// <param name="kappa">κ.</param>
    /// <param name="describeMethod">Gives <see cref="Method"/>, which is seldom asked for.</param>
    /// <param name="energy">The level.</param>
    /// <param name="error">The solver's bound on its error.</param>
    /// <param name="winding">Its winding number, or null for a ghost.</param>
    /// <param name="wave">Builds the wave, when it is first used.</param>
    internal BoundState(
        Potential potential,
        int kappa,
        Func<string> describeMethod,
        double energy,
        double error,
        int? winding,
        Func<IWave> wave
    )
    {
        Potential = potential;
        Kappa = kappa;
        Energy = energy;
        IsSpurious = winding is null;
        IsAntiparticle = winding is < 0;
        Label = winding is null ? "spurious" : AngularMomentum.Label(kappa, winding.Value, potential.IsAtomic);
        _describeMethod = describeMethod;
        _solverError = error;
        _wave = new OnDemand<IWave>(wave);
        _tableError = new OnDemand<double>(() => TableError.Of(Potential, Wave));
    }

    /// <summary>A state that was found as an eigenpair of a matrix.</summary>
    internal BoundState(Hamiltonian matrix, double energy, double error, int? winding, Func<IWave> wave)
        : this(matrix.Potential, matrix.Kappa, () => $"{matrix.Scheme}, {matrix.Grid}", energy, error, winding, wave)
    { }

    /// <summary>The energy without the rest mass, in the particle's unit.</summary>
    public double Energy { get; }

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>The orbital angular momentum l of the large component.</summary>
    public int L => AngularMomentum.Orbital(Kappa);

    /// <summary>
    /// The state's name, such as "3p1/2", or "spurious". Nuclei number each l from 1; atoms use the principal quantum
    /// number.
    /// </summary>
    public string Label { get; }

    /// <summary>
    /// Whether the wave function shows this to be an artefact of the matrix: a sawtooth, or a state stuck to the origin
    /// or the wall.
    /// </summary>
    public bool IsSpurious { get; }

    /// <summary>
    /// Whether this is a level of the antiparticle, drawn up from the Dirac sea. Its label starts with "anti-".
    /// </summary>
    public bool IsAntiparticle { get; }

    /// <summary>
    /// A bound on the error of <see cref="Energy"/>. For a table it includes an estimate of what lies between the
    /// rows. For a named scheme and grid this is the distance from that matrix's exact eigenvalue, which says nothing
    /// about the error of the scheme or the box.
    /// </summary>
    public double ErrorEstimate
    {
        get
        {
            bool tableCounts = Scheme is null && Potential.InterpolationErrors is not null;
            return tableCounts ? _solverError + _tableError.Value : _solverError;
        }
    }

    /// <summary>
    /// Says so if the potential is a table too coarse for the tolerance that was asked, or one whose columns may have
    /// been misread. Otherwise it is null.
    /// </summary>
    public string? Warning
    {
        get
        {
            if (Potential.Warning is not null || !(ErrorEstimate > Tolerance))
                return Potential.Warning;
            string unit = Potential.Particle.EnergyUnit;
            return Invariant($"The table is too coarse for a tolerance of {Tolerance:G3} {unit}: ")
                + Invariant($"its rows fix {Label} only to about {ErrorEstimate:G2} {unit}.");
        }
    }

    /// <summary>The potential that binds the state.</summary>
    public Potential Potential { get; }

    /// <summary>The scheme that the caller named, or null for a state in infinite space or from shooting.</summary>
    public Scheme? Scheme { get; internal init; }

    /// <summary>How the state was found: the scheme and grid, or shooting and its boundary.</summary>
    public string Method => _describeMethod();

    /// <summary>√⟨r²⟩.</summary>
    public double RmsRadius => Math.Sqrt(_wave.Value.MeanSquareRadius());

    internal double Tolerance { get; init; } = double.PositiveInfinity;

    internal IWave Wave => _wave.Value;

    internal override Potential Source => Potential;

    /// <summary>The large component at any r ≥ 0. A state in a box is 0 outside it.</summary>
    public double G(double r) => At(r).G;

    /// <summary>The small component at any r ≥ 0.</summary>
    public double F(double r) => At(r).F;

    /// <summary>∫ f(r)(G² + F²)dr. On a named grid it is the sum over that grid's nodes.</summary>
    /// <remarks>It is right to 1e-3 of its own size, or is 0 if it cancels to the rounding of the wave.</remarks>
    /// <exception cref="ConvergenceException">It diverges, or cancels too far to be found so well.</exception>
    public double Expectation(Func<double, double> f) => Expectation(f, IntegralTolerance);

    /// <summary>∫ f(r)(G² + F²)dr, to a tolerance of your own.</summary>
    /// <param name="f">The weight, as a function of r.</param>
    /// <param name="tolerance">The largest error allowed, as a share of the result.</param>
    public double Expectation(Func<double, double> f, double tolerance)
    {
        ArgumentNullException.ThrowIfNull(f);
        CheckRelative(tolerance);
        var weight = new Weight(f, nameof(f));
        if (Wave.Refiner is null)
            return Wave.Expectation(weight);
        return new RadialIntegral(this, this, new Weights(weight, null, null, weight)).Within(tolerance);
    }

    /// <summary>
    /// ∫(gg·G₁G₂ + gf·G₁F₂ + fg·F₁G₂ + ff·F₁F₂)dr, where 1 is this state and 2 the other. A weight left out is 0.
    /// </summary>
    /// <remarks>
    /// The overlap has gg = ff = 1, and the dipole integral has gg = ff = r. The result is right to 1e-3 of its own
    /// size. It is 0 for orthogonal states, and for a forbidden element that cancels to the rounding of the waves.
    /// </remarks>
    /// <exception cref="ConvergenceException">It diverges, or cancels too far to be found so well.</exception>
    /// <param name="other">A bound or continuum state of the same potential, or this state itself.</param>
    /// <param name="gg">The weight of G₁G₂, as a function of r.</param>
    /// <param name="gf">The weight of G₁F₂.</param>
    /// <param name="fg">The weight of F₁G₂.</param>
    /// <param name="ff">The weight of F₁F₂.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Compiled programs call this signature.")]
    public double Integral(
        RadialState other,
        Func<double, double>? gg = null,
        Func<double, double>? gf = null,
        Func<double, double>? fg = null,
        Func<double, double>? ff = null
    ) => Integral(other, IntegralTolerance, gg, gf, fg, ff);

    /// <summary>∫(gg·G₁G₂ + gf·G₁F₂ + fg·F₁G₂ + ff·F₁F₂)dr with another state, to a tolerance of your own.</summary>
    /// <param name="other">A bound or continuum state of the same potential, or this state itself.</param>
    /// <param name="tolerance">The largest error allowed, as a share of the result.</param>
    /// <param name="gg">The weight of G₁G₂, as a function of r.</param>
    /// <param name="gf">The weight of G₁F₂.</param>
    /// <param name="fg">The weight of F₁G₂.</param>
    /// <param name="ff">The weight of F₁F₂.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The required tolerance tells the two overloads apart.")]
    public double Integral(
        RadialState other,
        double tolerance,
        Func<double, double>? gg = null,
        Func<double, double>? gf = null,
        Func<double, double>? fg = null,
        Func<double, double>? ff = null
    )
    {
        ArgumentNullException.ThrowIfNull(other);
        CheckRelative(tolerance);
        if (!Potential.IsSameAs(other.Source))
        {
            throw new ArgumentException(
                $"The two states must belong to one potential, but this one is of \"{Potential}\" "
                    + $"and other of a second, \"{other.Source}\".",
                nameof(other)
            );
        }

        if (gg is null && gf is null && fg is null && ff is null)
            throw new ArgumentException("Give at least one weight: gg, gf, fg or ff.", nameof(gg));

        static Weight? Named(Func<double, double>? weight, string name) => weight is null ? null : new(weight, name);
        var weights = new Weights(
            Named(gg, nameof(gg)),
            Named(gf, nameof(gf)),
            Named(fg, nameof(fg)),
            Named(ff, nameof(ff))
        );
        return new RadialIntegral(this, other, weights).Within(tolerance);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string text = Invariant($"{Label} (κ = {Kappa}) at {Energy:G10} {Potential.Particle.EnergyUnit}");
        if (Potential.Warning is not null)
            return $"{text}. {Potential.Warning}";
        return Warning is null ? text : text + Invariant($" ± {ErrorEstimate:G2}, as the table is coarse");
    }

    internal override (double G, double F) At(double r) => Require.NonNegative(r) == 0 ? (0, 0) : Wave.At(r);

    internal override Func<double, (double G, double F)> Refined(Refinement refinement, double reach) =>
        (Wave.Refiner?.Refined(refinement) ?? Wave).At;

    private static void CheckRelative(double tolerance)
    {
        if (!(tolerance is > 0 and < 1))
            throw Require.Refusal(nameof(tolerance), tolerance, "a share of the result, above 0 and below 1");
    }
}
