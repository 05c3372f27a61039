namespace DiracGrid;

/// <summary>The front door: levels, phase shifts and resonances of the radial Dirac equation.</summary>
/// <remarks>Energies and lengths are in the units of the potential's particle. Every method may be called from many threads at once.</remarks>
public static class Dirac
{
    /// <summary>The physical levels of one κ in infinite space, ascending: every one that is bound, and no other.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="kappa">−1 for s1/2, 1 for p1/2, −2 for p3/2, and so on.</param>
    /// <param name="tolerance">The largest absolute error allowed in an energy.</param>
    /// <param name="count">At most this many, the lowest. Needed when there are endlessly many, as in an atom.</param>
    /// <param name="cancellationToken">Stops the calculation.</param>
    /// <exception cref="ConvergenceException">The tolerance cannot be met.</exception>
    public static IReadOnlyList<BoundState> BoundStates(Potential potential, int kappa, double tolerance = 1e-6, int? count = null, CancellationToken cancellationToken = default) =>
        new ConvergedLevels(potential, tolerance, count, cancellationToken).Of(AngularMomentum.CheckKappa(kappa)).AsReadOnly();

    /// <summary>Exactly the eigenpairs of one scheme's matrix on one grid with −M &lt; E &lt; 0, ascending, ghosts included.</summary>
    /// <exception cref="ComplexEigenvalueException">A non-Hermitian scheme has a complex eigenvalue there.</exception>
    public static IReadOnlyList<BoundState> BoundStates(Potential potential, int kappa, Scheme scheme, Grid grid) =>
        States(Hamiltonian.Build(potential, kappa, scheme, grid), maxEnergy: 0);

    /// <summary>The eigenpairs of a matrix with −M &lt; E &lt; <paramref name="maxEnergy"/>. Those above threshold are standing waves of the box.</summary>
    public static IReadOnlyList<BoundState> States(Hamiltonian hamiltonian, double maxEnergy)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        double lowest = -hamiltonian.Potential.Particle.Mass;
        if (!(maxEnergy > lowest)) throw Require.Refusal(nameof(maxEnergy), maxEnergy, Invariant($"above −M = {lowest}"));
        var states = new List<BoundState>();
        int physical = 0;
        foreach (var pair in Eigensolver.Solve(hamiltonian.Matrix, hamiltonian.SkipGap(lowest, maxEnergy), maxEnergy))
        {
            int? nodes = Ghosts.IsSpurious(hamiltonian, pair) ? null : physical++;
            states.Add(new BoundState(hamiltonian, pair.Value, pair.RoundingError + pair.Residual, nodes, () => new GridWave(hamiltonian, pair.Components)) { Scheme = hamiltonian.Scheme });
        }

        return states.AsReadOnly();
    }

    /// <summary>The physical levels of every κ that binds, ascending in energy. Uses all cores, with the same result as on one.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="tolerance">The largest absolute error allowed in an energy.</param>
    /// <param name="count">At most this many, the lowest of all κ together. Needed when there are endlessly many.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellationToken">Stops the calculation.</param>
    /// <exception cref="ConvergenceException">The tolerance cannot be met.</exception>
    public static IReadOnlyList<BoundState> Spectrum(
        Potential potential, double tolerance = 1e-6, int? count = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new ConvergedLevels(potential, tolerance, count, cancellationToken).All(progress).AsReadOnly();

    /// <summary>The phase shift δ of a short-range potential, in radians, from the staggered grid.</summary>
    /// <remarks>δ is continuous in energy and is not reduced modulo π: at threshold it is π times the number of bound states.</remarks>
    /// <param name="potential">The potential. One with a Coulomb tail is refused.</param>
    /// <param name="kappa">The angular quantum number.</param>
    /// <param name="energy">The kinetic energy, above 0.</param>
    /// <param name="tolerance">The largest error allowed, in radians.</param>
    public static double PhaseShift(Potential potential, int kappa, double energy, double tolerance = 1e-7) =>
        new PhaseShifts(potential, kappa, energy, tolerance).FromGrid();

    /// <summary>Every pole E − iΓ/2 of a short-range potential in a wedge of the energy plane, ascending. There is no lower limit on the width.</summary>
    /// <param name="potential">The potential. One with a Coulomb tail is refused.</param>
    /// <param name="kappa">The angular quantum number.</param>
    /// <param name="maxEnergy">The highest E. The lowest is 10⁻⁹M.</param>
    /// <param name="maxRelativeWidth">The largest Γ/E. A wedge too wide for the potential's tail is refused.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static IReadOnlyList<Resonance> Resonances(
        Potential potential, int kappa, double maxEnergy, double maxRelativeWidth = 0.6, CancellationToken cancellationToken = default) =>
        new PoleSearch(potential, kappa, maxEnergy, maxRelativeWidth, cancellationToken).Find().AsReadOnly();

    /// <summary>Applies a calculation to each value of a parameter on all cores. The results come in the order of the values.</summary>
    /// <param name="values">The values.</param>
    /// <param name="calculation">What to compute for one value.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellationToken">Stops the sweep before the next value.</param>
    public static IReadOnlyList<TResult> Sweep<T, TResult>(
        IEnumerable<T> values, Func<T, TResult> calculation, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(calculation);
        return Array.AsReadOnly(Parallelism.Map([.. values], calculation, progress, cancellationToken));
    }
}
