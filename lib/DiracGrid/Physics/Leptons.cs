namespace DiracGrid;

/// <summary>Tells electrons and muons by their mass, in whatever units it is given.</summary>
internal static class Leptons
{
    // CODATA 2018.
    public const double ElectronInEv = 510998.95;
    public const double MuonOverElectron = 206.7682830;
    private const double JouleInEv = 1 / 1.602176634e-19;

    // In electron masses, from the reduced mass in muonic hydrogen to the bare one.
    private const double MinMuonMass = 185;
    private const double MaxMuonMass = 208;

    /// <summary>This mass lies among those of the muon, but is a round number that somebody made up.</summary>
    private const double RoundMassInEv = 100e6;

    /// <summary>Where the unit is a guess, the mass must be a bare one to this share. That admits 105.7 MeV.</summary>
    private const double SlackWithGuessedUnit = 5e-4;

    /// <summary>eV, keV, MeV, GeV, hartree, rydberg, erg and joule, in eV.</summary>
    // csharpier-ignore
    private static readonly double[] UsualUnits =
        [1, 1e3, 1e6, 1e9, Units.HartreeInEv, Units.HartreeInEv / 2, 1e-7 * JouleInEv, JouleInEv];

    /// <summary>Whether a mass, in electron masses, is the bare or reduced one of an electron or a muon.</summary>
    public static bool HasMass(double electronMasses) =>
        Math.Abs(electronMasses - 1) < Units.Slack || electronMasses is > MinMuonMass and < MaxMuonMass;

    /// <summary>Whether a particle is an electron or a muon, or at least is given in atomic units.</summary>
    public static bool Include(Particle particle)
    {
        Units? units = Units.Of(particle);
        if (units is null)
            return Array.Exists(UsualUnits, unit => IsBareMass(particle.Mass * unit / ElectronInEv));

        double massInEv = particle.Mass * units.ElectronVolts;
        bool isRound = (float)massInEv == RoundMassInEv;
        return units == Units.Atomic || (HasMass(massInEv / ElectronInEv) && !isRound);
    }

    private static bool IsBareMass(double electronMasses) =>
        Math.Abs(electronMasses - 1) < SlackWithGuessedUnit
        || Math.Abs(electronMasses / MuonOverElectron - 1) < SlackWithGuessedUnit;
}
