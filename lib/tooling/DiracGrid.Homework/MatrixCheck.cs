using MathNet.Numerics.LinearAlgebra;
using static System.Math;

namespace DiracGrid.Homework;

/// <summary>The checks of assignment 2, the matrices and their ghosts.</summary>
public static partial class MatrixCheck
{
    /// <summary>How far a weight or an entry may be off.</summary>
    private const double EntryAccuracy = 1e-8;

    private static readonly Dictionary<string, Scheme> Schemes = new()
    {
        ["CDF3"] = Scheme.Cdf3,
        ["CDF5"] = Scheme.Cdf5,
        ["ADF3"] = Scheme.Adf3,
        ["ADF5"] = Scheme.Adf5,
        ["SGM3"] = Scheme.Sgm3,
        ["SGM5"] = Scheme.Sgm5,
    };

    /// <summary>Stage 1: applies the weights of uneven stencils to the powers of x.</summary>
    public static string Weights(Func<double[], (double[] Slope, double[] Value)> weights) =>
        Stage.Check(stage =>
        {
            int[] sizes = [2, 3, 4, 5, 6, 1];
            foreach (int size in sizes)
            {
                double[] uneven = [.. Enumerable.Range(-size / 2, size).Select(i => i + stage.Between(0.2, 0.7))];
                double[] offsets = [.. uneven.OrderBy(_ => stage.Between(0, 1))];
                CheckPowers(stage, weights, offsets);

                double node = stage.OneOf(offsets);
                CheckPowers(stage, weights, [.. offsets.Select(x => x - node)]);
            }
        });

    /// <summary>Stage 2: compares each stencil with two rows of the library's block, far from its ends.</summary>
    public static string Stencil(Func<string, int, (double[] Offsets, double[] Slope, double[] Value)> stencil) =>
        Stage.Check(stage =>
        {
            // Both signs of κ, each with an even and an odd l.
            int even = 2 * stage.Whole(1, 3);
            foreach (var (name, scheme) in Schemes)
            {
                foreach (int kappa in new[] { 1 - even, even - 1, even, -even })
                    CheckStencil(stage, stage.Call(() => stencil(name, kappa)), name, scheme, kappa);
            }
        });

    /// <summary>Stage 3: compares the block of a stencil with random weights with the library's.</summary>
    public static string Block(Func<double[], double[], double[], int, int, double, double[,]> block) =>
        Stage.Check(stage =>
        {
            foreach (double first in new[] { -1, 0, -2, -0.5, -1.5 })
            {
                // Adding a second difference spoils neither a slope nor a value.
                double bend = stage.Between(0.1, 0.4);
                double blur = stage.Between(0.1, 0.2);
                double[] offsets = [first, first + 1, first + 2];
                double[] slope = [bend - 1, 1 - 2 * bend, bend];
                double[] value = [1 + first + blur, -first - 2 * blur, blur];

                int kappa = stage.OneOf(-1, 1) * stage.Whole(1, 4);
                int n = stage.Whole(8, 12);
                double h = stage.Between(0.2, 0.7);
                double[,] entries = stage.Call(() => block([.. offsets], [.. slope], [.. value], kappa, n, h));
                var found = Square(entries, n);

                var scheme = Scheme.FromStencil("drawn", offsets, slope, value);
                var well = DrawnWells.Any(stage, 40, 200);
                Matrix<double> Exact(int k) => Hamiltonian.Build(well, k, scheme, Grid.Uniform(n * h, n)).B2;
                var exact = Exact(kappa);
                if (Agree(found, exact))
                    continue;

                Stage.Expect(!Agree(found, Exact(-kappa)), "The block is that of −κ.");
                Stage.Expect(
                    !Agree(found.Transpose(), exact),
                    "The block is transposed. A row belongs to a node of F."
                );
                string where = Invariant($"For the offsets {first}, {first + 1} and {first + 2}");
                Stage.Expect(
                    !Agree(found.SubMatrix(2, n - 4, 0, n), exact.SubMatrix(2, n - 4, 0, n)),
                    $"{where}, only the rows at the ends are wrong. Drop the weights outside the grid, and no others."
                );
                Stage.Expect(
                    false,
                    $"{where}, the inner rows are wrong. Check the columns, the division by h, and the r of F's node."
                );
            }
        });

    /// <summary>Stage 4: compares each scheme's matrix with the library's, block by block.</summary>
    public static string Assemble(Func<Potential, int, string, double, int, double[,]> assemble) =>
        Stage.Check(stage =>
        {
            foreach (var (name, scheme) in Schemes)
            {
                var particle = new Particle(Mass: stage.Between(900, 1000), HbarC: stage.Between(150, 190));
                var well = DrawnWells.Any(stage, 40, 200, particle);
                int kappa = stage.OneOf(-1, 1) * stage.Whole(1, 4);
                int n = stage.Whole(10, 16);
                double box = stage.Between(8, 12);
                var found = Square(stage.Call(() => assemble(well, kappa, name, box, n)), 2 * n);
                var exact = Hamiltonian.Build(well, kappa, scheme, Grid.Uniform(box, n));

                Stage.Expect(
                    Agree(found, found.Transpose()),
                    $"The matrix of {name} is not symmetric. The upper right block is the lower left one, transposed."
                );
                Stage.Expect(
                    Agree(found.SubMatrix(0, n, 0, n), exact.A),
                    $"In {name}, the upper left block is not Σ at the nodes of G, which run from h to the box's end."
                );
                Stage.Expect(
                    Agree(found.SubMatrix(n, n, n, n), exact.C),
                    $"In {name}, the lower right block is not Δ at the nodes of F. Where are those nodes?"
                );

                var coupling = found.SubMatrix(n, n, 0, n);
                Stage.Expect(!Agree(coupling, exact.B2), "The blocks off the diagonal lack the factor ħc.");
                Stage.Expect(
                    Agree(coupling, particle.HbarC * exact.B2),
                    $"In {name}, the lower left block is not ħc B₂. Is it transposed, or is ħc not the particle's?"
                );
            }
        });

    private static void CheckPowers(Stage stage, Func<double[], (double[], double[])> weights, double[] offsets)
    {
        var (slope, value) = stage.Call(() => weights([.. offsets]));
        int size = offsets.Length;
        Stage.Expect(slope?.Length == size && value?.Length == size, "Each offset needs one weight of each kind.");
        Stage.Expect(
            slope.Concat(value).All(double.IsFinite),
            "A weight is NaN or infinite. Do you divide by an offset, which may be 0, or by x_k − x_k?"
        );

        for (int power = 0; power < size; power++)
        {
            double Applied(double[] these) => these.Zip(offsets, (weight, x) => weight * Pow(x, power)).Sum();
            string where = $"On {size} offsets, for f = x^{power}";
            Stage.Expect(
                Abs(Applied(value) - (power == 0 ? 1 : 0)) <= EntryAccuracy,
                Invariant($"{where}, the weights of the value give f(0) = {Applied(value):G4}.")
            );
            Stage.Expect(
                Abs(Applied(slope) - (power == 1 ? 1 : 0)) <= EntryAccuracy,
                Invariant($"{where}, the weights of the slope give f′(0) = {Applied(slope):G4}.")
            );
        }
    }

    private static void CheckStencil(
        Stage stage,
        (double[] Offsets, double[] Slope, double[] Value) stencil,
        string name,
        Scheme scheme,
        int kappa
    )
    {
        const int Points = 16;
        var (offsets, slope, value) = stencil;
        Stage.Expect(
            offsets is not null && slope?.Length == offsets.Length && value?.Length == offsets.Length,
            $"For {name}, the three arrays must have the same length."
        );

        // With h = 1, an entry is slope + value·κ/r. Rows at two radii tell the two weights apart.
        var matrix = Hamiltonian.Build(DrawnWells.Any(stage, 40, 200), kappa, scheme, Grid.Uniform(Points, Points));
        var block = matrix.B2;
        const int Row = Points / 2;
        double near = kappa / matrix.FNodes[Row];
        double far = kappa / matrix.FNodes[Row + 1];
        string where = $"For {name} and κ = {kappa}";

        double[] places = [.. matrix.GNodes.Select(r => Round(r - matrix.FNodes[Row], 1)).SkipLast(1)];
        Stage.Expect(offsets.All(places.Contains), $"{where}, an offset does not lead to a nearby node of G.");
        double WeightAt(double[] weights, int column) => weights.Where((_, k) => offsets[k] == places[column]).Sum();
        double ExactValue(int column) => (block[Row, column] - block[Row + 1, column + 1]) / (near - far);
        double ExactSlope(int column) => block[Row, column] - near * ExactValue(column);

        var columns = Enumerable.Range(0, places.Length);
        string advice = name.StartsWith('A') ? " Is the direction that of the parity of l?" : "";
        Stage.Expect(
            columns.All(column => Abs(WeightAt(slope, column) - ExactSlope(column)) <= EntryAccuracy),
            $"{where}, the offsets or the weights of G′ are wrong.{advice}"
        );
        Stage.Expect(
            columns.All(column => Abs(WeightAt(value, column) - ExactValue(column)) <= EntryAccuracy),
            $"{where}, G′ is right, but the weights of G itself are not those of the table."
        );
    }

    /// <summary>A student's array as a matrix, once it is seen to have the right size and finite entries.</summary>
    private static Matrix<double> Square(double[,] entries, int size)
    {
        var (rows, columns) = (entries.GetLength(0), entries.GetLength(1));
        Stage.Expect(rows == size && columns == size, $"The array is {rows} × {columns}, and not {size} × {size}.");
        Stage.Expect(
            entries.Cast<double>().All(double.IsFinite),
            "An entry is NaN or infinite. Index 0 is the first node, which is not at r = 0."
        );
        return Matrix<double>.Build.DenseOfArray(entries);
    }

    private static bool Agree(Matrix<double> found, Matrix<double> exact) =>
        (found - exact).InfinityNorm() <= EntryAccuracy * exact.InfinityNorm();
}
