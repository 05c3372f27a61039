namespace DiracGrid.Homework;

/// <summary>What the checks of the self-consistent loop do with arrays.</summary>
internal static class LoopArrays
{
    public static double[] Draw(Stage stage, int length, double size = 1) =>
        [.. Enumerable.Range(0, length).Select(_ => stage.Between(-size, size))];

    public static double[] Copy(double[] values) => [.. values];

    public static List<double[]> Copies(IEnumerable<double[]> arrays) => [.. arrays.Select(Copy)];

    /// <summary>a + factor·b.</summary>
    public static double[] Plus(double[] a, double factor, double[] b) => [.. a.Zip(b, (x, y) => x + factor * y)];

    /// <summary>The largest entry in absolute value, or NaN if there is one.</summary>
    public static double Size(IEnumerable<double> values) => values.Select(Math.Abs).Aggregate(0.0, Math.Max);

    /// <summary>The largest difference, which is NaN if the lengths differ.</summary>
    public static double Distance(double[]? a, double[] b) => a?.Length == b.Length ? Size(Plus(a, -1, b)) : double.NaN;

    public static void ExpectNumbers(double[]? values, int length, string name)
    {
        Stage.Expect(
            values is not null && values.Length == length,
            $"{name} has {values?.Length ?? 0} entries, where {length} are needed."
        );
        Stage.Expect(values is not null && values.All(double.IsFinite), $"{name} holds NaN or an infinity.");
    }
}
