namespace DiracGrid.Applications;

/// <summary>Sends Anderson's method back to its best step when it wanders, with a smaller weight each time.</summary>
/// <remarks>
/// It assumes that a step is nearly linear. That fails where a barely bound 4f shell lies on both sides of its
/// centrifugal barrier, and the least change of the field throws it to one side.
/// </remarks>
internal sealed class Restarts(Mixing mixing)
{
    /// <summary>The method wanders if it has not improved on its best in so many steps.</summary>
    private const int MaxStalledSteps = 8;

    /// <summary>Each restart has this share of the last weight.</summary>
    private const double WeightFactor = 0.4;

    /// <summary>After so many restarts the weight is back at its first value.</summary>
    private const int RestartsPerCycle = 8;

    /// <summary>Small steps need a long memory.</summary>
    private const int Memory = 20;

    private StepResult? _best;
    private int _stepsSinceBest;
    private int _count;

    /// <summary>The step to go back to and the mixing to go on with, or null while all is well.</summary>
    public (StepResult From, Mixing Mixing)? After(StepResult now)
    {
        if (_best is null || now.Change < _best.Change)
            (_best, _stepsSinceBest) = (now, 0);
        else
            _stepsSinceBest++;
        if (_stepsSinceBest < MaxStalledSteps)
            return null;

        StepResult from = _best;
        _best = null;
        _count++;
        return (from, Mixing.Anderson(mixing.Weight * Math.Pow(WeightFactor, _count % RestartsPerCycle), Memory));
    }
}
