using System.Numerics;

namespace DiracGrid;

/// <summary>Subspace iteration: all eigenpairs of a symmetric matrix in an interval, found together.</summary>
/// <remarks>
/// One at a time, the vectors of a cluster inherit each other's errors. The space that they span is well defined
/// however close they are, so that is found first. The filter ρ Im(A − c − iρ)⁻¹ = ρ²/[(A − c)² + ρ²] is never singular.
/// It keeps every eigenvector within ρ of c to a factor of 2, and damps those far away. The Rayleigh–Ritz method then
/// diagonalises A in the space that is left, which gives orthonormal vectors by construction.
/// </remarks>
internal sealed class ClusterIteration(BandMatrix matrix)
{
    /// <summary>The space has a vector for each eigenvalue within this many ρ. The rest fade by 2/17 a pass.</summary>
    private const double Reach = 4;

    /// <summary>Twenty passes in all damp the rest below rounding.</summary>
    private const int Rounds = 5;

    /// <summary>After this many passes the weakest vector of the space still has eleven digits.</summary>
    private const int PassesPerRound = 4;

    /// <summary>The largest |Ax − λx|, as a share of the norm of A: a few hundred rounding errors.</summary>
    private const double MaxResidual = 1e-13;

    /// <summary>The factor by which ρ grows after a failure.</summary>
    private const double Widening = 8;

    private readonly BandLu<Complex> _factors = new(matrix);
    private readonly Complex[] _work = new Complex[matrix.Size];

    /// <summary>The eigenpairs between two points, ascending, of which a count has promised at least so many.</summary>
    /// <param name="lower">The lower point.</param>
    /// <param name="upper">The upper point.</param>
    /// <param name="promised">The count.</param>
    /// <param name="maxTries">
    /// A space that yields too few is widened. With tries enough it becomes the whole space, which needs no count.
    /// </param>
    public List<Eigenpair> Between(double lower, double upper, int promised, int maxTries)
    {
        double centre = (lower + upper) / 2;
        using var counter = new Multisection(matrix);
        double radius = (upper - lower) / 2;
        for (int tries = 1; ; tries++)
        {
            int nearby = counter.CountBetween(centre - Reach * radius, centre + Reach * radius);
            int dimension = Math.Max(promised, nearby);
            double[][] basis = FilteredBasis(centre, radius, dimension);

            List<Eigenpair> pairs = RitzPairs(basis, centre);
            pairs.RemoveAll(pair => pair.Value < lower || pair.Value > upper);
            pairs.RemoveAll(pair => dimension < matrix.Size && !(pair.PlainResidual <= MaxResidual * matrix.Norm));
            pairs.Sort(Eigenpair.Ascending);
            if (pairs.Count >= promised || dimension == matrix.Size || tries == maxTries)
                return pairs;
            radius *= Widening;
        }
    }

    /// <summary>Orthonormal vectors that span the eigenvectors nearest the centre.</summary>
    private double[][] FilteredBasis(double centre, double radius, int dimension)
    {
        // The seed is fixed, so that results repeat.
        var random = new Random(1);
        double[] RandomVector() => Vectors.Of(matrix.Size, _ => random.NextDouble() - 0.5);
        var basis = new double[dimension][];
        _factors.Factor(new Complex(centre, radius));

        int rounds = dimension == matrix.Size ? 1 : Rounds;
        int passes = dimension == matrix.Size ? 0 : PassesPerRound;
        for (int round = 0; round < rounds; round++)
        {
            for (int k = 0; k < dimension; k++)
            {
                basis[k] ??= RandomVector();
                for (int pass = 0; pass < passes; pass++)
                    Filter(basis[k], radius);

                // A count that promised too many leaves the filter nothing new to find.
                while (!Vectors.Orthonormalise(basis[k], basis.AsSpan(0, k)))
                    basis[k] = RandomVector();
            }
        }

        return basis;
    }

    /// <summary>x ← ρ Im(A − c − iρ)⁻¹x.</summary>
    private void Filter(double[] x, double radius)
    {
        CallScope.ThrowIfStopped();
        for (int i = 0; i < x.Length; i++)
            _work[i] = radius * x[i];
        _factors.Solve(_work);
        for (int i = 0; i < x.Length; i++)
            x[i] = _work[i].Imaginary;
    }

    /// <summary>The Rayleigh–Ritz method: each eigenvector s of Qᵀ(A − c)Q gives a vector Qs.</summary>
    private List<Eigenpair> RitzPairs(double[][] basis, double centre)
    {
        double[][] projected = Array.ConvertAll(basis, _ => new double[basis.Length]);
        for (int j = 0; j < basis.Length; j++)
        {
            double[] product = matrix.Times(basis[j]);
            Vectors.Add(product, -centre, basis[j]);
            for (int i = 0; i <= j; i++)
            {
                CallScope.ThrowIfStopped();
                projected[i][j] = Vectors.Dot(basis[i], product);
                projected[j][i] = projected[i][j];
            }
        }

        var pairs = new List<Eigenpair>();
        foreach (double[] weights in JacobiRotations.Eigenvectors(projected))
        {
            var x = new double[matrix.Size];
            for (int k = 0; k < basis.Length; k++)
            {
                CallScope.ThrowIfStopped();
                Vectors.Add(x, weights[k], basis[k]);
            }

            Vectors.Normalise(x);
            double rayleighQuotient = new Eigenpair(matrix, x, centre).Value;
            pairs.Add(new Eigenpair(matrix, x, rayleighQuotient));
        }

        return pairs;
    }
}
