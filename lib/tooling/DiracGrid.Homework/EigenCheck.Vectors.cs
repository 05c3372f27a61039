using static System.Math;
using static DiracGrid.Homework.Stage;

namespace DiracGrid.Homework;

// The stages that return eigenvectors.
public static partial class EigenCheck
{
    private const double LengthTolerance = 1e-10;
    private const double ResidualTolerance = 1e-10;
    private const double OverlapTolerance = 1e-8;

    /// <summary>In MeV.</summary>
    private const double EnergyTolerance = 1e-6;

    /// <summary>A residual of 1e-10 ‖T‖ over a gap of 1 MeV can leave 1e-5 of another state in a wave.</summary>
    private const double WaveTolerance = 1e-4;

    /// <summary>Checks an eigenvector, as a function of a, b, its eigenvalue and the vectors already known.</summary>
    public static string Eigenvector(Func<double[], double[], double, double[][], double[]> eigenvector) =>
        Check(stage =>
        {
            void Compare(TestMatrix matrix, int index, double[][] known)
            {
                double value = matrix.Values[index] + stage.Between(-0.5, 0.5) * ValueTolerance * matrix.Norm;
                double[][] given = [.. known.Select(u => u.ToArray())];
                ExpectVector(matrix, value, matrix.Give(stage, (a, b) => eigenvector(a, b, value, given)), known);
            }

            TestMatrix[] plain = [TestMatrix.Small(stage), TestMatrix.OneRow(stage), .. TestMatrix.InOtherUnits(stage)];
            foreach (var matrix in plain)
                Compare(matrix, stage.Whole(0, matrix.Size - 1), []);

            // The second and the third vector of a triple eigenvalue.
            var triple = TestMatrix.Triple(stage);
            double[][] vectors = triple.Vectors();
            int first = 3 * stage.Whole(0, triple.Size / 3 - 1);
            Compare(triple, first + 1, vectors[first..(first + 1)]);
            Compare(triple, first + 2, vectors[..(first + 2)]);

            // A start with equal entries is all removed here, as it is the known vector.
            double[] equal = [.. Enumerable.Repeat(stage.Between(1, 2), 4)];
            Compare(
                new TestMatrix("a multiple of the unit matrix", equal, [0, 0, 0], equal),
                1,
                [
                    [0.5, 0.5, 0.5, 0.5],
                ]
            );

            var large = TestMatrix.Large(stage);
            Compare(large, stage.Whole(0, large.Size - 1), []);
        });

    /// <summary>Checks the eigenpairs in a window, as a function of a, b and the window's two ends.</summary>
    public static string Eigenpairs(
        Func<double[], double[], double, double, (double Value, double[] Vector)[]> eigenpairs
    ) =>
        Check(stage =>
        {
            void Compare(TestMatrix matrix, double lower, double upper)
            {
                int first = matrix.Values.Count(value => value < lower);
                int count = matrix.Values.Count(value => value < upper) - first;
                var pairs = matrix.Give(stage, (a, b) => eigenpairs(a, b, lower, upper));
                Expect(
                    pairs.Length == count,
                    $"The window holds {(pairs.Length < count ? "more" : "fewer")} eigenvalues of {matrix.Name} "
                        + $"than the {pairs.Length} returned. The counts at its ends say how many."
                );
                for (int k = 0; k < count; k++)
                {
                    ExpectValue(matrix, first + k, pairs[k].Value);
                    ExpectVector(matrix, pairs[k].Value, pairs[k].Vector, pairs[..k].Select(pair => pair.Vector));
                }
            }

            var small = TestMatrix.Small(stage);
            Compare(small, small.Above(stage.Whole(1, 3)), small.Above(stage.Whole(5, 7)));
            Compare(small, -2 * small.Norm, 2 * small.Norm);
            Compare(small, small.Above(2), (small.Above(2) + small.Values[2]) / 2);

            var triple = TestMatrix.Triple(stage);
            Compare(triple, triple.Above(3 * stage.Whole(1, 3)), triple.Above(3 * stage.Whole(5, 7)));

            var large = TestMatrix.Large(stage);
            int below = stage.Whole(1, large.Size - 2);
            Compare(large, large.Above(below), large.Above(below + 1));
        });

    /// <summary>Checks SGM3's levels between −M and 0, as a function of the potential, κ, R and n.</summary>
    public static string BoundLevels(
        Func<Potential, int, double, int, (double Energy, double[] G, double[] F)[]> levels
    ) =>
        Check(stage =>
        {
            foreach (int kappa in (int[])[-1, stage.OneOf(-3, -2, 1, 2, 3)])
            {
                int z = stage.Whole(40, 82);
                var particle = Particle.Nucleon with { Mass = stage.Between(900, 980) };
                var nucleus = new Nucleus(z, (int)(z * stage.Between(2.2, 2.6)));
                var potential = WoodsSaxon.KoepfRing(nucleus, Nucleon.Neutron, particle: particle);
                var grid = Grid.Uniform(stage.Between(14, 20), stage.Whole(300, 900));

                IReadOnlyList<Eigenpair> Exact(int k) =>
                    Eigensolver.Solve(Hamiltonian.Build(potential, k, Scheme.Sgm3, grid).Matrix, -particle.Mass, 0);

                var found = stage.Call(() => levels(potential, kappa, grid.Radius, grid.Points));
                double[] energies = [.. found.Select(level => level.Energy)];
                var exact = Exact(kappa);
                if (!Agree(energies, exact))
                {
                    Expect(!Agree(energies, Exact(-kappa)), "The matrix is that of −κ.");
                    Expect(
                        energies.Length == exact.Count,
                        $"For κ = {kappa}, {energies.Length} is not the number of levels between −M and 0. "
                            + "Look at the window, and at the order of the unknowns: F comes first."
                    );
                    Expect(
                        false,
                        $"The energies for κ = {kappa} are not SGM3's, in rising order. "
                            + "Each field belongs on its own nodes, and w is no whole number."
                    );
                }

                foreach (var (level, pair) in found.Zip(exact))
                    ExpectWaves(level.G, level.F, pair, grid);
            }
        });

    private static bool Agree(double[] energies, IReadOnlyList<Eigenpair> exact) =>
        energies.Length == exact.Count
        && energies.Zip(exact).All(both => Abs(both.First - both.Second.Value) <= EnergyTolerance);

    private static void ExpectWaves(double[]? g, double[]? f, Eigenpair exact, Grid grid)
    {
        Expect(g?.Length == grid.Points && f?.Length == grid.Points, "G and F must have n entries each.");
        double h = grid.Radius / grid.Points;
        double norm = h * (TestMatrix.Dot(g, g) + TestMatrix.Dot(f, f));
        Expect(Abs(norm - 1) <= WaveTolerance, Invariant($"The waves are not normalised: h Σ(G² + F²) is {norm:G5}."));

        // The library's unknowns are in order of radius too.
        bool Matches(double[] inner, double[] outer)
        {
            double[] v = [.. inner.Zip(outer).SelectMany(both => (double[])[both.First, both.Second])];
            double scale = CopySign(Sqrt(h), TestMatrix.Dot(v, [.. exact.Vector]));
            return v.Zip(exact.Vector).All(both => Abs(scale * both.First - both.Second) <= WaveTolerance);
        }

        Expect(!Matches(g, f), "G and F are exchanged. The first unknown is F, at h/2.");
        Expect(Matches(f, g), "The energies are right, but the waves are not. Look at the signs of the entries of b.");
    }

    private static void ExpectVector(TestMatrix matrix, double value, double[]? v, IEnumerable<double[]> others)
    {
        Expect(v?.Length == matrix.Size, $"An eigenvector of {matrix.Name} must have an entry for each row.");
        Expect(
            v.All(double.IsFinite),
            $"An eigenvector of {matrix.Name} is not finite. Start at random, and normalise after each solve."
        );

        double length = Sqrt(TestMatrix.Dot(v, v));
        Expect(
            Abs(length - 1) <= LengthTolerance,
            Invariant($"An eigenvector of {matrix.Name} has length {length:G12}.")
        );

        double[] left = matrix.Apply(value, v);
        double residual = Sqrt(TestMatrix.Dot(left, left)) / matrix.Norm;
        Expect(
            residual <= ResidualTolerance,
            Invariant($"The residual is {residual:0.0e0} ‖T‖ for {matrix.Name}. ")
                + "Other eigenvectors are still mixed in: look at the shift, the start and the number of solves."
        );
        Expect(
            others.All(u => Abs(TestMatrix.Dot(u, v)) <= OverlapTolerance),
            $"An eigenvector of {matrix.Name} is not orthogonal to the earlier ones. Remove them after every solve."
        );
    }
}
