namespace DiracGrid.Applications;

/// <summary>A relativistic mean-field force. Make a changed copy with <c>Force.NL3 with { GRho = 4 }</c>.</summary>
/// <remarks>
/// Masses are in MeV. With fields in 1/fm and σ below 0, the meson equations are
/// <code>
/// (−∇² + mσ²) σ = −gσ ρs − g₂σ² − g₃σ³
/// (−∇² + mω²) ω = gω ρv − c₃ω³ − 2Xωb²
/// (−∇² + mρ²) b = gρ (ρp − ρn) − 2Xω²b
/// </code>
/// </remarks>
public sealed record Force
{
    /// <summary>In MeV fm.</summary>
    internal const double HbarC = 197.327;

    private Force(string name) => Name = name;

    // csharpier-ignore
    /// <summary>
    /// Lalazissis, König and Ring, Phys. Rev. C 55, 540, with the digits of Meng et al., Prog. Part. Nucl. Phys. 57,
    /// 470.
    /// </summary>
    public static Force NL3 { get; } = new("NL3")
    {
        NeutronMass = 939, ProtonMass = 939,
        SigmaMass = 508.1941, OmegaMass = 782.501, RhoMass = 763,
        GSigma = 10.2169, GOmega = 12.8675, GRho = 4.4744,
        G2 = -10.4307, G3 = -28.8851,
    };

    // csharpier-ignore
    /// <summary>Sugahara and Toki, Nucl. Phys. A 579, 557.</summary>
    public static Force TM1 { get; } = new("TM1")
    {
        NeutronMass = 938, ProtonMass = 938,
        SigmaMass = 511.198, OmegaMass = 783, RhoMass = 770,
        GSigma = 10.0289, GOmega = 12.6139, GRho = 4.6322,
        G2 = -7.2325, G3 = 0.6183, C3 = 71.3075,
    };

    // csharpier-ignore
    /// <summary>Long, Meng, Van Giai and Zhou, Phys. Rev. C 69, 034319.</summary>
    public static Force PK1 { get; } = new("PK1")
    {
        NeutronMass = 939.5731, ProtonMass = 938.2796,
        SigmaMass = 514.0891, OmegaMass = 784.254, RhoMass = 763,
        GSigma = 10.3222, GOmega = 13.0131, GRho = 4.5297,
        G2 = -8.1688, G3 = -9.9976, C3 = 55.636,
    };

    /// <summary>Todd-Rutel and Piekarewicz, Phys. Rev. Lett. 95, 122501.</summary>
    public static Force FSUGold { get; } = FromFloridaStateForm();

    // csharpier-ignore
    /// <summary>
    /// DD-ME2: Lalazissis, Nikšić, Vretenar and Ring, Phys. Rev. C 71, 024312, with the digits of the DIRHB code.
    /// </summary>
    public static Force DDME2 { get; } = new("DD-ME2")
    {
        NeutronMass = 939, ProtonMass = 939,
        SigmaMass = 550.1238, OmegaMass = 783, RhoMass = 763,
        GSigma = 10.5396, GOmega = 13.0189, GRho = 3.6836,
        DensityDependence = new(
            Saturation: 0.152,
            Sigma: (1.38814818,  1.0943,       1.7057, 0.4420669507),
            Omega: (1.389291066, 0.9239748414, 1.462,  0.4774915455),
            RhoDecay: 0.5647),
    };

    /// <summary>The five forces that have names.</summary>
    public static IReadOnlyList<Force> All { get; } = [NL3, TM1, PK1, FSUGold, DDME2];

    /// <summary>What results call the force.</summary>
    public string Name { get; init; }

    /// <summary>The neutron's rest energy.</summary>
    public double NeutronMass
    {
        get;
        init => field = Require.Positive(value, nameof(NeutronMass));
    }

    /// <summary>The proton's rest energy.</summary>
    public double ProtonMass
    {
        get;
        init => field = Require.Positive(value, nameof(ProtonMass));
    }

    /// <summary>mσ, of the scalar meson that attracts.</summary>
    public double SigmaMass
    {
        get;
        init => field = Require.Positive(value, nameof(SigmaMass));
    }

    /// <summary>mω, of the vector meson that repels.</summary>
    public double OmegaMass
    {
        get;
        init => field = Require.Positive(value, nameof(OmegaMass));
    }

    /// <summary>mρ, of the meson that tells protons from neutrons.</summary>
    public double RhoMass
    {
        get;
        init => field = Require.Positive(value, nameof(RhoMass));
    }

    /// <summary>gσ.</summary>
    public double GSigma
    {
        get;
        init => field = Require.Positive(value, nameof(GSigma));
    }

    /// <summary>gω.</summary>
    public double GOmega
    {
        get;
        init => field = Require.NonNegative(value, nameof(GOmega));
    }

    /// <summary>gρ, for τ₃ = ±1. Tables that use ±½ print twice this.</summary>
    public double GRho
    {
        get;
        init => field = Require.NonNegative(value, nameof(GRho));
    }

    /// <summary>g₂, in 1/fm.</summary>
    public double G2
    {
        get;
        init => field = Require.Finite(value, nameof(G2));
    }

    /// <summary>g₃.</summary>
    public double G3
    {
        get;
        init => field = Require.Finite(value, nameof(G3));
    }

    /// <summary>c₃.</summary>
    public double C3
    {
        get;
        init => field = Require.Finite(value, nameof(C3));
    }

    /// <summary>X, which couples ω to ρ.</summary>
    public double OmegaRho
    {
        get;
        init => field = Require.Finite(value, nameof(OmegaRho));
    }

    /// <summary>How the three couplings depend on the density, or null if they do not.</summary>
    public DensityDependence? DensityDependence { get; init; }

    /// <summary>
    /// "NL3", "TM1", "PK1", "FSUGold" or "DD-ME2", in any letter case and with or without the hyphen.
    /// </summary>
    public static Force Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        foreach (Force force in All)
        {
            if (Plain(force.Name) == Plain(name))
                return force;
        }

        throw new ArgumentException($"name is \"{name}\", but must be one of {string.Join(", ", All)}.", nameof(name));
    }

    /// <summary>The properties of infinite symmetric matter at saturation.</summary>
    /// <exception cref="ConvergenceException">This force does not saturate.</exception>
    public NuclearMatter Matter() => new(this);

    /// <summary>The name, and a warning if it belongs to a known force with other numbers.</summary>
    public override string ToString()
    {
        bool isChanged = All.Any(known => known.Name == Name && known != this);
        return isChanged ? $"{Name} (changed)" : Name;
    }

    internal double MassOf(Nucleon nucleon) => nucleon == Nucleon.Neutron ? NeutronMass : ProtonMass;

    /// <summary>The three couplings at a density, and their derivatives by it.</summary>
    internal (Mesons Value, Mesons Slope) Couplings(double density)
    {
        var couplings = new Mesons(GSigma, GOmega, GRho);
        if (DensityDependence is null)
            return (couplings, new Mesons(0, 0, 0));

        var (factor, slope) = DensityDependence.At(density);
        return (couplings * factor, couplings * slope);
    }

    /// <summary>The masses squared, in 1/fm².</summary>
    internal Mesons MassesSquared()
    {
        static double Square(double mass) => Math.Pow(mass / HbarC, 2);
        return new Mesons(Square(SigmaMass), Square(OmegaMass), Square(RhoMass));
    }

    /// <summary>Whether the meson equations have no terms that are nonlinear in the fields.</summary>
    internal bool IsLinear() => G2 == 0 && G3 == 0 && C3 == 0 && OmegaRho == 0;

    /// <summary>
    /// The nonlinear terms of the three equations, moved to the left: g₂σ² + g₃σ³, c₃ω³ + 2Xωb², and 2Xω²b.
    /// </summary>
    internal Mesons SelfCoupling(Mesons field)
    {
        var (sigma, omega, b) = field;
        return new Mesons(
            Sigma: sigma * sigma * (G2 + G3 * sigma),
            Omega: omega * (C3 * omega * omega + 2 * OmegaRho * b * b),
            Rho: 2 * OmegaRho * omega * omega * b
        );
    }

    /// <summary>The derivative of each of those terms by its own field.</summary>
    internal Mesons SelfCouplingSlope(Mesons field)
    {
        var (sigma, omega, b) = field;
        return new Mesons(
            Sigma: sigma * (2 * G2 + 3 * G3 * sigma),
            Omega: 3 * C3 * omega * omega + 2 * OmegaRho * b * b,
            Rho: 2 * OmegaRho * omega * omega
        );
    }

    /// <summary>−g₂σ³/6 − g₃σ⁴/4 + c₃ω⁴/4 + Xω²b², in 1/fm⁴.</summary>
    /// <remarks>This is what those terms add to the energy density, once the field equations hold.</remarks>
    internal double SelfEnergy(Mesons field)
    {
        var (sigma, omega, b) = field;
        double scalar = -sigma * sigma * sigma * (G2 / 6 + G3 * sigma / 4);
        double vector = omega * omega * (C3 * omega * omega / 4 + OmegaRho * b * b);
        return scalar + vector;
    }

    private static string Plain(string name) =>
        string.Concat(NameText.Normalise(name).Where(letter => letter is not ('-' or ' ')));

    /// <summary>FSUGold is printed as the squares of the couplings, and κ, λ, ζ and Λv.</summary>
    /// <remarks>Then g₂ = −κgσ³/2ħc, g₃ = λgσ⁴/6, c₃ = ζgω⁴/6 and X = 4Λv gω²gρ².</remarks>
    private static Force FromFloridaStateForm()
    {
        const double Kappa = 1.4203;
        const double Lambda = 0.023762;
        const double Zeta = 0.06;
        const double LambdaV = 0.03;
        double gSigma = Math.Sqrt(112.1996);
        double gOmega = Math.Sqrt(204.5469);
        double gRho = Math.Sqrt(138.4701) / 2;
        return new Force("FSUGold")
        {
            NeutronMass = 939,
            ProtonMass = 939,
            SigmaMass = 491.5,
            OmegaMass = 782.5,
            RhoMass = 763,
            GSigma = gSigma,
            GOmega = gOmega,
            GRho = gRho,
            G2 = -Kappa * Math.Pow(gSigma, 3) / (2 * HbarC),
            G3 = Lambda * Math.Pow(gSigma, 4) / 6,
            C3 = Zeta * Math.Pow(gOmega, 4) / 6,
            OmegaRho = 4 * LambdaV * Math.Pow(gOmega * gRho, 2),
        };
    }
}
