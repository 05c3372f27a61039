using static System.Math;
using static DiracGrid.Homework.Stage;

namespace DiracGrid.Homework;

/// <summary>The checks of the assignment on convergence. Energies are in MeV, and lengths in fm.</summary>
public static partial class ConvergenceCheck
{
    // The accuracies that the assignment states. All but the first are relative.
    private const double OrderTolerance = 1e-6;
    private const double RichardsonTolerance = 1e-9;
    private const double BoxTolerance = 1e-12;
    private const double RateTolerance = 1e-3;
    private const double SeparationTolerance = 1e-4;

    /// <summary>Checks the observed order, as a function of three steps and their energies.</summary>
    public static string Order(Func<double[], double[], double> order) =>
        Check(stage =>
        {
            double limit = DrawLimit(stage);
            double Observed(double[] steps, double[] energies) => stage.Call(() => order([.. steps], [.. energies]));
            double[] Energies(double[] steps, double p, double error) =>
                [.. steps.Select(h => limit + error * Pow(h / steps[0], p))];
            void Compare(double[] steps, double p, string advice)
            {
                double found = Observed(steps, Energies(steps, p, DrawError(stage)));
                Expect(
                    Abs(found - p) <= OrderTolerance,
                    Invariant($"The order {found:G8} does not fit energies that follow a pure power. {advice}")
                );
            }

            double h = stage.Between(0.1, 0.5);
            double[] halved = [h, h / 2, h / 4];
            Compare(halved, stage.Between(1, 4), "The steps were halved, so the changes fall by 2 to the power p.");

            const string Uneven = "These steps do not fall in the same ratio, and p must be right to 1e-6.";
            Compare([h, h / stage.Between(1.2, 1.5), h / stage.Between(3, 4)], stage.Between(0.3, 1), Uneven);
            Compare([h, h / stage.Between(2, 2.5), h / stage.Between(3, 3.5)], stage.Between(1, 4), Uneven);
            Compare([h, h / stage.Between(1.1, 1.2), h / stage.Between(1.6, 2)], stage.Between(6, 9.5), Uneven);

            double change = DrawError(stage);
            (string What, double[] Energies)[] hopeless =
            [
                ("go up and down", [limit + change, limit - change / 4, limit + change / 16]),
                ("move apart", Energies(halved, -stage.Between(0.5, 2), change)),
                ("fall faster than any order up to 10", Energies(halved, stage.Between(11, 13), change)),
                ("are all the same", [limit, limit, limit]),
            ];
            foreach (var (what, energies) in hopeless)
                Expect(double.IsNaN(Observed(halved, energies)), $"Energies that {what} must give NaN.");
        });

    /// <summary>Checks the limit of a series, as a function of the steps, their energies and the powers.</summary>
    public static string Richardson(Func<double[], double[], double[], double> richardson) =>
        Check(stage =>
        {
            void Compare(int terms, bool isHalved, string advice)
            {
                List<double> steps = [stage.Between(0.05, 0.5)];
                List<double> powers = [];
                for (int j = 0; j < terms; j++)
                {
                    steps.Add(steps[^1] / (isHalved ? 2 : stage.Between(1.3, 1.8)));
                    powers.Add(powers.LastOrDefault() + stage.Between(0.8, 2));
                }

                double limit = DrawLimit(stage);
                double[] sizes = [.. powers.Select(_ => DrawError(stage))];
                double Energy(double h) => limit + powers.Zip(sizes, (p, size) => size * Pow(h / steps[0], p)).Sum();

                double[][] meant =
                [
                    [.. steps],
                    [.. steps.Select(Energy)],
                    [.. powers],
                ];
                double[][] given = [.. meant.Select(array => array.ToArray())];
                double error = Abs(stage.Call(() => richardson(given[0], given[1], given[2])) - limit);
                Expect(
                    error <= RichardsonTolerance * Abs(limit),
                    Invariant($"With m = {steps.Count}, the limit is off by {error:0.0e0} MeV. {advice}")
                );
                Expect(
                    given.Zip(meant).All(both => both.First.SequenceEqual(both.Second)),
                    "The function changed one of its arrays. Work on a copy."
                );
            }

            Compare(1, isHalved: true, "There is one term to remove, and the limit lies beyond the finer result.");
            Compare(1, isHalved: false, "Halved steps work, but the steps may be in any ratio.");
            Compare(0, isHalved: false, "With no term to remove, the one energy is the limit.");
            for (int terms = 2; terms <= 4; terms++)
                Compare(terms, isHalved: false, "Once a term is removed, the others are there in new amounts.");
        });

    /// <summary>Checks the limit and the rate of an exponential, as a function of three radii and their energies.</summary>
    public static string BoxLimit(Func<double[], double[], (double Limit, double Rate)> boxLimit) =>
        Check(stage =>
        {
            double limit = DrawLimit(stage);
            double box = stage.Between(10, 20);
            double stride = stage.Between(3, 8);
            (double Limit, double Rate) Found(double[] energies) =>
                stage.Call(() => boxLimit([box, box + stride, box + 2 * stride], [.. energies]));
            void Compare(double error, string advice)
            {
                double q = stage.Between(0.2, 0.6);
                var found = Found([limit + error, limit + error * q, limit + error * q * q]);
                double miss = Abs(found.Limit - limit);
                Expect(miss <= BoxTolerance * Abs(limit), Invariant($"The limit is off by {miss:0.0e0} MeV. {advice}"));
                Expect(
                    Abs(found.Rate * stride / -Log(q) - 1) <= RateTolerance,
                    "The limit is right, but the rate is not. It is positive, and is per fm and not per stride."
                );
            }

            foreach (int sign in (int[])[1, -1])
                Compare(sign * stage.Between(3, 9), "Add to the last energy all the changes that are still to come.");
            foreach (double size in (double[])[1e-7, -3e-8, 2e-8])
                Compare(size * limit, "The changes were tiny: rounding spoils a form that subtracts large numbers.");

            double change = DrawError(stage);
            (string What, double[] Energies)[] hopeless =
            [
                ("do not change", [limit, limit, limit]),
                ("stop changing", [limit + change, limit, limit]),
                ("go up and down", [limit, limit + change, limit + change / 2]),
                ("change more and more", [limit, limit + change, limit + 3 * change]),
            ];
            foreach (var (what, energies) in hopeless)
            {
                var found = Found(energies);
                Expect(
                    found.Limit == energies[^1] && double.IsNaN(found.Rate),
                    $"Energies that {what} must give the last energy, and NaN for the rate."
                );
            }
        });

    /// <summary>Checks the two errors of one solve, as a function of the solver, the step and the radius.</summary>
    public static string Separate(
        Func<Func<double, double, double>, double, double, (double StepError, double BoxError)> separate
    ) =>
        Check(stage =>
        {
            const int Solves = 5;

            // The box's error over the step's. At −1 the two cancel, and the energy looks perfect.
            foreach (double share in (double[])[stage.Between(0.5, 2), -1, 0])
            {
                var (h, box) = DrawGrid(stage);
                double limit = DrawLimit(stage);
                double stepError = DrawError(stage);
                double boxError = share * stepError;
                double order = share > 0 ? stage.Between(1, 1.7) : stage.Between(2.3, 4);
                double fall = stage.Between(4, 30);
                double Energy(double step, double radius) =>
                    limit + stepError * Pow(step / h, order) + boxError * Pow(fall, 1 - radius / box);

                var lent = new SolveBudget(stage, Solves, h / 4, h).Lend(Energy, box, 2 * box);
                var found = stage.Call(() => separate(lent, h, box));
                double allowed = SeparationTolerance * Max(Abs(stepError), Abs(boxError));
                Expect(
                    !(Abs(found.StepError + stepError) <= allowed),
                    "The sign is wrong: an error is the computed value less the limit."
                );
                Expect(
                    Abs(found.StepError - stepError) <= allowed,
                    "The step's error is wrong. Measure the order in a fixed box, and compare the limit with the solve at h."
                );
                Expect(
                    Abs(found.BoxError - boxError) <= allowed,
                    "The box's error is wrong. Keep the step fixed, and extrapolate: the largest box has an error too."
                );
            }
        });

    private static double DrawLimit(Stage stage) => -stage.Between(5, 60);

    private static double DrawError(Stage stage) => stage.OneOf(-1, 1) * stage.Between(0.2, 1);

    /// <summary>A step, and a box that holds an even number of them.</summary>
    private static (double H, double Box) DrawGrid(Stage stage)
    {
        double h = stage.Between(0.1, 0.4);
        return (h, 2 * stage.Whole(20, 50) * h);
    }
}
