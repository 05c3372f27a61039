namespace DiracGrid.Applications;

/// <summary>The quantum numbers of a nuclear level.</summary>
/// <param name="Kappa">Its κ.</param>
/// <param name="Index">Its place among the levels of that κ, from 0.</param>
internal readonly record struct QuantumNumbers(int Kappa, int Index)
{
    /// <summary>2j + 1.</summary>
    public int Capacity => 2 * Math.Abs(Kappa);

    /// <summary>The number of quanta of the same level in an oscillator, 2·index + l.</summary>
    public int Quanta => 2 * Index + AngularMomentum.Orbital(Kappa);

    public static QuantumNumbers Of(OccupiedLevel level) => new(level.Kappa, level.Index);

    public override string ToString() => AngularMomentum.Label(Kappa, Index, atomic: false);
}
