using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Tests;

/// <summary>Matrices whose eigenvalues crowd together, against exact formulas and MathNet's dense solver.</summary>
public class ClusterTests(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;
    private const int Families = 8;

    /// <summary>An overlap that the rounding of a residual hides, and a count among entries of every size.</summary>
    private static readonly int[] HardSeeds = [84, 2197];

    [Fact]
    public void A_dimerised_chain_has_fourteen_orthonormal_pairs()
    {
        var chain = Symmetric(14, 1, (i, j) => i == j ? 3 - i % 2 : Alternate(i, 1, 1e-6));
        Assert.Null(Fault(chain, scale: 1, -Infinity, Infinity));
    }

    [Fact]
    [Trait("Size", "Random")]
    public void A_graded_matrix_that_falls_into_blocks_has_one_pair_for_each_row()
    {
        int[,] signs =
        {
            { 0, -1, 1, 0, 0 },
            { 0, 0, 1, 0, 0 },
            { 0, 0, 0, 0, 0 },
            { 0, 0, 0, -1, 1 },
            { 0, 0, 0, 0, 0 },
        };
        Assert.Null(Fault(Symmetric(5, 2, (i, j) => signs[i, j] * Math.Pow(10, -3 * (i + j))), 1, -Infinity, Infinity));

        int samples = 10 * Samples.Count(quick: 50, full: 400);
        for (int seed = 0; seed < samples; seed++)
        {
            var random = new Random(seed);
            int step = random.Next(1, 4);
            double Entry(int i, int j) => random.Next(-1, 2) * Math.Pow(10, -step * (i + j));
            var matrix = Symmetric(random.Next(3, 20), random.Next(1, 3), Entry);
            var pairs = Eigensolver.Solve(matrix, -Infinity, Infinity);
            Assert.True(pairs.Count == matrix.Size && LargestOverlap(pairs) < 1e-9, $"Seed {seed}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(-1e99)]
    public void A_multiple_of_the_identity_has_one_eigenvalue_many_times(double value)
    {
        var matrix = Symmetric(9, 2, (i, j) => i == j ? value : 0);
        var pairs = Eigensolver.Solve(matrix, -Infinity, Infinity);
        Assert.Equal(Enumerable.Repeat(value, 9), pairs.Select(pair => pair.Value));
        Assert.Equal(0, LargestOverlap(pairs));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Random_clusters_match_the_dense_solver()
    {
        var faults = new List<string>();
        foreach (int seed in Enumerable.Range(0, Samples.Count(quick: 80, full: 400)).Union(HardSeeds))
        {
            if (Try(seed) is string fault)
                faults.Add($"Seed {seed}, family {seed % Families}: {fault}");
        }

        output.WriteLine($"{faults.Count} wrong or refused");
        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
    }

    [Theory]
    [InlineData(50, 1)]
    [InlineData(50, 2)]
    [InlineData(1500, 1)]
    public void A_chain_far_from_symmetry_has_its_exact_eigenpairs(int n, int band)
    {
        double Entry(int i, int j) =>
            (j - i) switch
            {
                -1 => -1.5,
                0 => 2,
                1 => -0.5,
                _ => 0,
            };
        double Value(double k) => 2 - Math.Sqrt(3) * Math.Cos(k * Math.PI / (n + 1));
        var pairs = Eigensolver.Solve(BandMatrix.Create(n, band, Entry), -Infinity, Value(50.5));

        Assert.Equal(50, pairs.Count);
        foreach (var (index, pair) in pairs.Index())
        {
            // x[i] = √3^i sin[(i + 1)kπ/(n + 1)].
            double angle = (index + 1) * Math.PI / (n + 1);
            var exact = CreateVector.Dense(n, i => Math.Pow(3, (i - n) / 2.0) * Math.Sin((i + 1) * angle));
            exact = exact.Normalize(2) * Math.Sign(exact[n - 1] * pair.Vector[n - 1]);
            Assert.Equal(Value(index + 1), pair.Value, 1e-13);
            AssertClose(exact, pair.Vector, 1e-9);
        }
    }

    [Theory]
    [InlineData(2, 0, 1e-8)]
    [InlineData(3, 0, 1e-8)]
    [InlineData(4, 0, 1e-8)]
    [InlineData(2, 1, 1e-6)]
    public void A_repeated_complex_eigenvalue_is_reported_with_its_value(int copies, double coupling, double error)
    {
        // Blocks [[1, 2], [−2, 1]]. A coupling on one side only leaves their eigenvalues, and makes them defective.
        double Entry(int i, int j)
        {
            if (i / 2 == j / 2)
                return i == j ? 1 : 2 * (j - i);
            return j == i + 2 ? coupling : 0;
        }

        var matrix = BandMatrix.Create(2 * copies, 2, Entry);
        foreach (var (lower, upper) in new[] { (-Infinity, Infinity), (0, 3), (0.99, 1.02), (-2, 1.001) })
        {
            var refusal = Assert.Throws<ComplexEigenvalueException>(() => Eigensolver.Solve(matrix, lower, upper));
            Assert.InRange((refusal.Eigenvalue - new Complex(1, 2)).Magnitude, 0, error);
        }
    }

    [Fact]
    public void Every_pass_over_a_long_matrix_can_be_stopped()
    {
        var matrix = Symmetric(5000, 2, (i, j) => i == j ? 2 : -1);
        var factors = new BandLu<double>(matrix).Factor(0.1);
        var x = new double[matrix.Size];
        using var call = CallScope.Open(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => factors.Solve(x));
        Assert.Throws<OperationCanceledException>(() => factors.Factor(0.2));
        Assert.Throws<OperationCanceledException>(() => new Eigenpair(matrix, x, 0));
        Assert.Throws<OperationCanceledException>(() => Eigensolver.CountBelow(matrix, 0.1));
    }

    internal static string Try(int seed)
    {
        var random = new Random(seed);
        BandMatrix matrix = RandomMatrix(seed % Families, random);
        double scale = random.Next(4) == 0 ? Math.Pow(10, random.Next(-290, 90)) : 1;

        // Half of the windows are cut at a round number, where pivots vanish and clusters often lie.
        double lower = random.Next(2) == 0 ? -Infinity : random.Next(-2, 3);
        double upper = random.Next(2) == 0 ? Infinity : Math.Max(lower, -1) + random.Next(1, 4);
        try
        {
            return Fault(matrix, scale, lower, upper);
        }
        catch (ConvergenceException refusal)
        {
            return "refused: " + refusal.Message;
        }
    }

    private static BandMatrix RandomMatrix(int family, Random random)
    {
        int n = random.Next(2, 70);
        int band = random.Next(1, 6);
        int period = random.Next(2, 9);
        double weak = Math.Pow(10, -random.Next(1, 18));
        double Integer() => random.Next(-1, 2);
        double[] cell = [.. Enumerable.Range(0, 60).Select(_ => Integer())];
        switch (family)
        {
            case 0: // A dimerised chain.
                double[] sites = [random.Next(4), random.Next(4)];
                return Symmetric(n, 1, (i, j) => i == j ? sites[i % 2] : Alternate(i, 1, weak));
            case 1: // A honeycomb flake, drawn as a brick wall, with some sites missing.
                double vacancies = random.Next(2) * 0.1;
                bool[] isMissing = [.. Enumerable.Range(0, 100).Select(_ => random.NextDouble() < vacancies)];
                bool IsAlongRow(int i, int j) => j == i + 1 && j % period != 0;
                bool IsAcrossRows(int i, int j) => j == i + period && (i / period + i % period) % 2 == 0;
                bool IsBond(int i, int j) => !isMissing[i] && !isMissing[j] && (IsAlongRow(i, j) || IsAcrossRows(i, j));
                return Symmetric(period * random.Next(2, 12), period, (i, j) => IsBond(i, j) ? -1 : 0);
            case 2: // Wilkinson's matrices, glued together.
                int size = 2 * random.Next(1, 11) + 1;
                double Glued(int j) => j % size == 0 ? weak : 1;
                double Wilkinson(int i, int j) => i == j ? Math.Abs(i % size - size / 2) : Glued(j);
                return Symmetric(size * random.Next(1, 6), band, (i, j) => j - i > 1 ? 0 : Wilkinson(i, j));
            case 3: // Copies of one block, apart or weakly coupled.
                double coupling = random.Next(2) * weak;
                double InBlock(int i, int j) => cell[6 * (i % period) + j - i];
                return Symmetric(n, band, (i, j) => i / period == j / period ? InBlock(i, j) : coupling * Integer());
            case 4: // Nearly diagonal.
                return Symmetric(n, band, (i, j) => i == j ? Integer() : weak * Integer());
            case 5: // Entries of every size.
                int decades = random.Next(2) == 0 ? 20 : 200;
                double Size() => random.Next(2) == 0 ? 1 : Math.Pow(10, -random.Next(decades));
                return Symmetric(n, band, (_, _) => Integer() * Size());
            case 6: // A square lattice.
                bool IsNeighbour(int i, int j) => j == i + period || (j == i + 1 && j % period != 0);
                return Symmetric(period * random.Next(2, 10), period, (i, j) => IsNeighbour(i, j) ? 1 : 0);
            default: // An ordinary matrix.
                return Symmetric(n, band, (_, _) => 2 * random.NextDouble() - 1);
        }
    }

    private static double Alternate(int i, double even, double odd) => i % 2 == 0 ? even : odd;

    /// <summary>A symmetric matrix from its entries with j ≥ i, each of which is asked for once.</summary>
    private static BandMatrix Symmetric(int n, int band, Func<int, int, double> entry)
    {
        var upper = BandMatrix.Create(n, band, (i, j) => j >= i ? entry(i, j) : 0);
        return BandMatrix.Create(n, band, (i, j) => upper[Math.Min(i, j), Math.Max(i, j)]);
    }

    /// <summary>What is wrong with the pairs of the scaled matrix in the scaled window, or null.</summary>
    private static string Fault(BandMatrix matrix, double scale, double lower, double upper)
    {
        var dense = matrix.ToDense();
        double error = 1e-12 * dense.InfinityNorm() + 1e-200;
        var scaled = BandMatrix.Create(matrix.Size, matrix.HalfBandwidth, (i, j) => scale * matrix[i, j]);
        var pairs = Eigensolver.Solve(scaled, scale * lower, scale * upper);

        // MathNet's squares of tiny entries underflow. An eigenvalue at an end of the window may fall on either side.
        var rounded = dense.Map(entry => Math.Abs(entry) < 1e-20 * error ? 0 : entry);
        double[] exact = [.. rounded.Evd(Symmetricity.Symmetric).EigenValues.Real().Order()];
        int Below(double x) => exact.Count(value => value < x);
        bool MatchesFrom(int first) =>
            first + pairs.Count >= Below(upper - error)
            && first + pairs.Count <= Below(upper + error)
            && pairs.Index().All(pair => Math.Abs(pair.Item.Value / scale - exact[first + pair.Index]) <= error);
        int fewest = Below(lower - error);
        int most = Below(lower + error);
        if (!Enumerable.Range(fewest, most - fewest + 1).Any(MatchesFrom))
            return $"{pairs.Count} values differ from the dense {Below(upper) - Below(lower)} in ({lower}, {upper})";

        int count = double.IsFinite(lower) ? Eigensolver.CountBelow(scaled, scale * lower) : 0;
        if (count < fewest || count > most)
            return $"{count} are counted below {lower}, and not {fewest} to {most}";

        foreach (Eigenpair pair in pairs)
        {
            var x = CreateVector.DenseOfEnumerable(pair.Vector);
            double residual = (dense * x - pair.Value / scale * x).L2Norm();
            if (!(residual <= 10 * error))
                return $"a residual is {residual:G2}";
        }

        double overlap = LargestOverlap(pairs);
        return overlap <= 1e-10 ? null : $"an overlap is {overlap:G2}";
    }

    /// <summary>The largest entry of XᵀX − 1.</summary>
    private static double LargestOverlap(IReadOnlyList<Eigenpair> pairs)
    {
        if (pairs.Count == 0)
            return 0;
        var x = CreateMatrix.DenseOfColumns(pairs.Select(pair => pair.Vector));
        var excess = x.TransposeThisAndMultiply(x) - CreateMatrix.DenseIdentity<double>(pairs.Count);
        return excess.Enumerate().Select(Math.Abs).Aggregate(Math.Max);
    }
}
