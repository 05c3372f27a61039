namespace DiracGrid;

/// <summary>Checks a user's offsets and weights by Taylor's series, and says what is wrong with them.</summary>
/// <remarks>
/// With G(r + xh) = G + xhG′ + …, the weights s at the offsets x give hG′ only if Σs = 0 and Σsx = 1.
/// The weights v give G only if Σv = 1.
/// </remarks>
internal static class OwnStencil
{
    private const int MaxOffset = 16;

    /// <summary>The sums must hold to rounding, since what is left of a constant's slope is divided by h.</summary>
    private const double Rounding = 1e-12;

    public static Stencil Read(IReadOnlyList<double> offsets, IReadOnlyList<double> slope, IReadOnlyList<double> value)
    {
        ArgumentNullException.ThrowIfNull(offsets);
        ArgumentNullException.ThrowIfNull(slope);
        ArgumentNullException.ThrowIfNull(value);
        CheckOffsets(offsets);
        CheckLength(slope, nameof(slope), offsets.Count);
        CheckLength(value, nameof(value), offsets.Count);

        double[] moments = [.. slope.Zip(offsets, (weight, offset) => weight * offset)];
        CheckSum(slope, nameof(slope), slope, 0, "which does not differentiate: it gives a constant the slope");
        CheckSum(slope, nameof(slope), moments, 1, "which does not differentiate: it gives G = r the slope");
        CheckSum(value, nameof(value), value, 1, "which is no mean: its weights add up to");

        // Fᵢ lies at Gᵢ or half a step before it, so the offsets 0 and ½ both mean Gᵢ.
        int[] nodes = [.. offsets.Select(offset => (int)Math.Floor(offset))];
        int first = nodes.Min();
        int width = nodes.Max() - first + 1;
        var stencil = new Stencil(first, new double[width], new double[width]);
        for (int k = 0; k < nodes.Length; k++)
        {
            stencil.Slope[nodes[k] - first] = slope[k];
            stencil.Value[nodes[k] - first] = value[k];
        }

        return stencil;
    }

    private static void CheckOffsets(IReadOnlyList<double> offsets)
    {
        ArgumentException Fault(string fault) => Refusal(offsets, nameof(offsets), fault);

        if (offsets.Count < 2)
            throw Fault("but a slope needs at least two nodes");
        if (!offsets.All(offset => double.IsInteger(2 * offset) && Math.Abs(offset) <= MaxOffset))
            throw Fault($"but each must be a whole or half number of steps, at most {MaxOffset} away");
        if (offsets.DistinctBy(double.IsInteger).Count() > 1)
        {
            throw Fault(
                "which mixes whole and half steps. G's nodes are one step apart, so all must be whole or all halves"
            );
        }

        if (offsets.Distinct().Count() < offsets.Count)
            throw Fault("which names a node twice");
    }

    private static void CheckLength(IReadOnlyList<double> weights, string name, int offsets)
    {
        if (weights.Count != offsets)
            throw Refusal(weights, name, $"but needs one weight for each of the {offsets} offsets");
    }

    private static void CheckSum(
        IReadOnlyList<double> weights,
        string name,
        IReadOnlyList<double> terms,
        double expected,
        string fault
    )
    {
        double sum = terms.Sum();
        if (double.IsFinite(sum) && Math.Abs(sum - expected) <= Rounding * terms.Sum(Math.Abs))
            return;
        string advice = "Write fractions in full, as in 1.0 / 12";
        throw Refusal(weights, name, Invariant($"{fault} {sum:G12} and not {expected}. {advice}"));
    }

    private static ArgumentException Refusal(IReadOnlyList<double> numbers, string name, string fault)
    {
        string list = string.Join(", ", numbers.Select(number => Invariant($"{number:G6}")));
        return new ArgumentException($"{name} is [{list}], {fault}.", name);
    }
}
