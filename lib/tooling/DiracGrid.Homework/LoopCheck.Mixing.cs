using MathNet.Numerics.LinearAlgebra;
using static DiracGrid.Homework.LoopArrays;
using History = System.Collections.Generic.List<double[]>;
using Mixer = System.Func<
    System.Collections.Generic.List<double[]>,
    System.Collections.Generic.List<double[]>,
    double[]
>;

namespace DiracGrid.Homework;

// The stages that know nothing of atoms: they look for the fixed point of any map.
public static partial class LoopCheck
{
    private const double Rounding = 1e-12;
    private const double MixingTolerance = 1e-6;

    /// <summary>Stage 4: linear mixing, and a loop that says truly whether it has converged.</summary>
    public static string Iterate(
        Func<
            Func<double[], double[]>,
            Mixer,
            double[],
            double,
            int,
            (double[] Input, double[] Sizes, bool Converged)
        > iterate,
        Func<History, History, double, double[]> linear
    ) =>
        Stage.Check(stage =>
        {
            const int AmpleSteps = 200;
            int length = stage.Whole(4, 7);
            double weight = stage.Between(0.6, 0.8);
            History pastInputs = [Draw(stage, length), Draw(stage, length)];
            History pastResiduals = [Draw(stage, length), Draw(stage, length)];
            double[] mixed = stage.Call(() => linear(Copies(pastInputs), Copies(pastResiduals), weight));
            Stage.Expect(
                Distance(mixed, Plus(pastInputs[^1], weight, pastResiduals[^1])) < Rounding,
                "Linear does not return u + wR for the newest input and residual."
            );

            // The map halves the distance to a target. It starts above it, so that every residual is negative.
            double[] target = Draw(stage, length);
            double[] start = [.. target.Select(value => value + stage.Between(1, 2))];
            double tolerance = stage.Between(1e-6, 1e-5);
            double[] Halve(double[] u) => Plus(u, 0.5, Plus(target, -1, u));
            double[] Broken(double[] u) => [.. u[..^1], double.NaN];

            (bool Converged, double[] Sizes) Run(Func<double[], double[]> map, double mixing, int maxPasses)
            {
                History inputs = [];
                History residuals = [];
                double[] Watched(double[] u)
                {
                    Stage.Expect(
                        inputs.Count < maxPasses,
                        $"The map is called more than maxPasses = {maxPasses} times."
                    );
                    double[] due = inputs.Count == 0 ? start : Plus(inputs[^1], mixing, residuals[^1]);
                    Stage.Expect(due.All(double.IsFinite), "The loop goes on after a residual that holds a NaN.");
                    Stage.Expect(
                        Distance(u, due) < Rounding,
                        "The map must get start, and then each result of mix, once."
                    );
                    inputs.Add(Copy(u));
                    residuals.Add(Plus(map(u), -1, u));
                    return map(u);
                }

                double[] Mix(History us, History rs)
                {
                    Stage.Expect(
                        AreSame(us, inputs) && AreSame(rs, residuals),
                        "The mixer must get all inputs so far and their residuals, map(u) − u, oldest first."
                    );
                    return Plus(us[^1], mixing, rs[^1]);
                }

                var found = stage.Call(() => iterate(Watched, Mix, Copy(start), tolerance, maxPasses));
                Stage.Expect(inputs.Count > 0, "The map is never called.");
                Stage.Expect(
                    Distance(found.Input, inputs[^1]) < Rounding,
                    "Return the last input that went into the map."
                );
                double[] sizes = [.. residuals.Select(Size)];
                Stage.Expect(
                    sizes.Any(double.IsNaN) || Distance(found.Sizes, sizes) < Rounding,
                    "Sizes must hold, for each pass, the residual's largest entry in absolute value."
                );
                return (found.Converged, sizes);
            }

            int few = stage.Whole(3, 9);
            var timid = Run(Halve, tolerance / 10, few);
            Stage.Expect(
                !timid.Converged,
                "The loop claims to have converged while the residual is large. An input that hardly moves proves nothing."
            );
            Stage.Expect(
                timid.Sizes.Length == few,
                $"The loop gives up after {timid.Sizes.Length} of its {few} passes."
            );

            var easy = Run(Halve, weight, AmpleSteps);
            int firstWithin = Array.FindIndex(easy.Sizes, size => size <= tolerance);
            Stage.Expect(
                easy.Converged && firstWithin == easy.Sizes.Length - 1,
                "The loop must stop, converged, at the first residual that is within the tolerance."
            );
            Stage.Expect(
                Run(Halve, weight, easy.Sizes.Length).Converged,
                "Convergence at the last pass allowed counts too."
            );
            Stage.Expect(!Run(Broken, weight, few).Converged, "A residual that holds a NaN passes for converged.");
        });

    /// <summary>Stage 5: one step of Anderson mixing, also from tiny and from dependent differences.</summary>
    public static string Anderson(Func<History, History, double, int, double[]> anderson) =>
        Stage.Check(stage =>
        {
            const int Length = 12;
            const double Tiny = 1e-13;
            double weight = stage.Between(0.2, 0.45);
            History Drawn(int count, double size) =>
                [.. Enumerable.Range(0, count).Select(_ => Draw(stage, Length, size))];

            void Expect(History inputs, History residuals, int memory, double[] right, string fault)
            {
                var (us, rs) = (Copies(inputs), Copies(residuals));
                double[] found = stage.Call(() => anderson(us, rs, weight, memory));
                Stage.Expect(
                    AreSame(us, inputs) && AreSame(rs, residuals),
                    "Anderson changes the lists that it is given."
                );
                Stage.Expect(
                    found.Length == right.Length,
                    $"The result has {found.Length} entries, and an input {right.Length}."
                );
                Stage.Expect(Distance(found, right) < MixingTolerance * Size(residuals[^1]), fault);
            }

            void ExpectFit(int passes, int memory, double size, string fault)
            {
                var (inputs, residuals) = (Drawn(passes, size), Drawn(passes, size));
                Expect(
                    inputs,
                    residuals,
                    memory,
                    Fitted(inputs, residuals, weight, Math.Min(memory, passes - 1)),
                    fault
                );
            }

            ExpectFit(1, 3, 1, "After one pass there are no differences, and the step must be linear mixing.");
            ExpectFit(
                4,
                5,
                1,
                "The step is not Eq. (5). Both the input and the residual must be corrected, by the best γ."
            );
            ExpectFit(
                7,
                stage.Whole(1, 4),
                1,
                "With a long history, use just the newest differences, as many as memory says."
            );
            ExpectFit(3, 0, 1, "With a memory of 0 the step must be linear mixing.");
            ExpectFit(4, 5, Tiny, "The step is wrong when everything is tiny. Is a threshold an absolute number?");

            // A pass that is made twice adds a difference of zero, and no knowledge.
            var (u, r) = (Drawn(3, 1), Drawn(3, 1));
            const string Dependent = "The step fails when the differences are dependent: ";
            Expect(
                [u[0], u[1], u[1], u[2]],
                [r[0], r[1], r[1], r[2]],
                5,
                Fitted(u, r, weight, 2),
                Dependent + "one of them is zero."
            );

            // Four differences in a plane tell all about a linear map, so the step lands on its fixed point.
            double[] target = Draw(stage, 2);
            double[] slopes = [stage.Between(-3, -2), stage.Between(-1, -0.5)];
            double turn = stage.Between(1.5, 2.5);
            History offsets = [.. Enumerable.Range(0, 5).Select(i => new[] { Math.Cos(i * turn), Math.Sin(i * turn) })];
            History around = [.. offsets.Select(offset => Plus(target, 1, offset))];
            History answers = [.. offsets.Select(offset => new[] { slopes[0] * offset[0], slopes[1] * offset[1] })];
            Expect(around, answers, 4, target, Dependent + "there are more of them than u has entries.");
        });

    /// <summary>Anderson's step in its other form: the mean of the last passes whose mean residual is least.</summary>
    private static double[] Fitted(History inputs, History residuals, double weight, int differences)
    {
        var u = Matrix<double>.Build.DenseOfColumnArrays(inputs.TakeLast(differences + 1));
        var r = Matrix<double>.Build.DenseOfColumnArrays(residuals.TakeLast(differences + 1));

        // |Rc|² is least, for shares c that add up to 1, when RᵀR c has equal entries.
        var shares = r.TransposeThisAndMultiply(r).Solve(Vector<double>.Build.Dense(differences + 1, 1));
        return [.. (u + weight * r) * (shares / shares.Sum())];
    }

    private static bool AreSame(History found, History right) =>
        found.Count == right.Count && found.Zip(right, Distance).Zip(right).All(IsRounding);

    /// <summary>A history that holds a NaN cannot be compared, and is dealt with elsewhere.</summary>
    private static bool IsRounding((double Distance, double[] Right) pair) =>
        pair.Distance < Rounding || pair.Right.Any(double.IsNaN);
}
