using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>An eigenvalue and its eigenvector, of unit length.</summary>
public sealed class Eigenpair
{
    /// <summary>The spacing of doubles near 1, rounded up.</summary>
    private const double MachineEpsilon = 2.3e-16;

    /// <summary>
    /// A pair taken as it is, such as a guess. Its errors are not measured, and so count as infinite.
    /// </summary>
    /// <param name="value">The eigenvalue.</param>
    /// <param name="components">The unit vector. It is empty for a guess that has none yet.</param>
    internal Eigenpair(double value, double[] components)
    {
        Value = value;
        Components = components;
        Scale = double.PositiveInfinity;
        Residual = double.PositiveInfinity;
        PlainResidual = double.PositiveInfinity;
    }

    /// <summary>Measures a unit vector x by r = Ax − μx, for an estimate μ. Its Rayleigh quotient is μ + x·r.</summary>
    /// <remarks>
    /// Every size here is weighted by |x| nearby. On a logarithmic grid the norm of A is set by nodes where the state
    /// is nothing, so a test against that norm would pass anything.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Eigenpair(BandMatrix matrix, double[] x, double estimate)
    {
        // Both limits are far above rounding: they only catch what the weights hide.
        const double MaxPlainResidual = 1e-11;
        const double MaxLengthError = 1e-9;

        int b = matrix.HalfBandwidth;
        double correction = 0; // x·r
        double lengthSquared = 0; // x·x
        double plainResidualSquared = 0; // r·r
        double scale = 0;
        double residual = 0;
        double residualScale = matrix.WeakestRow;
        for (int i = 0; i < x.Length; i++)
        {
            RowLoop.ThrowIfStopped(i);
            int first = Math.Max(0, i - b);
            int length = Math.Min(x.Length - 1, i + b) - first + 1;
            var row = matrix.Row(i).Slice(first - i + b, length);
            var near = x.AsSpan(first, length);

            double product = 0; // (Ax)ᵢ
            double size = 0; // (|A||x|)ᵢ
            double weight = 0;
            for (int j = 0; j < row.Length; j++)
            {
                double term = row[j] * near[j];
                product += term;
                size += Math.Abs(term);
                weight += Math.Abs(near[j]);
            }

            double r = product - estimate * x[i];
            correction += x[i] * r;
            lengthSquared += x[i] * x[i];
            plainResidualSquared += r * r;
            residual += weight * Math.Abs(r);
            residualScale += weight * size;
            scale += Math.Abs(x[i]) * size;
        }

        Components = x;
        Value = estimate + correction;
        Scale = scale;
        ResidualScale = residualScale;
        PlainResidual = Math.Sqrt(plainResidualSquared);

        // The weights hide an error where x should vanish, and a solve that overflowed and left zeros.
        bool hasHiddenError = PlainResidual > MaxPlainResidual * matrix.Norm;
        bool hasWrongLength = Math.Abs(lengthSquared - 1) > MaxLengthError;
        Residual = hasHiddenError || hasWrongLength ? double.PositiveInfinity : residual;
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

    /// <summary>The size that <see cref="Residual"/> would have if nothing in Ax cancelled.</summary>
    internal double ResidualScale { get; }

    /// <summary>|Ax − λx|, with no weights.</summary>
    internal double PlainResidual { get; }

    /// <summary>How far rounding the entries of the matrix can move the eigenvalue.</summary>
    internal double RoundingError => MachineEpsilon * Scale;

    /// <summary>Orders pairs by their eigenvalues.</summary>
    internal static int Ascending(Eigenpair x, Eigenpair y) => x.Value.CompareTo(y.Value);

    /// <summary>Whether this is an eigenpair to working accuracy, and the one that the bracket holds.</summary>
    internal bool Solves(Bracket bracket)
    {
        // A few hundred rounding errors.
        const double MaxResidual = 1e-13;

        // Counts come from factors without pivoting, so the bracket's own ends are less certain than that.
        const double BracketError = 1e-9;

        bool isAccurate = Residual <= MaxResidual * ResidualScale;
        return isAccurate && DistanceTo(bracket) <= bracket.Width + BracketError * ResidualScale;
    }

    /// <summary>Whether a vector for that bracket must be made orthogonal to this one by Gram–Schmidt.</summary>
    internal bool IsCloseTo(Bracket bracket)
    {
        // Rounding mixes two vectors by ε/separation, which is about 1e-9 at this relative separation.
        const double SafeSeparation = 1e-7;
        return DistanceTo(bracket) <= 2 * bracket.Width + SafeSeparation * ResidualScale;
    }

    /// <summary>|x·y|, which is 0 for two different eigenvectors of a symmetric matrix.</summary>
    internal double Overlap(Eigenpair other) => Math.Abs(Vectors.Dot(Components, other.Components));

    private double DistanceTo(Bracket bracket) => Math.Abs(Value - bracket.Middle);
}
