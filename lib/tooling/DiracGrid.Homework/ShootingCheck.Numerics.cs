using static System.Math;
using Slope = System.Func<double, double[], double[]>;

namespace DiracGrid.Homework;

// The stages that know nothing of the Dirac equation.
public static partial class ShootingCheck
{
    private const string ChangedInput = "The array y was changed. Return a new one, since the caller may need the old.";

    /// <summary>Stage 1: measures the order of one step, forwards and backwards.</summary>
    public static string Step(Func<Slope, double, double[], double, double[]> step) =>
        Stage.Check(stage =>
        {
            const double LongStep = 0.04;
            const double Rounding = 1e-13;
            const double MinOrder = 3.6;
            const int Starts = 8;
            var system = new KnownSystem(stage, coupling: 1);

            // The error may happen to vanish at one start, but not at all of them.
            double[] starts = [.. Enumerable.Range(1, Starts).Select(i => i + stage.Between(0, 1))];
            double Error(double r, double h)
            {
                double[] y = system.Solution(r);
                double[] next = stage.Call(() => step(system.Slope, r, y, h));
                Stage.Expect(y.SequenceEqual(system.Solution(r)), ChangedInput);
                return system.Error(r + h, next);
            }

            foreach (double h in new[] { LongStep, -LongStep })
            {
                double coarse = starts.Max(r => Error(r, h));
                double fine = starts.Max(r => Error(r, h / 2));

                // One step of a method of order p has an error ∝ h^(p + 1).
                double order = Log2(coarse / fine) - 1;
                string which = h > 0 ? "The step" : "With a negative h, the step";
                string fault = Round(order) switch
                {
                    1 => $"{which} is of first order, where fourth is expected. Is each slope taken at its own r?",
                    2 => $"{which} is of second order, where fourth is expected. Check the weights and the samples.",
                    >= 3 => $"{which} is of third order, where fourth is expected. Which slope leads to each sample?",
                    _ => $"{which} does not follow the slope. Do the weights add up to 1, and is h used with its sign?",
                };
                Stage.Expect(fine < Rounding || order > MinOrder, fault);
            }
        });

    /// <summary>The errors of the steps add up, to at most this many times the tolerance.</summary>
    private const double AllowedTolerances = 2000;

    /// <summary>Stage 2: follows a wave in ln r over six powers of ten, in both directions.</summary>
    public static string Integrate(Func<Slope, double, double, double[], double, double[]> integrate) =>
        Stage.Check(stage =>
        {
            double inner = stage.Between(1e-5, 2e-5);
            double outer = stage.Between(10, 20);
            CheckPassage(stage, integrate, inner, outer, tolerance: stage.Between(3e-9, 1e-8));
            CheckPassage(stage, integrate, outer, inner, tolerance: stage.Between(1e-11, 3e-11));
            CheckPassage(stage, integrate, outer, outer, tolerance: 1e-9);

            double turn = stage.Between(15, 25);
            int loose = CallsForRotation(stage, integrate, turn, tolerance: 1e-6);
            int tight = CallsForRotation(stage, integrate, turn, tolerance: 1e-11);
            Stage.Expect(
                2 * loose < tight,
                $"A tolerance of 1e-6 costs {loose} calls, and one of 1e-11 costs {tight}. The step must follow it."
            );
        });

    /// <summary>Stage 5: looks for the crossings of a staircase, two of whose steps nearly coincide.</summary>
    public static string Crossings(
        Func<Func<double, double>, double, double, double, IEnumerable<(int N, double Energy)>> crossings
    ) =>
        Stage.Check(stage =>
        {
            const double Width = 1e-8;
            const double Tolerance = 1e-8;
            const double Doublet = 2e-6;
            const int MaxCalls = 1000;
            double[] singles = [.. Enumerable.Range(1, stage.Whole(3, 5)).Select(i => stage.Between(0, 8) - 10 * i)];
            double[] steps = [.. singles, stage.OneOf(singles) + Doublet];
            double floor = stage.Between(0.2, 0.8) - stage.Whole(1, 3);

            // Each term rises by 1, within a few widths of its step.
            double W(double energy) => floor + steps.Sum(step => 0.5 + Atan((energy - step) / Width) / PI);

            // The last window is above every step.
            foreach (var (low, high) in new[] { (-60.0, 0.0), (-21.0, -1.0), (-1.0, 0.0) })
            {
                int calls = 0;
                double Counted(double energy)
                {
                    Stage.Expect(energy >= low && energy <= high, "W was called outside the window.");
                    Stage.Expect(++calls <= MaxCalls, $"W was called over {MaxCalls} times. Bisect, and do not scan.");
                    return W(energy);
                }

                var found = stage.Call(() => crossings(Counted, low, high, Tolerance)?.ToList()!);
                var passed = Enumerable.Range((int)floor, steps.Length + 1).Where(n => W(low) < n && n <= W(high));
                Stage.Expect(
                    found.Select(crossing => crossing.N).SequenceEqual(passed),
                    Invariant($"W rises from {W(low):F2} to {W(high):F2}, but the whole numbers returned are ")
                        + $"[{string.Join(", ", found.Select(crossing => crossing.N))}]."
                );
                foreach (var (n, energy) in found)
                {
                    Stage.Expect(
                        W(energy - Tolerance) <= n && n <= W(energy + Tolerance),
                        Invariant($"W does not pass {n} within the tolerance, {Tolerance:0e0}, of E = {energy:F8}.")
                    );
                }
            }

            // For W(E) = E, both ends of the window are crossings.
            int bottom = stage.Whole(-5, -2);
            var atEnds = stage.Call(() => crossings(energy => energy, bottom, bottom + 2, Tolerance)?.ToList()!);
            Stage.Expect(
                atEnds.Select(crossing => crossing.N).SequenceEqual([bottom + 1, bottom + 2]),
                "Where W is a whole number at an end, N = W(low) does not count, and N = W(high) does."
            );
        });

    /// <summary>Turns two components by an angle, beside a first that stays as it is. Returns the calls of the slope.</summary>
    private static int CallsForRotation(
        Stage stage,
        Func<Slope, double, double, double[], double, double[]> integrate,
        double angle,
        double tolerance
    )
    {
        int calls = 0;
        double[] Rotation(double r, double[] y)
        {
            calls++;
            return [0, -angle * y[2], angle * y[1]];
        }

        double[] end = stage.Call(() => integrate(Rotation, 1, 2, [1, 1, 0], tolerance));
        double error = LoopArrays.Distance(end, [1, Cos(angle), Sin(angle)]);
        Stage.Expect(
            error <= AllowedTolerances * tolerance,
            Invariant(
                $"With a first component that is constant, the error is {error / tolerance:G2} times the tolerance. "
            ) + "Does every component count?"
        );
        return calls;
    }

    private static void CheckPassage(
        Stage stage,
        Func<Slope, double, double, double[], double, double[]> integrate,
        double from,
        double to,
        double tolerance
    )
    {
        const int MaxCalls = 50_000;
        const double Rounding = 1e-12;
        var system = new KnownSystem(stage, coupling: 0.3);
        int calls = 0;

        // The system's x is ln r, so dy/dr = (dy/dx)/r.
        double[] SlopeInR(double r, double[] y)
        {
            bool isBetween = r >= Min(from, to) - Rounding && r <= Max(from, to) + Rounding;
            Stage.Expect(
                isBetween,
                Invariant($"On the way from {from:G3} to {to:G3}, the slope was taken at r = {r:G3}. ")
                    + "Go in the right direction, and shorten the last step."
            );
            Stage.Expect(
                ++calls <= MaxCalls,
                $"The slope was called over {MaxCalls} times. Does the step grow again where the error is small?"
            );
            return [.. system.Slope(Log(r), y).Select(slope => slope / r)];
        }

        double[] start = system.Solution(Log(from));
        double[] end = stage.Call(() => integrate(SlopeInR, from, to, start, tolerance));
        Stage.Expect(start.SequenceEqual(system.Solution(Log(from))), ChangedInput);

        double tolerances = system.Error(Log(to), end) / tolerance;
        Stage.Expect(
            tolerances <= AllowedTolerances,
            Invariant($"From r = {from:G3} to {to:G3}, the error is {tolerances:G2} times the tolerance. ")
                + "Is a step with too large an error rejected, and does every component count?"
        );
    }
}
