using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Tests;

/// <summary>The inner loops that a browser uses, against dense matrices and exact waves.</summary>
public class LanePairTests
{
    [Fact]
    public void Pairs_count_and_solve_as_a_dense_matrix_does()
    {
        var random = new Random(24);
        int trusted = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            var (band, dense) = RandomMatrix(random, isSymmetric: true);
            var (n, b) = (band.Size, band.HalfBandwidth);
            int inUse = random.Next(1, 9);
            var shifts = Vector512.Create([.. Enumerable.Range(0, 8).Select(_ => 4 * random.NextDouble() - 2)]);
            using var counting = new LaneFactors(band, keepAllRows: false) { InPairs = true };
            using var factors = new LaneFactors(band, keepAllRows: true) { InPairs = true };
            var counts = counting.Factor(shifts, inUse);
            factors.Factor(shifts, inUse);

            var x = new Vector512<double>[n + b];
            var y = new Vector512<double>[n + b];
            for (int i = 0; i < n; i++)
                x[i + b] = Vector512.Create(random.NextDouble()) + Vector512<double>.Indices;
            var (overlap, square) = factors.Solve(x, Vector512.Create(0.5), y, inUse);

            var eigenvalues = dense.Evd(Symmetricity.Symmetric).EigenValues;
            foreach (int lane in Enumerable.Range(0, inUse).Where(lane => counts[lane] != LaneFactors.Untrusted))
            {
                trusted++;
                Assert.Equal(eigenvalues.Count(value => value.Real < shifts[lane]), counts[lane]);
                var right = CreateVector.Dense(n, i => 0.5 * x[i + b][lane]);
                var exact = (dense - shifts[lane] * CreateMatrix.DenseIdentity<double>(n)).Solve(right);
                Assert.True((exact - CreateVector.Dense(n, i => y[i + b][lane])).L2Norm() < 1e-6 * exact.L2Norm());
                Assert.Equal(exact * right, overlap[lane], 1e-6 * exact.L2Norm() * right.L2Norm());
                Assert.Equal(exact * exact, square[lane], 1e-6 * (exact * exact));
            }
        }

        Assert.InRange(trusted, 4000, 5000);
    }

    [Fact]
    public void A_pair_does_not_trust_a_count_that_rests_on_cancellation()
    {
        // The first pivot is 1e-14, and the third is what is left of two terms of 1e14.
        var band = BandMatrix.Create(3, 2, (i, j) => i == j ? (i == 0 ? 1e-14 : 2) : 1);
        using var factors = new LaneFactors(band, keepAllRows: false) { InPairs = true };
        var counts = factors.Factor(Vector512.Create(0.0, 10, 0, 0, 0, 0, 0, 0));
        Assert.Equal([LaneFactors.Untrusted, 3], new[] { counts[0], counts[1] });
    }

    [Fact]
    public void The_determinant_is_that_of_the_dense_matrix()
    {
        var random = new Random(25);
        for (int trial = 0; trial < 1000; trial++)
        {
            var (band, dense) = RandomMatrix(random, isSymmetric: false);
            var z = new Complex(4 * random.NextDouble() - 2, trial % 2 * random.NextDouble());
            Complex exact = (dense.ToComplex() - z * CreateMatrix.DenseIdentity<Complex>(band.Size)).Determinant();
            Assert.InRange((Complex.Exp(BandDeterminant.Logarithm(band, z)) / exact - 1).Magnitude, 0, 1e-9);
        }
    }

    [Theory]
    [InlineData(1e-90)]
    [InlineData(1e90)]
    public void A_determinant_beyond_the_range_of_a_double_has_its_logarithm(double size)
    {
        // With 2 on the diagonal and −1 beside it, the determinant is n + 1.
        var band = BandMatrix.Create(301, 1, (i, j) => size * (i == j ? -2 : 1));
        Complex logarithm = BandDeterminant.Logarithm(band, 0);
        Assert.Equal(Math.Log(302) + 301 * Math.Log(size), logarithm.Real, 1e-8);
        Assert.Equal(Math.PI, Math.Abs(logarithm.Imaginary));
    }

    /// <summary>For κ = −1 and no field, G = sin kr and F = (G′ − G/r)/a.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    public void Pairs_follow_a_free_wave_and_count_its_zeros(int different)
    {
        const double Radius = 17.3;
        var energies = Vector512.Create([
            .. Enumerable.Range(0, 8).Select(lane => 0.4 + Math.Min(lane, different - 1)),
        ]);
        var angles = new PruferAngles(_ => default, new Particle(1, 1), Vector512.Create(-1.0), energies)
        {
            InPairs = true,
        };
        angles.FromOrigin(1e-7).Advance(5, [], 1e-12).Advance(Radius, [9], 1e-12);
        for (int lane = 0; lane < 8; lane++)
        {
            double a = energies[lane] + 2;
            double k = Math.Sqrt(a * energies[lane]);
            double ratio = (k / Math.Tan(k * Radius) - 1 / Radius) / a;
            Assert.Equal(Math.Floor(k * Radius / Math.PI), angles.ZerosOfG[lane]);
            Assert.Equal(Math.Atan(ratio), Math.Atan(angles.F[lane] / angles.G[lane]), 1e-10);
        }
    }

    [Fact]
    public void Pairs_and_whole_lanes_agree_in_fields_of_every_kind()
    {
        static Fields Well(double r) => new(-3 * Math.Exp(-r), 5 * Math.Exp(-r * r), 0.7 * r * Math.Exp(-r));
        var kappas = Vector512.Create(-1.0, 1, -2, 2, -3, 3, 4, 4);
        var energies = Vector512.Create(-0.2, -0.1, 0.3, 2, 1, -1, 5, 6);
        PruferAngles Follow(bool inPairs) =>
            new PruferAngles(Well, new Particle(1, 0.8), kappas, energies) { InPairs = inPairs }
                .FromOrigin(1e-4)
                .Advance(9, [], 1e-12);

        var (pairs, whole) = (Follow(inPairs: true), Follow(inPairs: false));
        for (int lane = 0; lane < 8; lane++)
            Assert.Equal(whole.HalfTurns(lane, scale: 1), pairs.HalfTurns(lane, scale: 1), 1e-11);
    }

    private static (BandMatrix Band, Matrix<double> Dense) RandomMatrix(Random random, bool isSymmetric)
    {
        int n = random.Next(2, 25);
        int b = random.Next(1, 8);
        var dense = CreateMatrix.Dense<double>(n, n, (i, j) => Math.Abs(i - j) <= b ? 2 * random.NextDouble() - 1 : 0);
        if (isSymmetric)
            dense = (dense + dense.Transpose()) / 2;
        return (BandMatrix.Create(n, b, (i, j) => dense[i, j]), dense);
    }
}
