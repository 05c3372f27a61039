namespace DiracGrid;

/// <summary>
/// Bound states by integrating the equation from both ends. It shares no matrix with the grid methods, so it can check
/// them.
/// </summary>
/// <remarks>Each level is where the winding count passes a whole number, so none can be skipped.</remarks>
public static class Shooting
{
    /// <summary>The levels below threshold, ascending.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="kappa">The angular quantum number.</param>
    /// <param name="boundary">By default, <see cref="OuterBoundary.DecayingTail"/>.</param>
    /// <param name="count">At most this many, the lowest. Needed when there are endlessly many.</param>
    public static IReadOnlyList<BoundState> BoundStates(
        Potential potential,
        int kappa,
        OuterBoundary? boundary = null,
        int? count = null
    )
    {
        using var call = CallScope.Open();
        var search = new LevelSearch(Survey.Finest(potential), tolerance: double.PositiveInfinity);
        return search.Shot(kappa, count, boundary ?? OuterBoundary.DecayingTail).AsReadOnly();
    }

    /// <summary>The phase shift that <see cref="Dirac.PhaseShift"/> gives, but by integration, in radians.</summary>
    public static double PhaseShift(Potential potential, int kappa, double energy)
    {
        using var call = CallScope.Open();
        var phases = new PhaseShifts(FarField.Of(potential, energy), energy, PhaseShifts.DefaultTolerance);
        return phases.ByShooting(AngularMomentum.CheckKappa(kappa));
    }
}
