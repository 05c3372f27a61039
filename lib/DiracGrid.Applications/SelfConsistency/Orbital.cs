namespace DiracGrid.Applications;

/// <summary>An occupied level of a self-consistent field.</summary>
public sealed class Orbital
{
    private readonly OnDemand<BoundState> _state;

    private Orbital(OccupiedLevel level, Potential potential)
    {
        Kappa = level.Kappa;
        Energy = level.Energy;
        Occupation = level.Occupation;
        Unit = potential.Particle.EnergyUnit;
        Label = level.Label(potential.IsAtomic);

        // In this mode no exception is cached, so a solve that was stopped can be asked for again.
        _state = new(() => Dirac.Level(potential, Label));
    }

    /// <summary>The level's name, such as "1h11/2" in a nucleus, or "6s1/2" in an atom.</summary>
    public string Label { get; }

    /// <summary>The angular quantum number κ.</summary>
    public int Kappa { get; }

    /// <summary>The energy without the rest mass.</summary>
    public double Energy { get; }

    /// <summary>The number of particles in the level, up to 2|κ|.</summary>
    public double Occupation { get; }

    /// <summary>
    /// This level with its wave function, solved in the converged field in infinite space when first asked for.
    /// </summary>
    public BoundState State => _state.Value;

    internal string Unit { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Label} at {Energy:G9} {Unit}, holding {Occupation:G4}");

    /// <summary>The levels as orbitals, ascending.</summary>
    internal static IReadOnlyList<Orbital> Of(IEnumerable<OccupiedLevel> levels, Potential potential)
    {
        var ascending = levels.OrderBy(level => level.Energy).ToList();
        return ascending.ConvertAll(level => new Orbital(level, potential)).AsReadOnly();
    }
}
