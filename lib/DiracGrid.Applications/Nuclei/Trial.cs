namespace DiracGrid.Applications;

/// <summary>One filling, held fixed and converged on the rough grid.</summary>
/// <param name="Held">The occupations of the neutrons, and those of the protons.</param>
/// <param name="StepResult">The last step.</param>
/// <param name="LevelEnergies">For each kind of nucleon, the energy of every level that was solved for.</param>
internal sealed record Trial(
    Occupations[] Held,
    StepResult StepResult,
    Dictionary<QuantumNumbers, double>[] LevelEnergies
)
{
    public double Energy => StepResult.Energy;

    /// <summary>The energy of the highest level that is occupied.</summary>
    public double TopLevel => StepResult.Levels.SelectMany(levels => levels).Max(level => level.Energy);

    /// <summary>Equal for equal fillings.</summary>
    public static string NameOf(Occupations[] held) => $"{held[0]} and {held[1]}";
}
