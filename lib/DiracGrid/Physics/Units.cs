namespace DiracGrid;

/// <summary>A system of units, recognised from a particle's two constants.</summary>
/// <param name="Energy">The name of the unit of energy.</param>
/// <param name="Length">The name of the unit of length.</param>
/// <param name="ElectronVolts">The unit of energy in eV.</param>
/// <param name="Femtometres">The unit of length in fm.</param>
internal sealed record Units(string Energy, string Length, double ElectronVolts, double Femtometres)
{
    /// <summary>A constant counts as known within this share, which admits the rounded values in use.</summary>
    public const double Slack = 0.02;

    /// <summary>M = (ħc)² can also hold by chance, so it must hold to this tighter share.</summary>
    private const double SlackOfAtomicMass = Slack / 10;

    // CODATA 2018.
    public const double HartreeInEv = 27.211386245988;
    private const double BohrInFm = 52917.7210903;
    private const double HbarCInEvFm = 197.3269804e6;

    public static readonly Units Nuclear = new("MeV", "fm", 1e6, 1);
    public static readonly Units Atomic = new("Ha", "bohr", HartreeInEv, BohrInFm);

    /// <summary>The systems of units that ħc alone identifies.</summary>
    private static readonly Units[] ForAnyParticle =
    [
        Nuclear,
        Atomic,
        new("Ry", "bohr", HartreeInEv / 2, BohrInFm),
        new("eV", "Å", 1, 1e5),
        new("keV", "fm", 1e3, 1),
        new("GeV", "fm", 1e9, 1),
    ];

    /// <summary>
    /// Systems with the same ħc as MeV fm and keV fm, so that only the mass of an electron or a muon identifies them.
    /// </summary>
    private static readonly Units[] ForLeptons = [new("eV", "nm", 1, 1e6), new("eV", "pm", 1, 1e3)];

    private double HbarC => HbarCInEvFm / (ElectronVolts * Femtometres);

    /// <summary>The particle's units, or null if they cannot be told.</summary>
    public static Units? Of(Particle particle)
    {
        // In atomic units an electron has M = c² and ħc = c, whatever c is taken to be. Natural units look like c = 1.
        double massIfAtomic = particle.Mass / (particle.HbarC * particle.HbarC);
        bool mayBeAtomic = particle.HbarC != 1;
        if (mayBeAtomic && Math.Abs(massIfAtomic - 1) < SlackOfAtomicMass)
            return Atomic;

        bool HasItsHbarC(Units units) => Math.Abs(particle.HbarC / units.HbarC - 1) < Slack;
        bool isLeptonInEv = Leptons.HasMass(particle.Mass / Leptons.ElectronInEv);
        Units? known = isLeptonInEv ? Array.Find(ForLeptons, HasItsHbarC) : null;
        known ??= Array.Find(ForAnyParticle, HasItsHbarC);
        if (known is not null)
            return known;

        return mayBeAtomic && Leptons.HasMass(massIfAtomic) ? Atomic : null;
    }
}
