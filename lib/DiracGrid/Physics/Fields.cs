using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// The fields at one radius: V + S, V − S and the tensor field U. The rest mass is kept out, to keep their digits.
/// </summary>
/// <remarks>In the paper's Eq. (5), Σ is the sum, and Δ is the difference minus 2M. It has no tensor field.</remarks>
internal readonly record struct Fields(double Sum, double Difference, double Tensor)
{
    /// <summary>The vector field V.</summary>
    public double Vector => (Sum + Difference) / 2;

    /// <summary>The sum of the three sizes.</summary>
    public double Strength => Math.Abs(Sum) + Math.Abs(Difference) + Math.Abs(Tensor);

    /// <summary>The largest of the three sizes.</summary>
    public double Largest
    {
        get
        {
            double central = Math.Max(Math.Abs(Sum), Math.Abs(Difference));
            return Math.Max(central, Math.Abs(Tensor));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Fields operator +(Fields x, Fields y) =>
        new(x.Sum + y.Sum, x.Difference + y.Difference, x.Tensor + y.Tensor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Fields operator *(double factor, Fields x) =>
        new(factor * x.Sum, factor * x.Difference, factor * x.Tensor);

    /// <summary>The larger size of each field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Fields Larger(Fields x, Fields y)
    {
        double sum = LargerSize(x.Sum, y.Sum);
        double difference = LargerSize(x.Difference, y.Difference);
        double tensor = LargerSize(x.Tensor, y.Tensor);
        return new Fields(sum, difference, tensor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LargerSize(double a, double b) => double.MaxNative(Math.Abs(a), Math.Abs(b));
}
