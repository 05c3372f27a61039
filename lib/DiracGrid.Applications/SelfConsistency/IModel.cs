namespace DiracGrid.Applications;

/// <summary>
/// A self-consistent problem on one grid: fields make levels, levels densities, and densities fields.
/// </summary>
internal interface IModel<TSelf>
    where TSelf : IModel<TSelf>
{
    FieldGrid Grid { get; }

    /// <summary>The fields to start from, laid end to end.</summary>
    double[] Start { get; }

    /// <summary>How much each entry of the fields counts in the mixing.</summary>
    double[] MixingWeights { get; }

    /// <summary>Goes once round the circle, from fields to fields.</summary>
    StepResult Step(double[] fields);

    /// <summary>
    /// This problem on the next grid, which is finer and wider, started from the last step on this one.
    /// </summary>
    TSelf Refined(StepResult last);

    /// <summary>This problem on a rough grid with a larger box, if the levels need one. Otherwise null.</summary>
    TSelf? Widened(StepResult last) => default;

    /// <summary>Why the levels of a step are no bound system, or null if they are one.</summary>
    string? UnboundReason(StepResult outcome);
}
