namespace DiracGrid;

/// <summary>The eigenvectors of a small dense symmetric matrix H, by Jacobi's one-sided method.</summary>
/// <remarks>
/// B = H + shift is positive definite. Pairs of its rows are rotated until all are orthogonal: then VᵀB = ΛVᵀ, and each
/// row is an eigenvector times its eigenvalue. Unlike MathNet's dense solver, this can be stopped on the way.
/// </remarks>
internal static class JacobiRotations
{
    /// <summary>Convergence is quadratic, and takes about ten sweeps. Later ones would only stir the rounding.</summary>
    private const int MaxSweeps = 60;

    /// <summary>Two rows count as orthogonal below this cosine: a few rounding errors.</summary>
    private const double MaxCosine = 1e-15;

    /// <summary>Overwrites the rows of H with its orthonormal eigenvectors, in no order, and returns them.</summary>
    public static double[][] Eigenvectors(double[][] rows)
    {
        // By Gershgorin's theorem, H/bound + 2 has its eigenvalues between 1 and 3.
        double bound = rows.Max(row => row.Sum(Math.Abs)) + double.Epsilon;
        foreach (var (i, row) in rows.Index())
        {
            for (int j = 0; j < row.Length; j++)
                row[j] /= bound;
            row[i] += 2;
        }

        bool hasRotated = true;
        for (int sweep = 0; sweep < MaxSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int i = 1; i < rows.Length; i++)
            {
                CallScope.ThrowIfStopped();
                for (int j = 0; j < i; j++)
                    hasRotated |= TryRotate(rows[i], rows[j]);
            }
        }

        foreach (double[] row in rows)
            Vectors.Normalise(row);
        return rows;
    }

    /// <summary>Makes two rows orthogonal, by the angle with tan 2θ = 2x·y/(y·y − x·x). False if they were.</summary>
    private static bool TryRotate(double[] x, double[] y)
    {
        double xy = Vectors.Dot(x, y);
        double xx = Vectors.Dot(x, x);
        double yy = Vectors.Dot(y, y);
        if (Math.Abs(xy) <= MaxCosine * Math.Sqrt(xx * yy))
            return false;

        // A rotation is the product of three shears.
        double angle = Math.Atan(2 * xy / (yy - xx)) / 2;
        double shear = -Math.Tan(angle / 2);
        Vectors.Add(x, shear, y);
        Vectors.Add(y, Math.Sin(angle), x);
        Vectors.Add(x, shear, y);
        return true;
    }
}
