namespace DiracGrid.Applications;

/// <summary>What one step made of its fields.</summary>
/// <param name="Input">The fields that went in.</param>
/// <param name="Output">The fields that came out.</param>
/// <param name="Change">How far apart the two are, as an energy.</param>
/// <param name="Energy">The total energy, whose error is of second order in that distance.</param>
/// <param name="Levels">The occupied levels of each kind of particle.</param>
internal sealed record StepResult(
    double[] Input,
    double[] Output,
    double Change,
    double Energy,
    List<OccupiedLevel>[] Levels
)
{
    /// <summary>The most that the energy or a level has moved. Fillings that differ are infinitely far apart.</summary>
    public double DistanceFrom(StepResult before)
    {
        double distance = Math.Abs(before.Energy - Energy);
        foreach (var (oldLevels, levels) in before.Levels.Zip(Levels))
        {
            if (oldLevels.Count != levels.Count)
                return double.PositiveInfinity;
            foreach (OccupiedLevel level in levels)
            {
                int old = oldLevels.FindIndex(level.IsSameLevelAs);
                if (old < 0)
                    return double.PositiveInfinity;
                distance = Math.Max(distance, Math.Abs(oldLevels[old].Energy - level.Energy));
            }
        }

        return distance;
    }

    /// <summary>The label of a level that was empty, or whose occupation has jumped. Null if there is none.</summary>
    public string? RefilledSince(StepResult before)
    {
        // Pairing moves fractions of a particle, and levels that cross move whole ones.
        const double MinOccupationJump = 0.5;
        foreach (var (oldLevels, levels) in before.Levels.Zip(Levels))
        {
            foreach (OccupiedLevel level in levels)
            {
                int old = oldLevels.FindIndex(level.IsSameLevelAs);
                double oldOccupation = old < 0 ? 0 : oldLevels[old].Occupation;
                if (oldOccupation == 0 || Math.Abs(level.Occupation - oldOccupation) > MinOccupationJump)
                    return level.Label(atomic: false);
            }
        }

        return null;
    }
}
