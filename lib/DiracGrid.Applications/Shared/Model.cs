namespace DiracGrid.Applications;

/// <summary>A self-consistent problem on one grid: fields make levels, levels make densities, and densities make fields.</summary>
internal interface IModel<TSelf> where TSelf : IModel<TSelf>
{
    Nodes Nodes { get; }

    /// <summary>The fields to start from, laid end to end.</summary>
    double[] Start { get; }

    /// <summary>How much each entry of the fields counts in the mixing.</summary>
    double[] Importance { get; }

    Outcome Step(double[] fields);

    /// <summary>The same problem on the next grid, which is finer and wider, started from this one's last step.</summary>
    TSelf Refined(Outcome last);

    /// <summary>Why the levels of a step are no bound system, or null.</summary>
    string? Objection(Outcome outcome);
}

/// <summary>What one step made of its fields.</summary>
/// <param name="Input">The fields that went in.</param>
/// <param name="Output">The fields that came out.</param>
/// <param name="Change">How far apart the two are, as an energy.</param>
/// <param name="Energy">The total energy, whose error is of second order in that distance.</param>
/// <param name="Levels">The occupied levels of each kind of particle.</param>
internal sealed record Outcome(double[] Input, double[] Output, double Change, double Energy, List<Occupied>[] Levels);
