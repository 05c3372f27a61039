namespace DiracGrid;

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
    public static Particle Muon { get; } = new(206.7682830 * Electron.Mass, InverseAlpha);

    /// <summary>The rest energy Mc².</summary>
    public double Mass { get; init => field = Require.Positive(value, nameof(Mass)); } = Require.Positive(Mass);

    /// <summary>ħc, an energy times a length.</summary>
    public double HbarC { get; init => field = Require.Positive(value, nameof(HbarC)); } = Require.Positive(HbarC);

    /// <summary>"MeV" or "Ha" when ħc is within 2% of its value in those units, and "energy unit" otherwise.</summary>
    public string EnergyUnit => HasNuclearUnits ? "MeV" : HasAtomicUnits ? "Ha" : "energy unit";

    /// <summary>"fm", "bohr" or "length unit", to go with <see cref="EnergyUnit"/>.</summary>
    public string LengthUnit => HasNuclearUnits ? "fm" : HasAtomicUnits ? "bohr" : "length unit";

    internal bool HasNuclearUnits => Math.Abs(HbarC / 197.327 - 1) < 0.02;

    internal bool HasAtomicUnits => Math.Abs(HbarC / InverseAlpha - 1) < 0.02;

    /// <inheritdoc/>
    public override string ToString() => Invariant($"M = {Mass:G12} {EnergyUnit}, ħc = {HbarC} {EnergyUnit} {LengthUnit}");
}
