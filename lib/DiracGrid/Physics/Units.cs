namespace DiracGrid;

/// <summary>A system of units, recognised from a particle's two constants.</summary>
/// <param name="Energy">The name of the unit of energy.</param>
/// <param name="Length">The name of the unit of length.</param>
/// <param name="ElectronVolts">The unit of energy in eV.</param>
/// <param name="Femtometres">The unit of length in fm.</param>
internal sealed record Units(string Energy, string Length, double ElectronVolts, double Femtometres)
{
    // CODATA 2018.
    private const double Hartree = 27.211386245988, Bohr = 52917.7210903, ElectronInEv = 510998.95;
    private const double HbarCInEvFm = 197.3269804e6;

    /// <summary>A constant counts as known within this share, which admits the rounded values in use.</summary>
    private const double Slack = 0.02;

    /// <summary>In electron masses, from the reduced mass in muonic hydrogen to the bare one.</summary>
    private const double LightestMuon = 185, HeaviestMuon = 208;

    public static readonly Units Nuclear = new("MeV", "fm", 1e6, 1), Atomic = new("Ha", "bohr", Hartree, Bohr);

    private static readonly Units[] General =
    [
        Nuclear, Atomic, new("Ry", "bohr", Hartree / 2, Bohr), new("eV", "Å", 1, 1e5),
        new("keV", "fm", 1e3, 1), new("GeV", "fm", 1e9, 1),
    ];

    /// <summary>These have the same ħc as MeV fm and keV fm, so only the mass of an electron or a muon gives them away.</summary>
    private static readonly Units[] ForLeptons = [new("eV", "nm", 1, 1e6), new("eV", "pm", 1, 1e3)];

    private double HbarC => HbarCInEvFm / (ElectronVolts * Femtometres);

    /// <summary>The particle's units, or null if they cannot be told.</summary>
    public static Units? Of(Particle particle)
    {
        // In atomic units an electron has M = c² and ħc = c, whatever c is taken to be. Natural units look like c = 1.
        double electronMasses = particle.Mass / (particle.HbarC * particle.HbarC);
        bool mayBeAtomic = particle.HbarC != 1;
        if (mayBeAtomic && Math.Abs(electronMasses - 1) < Slack / 10) return Atomic;

        bool Fits(Units units) => Math.Abs(particle.HbarC / units.HbarC - 1) < Slack;
        var known = Array.Find(ForLeptons, units => Fits(units) && IsLepton(particle.Mass / ElectronInEv)) ?? Array.Find(General, Fits);
        return known ?? (mayBeAtomic && IsLepton(electronMasses) ? Atomic : null);
    }

    private static bool IsLepton(double electronMasses) =>
        Math.Abs(electronMasses - 1) < Slack || electronMasses is > LightestMuon and < HeaviestMuon;
}
