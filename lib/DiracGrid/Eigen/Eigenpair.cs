using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>An eigenvalue and its eigenvector, of unit length.</summary>
public sealed class Eigenpair
{
    /// <summary>The size that <see cref="Residual"/> would have if nothing in Ax cancelled.</summary>
    private readonly double _reach;

    /// <summary>Measures a unit vector x against a matrix A.</summary>
    /// <remarks>
    /// Every size here is weighted by |x| nearby. On a logarithmic grid the norm of A is set by nodes where the state
    /// is nothing, so a test against that norm would pass anything.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Eigenpair(BandMatrix matrix, double[] x, double estimate)
    {
        int b = matrix.HalfBandwidth;
        double correction = 0, square = 0, plain = 0, scale = 0, residual = 0, reach = matrix.WeakestRow;
        for (int i = 0; i < x.Length; i++)
        {
            int first = Math.Max(0, i - b), length = Math.Min(x.Length - 1, i + b) - first + 1;
            var row = matrix.Row(i).Slice(first - i + b, length);
            var near = x.AsSpan(first, length);
            double product = 0, size = 0, weight = 0;
            for (int j = 0; j < row.Length; j++)
            {
                double term = row[j] * near[j];
                product += term;
                size += Math.Abs(term);
                weight += Math.Abs(near[j]);
            }

            double miss = product - estimate * x[i];
            correction += x[i] * miss;
            square += x[i] * x[i];
            plain += miss * miss;
            residual += weight * Math.Abs(miss);
            reach += weight * size;
            scale += Math.Abs(x[i]) * size;
        }

        (Components, Value, Scale, Residual, _reach) = (x, estimate + correction, scale, residual, reach);

        // The weights hide an error where x should vanish, and a solve that overflowed and left zeros.
        if (Math.Sqrt(plain) > 1e-11 * matrix.Norm || Math.Abs(square - 1) > 1e-9) Residual = double.PositiveInfinity;
    }

    /// <summary>The eigenvalue.</summary>
    public double Value { get; }

    /// <summary>The eigenvector. Its overall sign means nothing.</summary>
    public IReadOnlyList<double> Vector => Array.AsReadOnly(Components);

    internal double[] Components { get; }

    /// <summary>|x|ᵀ|A||x|: the size of the terms that sum to the eigenvalue.</summary>
    internal double Scale { get; }

    /// <summary>The weighted sum of |Ax − λx|, for the estimate of λ that came with the vector.</summary>
    internal double Residual { get; }

    /// <summary>How far rounding the entries of the matrix can move the eigenvalue.</summary>
    internal double RoundingError => 2.3e-16 * Scale;

    /// <summary>Whether this is an eigenpair to working accuracy, and the one that the bracket holds.</summary>
    internal bool Answers(Bracket bracket) =>
        Residual <= 1e-13 * _reach && Math.Abs(Value - bracket.Middle) <= bracket.Width + 1e-9 * _reach;

    internal bool IsOrthogonalTo(Eigenpair other) => Math.Abs(InverseIteration.Dot(Components, other.Components)) < 1e-10;

    /// <summary>Whether a vector for that bracket must be made orthogonal to this one by hand.</summary>
    internal bool Crowds(Bracket bracket) => Math.Abs(Value - bracket.Middle) <= 2 * bracket.Width + 1e-7 * _reach;
}

/// <summary>An interval that holds <paramref name="Count"/> eigenvalues, with no other within <paramref name="Gap"/> of it.</summary>
internal readonly record struct Bracket(double Lower, double Upper, int Count, double Gap)
{
    public double Width => Upper - Lower;

    public double Middle => Lower + Width / 2;
}
