namespace DiracGrid;

/// <summary>Checks a user's offsets and weights by Taylor's series, and says what is wrong with them.</summary>
internal static class OwnStencil
{
    private const int FarthestOffset = 16;

    /// <summary>The sums must hold to rounding. What is left of a constant's slope is divided by h.</summary>
    private const double Rounding = 1e-12;

    public static Stencil Read(IReadOnlyList<double> offsets, IReadOnlyList<double> slope, IReadOnlyList<double> value)
    {
        ArgumentNullException.ThrowIfNull(offsets);
        ArgumentNullException.ThrowIfNull(slope);
        ArgumentNullException.ThrowIfNull(value);
        if (offsets.Count < 2) throw Refusal(offsets, nameof(offsets), "but a slope needs at least two nodes");
        if (!offsets.All(offset => double.IsInteger(2 * offset) && Math.Abs(offset) <= FarthestOffset))
            throw Refusal(offsets, nameof(offsets), $"but each must be a whole or half number of steps, at most {FarthestOffset} away");
        if (offsets.DistinctBy(double.IsInteger).Count() > 1)
            throw Refusal(offsets, nameof(offsets), "which mixes whole and half steps. G's nodes are one step apart, so all must be whole or all halves");
        if (offsets.Distinct().Count() < offsets.Count) throw Refusal(offsets, nameof(offsets), "which names a node twice");
        if (slope.Count != offsets.Count) throw Refusal(slope, nameof(slope), $"but needs one weight for each of the {offsets.Count} offsets");
        if (value.Count != offsets.Count) throw Refusal(value, nameof(value), $"but needs one weight for each of the {offsets.Count} offsets");

        RequireSum(slope, nameof(slope), slope, 0, "which does not differentiate: it gives a constant the slope");
        RequireSum(slope, nameof(slope), slope.Zip(offsets, (weight, offset) => weight * offset), 1, "which does not differentiate: it gives G = r the slope");
        RequireSum(value, nameof(value), value, 1, "which is no mean: its weights add up to");

        // Fᵢ lies at Gᵢ, or half a step before it.
        int[] nodes = [.. offsets.Select(offset => (int)Math.Floor(offset))];
        int first = nodes.Min(), width = nodes.Max() - first + 1;
        double[] Spread(IReadOnlyList<double> weights) => [.. Enumerable.Range(first, width).Select(node => weights.ElementAtOrDefault(Array.IndexOf(nodes, node)))];
        return new Stencil(first, Spread(slope), Spread(value));
    }

    private static void RequireSum(IReadOnlyList<double> weights, string name, IEnumerable<double> terms, double expected, string fault)
    {
        if (Math.Abs(terms.Sum() - expected) <= Rounding * terms.Sum(Math.Abs) && double.IsFinite(terms.Sum())) return;
        throw Refusal(weights, name, Invariant($"{fault} {terms.Sum():G12} and not {expected}. Write fractions in full, as in 1.0 / 12"));
    }

    private static ArgumentException Refusal(IReadOnlyList<double> numbers, string name, string fault) =>
        new($"{name} is [{string.Join(", ", numbers.Select(number => Invariant($"{number:G6}")))}], {fault}.", name);
}
