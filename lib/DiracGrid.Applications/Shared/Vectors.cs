using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiracGrid.Applications;

/// <summary>Short sums over plain arrays, for which MathNet's vectors would cost more than the arithmetic.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sums = Vector<double>.Zero;
        int i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count) sums += new Vector<double>(x[i..]) * new Vector<double>(y[i..]);
        double sum = Vector.Sum(sums);
        for (; i < x.Length; i++) sum += x[i] * y[i];
        return sum;
    }

    /// <summary>x += factor·y.</summary>
    public static void Add(Span<double> x, double factor, ReadOnlySpan<double> y)
    {
        for (int i = 0; i < x.Length; i++) x[i] += factor * y[i];
    }

    public static double[] Of(int length, Func<int, double> entry)
    {
        var x = new double[length];
        for (int i = 0; i < length; i++) x[i] = entry(i);
        return x;
    }

    /// <summary>The largest |x − y|, or NaN if there is one.</summary>
    public static double Distance(double[] x, double[] y)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++) largest = Math.Max(largest, Math.Abs(x[i] - y[i]));
        return largest;
    }
}
