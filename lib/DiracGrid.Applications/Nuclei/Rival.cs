namespace DiracGrid.Applications;

/// <summary>Another filling of a nucleus's levels, which is bound too but lies higher.</summary>
public sealed class Rival
{
    internal Rival(NuclearSolution solution)
    {
        NeutronFilling = solution.Model.Neutrons.Text;
        ProtonFilling = solution.Model.Protons.Text;
        Energy = solution.StepResult.Energy;
        ErrorEstimate = solution.Error;
    }

    /// <summary>
    /// The neutrons' occupations as <see cref="MeanFieldOptions.NeutronFilling"/> takes them, or null with a pairing
    /// gap.
    /// </summary>
    public string? NeutronFilling { get; }

    /// <summary>
    /// The protons' occupations as <see cref="MeanFieldOptions.ProtonFilling"/> takes them, or null with a pairing gap.
    /// </summary>
    public string? ProtonFilling { get; }

    /// <summary>The total energy in MeV, to be compared with <see cref="MeanField.Energy"/>.</summary>
    public double Energy { get; }

    /// <summary>The error of that energy, in MeV.</summary>
    public double ErrorEstimate { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"E = {Energy:F4} MeV with neutrons {NeutronFilling ?? "paired"} ")
        + $"and protons {ProtonFilling ?? "paired"}";
}
