using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using static DiracGrid.Homework.RingWave;
using PacketMaker = System.Func<
    int,
    double,
    double,
    double,
    double,
    double,
    double,
    (System.Numerics.Complex[] G, System.Numerics.Complex[] F)
>;

namespace DiracGrid.Homework;

/// <summary>The checks of assignment 6, a Dirac wave packet on a ring. The units have ħ = c = 1.</summary>
public static partial class PacketCheck
{
    private const double Rounding = 1e-9;

    /// <summary>Stage 1: the packet, taken apart into its plane waves.</summary>
    public static string Packet(PacketMaker packet) =>
        Stage.Check(stage =>
        {
            // The handout allows 1e-6 in each entry. A coefficient is a mean of entries.
            const double Tolerance = 2e-6;
            foreach (int direction in new[] { 1, -1 })
            {
                int points = stage.Whole(150, 200);
                double h = stage.Between(0.2, 0.3);
                double tau = h * stage.Between(0.5, 0.9);
                double mass = stage.Between(0.5, 1.5);
                double centre = stage.Between(10, 20);
                double width = stage.Between(1.5, 2.5);
                double k0 = direction * stage.Between(0.7, 1.5);
                var wave = Checked(stage.Call(() => packet(points, h, tau, mass, centre, width, k0)), points);
                Stage.Expect(
                    Math.Abs(h * wave.PlainSum - 1) < 10 * Tolerance,
                    Invariant($"The packet is not normalised: h Σ(|G|² + |F|²) is {h * wave.PlainSum:G6}.")
                );

                double length = points * h;
                double[] k = [.. Enumerable.Range(0, points).Select(n => 2 * Math.PI * Signed(n, points) / length)];
                Complex[] large = Coefficients(wave.G);
                Complex[] small = Coefficients(wave.F);
                double Energy(double q) => double.Hypot(q, mass);

                // Each plane wave must have F/G = ik/(E + m), times the phase of F's place and time.
                bool HasRatio(double shift, double delay) =>
                    AreClose(
                        small,
                        k.Zip(large, (q, g) =>
                            g * new Complex(0, q / (Energy(q) + mass)) * Phase(-q * shift - Energy(q) * delay)
                        ),
                        Tolerance
                    );
                Stage.Expect(!HasRatio(h / 2, 0), "F is taken at the time of G. It belongs half a step later.");
                Stage.Expect(
                    !HasRatio(0, tau / 2),
                    "F is taken at the place of G. It belongs half a cell to the left."
                );
                Stage.Expect(!HasRatio(0, 0), "F is taken at the place and the time of G.");
                Stage.Expect(
                    HasRatio(h / 2, tau / 2),
                    "F/G is not that of positive energy for each k, at F's own place and time."
                );

                // G holds the share (E + m)/2E of each plane wave, and Parseval's theorem gives the factor C.
                double Gaussian(double q) => Math.Exp(-Math.Pow(width * (q - k0), 2));
                double factor = 1 / Math.Sqrt(length * k.Sum(q => Math.Pow(Gaussian(q), 2)));
                double Size(double q) => factor * Gaussian(q) * Math.Sqrt((1 + mass / Energy(q)) / 2);
                Stage.Expect(
                    k.Zip(large).All(mode => Math.Abs(mode.Second.Magnitude - Size(mode.First)) < Tolerance),
                    "The plane waves have the wrong sizes. Look at the Gaussian, where you cut it off, and the root in Eq. (2)."
                );
                Stage.Expect(
                    AreClose(large, k.Select(q => Size(q) * Phase(-q * centre)), Tolerance),
                    "The plane waves have the wrong phases. At t = 0, those of G are all real and positive at the centre."
                );
            }
        });

    /// <summary>Stage 2: one leapfrog step.</summary>
    public static string Step(LeapfrogStep step) =>
        Stage.Check(stage => new LeapfrogTrial(stage, step).ExpectStaggered());

    /// <summary>Stage 3: the norm that the step conserves.</summary>
    public static string Norm(Func<Complex[], Complex[], double, double, double> norm, LeapfrogStep step) =>
        Stage.Check(stage =>
        {
            var trial = new LeapfrogTrial(stage, step);
            double Of(RingWave wave, double tau) => stage.Call(() => norm([.. wave.G], [.. wave.F], trial.H, tau));
            double Plain(RingWave wave) => trial.H * wave.PlainSum;
            double Added(RingWave wave) => Of(wave, trial.Tau) - Plain(wave);

            var (before, after) = (trial.Before, trial.After);
            Stage.Expect(
                Math.Abs(Of(before, 0) - Plain(before)) < Rounding,
                "At τ = 0 the norm must be h Σ(|G|² + |F|²)."
            );
            Stage.Expect(
                Math.Abs(Added(before with { F = new Complex[before.F.Length] })) < Rounding,
                "The added sum must vanish when F does."
            );
            trial.ExpectStaggered();

            double drift = Plain(after) - Plain(before);
            double correction = Added(after) - Added(before);
            if (Math.Abs(drift + correction) < Rounding)
                return;
            Stage.Expect(
                !(Math.Abs(correction) < Rounding),
                "This is the plain sum, which the step does not conserve."
            );
            Stage.Expect(
                !(Math.Abs(drift - correction) < Rounding),
                "The added sum has the wrong sign: it doubles the drift."
            );
            Stage.Expect(
                false,
                "One step changes this norm. Look at which F meet G*ⱼ, at the imaginary part, and at the factors h and τ."
            );
        });

    /// <summary>Stage 7: the step on shared nodes, and the share of the short waves.</summary>
    public static string Ghost(LeapfrogStep sharedStep, Func<Complex[], double> ghostShare) =>
        Stage.Check(stage =>
        {
            new LeapfrogTrial(stage, sharedStep).ExpectShared();

            // A smooth wave, and a ghost of a known size.
            void ExpectShare(int points, int smooth, int ghost, string fault)
            {
                double size = stage.Between(1, 3);
                Complex ghostSize = stage.Between(0.2, 0.8) * Phase(stage.Between(0, Math.Tau));
                Complex Plane(int n, int j) => Phase(Math.Tau * n * j / points);
                Complex[] wave =
                [
                    .. Enumerable.Range(0, points).Select(j => size * Plane(smooth, j) + ghostSize * Plane(ghost, j)),
                ];
                double share = Square(ghostSize) / (size * size + Square(ghostSize));
                Stage.Expect(Math.Abs(stage.Call(() => ghostShare(wave)) - share) < Rounding, fault);
            }

            int quarter = stage.Whole(10, 20);
            int low = stage.Whole(1, quarter - 1);
            int high = quarter + stage.Whole(2, quarter - 1);
            ExpectShare(4 * quarter, low, high, "GhostShare is not the share of Σ|c|² in the waves with |kh| > π/2.");
            ExpectShare(
                4 * quarter,
                -low,
                -high,
                "GhostShare is wrong for negative wave numbers. The waves n and n − N are one."
            );
            ExpectShare(
                4 * quarter,
                stage.OneOf(quarter, -quarter),
                2 * quarter,
                "A wave with |kh| = π/2 is no ghost, and kh = π is one ghost."
            );
            ExpectShare(4 * quarter + 3, -quarter, quarter + 1, "GhostShare is wrong near |kh| = π/2 when N is odd.");
        });

    /// <summary>The c of Σ c exp(2πinj/N), for n from 0 to N − 1.</summary>
    private static Complex[] Coefficients(Complex[] values)
    {
        Complex[] sums = [.. values];
        Fourier.Forward(sums, FourierOptions.NoScaling);
        return [.. sums.Select(sum => sum / values.Length)];
    }

    private static int Signed(int n, int points) => 2 * n > points ? n - points : n;
}
