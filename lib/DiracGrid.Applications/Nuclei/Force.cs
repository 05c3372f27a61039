namespace DiracGrid.Applications;

/// <summary>A relativistic mean-field force. Make a changed copy with <c>Force.NL3 with { GRho = 4 }</c>.</summary>
/// <remarks>
/// Masses are in MeV. With fields in 1/fm and σ below 0, the meson equations are
/// (−∇² + mσ²)σ = −gσ ρs − g₂σ² − g₃σ³, (−∇² + mω²)ω = gω ρv − c₃ω³ − 2Xωb², and (−∇² + mρ²)b = gρ(ρp − ρn) − 2Xω²b.
/// </remarks>
public sealed record Force
{
    internal const double HbarC = 197.327;

    private Force(string name) => Name = name;

    /// <summary>Lalazissis, König and Ring, Phys. Rev. C 55, 540, with the digits of Meng et al., Prog. Part. Nucl. Phys. 57, 470.</summary>
    public static Force NL3 { get; } = new Force("NL3").With((939, 939), new(508.1941, 782.501, 763), new(10.2169, 12.8675, 4.4744), (-10.4307, -28.8851, 0));

    /// <summary>Sugahara and Toki, Nucl. Phys. A 579, 557.</summary>
    public static Force TM1 { get; } = new Force("TM1").With((938, 938), new(511.198, 783, 770), new(10.0289, 12.6139, 4.6322), (-7.2325, 0.6183, 71.3075));

    /// <summary>Long, Meng, Van Giai and Zhou, Phys. Rev. C 69, 034319.</summary>
    public static Force PK1 { get; } =
        new Force("PK1").With((939.5731, 938.2796), new(514.0891, 784.254, 763), new(10.3222, 13.0131, 4.5297), (-8.1688, -9.9976, 55.636));

    /// <summary>Todd-Rutel and Piekarewicz, Phys. Rev. Lett. 95, 122501.</summary>
    public static Force FSUGold { get; } = FromFloridaStateForm();

    /// <summary>DD-ME2: Lalazissis, Nikšić, Vretenar and Ring, Phys. Rev. C 71, 024312, with the digits of the DIRHB code.</summary>
    public static Force DDME2 { get; } = new Force("DD-ME2").With((939, 939), new(550.1238, 783, 763), new(10.5396, 13.0189, 3.6836), default) with
    {
        DensityDependence = new(0.152, (1.38814818, 1.0943, 1.7057, 0.4420669507), (1.389291066, 0.9239748414, 1.462, 0.4774915455), 0.5647),
    };

    /// <summary>The five forces that have names.</summary>
    public static IReadOnlyList<Force> All { get; } = [NL3, TM1, PK1, FSUGold, DDME2];

    /// <summary>What results call the force.</summary>
    public string Name { get; init; }

    /// <summary>The neutron's rest energy.</summary>
    public double NeutronMass { get; init => field = Require.Positive(value, nameof(NeutronMass)); }

    /// <summary>The proton's rest energy.</summary>
    public double ProtonMass { get; init => field = Require.Positive(value, nameof(ProtonMass)); }

    /// <summary>mσ, of the scalar meson that attracts.</summary>
    public double SigmaMass { get; init => field = Require.Positive(value, nameof(SigmaMass)); }

    /// <summary>mω, of the vector meson that repels.</summary>
    public double OmegaMass { get; init => field = Require.Positive(value, nameof(OmegaMass)); }

    /// <summary>mρ, of the meson that tells protons from neutrons.</summary>
    public double RhoMass { get; init => field = Require.Positive(value, nameof(RhoMass)); }

    /// <summary>gσ.</summary>
    public double GSigma { get; init => field = Require.Positive(value, nameof(GSigma)); }

    /// <summary>gω.</summary>
    public double GOmega { get; init => field = Require.NonNegative(value, nameof(GOmega)); }

    /// <summary>gρ, for τ₃ = ±1. Tables that use ±½ print twice this.</summary>
    public double GRho { get; init => field = Require.NonNegative(value, nameof(GRho)); }

    /// <summary>g₂, in 1/fm.</summary>
    public double G2 { get; init => field = Require.Finite(value, nameof(G2)); }

    /// <summary>g₃.</summary>
    public double G3 { get; init => field = Require.Finite(value, nameof(G3)); }

    /// <summary>c₃.</summary>
    public double C3 { get; init => field = Require.Finite(value, nameof(C3)); }

    /// <summary>X, which couples ω to ρ.</summary>
    public double OmegaRho { get; init => field = Require.Finite(value, nameof(OmegaRho)); }

    /// <summary>How the three couplings depend on the density, or null if they do not.</summary>
    public DensityDependence? DensityDependence { get; init; }

    /// <summary>"NL3", "TM1", "PK1", "FSUGold" or "DD-ME2", in any letter case and with or without the hyphen.</summary>
    public static Force Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        static string Plain(string text) => text.Trim().Replace("-", "", StringComparison.Ordinal).ToUpperInvariant();
        return All.FirstOrDefault(force => Plain(force.Name) == Plain(name))
            ?? throw new ArgumentException($"name is \"{name}\", but must be one of {string.Join(", ", All)}.", nameof(name));
    }

    /// <summary>The properties of infinite symmetric matter at saturation.</summary>
    /// <exception cref="ConvergenceException">This force does not saturate.</exception>
    public NuclearMatter Matter() => new(this);

    /// <summary>The name, and a warning if it belongs to a known force with other numbers.</summary>
    public override string ToString() => All.Any(known => known.Name == Name && known != this) ? $"{Name} (changed)" : Name;

    internal double MassOf(Nucleon nucleon) => nucleon == Nucleon.Neutron ? NeutronMass : ProtonMass;

    /// <summary>The three couplings at a density, and their derivatives by it.</summary>
    internal (Mesons Value, Mesons Slope) Couplings(double density)
    {
        var (factor, slope) = DensityDependence?.At(density) ?? (new Mesons(1, 1, 1), default);
        Mesons Times(Mesons x) => new(GSigma * x.Sigma, GOmega * x.Omega, GRho * x.Rho);
        return (Times(factor), Times(slope));
    }

    /// <summary>The masses squared, in 1/fm².</summary>
    internal Mesons MassesSquared() => new(Math.Pow(SigmaMass / HbarC, 2), Math.Pow(OmegaMass / HbarC, 2), Math.Pow(RhoMass / HbarC, 2));

    /// <summary>The terms of the three equations that are not linear in the fields, moved to the left.</summary>
    internal Mesons SelfCoupling(Mesons field)
    {
        var (sigma, omega, rho) = field;
        return new(sigma * sigma * (G2 + G3 * sigma), omega * (C3 * omega * omega + 2 * OmegaRho * rho * rho), 2 * OmegaRho * omega * omega * rho);
    }

    /// <summary>The slope of each of those terms in its own field.</summary>
    internal Mesons Stiffness(Mesons field)
    {
        var (sigma, omega, rho) = field;
        return new(sigma * (2 * G2 + 3 * G3 * sigma), 3 * C3 * omega * omega + 2 * OmegaRho * rho * rho, 2 * OmegaRho * omega * omega);
    }

    /// <summary>What those terms add to the energy density, once the field equations hold. It is in 1/fm⁴.</summary>
    internal double SelfEnergy(Mesons field)
    {
        var (sigma, omega, rho) = field;
        return -sigma * sigma * sigma * (G2 / 6 + G3 * sigma / 4) + omega * omega * (C3 * omega * omega / 4 + OmegaRho * rho * rho);
    }

    /// <summary>The paper prints the squares of the couplings, and κ, λ, ζ and Λv.</summary>
    private static Force FromFloridaStateForm()
    {
        const double Kappa = 1.4203, Lambda = 0.023762, Zeta = 0.06, LambdaV = 0.03;
        var (sigma, omega, rho) = (Math.Sqrt(112.1996), Math.Sqrt(204.5469), Math.Sqrt(138.4701) / 2);
        var selfCouplings = (-Kappa * Math.Pow(sigma, 3) / (2 * HbarC), Lambda * Math.Pow(sigma, 4) / 6, Zeta * Math.Pow(omega, 4) / 6);
        return new Force("FSUGold").With((939, 939), new(491.5, 782.5, 763), new(sigma, omega, rho), selfCouplings) with { OmegaRho = 4 * LambdaV * Math.Pow(omega * rho, 2) };
    }

    private Force With((double N, double P) nucleons, Mesons masses, Mesons couplings, (double G2, double G3, double C3) self) => this with
    {
        NeutronMass = nucleons.N,
        ProtonMass = nucleons.P,
        SigmaMass = masses.Sigma,
        OmegaMass = masses.Omega,
        RhoMass = masses.Rho,
        GSigma = couplings.Sigma,
        GOmega = couplings.Omega,
        GRho = couplings.Rho,
        G2 = self.G2,
        G3 = self.G3,
        C3 = self.C3,
    };
}

/// <summary>One number for each meson.</summary>
internal readonly record struct Mesons(double Sigma, double Omega, double Rho)
{
    public const int Count = 3;

    public double this[int meson] => meson == 0 ? Sigma : meson == 1 ? Omega : Rho;
}
