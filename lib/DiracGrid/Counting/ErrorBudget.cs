using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>
/// Shares out a level's tolerance, and has the winding count confirm an eigenvalue with what is left.
/// </summary>
/// <remarks>
///     |E − E_true| ≤ bracket + integration error + sampling error.
///
/// The bracket is the ε in W(E − ε) &lt; n &lt; W(E + ε). The integration error is how far the count's own steps can
/// move a level. The sampling error is how far detail that the survey left out can. The bracket is checked; the other
/// two are estimates with safety factors.
/// </remarks>
internal sealed class ErrorBudget(LevelCounter counter, double tolerance)
{
    /// <summary>
    /// However loose the tolerance, a level is found to this share of the spacing of levels, so that its wave is its
    /// own.
    /// </summary>
    private const double ShareOfSpacing = 1e-3;

    /// <summary>The count is never asked for less than this many times the rounding, unless the tolerance is.</summary>
    private const double RoundingMargin = 100;

    /// <summary>One step of the count may use this share of the error allowed.</summary>
    private const double ShareOfOneStep = 2e-3;

    /// <summary>All steps together are taken to err this many times as much as one may.</summary>
    private const double ErrorAccumulation = 25;

    /// <summary>The most that one step may err, in radians, however loose the tolerance.</summary>
    private const double MaxStepError = 1e-8;

    /// <summary>The count looks on both sides of an eigenvalue, at these shares of the widest bracket.</summary>
    private static readonly Lanes Ladder = Vector512.Create(-1, -0.2, -0.04, -0.008, 0.008, 0.04, 0.2, 1);

    /// <summary>Whether level n is within the tolerance of an eigenvalue, and if so a bound on the distance.</summary>
    public bool TryConfirm(Hamiltonian hamiltonian, Eigenpair pair, int n, out double error)
    {
        error = double.PositiveInfinity;
        double samplingError = counter.Channel.Survey.Error;

        // An error δθ at r moves the count's level by ħc(G² + F²)δθ. That is about δθ times the kinetic energy.
        double kinetic = hamiltonian.KineticEnergy(pair);
        double rounding = pair.RoundingError + BulirschStoer.MinTolerance * kinetic;

        double spacing = Math.Min(kinetic, counter.Gap.DistanceToEdge(pair.Value)) / (Math.Abs(n) + 1);
        double keepsLevelsApart = Math.Max(ShareOfSpacing * spacing, RoundingMargin * rounding);
        double allowedError = Math.Min(tolerance - samplingError, keepsLevelsApart);

        double stepError = ShareOfOneStep * allowedError / kinetic;
        stepError = Math.Clamp(stepError, BulirschStoer.MinTolerance, MaxStepError);
        double integrationError = rounding + ErrorAccumulation * (stepError - BulirschStoer.MinTolerance) * kinetic;

        double widestBracket = allowedError - integrationError;
        if (widestBracket <= 0)
            return false;
        if (!counter.TryBracket(n, pair.Value, widestBracket * Ladder, stepError, out double bracket))
            return false;

        error = bracket + integrationError + samplingError;
        return true;
    }
}
