namespace DiracGrid;

/// <summary>A normalised radial wave function.</summary>
internal interface IWave
{
    (double G, double F) At(double r);

    double Expectation(Func<double, double> f);

    double MeanSquareRadius() => Expectation(r => r * r);
}

/// <summary>One level and its wave function, with ∫(G² + F²)dr = 1 and G above 0 near the origin.</summary>
public sealed class BoundState
{
    private readonly Lazy<IWave> _wave;
    private readonly object _method;

    internal BoundState(Hamiltonian hamiltonian, double energy, double error, int? nodes, Func<IWave> wave)
        : this(hamiltonian.Potential, hamiltonian.Kappa, (hamiltonian.Scheme, hamiltonian.Grid), energy, error, nodes, wave)
    {
    }

    /// <summary>A spurious state has no count of nodes. The wave is built when first used.</summary>
    internal BoundState(Potential potential, int kappa, object method, double energy, double error, int? nodes, Func<IWave> wave)
    {
        (Potential, Kappa, _method, Energy, ErrorEstimate, _wave) = (potential, kappa, method, energy, error, new(wave));
        IsSpurious = nodes is null;
        Label = nodes is { } count ? AngularMomentum.Label(kappa, count, potential.IsAtomic) : "spurious";
    }

    /// <summary>The energy without the rest mass, in the particle's unit.</summary>
    public double Energy { get; }

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>The orbital angular momentum l of the large component.</summary>
    public int L => AngularMomentum.Orbital(Kappa);

    /// <summary>Such as "3p1/2", or "spurious". Nuclei number each l from 1; atoms use the principal quantum number.</summary>
    public string Label { get; }

    /// <summary>Whether the wave function shows this to be an artefact of the matrix: a sawtooth, or a state stuck to the origin or the wall.</summary>
    public bool IsSpurious { get; }

    /// <summary>
    /// A bound on the error of <see cref="Energy"/>. For a named scheme and grid this is the distance from that matrix's
    /// exact eigenvalue, which says nothing about the error of the scheme or the box.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>The potential that binds the state.</summary>
    public Potential Potential { get; }

    /// <summary>The scheme that the caller named, or null for a state in infinite space or from shooting.</summary>
    public Scheme? Scheme { get; internal init; }

    /// <summary>How the state was found: the scheme and grid, or shooting and its boundary.</summary>
    public string Method => _method is (Scheme scheme, Grid grid) ? $"{scheme}, {grid}" : $"shooting, {_method}";

    /// <summary>√⟨r²⟩.</summary>
    public double RmsRadius => Math.Sqrt(_wave.Value.MeanSquareRadius());

    /// <summary>The large component at any r ≥ 0. A state in a box is 0 outside it.</summary>
    public double G(double r) => At(r).G;

    /// <summary>The small component at any r ≥ 0.</summary>
    public double F(double r) => At(r).F;

    /// <summary>∫ f(r)(G² + F²)dr. On a named grid it is the sum over that grid's nodes.</summary>
    public double Expectation(Func<double, double> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return _wave.Value.Expectation(r => f(r) is var value && double.IsFinite(value)
            ? value
            : throw new ArgumentException(Invariant($"f is {value} at r = {r:G6}, but must be finite wherever the state is."), nameof(f)));
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Label} (κ = {Kappa}) at {Energy:G10} {Potential.Particle.EnergyUnit}");

    private (double G, double F) At(double r) => Require.NonNegative(r) == 0 ? (0, 0) : _wave.Value.At(r);
}
