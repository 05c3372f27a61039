namespace DiracGrid;

/// <summary>
/// The Woods–Saxon mean field of Koepf and Ring: V + S = V₀ f(r; r₀A^⅓, a) and V − S = −λV₀ f(r; r_ls A^⅓, a_ls),
/// with f = 1/(1 + exp((r − R)/a)). A proton adds to both the field of a uniform sphere of charge Z and radius r₀A^⅓.
/// </summary>
public sealed class WoodsSaxon : Potential
{
    private readonly double _depth, _spinOrbitRadius;

    private WoodsSaxon(Nucleus nucleus, Nucleon nucleon, WoodsSaxonParameters parameters, Particle particle) : base(particle)
    {
        (Nucleus, Nucleon, Parameters) = (nucleus, nucleon, parameters);
        double excess = parameters.Isospin * (nucleus.N - nucleus.Z) / nucleus.A;
        _depth = parameters.Depth * (nucleon == Nucleon.Neutron ? 1 - excess : 1 + excess);
        Radius = parameters.Radius * Math.Cbrt(nucleus.A);
        _spinOrbitRadius = parameters.SpinOrbitRadius * Math.Cbrt(nucleus.A);
        Charge = nucleon == Nucleon.Proton ? nucleus.Z * particle.HbarC / Particle.InverseAlpha : 0;
    }

    /// <summary>The nucleus that makes the field.</summary>
    public Nucleus Nucleus { get; }

    /// <summary>The nucleon that moves in it.</summary>
    public Nucleon Nucleon { get; }

    /// <summary>The parameters in use.</summary>
    public WoodsSaxonParameters Parameters { get; }

    /// <summary>r₀A^⅓.</summary>
    internal double Radius { get; }

    /// <summary>Zαħc for a proton, and 0 for a neutron.</summary>
    internal double Charge { get; }

    internal override bool IsAtomic => false;

    private protected override bool IsDescribedInFull => true;

    private protected override string Description => $"Woods–Saxon for a {(Nucleon == Nucleon.Proton ? "proton" : "neutron")} in {Nucleus}: {Parameters}";

    /// <summary>The potential of any nucleus, in MeV and fm.</summary>
    /// <param name="nucleus">The nucleus.</param>
    /// <param name="nucleon">Neutron or proton.</param>
    /// <param name="parameters">By default, Koepf and Ring's set for that nucleon.</param>
    /// <param name="particle">By default, <see cref="Particle.Nucleon"/>.</param>
    public static WoodsSaxon KoepfRing(Nucleus nucleus, Nucleon nucleon, WoodsSaxonParameters? parameters = null, Particle? particle = null)
    {
        ArgumentNullException.ThrowIfNull(nucleus);
        if (!Enum.IsDefined(nucleon)) throw Require.Refusal(nameof(nucleon), (int)nucleon, "Nucleon.Neutron or Nucleon.Proton");
        parameters ??= nucleon == Nucleon.Proton ? WoodsSaxonParameters.Proton : WoodsSaxonParameters.Neutron;
        return new WoodsSaxon(nucleus, nucleon, parameters, particle ?? Particle.Nucleon);
    }

    internal override Fields At(double r)
    {
        double coulomb = Charge == 0 ? 0 : Charge * Coulomb.SphereField(r, Radius);
        return Nuclear(r, stretch: 1) + new Fields(coulomb, coulomb, 0);
    }

    /// <summary>The fields without the Coulomb part, with both radii times a factor.</summary>
    internal Fields Nuclear(double r, double stretch)
    {
        double central = _depth / (1 + Math.Exp((r - stretch * Radius) / Parameters.Diffuseness));
        double spinOrbit = -Parameters.Lambda * _depth / (1 + Math.Exp((r - stretch * _spinOrbitRadius) / Parameters.SpinOrbitDiffuseness));
        return new Fields(central, spinOrbit, 0);
    }
}
