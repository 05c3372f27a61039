using static System.Math;

namespace DiracGrid.Homework;

/// <summary>A solver that is lent to the student, for so many calls and on the grids that the stage allows.</summary>
/// <param name="stage">The running check.</param>
/// <param name="solves">How many calls are allowed.</param>
/// <param name="finest">The smallest step allowed.</param>
/// <param name="coarsest">The largest.</param>
internal sealed class SolveBudget(Stage stage, int solves, double finest, double coarsest)
{
    /// <summary>The relative rounding that a step or a radius may carry.</summary>
    private const double Slack = 1e-9;

    private int _used;

    /// <summary>The energy as a function of the step.</summary>
    public Func<double, double> Lend(Func<double, double> energy) =>
        step =>
        {
            Spend(step);
            return stage.Lend(() => energy(step));
        };

    /// <summary>The energy as a function of the step and the radius.</summary>
    public Func<double, double, double> Lend(Func<double, double, double> energy, double smallest, double largest) =>
        (step, radius) =>
        {
            Spend(step);
            ExpectWithin("radius", radius, smallest, largest);
            double points = radius / step;
            Stage.Expect(
                Abs(points - Round(points)) <= Slack * points,
                Invariant($"A radius of {radius:G6} fm is not a whole number of steps of {step:G6} fm.")
            );
            return stage.Lend(() => energy(step, radius));
        };

    private static void ExpectWithin(string name, double length, double least, double most) =>
        Stage.Expect(
            length >= least * (1 - Slack) && length <= most * (1 + Slack),
            Invariant($"The {name} must be from {least:G6} to {most:G6} fm here, but a solve asked for {length:G6}.")
        );

    private void Spend(double step)
    {
        Stage.Expect(
            Interlocked.Increment(ref _used) <= solves,
            $"This goes over the budget of {solves} solves. Keep each result, and stop when the budget is spent."
        );
        ExpectWithin("step", step, finest, coarsest);
    }
}
