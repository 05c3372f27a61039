using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Tests;

public class EigensolverTests
{
    [Fact]
    [Trait("Size", "Random")]
    public void Banded_equals_dense_over_schemes_kappas_grids_and_wells()
    {
        Scheme[] schemes = [.. PaperSchemes, Scheme.Staggered(6), Scheme.Staggered(12), Scheme.Cdf3.WithWilson(0.3)];
        var cases = Gen.Select(
            Gen.Int[0, schemes.Length - 1].Select(i => schemes[i]),
            Gen.Int[-8, 8].Where(k => k != 0),
            Gen.Int[14, 50],
            Between(8, 25),
            Between(-110, -10),
            Gen.Int[4, 300]
        );
        ForAllLevels(cases, Samples.Count(quick: 60, full: 150), sample =>
        {
            var (scheme, kappa, points, radius, depth, a) = sample;
            var parameters = WoodsSaxonParameters.Neutron with { Depth = depth };
            var well = WoodsSaxon.KoepfRing(
                new Nucleus(a / 2, a),
                a % 2 == 0 ? Nucleon.Neutron : Nucleon.Proton,
                parameters
            );
            var grid = Grid.Uniform(radius, points);
            var dense = Hamiltonian
                .Build(well, kappa, scheme, grid)
                .ToDense()
                .Evd()
                .EigenValues.Where(e => e.Real is > -M and < 0)
                .ToList();
            if (dense.Exists(e => e.Imaginary != 0))
            {
                Assert.Throws<ComplexEigenvalueException>(() => Dirac.BoundStates(well, kappa, scheme, grid));
                return 0;
            }

            return CountClose(
                dense.Select(e => e.Real).Order(),
                Dirac.BoundStates(well, kappa, scheme, grid).Energies(),
                1e-8
            );
        });
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Small_integer_matrices_full_of_zero_pivots_and_repeated_eigenvalues_match_dense() =>
        ForAll(
            Gen.Select(Gen.Int[1, 30], Gen.Int[1, 4], Gen.Int[-1, 1].Array[150], Gen.Bool),
            Samples.Count(quick: 150, full: 400),
            sample =>
            {
                var (size, width, entries, zeroDiagonal) = sample;
                var matrix = BandMatrix.Create(size, width, (i, j) =>
                    i == j && zeroDiagonal ? 0 : entries[5 * Math.Min(i, j) + Math.Abs(i - j)]
                );
                double[] dense = [.. matrix.ToDense().Evd(Symmetricity.Symmetric).EigenValues.Real()];
                AssertEigenpairs(
                    matrix,
                    dense,
                    Eigensolver.Solve(matrix, double.NegativeInfinity, double.PositiveInfinity)
                );
                if (dense.All(value => Math.Abs(value) > 1e-6 && Math.Abs(value - 1) > 1e-6))
                {
                    Assert.Equal(dense.Count(value => value < 0), Eigensolver.CountBelow(matrix, 0));
                    AssertEigenpairs(
                        matrix,
                        [.. dense.Where(value => value is > 0 and < 1)],
                        Eigensolver.Solve(matrix, 0, 1)
                    );
                }
            }
        );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Wilkinsons_near_degenerate_pairs_get_orthogonal_vectors(int width)
    {
        var matrix = BandMatrix.Create(41, width, (i, j) => i == j ? Math.Abs(i - 20)
            : Math.Abs(i - j) == 1 ? 1
            : 0);
        AssertEigenpairs(
            matrix,
            [.. matrix.ToDense().Evd(Symmetricity.Symmetric).EigenValues.Real()],
            Eigensolver.Solve(matrix, -5, 30)
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(50_000)]
    public void The_second_difference_has_its_exact_eigenvalues(int n)
    {
        var matrix = BandMatrix.Create(n, 1, (i, j) => i == j ? 2 : -1);
        double Exact(double k) => 2 - 2 * Math.Cos(k * Math.PI / (n + 1));
        AssertClose(
            Enumerable.Range(30, 11).Select(k => Exact(k)),
            Eigensolver.Solve(matrix, Exact(29.5), Exact(40.5)).Select(pair => pair.Value),
            1e-14
        );
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Non_symmetric_matrices_match_dense_or_report_a_complex_eigenvalue()
    {
        int samples = Samples.Count(quick: 36, full: 120);
        int real = 0;
        int complex = 0;
        ForAll(Gen.Select(Gen.Int[1, 3], Between(-1, 1).Array[140], Between(0, 0.8)), samples, sample =>
        {
            var (width, entries, skew) = sample;
            var matrix = BandMatrix.Create(20, width, (i, j) =>
                entries[7 * Math.Min(i, j) + Math.Abs(i - j)] + (i > j ? skew * entries[7 * j + 3 + i - j] : 0)
            );
            var dense = matrix.ToDense().Evd().EigenValues.Where(e => Math.Abs(e.Real) < 1).ToList();
            if (dense.Exists(e => e.Imaginary != 0))
            {
                var reported = Assert
                    .Throws<ComplexEigenvalueException>(() => Eigensolver.Solve(matrix, -1, 1))
                    .Eigenvalue;
                Assert.Contains(dense, e => (e - reported).Magnitude < 1e-6);
                complex++;
            }
            else
            {
                AssertClose(
                    dense.Select(e => e.Real).Order(),
                    Eigensolver.Solve(matrix, -1, 1).Select(pair => pair.Value),
                    1e-9
                );
                real++;
            }
        });
        Assert.True(real > samples / 6 && complex > samples / 6, $"{real} real and {complex} complex");
    }

    private static void AssertEigenpairs(BandMatrix matrix, double[] expected, IReadOnlyList<Eigenpair> pairs)
    {
        if (CountClose(expected, pairs.Select(pair => pair.Value), 1e-11) == 0)
            return;
        var vectors = Matrix<double>.Build.DenseOfColumns(pairs.Select(pair => pair.Vector));
        Assert.InRange(
            (matrix.ToDense() * vectors - vectors * Matrix<double>.Build.Diagonal(expected)).InfinityNorm(),
            0,
            1e-8
        );
        Assert.InRange(
            (
                vectors.TransposeThisAndMultiply(vectors) - Matrix<double>.Build.DenseIdentity(pairs.Count)
            ).InfinityNorm(),
            0,
            1e-8
        );
    }
}
