using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiracGrid.Applications;

/// <summary>Short sums over plain arrays, for which MathNet's vectors would cost more than the arithmetic.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector<double>>(y)[..left.Length];
        var sums = Vector<double>.Zero;
        for (int i = 0; i < left.Length; i++) sums += left[i] * right[i];
        double sum = Vector.Sum(sums);
        for (int i = left.Length * Vector<double>.Count; i < x.Length; i++) sum += x[i] * y[i];
        return sum;
    }

    /// <summary>x += factor·y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> x, double factor, ReadOnlySpan<double> y)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(x);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(y)[..targets.Length];
        for (int i = 0; i < targets.Length; i++) targets[i] = Vector.MultiplyAddEstimate(new Vector<double>(factor), sources[i], targets[i]);
        for (int i = targets.Length * Vector<double>.Count; i < x.Length; i++) x[i] += factor * y[i];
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
