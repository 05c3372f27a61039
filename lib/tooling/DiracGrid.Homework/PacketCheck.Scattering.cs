using System.Numerics;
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

public static partial class PacketCheck
{
    /// <summary>Stage 5: the transmission of a plane wave, in each range of the step's height.</summary>
    public static string Transmission(Func<double, double, double, double> transmission) =>
        Stage.Check(stage =>
        {
            double mass = stage.Between(0.5, 2);
            double energy = mass * stage.Between(1.3, 3);
            void ExpectAt(double height, string fault)
            {
                double found = stage.Call(() => transmission(energy, mass, height));
                Stage.Expect(Math.Abs(found - ExactTransmission(energy, mass, height)) < Rounding, fault);
            }

            ExpectAt(0, "With no step, everything must get through.");
            ExpectAt(
                (energy - mass) * stage.Between(0.3, 0.9),
                "T is wrong for a low step. It is a ratio of currents, and F/G differs on the two sides."
            );
            ExpectAt(-stage.Between(1, 5), "T is wrong for a step down.");
            ExpectAt(energy - mass * stage.Between(0, 0.9), "Nothing gets through when E − V₀ lies in the gap.");
            ExpectAt(
                energy + mass * stage.Between(0, 0.9),
                "Nothing gets through when E − V₀ lies in the lower half of the gap."
            );
            ExpectAt(
                energy + mass * stage.Between(1.2, 4),
                "T is wrong in the Klein zone. A wave leaves there, and its current must point to the right."
            );
        });

    /// <summary>Stage 6: a packet against a step in the Klein zone, with the student's packet and step.</summary>
    public static string Scatter(
        Func<
            LeapfrogStep,
            (Complex[] G, Complex[] F),
            double,
            double,
            double,
            double,
            double,
            (Complex[] G, double Transmitted)
        > scatter,
        PacketMaker packet,
        LeapfrogStep step
    ) =>
        Stage.Check(stage =>
        {
            const double Width = 3;
            const double GridError = 0.03;
            int points = 2 * stage.Whole(250, 270);
            double h = stage.Between(0.12, 0.13);
            double tau = h * stage.Between(0.85, 0.95);
            double mass = stage.Between(0.8, 1);
            double k0 = stage.Between(1.4, 1.7);
            double energy = double.Hypot(k0, mass);
            double height = energy + mass + stage.Between(0.9, 1.3);
            double length = points * h;
            double dueSteps = length / 2 * energy / k0 / tau;

            var start = RingWave.Checked(stage.Call(() => packet(points, h, tau, mass, length / 4, Width, k0)), points);
            var last = start.Copy();
            int steps = 0;
            (Complex[], Complex[]) Counted(
                Complex[] g,
                Complex[] f,
                Func<double, double> potential,
                double m,
                double dx,
                double dt
            )
            {
                Stage.Expect(++steps < 2 * dueSteps, "Scatter takes far too many steps. Use the group velocity.");
                Stage.Expect((m, dx, dt) == (mass, h, tau), "step must get the mass, h and τ, in that order.");
                Stage.Expect(
                    potential(length / 2 - h / 2) == 0 && potential(length / 2) == height,
                    "The potential must jump from 0 to the height between L/2 − h/2 and L/2."
                );
                (Complex[] newG, Complex[] newF) = step(g, f, potential, m, dx, dt);
                last = new RingWave(newG, newF);
                return (newG, newF);
            }

            var (large, found) = stage.Call(() => scatter(Counted, (start.G, start.F), h, tau, mass, height, k0));
            Stage.Expect(
                Math.Abs(steps - dueSteps) <= 1,
                $"Scatter takes {steps} steps, which is not the time to go L/2 at the group velocity. "
                    + "Only calls of its argument step count."
            );
            RingWave.Checked((last.G, last.F), points);
            Stage.Expect(
                large is not null && large.SequenceEqual(last.G),
                "Scatter must return the G of the last step."
            );

            double share = new RingWave(last.G[(points / 2)..], last.F[(points / 2)..]).PlainSum / last.PlainSum;
            bool isRight = Math.Abs(found - share) < Rounding;
            Stage.Expect(isRight || !(Math.Abs(1 - found - share) < Rounding), "This is the reflected share.");
            Stage.Expect(
                isRight,
                "The share must count both components in j ≥ N/2, over the sum of the whole last wave."
            );
            Stage.Expect(
                Math.Abs(found - MeanTransmission(k0, Width, mass, height)) < GridError,
                Invariant(
                    $"A share of {found:F3} gets through, which is not the exact one. Does each step start from the last, and do Packet and Step pass?"
                )
            );
        });

    /// <summary>T = 2kq / (kq + |E(E − V₀) − m²|), for the wave numbers k and q of the two sides.</summary>
    private static double ExactTransmission(double energy, double mass, double height)
    {
        double beyond = energy - height;
        if (Math.Abs(beyond) <= mass)
            return 0;
        double kq = Math.Sqrt((energy * energy - mass * mass) * (beyond * beyond - mass * mass));
        return 2 * kq / (kq + Math.Abs(energy * beyond - mass * mass));
    }

    /// <summary>T, averaged with the packet's weights exp(−2σ²(k − k₀)²).</summary>
    private static double MeanTransmission(double k0, double width, double mass, double height)
    {
        const int Samples = 101;
        double[] waveNumbers = MathNet.Numerics.Generate.LinearSpaced(Samples, k0 - 3 / width, k0 + 3 / width);
        double Weight(double k) => Math.Exp(-2 * Math.Pow(width * (k - k0), 2));
        return waveNumbers.Sum(k => Weight(k) * ExactTransmission(double.Hypot(k, mass), mass, height))
            / waveNumbers.Sum(Weight);
    }
}
