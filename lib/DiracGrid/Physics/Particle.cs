namespace DiracGrid;

/// <summary>What the number in a label such as "2p3/2" counts.</summary>
public enum Numbering
{
    /// <summary>The levels of each l, from 1. The first p level is 1p.</summary>
    Nuclear,

    /// <summary>The principal quantum number, from l + 1. The first p level is 2p.</summary>
    Atomic,
}

/// <summary>A spin-½ particle. Its two constants fix the units of every energy and length.</summary>
/// <param name="Mass">The rest energy Mc²: 938 for a nucleon in MeV, c² for an electron in hartree.</param>
/// <param name="HbarC">ħc, an energy times a length: 197.327 in MeV fm, c in hartree bohr.</param>
public sealed record Particle(double Mass, double HbarC)
{
    /// <summary>1/α, which is also c in atomic units (CODATA 2018).</summary>
    internal const double InverseAlpha = 137.035999084;

    /// <summary>The nucleon that reproduces the paper: M = 938 MeV, ħc = 197.327 MeV fm.</summary>
    public static Particle Nucleon { get; } = new(938, 197.327);

    /// <summary>The electron, in hartree and bohr, with c = 137.035999084.</summary>
    public static Particle Electron { get; } = new(InverseAlpha * InverseAlpha, InverseAlpha);

    /// <summary>The muon, 206.7682830 electron masses (CODATA 2018), in hartree and bohr.</summary>
    public static Particle Muon { get; } = new(Leptons.MuonOverElectron * Electron.Mass, InverseAlpha);

    /// <summary>The rest energy Mc². It may be 0.</summary>
    public double Mass
    {
        get;
        init => field = Require.NonNegative(value, nameof(Mass));
    } = Require.NonNegative(Mass);

    /// <summary>ħc, an energy times a length.</summary>
    public double HbarC
    {
        get;
        init => field = Require.Positive(value, nameof(HbarC));
    } = Require.Positive(HbarC);

    /// <summary>
    /// The unit of energy, such as "MeV", "Ha" or "eV", as far as the two constants tell, and "energy unit" otherwise.
    /// </summary>
    public string EnergyUnit => Units.Of(this)?.Energy ?? "energy unit";

    /// <summary>
    /// The unit of length, such as "fm", "bohr" or "nm", to go with <see cref="EnergyUnit"/>, and "length unit"
    /// otherwise.
    /// </summary>
    public string LengthUnit => Units.Of(this)?.Length ?? "length unit";

    /// <summary>
    /// How the particle's levels are numbered, in every potential. If it is null, electrons and muons are numbered as
    /// in atoms, and so is anything in atomic units or in a <see cref="Coulomb"/> field. The rest are as in nuclei.
    /// </summary>
    public Numbering? Numbering
    {
        get;
        init
        {
            if (value is { } chosen && !Enum.IsDefined(chosen))
                throw Require.Refusal(nameof(Numbering), (int)chosen, "Numbering.Nuclear, Numbering.Atomic or null");
            field = value;
        }
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"M = {Mass:G12} {EnergyUnit}, ħc = {HbarC} {EnergyUnit} {LengthUnit}");
}
