namespace DiracGrid.Applications;

/// <summary>How a self-consistent loop makes its next fields from those that went in and came out.</summary>
public sealed class Mixing
{
    private const int MaxMemory = 50;

    private Mixing(double weight, int memory)
    {
        if (!(weight > 0 && weight <= 1))
            throw Require.Refusal(nameof(weight), weight, "above 0 and at most 1");
        Weight = weight;
        Memory = memory;
    }

    internal double Weight { get; }

    /// <summary>The number of earlier steps that are used. It is 0 for linear mixing.</summary>
    internal int Memory { get; }

    /// <summary>The next fields are (1 − weight)·in + weight·out.</summary>
    public static Mixing Linear(double weight) => new(weight, 0);

    /// <summary>
    /// Anderson mixing: (1 − weight)·in + weight·out, from the combination of recent steps whose out − in is least (D.
    /// G. Anderson, J. ACM 12, 547).
    /// </summary>
    public static Mixing Anderson(double weight = 0.5, int memory = 8)
    {
        Require.Between(memory, 1, MaxMemory);
        return new Mixing(weight, memory);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        if (Memory == 0)
            return Invariant($"linear, weight {Weight}");
        return Invariant($"Anderson, weight {Weight}, memory {Memory}");
    }
}
