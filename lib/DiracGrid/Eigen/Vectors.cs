using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiracGrid;

/// <summary>Sums over plain arrays, for which MathNet's vectors would cost more than the arithmetic.</summary>
/// <remarks>A sum runs over whole registers first, and then over the few entries that are left.</remarks>
internal static class Vectors
{
    /// <summary>The vector with x[i] = entry(i).</summary>
    public static double[] Of(int length, Func<int, double> entry)
    {
        var x = new double[length];
        for (int i = 0; i < length; i++)
            x[i] = entry(i);
        return x;
    }

    /// <summary>x·y, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector<double>>(y)[..left.Length];
        var sums = Vector<double>.Zero;
        for (int i = 0; i < left.Length; i++)
            sums += left[i] * right[i];

        double sum = Vector.Sum(sums);
        for (int i = left.Length * Vector<double>.Count; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>|x| = √(x·x).</summary>
    public static double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>x ← x + factor·y, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> x, double factor, ReadOnlySpan<double> y)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(x);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(y)[..targets.Length];
        var factors = new Vector<double>(factor);
        for (int i = 0; i < targets.Length; i++)
            targets[i] = Vector.MultiplyAddEstimate(factors, sources[i], targets[i]);

        for (int i = targets.Length * Vector<double>.Count; i < x.Length; i++)
            x[i] += factor * y[i];
    }

    /// <summary>One step of modified Gram–Schmidt: x ← x − (x·u)u, for a unit vector u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Orthogonalise(Span<double> x, ReadOnlySpan<double> unit) => Add(x, -Dot(x, unit), unit);

    /// <summary>x ← x/|x|. Returns the length that x had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Normalise(Span<double> x)
    {
        double length = Length(x);
        var registers = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (int i = 0; i < registers.Length; i++)
            registers[i] /= length;

        for (int i = registers.Length * Vector<double>.Count; i < x.Length; i++)
            x[i] /= length;
        return length;
    }

    /// <summary>Makes x a unit vector orthogonal to some unit vectors.</summary>
    /// <remarks>Gram–Schmidt is done twice: when most of x cancels, the first pass leaves its rounding behind.</remarks>
    /// <returns>False if that rounding cancels too. Then x lay in the span of the others (Kahan and Parlett).</returns>
    public static bool Orthonormalise(double[] x, ReadOnlySpan<double[]> units)
    {
        const double MinRemainingNorm = 0.5;
        double left = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (double[] unit in units)
            {
                CallScope.ThrowIfStopped();
                Orthogonalise(x, unit);
            }

            left = Normalise(x);
        }

        return left > MinRemainingNorm;
    }

    /// <summary>The largest |x − y|, or NaN if there is one.</summary>
    public static double Distance(double[] x, double[] y)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
            largest = Math.Max(largest, Math.Abs(x[i] - y[i]));
        return largest;
    }
}
