using static System.Math;
using static DiracGrid.Homework.Stage;

namespace DiracGrid.Homework;

/// <summary>The checks of the assignment on the eigensolver. A matrix is its diagonal a and the entries b beside it.</summary>
public static partial class EigenCheck
{
    // The accuracies that the assignment states, in units of ‖T‖.
    private const double ValueTolerance = 1e-13;
    private const double SolveTolerance = 1e-12;
    private const double BoundsMargin = 0.01;

    /// <summary>What the dense solver's own rounding may add, in units of ‖T‖.</summary>
    private const double Rounding = 2e-14;

    /// <summary>Checks the number of eigenvalues below a shift, as a function of a, b and the shift.</summary>
    public static string Count(Func<double[], double[], double, int> countBelow) =>
        Check(stage =>
        {
            int Counted(TestMatrix matrix, double shift) => matrix.Give(stage, (a, b) => countBelow(a, b, shift));
            void Compare(TestMatrix matrix, double shift, string advice)
            {
                double margin = Rounding * matrix.Norm;
                int fewest = matrix.Values.Count(value => value < shift - margin);
                int most = matrix.Values.Count(value => value < shift + margin);
                int count = Counted(matrix, shift);
                Expect(
                    count >= fewest && count <= most,
                    $"The count is too {(count < fewest ? "low" : "high")} for {matrix.Name}. {advice}"
                );
            }

            var small = TestMatrix.Small(stage);
            Expect(
                Counted(small, small.Above(1)) != small.Size - 1,
                "This counts the eigenvalues above the shift. Those below it go with the negative pivots."
            );
            for (int count = 1; count < small.Size; count++)
                Compare(small, small.Above(count), "Pivot i needs the square of b[i − 1], and the first counts too.");
            foreach (double shift in (double[])[0, 3])
                Compare(TestMatrix.OneRow(stage), shift, "Its only pivot is a[0] − σ.");

            foreach (double coupling in (double[])[1, -1, 2, -2, 0, 0])
            {
                var whole = TestMatrix.Whole(stage, coupling);
                string advice =
                    coupling == 0 ? "The b after it is zero too." : "The next row must see the sign counted.";
                Compare(whole, whole.A[0], $"It has a pivot of exactly zero. {advice}");
            }

            foreach (var scaled in TestMatrix.InOtherUnits(stage))
                Compare(scaled, scaled.Above(stage.Whole(2, 6)), "What the code takes as small must be so beside ‖T‖.");

            var large = TestMatrix.Large(stage);
            Compare(large, large.Above(stage.Whole(1, large.Size - 1)), "Determinants overflow, but pivots do not.");
        });

    /// <summary>Checks an interval that holds every eigenvalue, as a function of a and b.</summary>
    public static string Bounds(Func<double[], double[], (double Lower, double Upper)> bounds) =>
        Check(stage =>
        {
            // The signs of b do not change the eigenvalues.
            var three = TestMatrix.Clement(stage, size: 3, stage.Between(-1, 1));
            TestMatrix[] matrices =
            [
                three with
                {
                    B = [-Sqrt(2), -Sqrt(2)],
                },
                TestMatrix.Small(stage),
                TestMatrix.Large(stage),
                TestMatrix.Clement(stage, stage.Whole(2, 6), stage.Between(20, 30)),
                TestMatrix.Clement(stage, stage.Whole(2, 6), stage.Between(-30, -20)),
                TestMatrix.OneRow(stage),
                .. TestMatrix.InOtherUnits(stage),
            ];
            foreach (var matrix in matrices)
            {
                var (lower, upper) = matrix.Give(stage, bounds);
                double norm = matrix.Norm;
                Expect(
                    lower <= matrix.Values[0] + Rounding * norm && upper >= matrix.Values[^1] - Rounding * norm,
                    $"An eigenvalue of {matrix.Name} lies outside the interval. "
                        + "A row reaches as far as the sizes of both its neighbours together."
                );

                double lowest = matrix.A.Select((entry, i) => entry - matrix.Reach(i)).Min();
                double highest = matrix.A.Select((entry, i) => entry + matrix.Reach(i)).Max();
                double margin = (BoundsMargin + Rounding) * norm;
                Expect(
                    lower >= lowest - margin && upper <= highest + margin,
                    $"The interval for {matrix.Name} is wider than Gershgorin's. It need not hold 0."
                );
            }
        });

    /// <summary>Checks one eigenvalue, as a function of a, b and its index from 0.</summary>
    public static string Eigenvalue(Func<double[], double[], int, double> eigenvalue) =>
        Check(stage =>
        {
            void Compare(TestMatrix matrix, int index) =>
                ExpectValue(matrix, index, matrix.Give(stage, (a, b) => eigenvalue(a, b, index)));

            var small = TestMatrix.Small(stage);
            foreach (int index in (int[])[stage.Whole(1, small.Size - 2), 0, small.Size - 1])
                Compare(small, index);
            Compare(TestMatrix.OneRow(stage), 0);

            // The middle eigenvalue of this one is 0.
            int half = stage.Whole(3, 9);
            Compare(TestMatrix.Clement(stage, 2 * half + 1, diagonal: 0), half);

            TestMatrix[] hard = [TestMatrix.Triple(stage), .. TestMatrix.InOtherUnits(stage), TestMatrix.Large(stage)];
            foreach (var matrix in hard)
                Compare(matrix, stage.Whole(0, matrix.Size - 1));
        });

    /// <summary>Checks the solution y of (T − σ) y = x, as a function of a, b, σ and x.</summary>
    public static string Solve(Func<double[], double[], double, double[], double[]> solve) =>
        Check(stage =>
        {
            void Compare(TestMatrix matrix, double shift, string advice)
            {
                double[] x = TestMatrix.Draw(stage, matrix.Size);
                double[] given = [.. x];
                double[] y = matrix.Give(stage, (a, b) => solve(a, b, shift, given));
                Expect(given.SequenceEqual(x), "The function changed x. Work on a copy.");
                Expect(y.Length == x.Length, $"The solution has {y.Length} entries for {x.Length} rows.");
                Expect(y.All(double.IsFinite), $"The solution for {matrix.Name} is not finite. {advice}");

                double residual = matrix.Apply(shift, y).Zip(x, (left, right) => Abs(left - right)).Max();
                double relative = residual / ((matrix.Norm + Abs(shift)) * y.Max(Abs));
                Expect(
                    relative <= SolveTolerance,
                    Invariant($"The relative residual is {relative:0.0e0} for {matrix.Name}. {advice}")
                );
            }

            const string Exchange =
                "Its first pivot is tiny or zero, so the rows must be exchanged, with their right-hand sides. "
                + "The row that moves up has an entry in column i + 2.";

            // So far from the spectrum, no rows need to be exchanged.
            var small = TestMatrix.Small(stage);
            Compare(small, stage.Between(8, 9), "No pivot is small here: look at the elimination and the way back up.");
            Compare(TestMatrix.OneRow(stage), stage.Between(-1, 0), "There is nothing to eliminate.");
            Compare(small, small.A[0] + 1e-11 * stage.Between(1, 2), Exchange);
            Compare(small, small.A[0], Exchange);
            Compare(small, stage.Between(-1, 1), "Exchange the rows whenever the lower entry is the larger in size.");

            const string Singular = "The shift is exactly an eigenvalue, so a pivot of zero must be replaced.";
            var split = TestMatrix.Whole(stage, firstCoupling: 0);
            Compare(split, split.A[0], Singular);
            Compare(TestMatrix.Clement(stage, size: 2, diagonal: 3), stage.OneOf(2, 4), Singular);

            TestMatrix[] hard = [.. TestMatrix.InOtherUnits(stage), TestMatrix.Large(stage)];
            foreach (var matrix in hard)
                Compare(matrix, matrix.Above(stage.Whole(2, 6)), "Replace only a pivot that is tiny beside ‖T‖.");
        });

    private static void ExpectValue(TestMatrix matrix, int index, double value)
    {
        double norm = matrix.Norm;
        double Error(int k) => k >= 0 && k < matrix.Size ? Abs(value - matrix.Values[k]) / norm : double.NaN;
        if (Error(index) <= ValueTolerance + Rounding)
            return;

        Expect(double.IsFinite(value), $"An eigenvalue of {matrix.Name} is not finite.");
        bool isNeighbour = Error(index - 1) < Error(index) / 100 || Error(index + 1) < Error(index) / 100;
        string advice = isNeighbour
            ? "It is the neighbour of the one asked for: eigenvalue k has k others below it, and k starts at 0."
            : "Does the bisection stop too early, or start from an interval that misses it?";
        Expect(false, Invariant($"Eigenvalue {index} of {matrix.Name} is off by {Error(index):0.0e0} ‖T‖. {advice}"));
    }
}
