using static System.Math;

namespace DiracGrid.Homework;

// The eigensolver that students are given, and the stages that judge eigenvectors.
public static partial class MatrixCheck
{
    /// <summary>The eigenpairs between two energies, ascending. Students may call this in their answers.</summary>
    /// <param name="matrix">A symmetric matrix of 2n rows: all the values of G, and then all those of F.</param>
    /// <param name="lower">The lower end of the window.</param>
    /// <param name="upper">The upper end.</param>
    /// <returns>Each eigenvalue with its unit vector, whose entries are in the order of the matrix's rows.</returns>
    public static (double Energy, double[] Vector)[] Eigenpairs(double[,] matrix, double lower, double upper)
    {
        const double Rounding = 1e-9;
        ArgumentNullException.ThrowIfNull(matrix);
        int size = matrix.GetLength(0);
        if (size == 0 || size % 2 != 0 || matrix.GetLength(1) != size)
            throw new ArgumentException("The matrix must have 2n rows and 2n columns.", nameof(matrix));

        // In the order F₁, G₁, F₂, G₂, … the matrix is banded, and quick to solve.
        int n = size / 2;
        int[] places = [.. Enumerable.Range(0, size).Select(row => row < n ? 2 * row + 1 : 2 * (row - n))];
        int RowAt(int place) => place % 2 == 1 ? place / 2 : n + place / 2;

        int halfBandwidth = 1;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (matrix[i, j] == 0 && matrix[j, i] == 0)
                    continue;
                if (!(Abs(matrix[i, j] - matrix[j, i]) <= Rounding * (1 + Abs(matrix[i, j]))))
                    throw new ArgumentException(
                        $"The matrix is not finite and symmetric at [{i}, {j}].",
                        nameof(matrix)
                    );
                halfBandwidth = Max(halfBandwidth, Abs(places[i] - places[j]));
            }
        }

        var band = BandMatrix.Create(size, halfBandwidth, (i, j) => matrix[RowAt(Max(i, j)), RowAt(Min(i, j))]);
        var pairs = CallScope.Watching(null, () => Eigensolver.Solve(band, lower, upper));
        return [.. pairs.Select(pair => (pair.Value, Array.ConvertAll(places, place => pair.Components[place])))];
    }

    /// <summary>Stage 5: shows the detector real eigenvectors of every kind, scaled and with noise.</summary>
    public static string Classify(Func<double[], string> classify) =>
        Stage.Check(stage =>
        {
            const double Noise = 1e-6;
            var states = DrawWithGhosts(stage).SelectMany(matrix => matrix.States);
            foreach (var (state, g, kind) in states.OrderBy(_ => stage.Between(0, 1)))
            {
                double noise = Noise * g.Max(Abs);
                foreach (double scale in new[] { stage.Between(10, 1000), -stage.Between(0.001, 0.1) })
                {
                    double[] shown = [.. g.Select(x => scale * (x + stage.Between(-noise, noise)))];
                    string said = stage.Call(() => classify(shown));
                    string what = kind switch
                    {
                        MatrixWithGhosts.Origin => "A ghost at the origin, whose first values may alternate,",
                        MatrixWithGhosts.Sawtooth => "A ghost that changes sign from node to node",
                        MatrixWithGhosts.Wall => "A ghost that rises towards the wall",
                        _ => $"The true level {state.Label}",
                    };
                    Stage.Expect(
                        said == kind,
                        $"{what} was called \"{said}\" ({state.Scheme}, κ = {state.Kappa}). "
                            + "Check the order of your tests, and that sign, scale and noise cannot sway them."
                    );
                }
            }
        });

    /// <summary>Stage 6: compares the levels of matrices that have ghosts with the library's.</summary>
    public static string Column(
        Func<Potential, int, string, double, int, IEnumerable<(string Label, double Energy)>> column
    ) =>
        Stage.Check(stage =>
        {
            const double Accuracy = 1e-6;
            foreach (var (matrix, states) in DrawWithGhosts(stage))
            {
                string name = Schemes.Single(scheme => scheme.Value == matrix.Scheme).Key;
                var (well, kappa, grid) = (matrix.Potential, matrix.Kappa, matrix.Grid);
                var found = stage.Call(() => column(well, kappa, name, grid.Radius, grid.Points)?.ToList()!);

                string where = $"For {name} and κ = {kappa}";
                foreach (var (_, energy) in found)
                {
                    string? kind = states.Find(x => Abs(x.State.Energy - energy) <= Accuracy).Kind;
                    string seen = Invariant($"{where}, {energy:F5} MeV");
                    Stage.Expect(
                        kind is not null,
                        $"{seen} is no eigenvalue of the matrix between −M and 0. Do you pass on the scheme, the box and n?"
                    );
                    Stage.Expect(kind == MatrixWithGhosts.Physical, $"{seen} is a ghost of the kind \"{kind}\".");
                }

                var levels = states.Select(x => x.State).Where(state => !state.IsSpurious).ToList();
                Stage.Expect(
                    found.Count == levels.Count,
                    $"{where}, too {(found.Count < levels.Count ? "few" : "many")} levels are listed. "
                        + "Check the window, and that the detector is given G alone."
                );
                foreach (var ((label, energy), level) in found.Zip(levels))
                {
                    Stage.Expect(Abs(energy - level.Energy) <= Accuracy, $"{where}, the levels do not ascend.");
                    Stage.Expect(
                        label == level.Label,
                        $"{where}, the label {label} is wrong. Count only physical levels, from 1, and check l and j."
                    );
                }
            }
        });

    /// <summary>A matrix of each scheme. The ghost at the origin alternates for κ = 4 and 6, on three points.</summary>
    private static MatrixWithGhosts[] DrawWithGhosts(Stage stage) =>
        [
            MatrixWithGhosts.Draw(stage, Schemes["CDF3"], stage.OneOf(1, 2), MatrixWithGhosts.Sawtooth),
            MatrixWithGhosts.Draw(stage, Schemes["CDF5"], -1, MatrixWithGhosts.Sawtooth),
            MatrixWithGhosts.Draw(stage, Schemes["ADF3"], stage.OneOf(4, 6), MatrixWithGhosts.Origin),
            MatrixWithGhosts.Draw(stage, Schemes["ADF5"], 2, MatrixWithGhosts.Origin),
            MatrixWithGhosts.Draw(stage, Schemes["SGM3"], stage.OneOf(-5, -6), MatrixWithGhosts.Wall),
            MatrixWithGhosts.Draw(stage, Schemes["SGM5"], stage.OneOf(-5, -6), MatrixWithGhosts.Wall),
        ];
}
