namespace DiracGrid.Applications;

/// <summary>
/// The loop that nuclei and atoms share. A rough grid gives the start, and finer ones follow until two agree.
/// </summary>
/// <param name="subject">What is being solved, for messages.</param>
/// <param name="unit">The unit of energy, for messages.</param>
/// <param name="tolerance">How far the energy and each level may move from one grid to the next.</param>
/// <param name="mixing">The mixing.</param>
/// <param name="progress">Told the fraction done.</param>
internal sealed class SelfConsistentLoop(
    string subject,
    string unit,
    double tolerance,
    Mixing mixing,
    IProgress<double>? progress
)
{
    private const int MaxRefinements = 8;

    /// <summary>Anderson mixing takes some 20 steps, and linear mixing with a small weight over 100.</summary>
    private const int MaxSteps = 400;

    /// <summary>The rough grid only gives a start, so after this many steps it hands over, settled or not.</summary>
    private const int MaxRoughSteps = 40;

    /// <summary>The filling may change this often on one grid before the loop is said to cycle.</summary>
    private const int MaxRefillings = 25;

    private readonly List<Iteration> _history = [];
    private double _fractionDone;

    /// <summary>The change at which the loop ends, as a share of the tolerance.</summary>
    public required double ChangeShare { get; init; }

    /// <summary>The most by which the fields' distance from self-consistency exceeds the change of one step.</summary>
    /// <remarks>If a step keeps the share λ of an error, this is 1/(1 − λ). Two grids can share that error.</remarks>
    public double Feedback { get; init; } = 1;

    /// <summary>
    /// Whether Anderson's method is given <see cref="Restarts"/>, and may go on to a finer grid before it has settled.
    /// </summary>
    public bool AllowsRestarts { get; init; }

    /// <summary>The change at which the rough grid hands over.</summary>
    public required double RoughChange { get; init; }

    public IReadOnlyList<Iteration> History => _history.AsReadOnly();

    private bool MayRestart => AllowsRestarts && mixing.Memory > 0;

    private double FinalChange => ChangeShare * tolerance;

    /// <summary>Returns the model of the finest grid, its last step, and the estimate of its error.</summary>
    public (T Model, StepResult StepResult, double Error) Solve<T>(T roughModel)
        where T : IModel<T>
    {
        try
        {
            return RefineUntilTwoGridsAgree(roughModel);
        }
        catch (RunawayException runaway)
        {
            int step = _history.Count + 1;
            throw new ConvergenceException($"The fields of {subject} run away at step {step}: {runaway.Message}.");
        }
    }

    private (T Model, StepResult StepResult, double Error) RefineUntilTwoGridsAgree<T>(T model)
        where T : IModel<T>
    {
        StepResult coarser = Converge(model, isRough: true);
        while (model.Widened(coarser) is { } wider)
        {
            model = wider;
            coarser = Converge(model, isRough: true);
        }

        double error = double.PositiveInfinity;
        for (int refinement = 1; refinement <= MaxRefinements; refinement++)
        {
            model = model.Refined(coarser);
            StepResult finer = Converge(model, isRough: false);
            if (finer.Change > FinalChange)
            {
                if (refinement == MaxRefinements)
                    throw Failure(unboundReason: null, UnsettledFault(finer));
                coarser = finer;
                continue;
            }

            string? unboundReason = model.UnboundReason(finer);
            if (unboundReason is not null)
                throw new ConvergenceException($"{subject} {unboundReason}");

            // The rough grid was not converged, so agreement with it proves nothing.
            error = finer.DistanceFrom(coarser) + Feedback * finer.Change;
            if (refinement > 1 && error <= tolerance)
            {
                progress?.Report(1);
                return (model, finer, error);
            }

            coarser = finer;
        }

        throw new ConvergenceException(
            Invariant($"{subject} did not reach the tolerance of {tolerance:G3} {unit}: ")
                + Invariant($"the finest grids differ by {error:G2} {unit}. Ask for a larger tolerance.")
        );
    }

    /// <summary>Fixed-point iteration on one grid, until the fields that come out are those that went in.</summary>
    private StepResult Converge<T>(T model, bool isRough)
        where T : IModel<T>
    {
        var mixer = new Mixer(mixing, model.MixingWeights);
        double allowedChange = isRough ? Math.Max(FinalChange, RoughChange) : FinalChange;
        double[] fields = model.Start;
        StepResult? before = null;
        StepResult? best = null;
        int refillings = 0;
        Restarts? restarts = MayRestart ? new Restarts(mixing) : null;
        for (int step = 1; ; step++)
        {
            CallScope.ThrowIfStopped();
            StepResult now = model.Step(fields);
            if (!double.IsFinite(now.Change + now.Energy))
                throw new RunawayException("they are no longer finite");
            Record(model.Grid, now);
            best = best?.Change < now.Change ? best : now;
            if (now.Change <= allowedChange || (isRough && step == MaxRoughSteps))
                return now;

            // Steps with another filling belong to another map, and would mislead the mixing.
            string? refilled = before is null ? null : now.RefilledSince(before);
            if (refilled is not null)
            {
                mixer.Restart();
                refillings++;
                if (refillings > MaxRefillings && !isRough)
                    throw Failure(model.UnboundReason(now), CycleFault(refilled));
            }

            if (step == MaxSteps && MayRestart && !IsDownToRounding(best))
                return best;
            if (step == MaxSteps)
                throw Failure(AllowsRestarts ? null : model.UnboundReason(now), UnsettledFault(best));

            if (restarts?.After(now) is var (from, gentler))
            {
                mixer = new Mixer(gentler, model.MixingWeights);
                now = from;
            }

            fields = mixer.Next(now.Input, now.Output);
            before = now;
        }
    }

    private static string CycleFault(string level) =>
        $"cycles: the level {level} is filled and emptied in turn. Try another pairing gap, or none.";

    /// <summary>A loop that has won ten digits was mixing well, and has met the rounding of its own fields.</summary>
    private bool IsDownToRounding(StepResult step) => step.Change <= 1e-10 * _history[0].Change;

    private string UnsettledFault(StepResult last)
    {
        string fault = Invariant(
            $"has not settled after {_history.Count} steps: its fields still change by {last.Change:G2} {unit}. "
        );
        if (!IsDownToRounding(last))
        {
            // A loop that creeps towards its goal needs longer steps, and one that swings needs shorter ones.
            double[] changes = [.. _history.TakeLast(MaxSteps / 2).Select(step => step.Change)];
            string weight = changes.SequenceEqual(changes.OrderDescending()) ? "larger" : "smaller";
            string otherwise = mixing.Memory == 0 ? ", or Mixing.Anderson()" : "";
            return fault + $"The mixing was {mixing}; try a {weight} weight{otherwise}.";
        }

        return fault + Invariant($"That is their rounding, so a tolerance of {tolerance:G3} {unit} is too small.");
    }

    /// <summary>
    /// An unbound system is the likelier cause, so the model's reason comes before the loop's fault.
    /// </summary>
    private ConvergenceException Failure(string? unboundReason, string fault)
    {
        if (unboundReason is not null)
            return new ConvergenceException($"{subject} {unboundReason} Its loop did not settle either.");
        return new ConvergenceException($"The loop for {subject} {fault}");
    }

    /// <summary>
    /// Adds a step to the history, and reports as progress the share of the digits that have been won.
    /// </summary>
    private void Record(FieldGrid grid, StepResult outcome)
    {
        // The last grids win the digits again, so the last tenth is kept for them.
        const double BeforeLastGrid = 0.9;
        _history.Add(new Iteration(_history.Count + 1, grid.Grid.Points, outcome.Change, outcome.Energy));

        double firstChange = _history[0].Change;
        double share = Math.Log(firstChange / outcome.Change) / Math.Log(firstChange / FinalChange);
        if (share > 0)
            _fractionDone = Math.Max(_fractionDone, BeforeLastGrid * Math.Min(1, share));
        progress?.Report(_fractionDone);
    }
}
