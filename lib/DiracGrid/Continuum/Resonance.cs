namespace DiracGrid;

/// <summary>A pole of the S matrix at the complex energy E − iΓ/2.</summary>
public sealed class Resonance
{
    internal Resonance(int kappa, double energy, double width) => (Kappa, Energy, Width) = (kappa, energy, width);

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>E, the real part of the pole.</summary>
    public double Energy { get; }

    /// <summary>Γ, the full width. The lifetime is ħ/Γ.</summary>
    public double Width { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"κ = {Kappa}: E = {Energy:G7}, Γ = {Width:G6}");
}
