namespace DiracGrid.Applications;

/// <summary>One filling, converged to the tolerance.</summary>
/// <param name="Model">The model of the finest grid.</param>
/// <param name="StepResult">Its last step.</param>
/// <param name="Error">The estimate of its error.</param>
/// <param name="History">The steps that led to it.</param>
internal sealed record NuclearSolution(
    NuclearModel Model,
    StepResult StepResult,
    double Error,
    IReadOnlyList<Iteration> History
);
