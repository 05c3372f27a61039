using MathNet.Numerics;
using static System.Math;

namespace DiracGrid.Homework;

/// <summary>The checks of assignment 1, a shooting code.</summary>
public static partial class ShootingCheck
{
    /// <summary>A radius, in fm, at which the fields of every well drawn here have died out.</summary>
    private const double Far = 22;

    /// <summary>Stage 3: compares the angle of the tail with MathNet's Bessel functions.</summary>
    public static string TailAngle(Func<Particle, int, double, double, double> tailAngle) =>
        Stage.Check(stage =>
        {
            const double Accuracy = 1e-9;
            var particle = new Particle(Mass: stage.Between(500, 1500), HbarC: stage.Between(150, 250));

            void Compare(int kappa, double energy, double r, string advice)
            {
                double angle = stage.Call(() => tailAngle(particle, kappa, energy, r));
                string where = Invariant($"For κ = {kappa}, E = {energy:G3} and r = {r:G3}");
                Stage.Expect(double.IsFinite(angle), $"{where}, the angle is {angle}. Work with a ratio of the k_l.");
                Stage.Expect(angle <= Accuracy, $"{where}, the angle is positive, as for a solution that grows.");
                double error = Abs(angle - ExactTailAngle(particle, kappa, energy, r));
                Stage.Expect(error <= Accuracy, Invariant($"{where}, the angle is off by {error:G2}. {advice}"));
            }

            Compare(-1, stage.Between(-9, -1), stage.Between(10, 30), "Here G = exp(−kr). Is κ/r in your F/G?");
            foreach (int kappa in new[] { 1, -2, stage.Whole(2, 8), -stage.Whole(3, 8) })
            {
                Compare(kappa, stage.Between(-9, -1), stage.Between(10, 30), "Check l, and the recurrence in l.");
                Compare(kappa, 0, stage.Between(10, 30), "At threshold, G falls as a power of r.");
                Compare(kappa, stage.Between(-450, -400), stage.Between(700, 900), "Here exp(−kr) rounds to zero.");
            }
        });

    /// <summary>Stage 4: θ′ must follow from the radial equation, and W must count the library's levels.</summary>
    public static string Winding(
        Func<Potential, int, double, double, double, double> turning,
        Func<Potential, int, double, double, double, double> winding
    ) =>
        Stage.Check(stage =>
        {
            const double Accuracy = 1e-3;
            CheckTurning(stage, turning);

            // The weakly bound s level of this well feels the outer end.
            var well = DrawnWells.WithHalo(stage);
            double match = stage.Between(3, 4);
            foreach (int kappa in new[] { -1, stage.OneOf(1, 2), stage.OneOf(-2, -3) })
            {
                double W(double energy) => stage.Call(() => winding(well, kappa, energy, match, Far));
                var levels = Shooting.BoundStates(well, kappa);
                for (int n = 0; n < levels.Count; n++)
                {
                    double count = W(levels[n].Energy);
                    string advice =
                        Abs(count - Round(count)) <= Accuracy
                            ? "It is whole, but does not count the zeros of G. Does θ_out start at π/2 for κ > 0?"
                        : levels[n].Energy > -1 ? "This level is weakly bound. Do you start from the exact tail?"
                        : "It should be whole there. Check both starting angles, the tolerance, and the division by π.";
                    string seen = Invariant($"At the level {levels[n].Label}, W is {count:F4}.");
                    Stage.Expect(Abs(count - n) <= Accuracy, $"{seen} {advice}");
                }

                double bottom = W(-well.Particle.Mass);
                Stage.Expect(bottom is > -1 and < 0, "At E = −M, below every level, W must lie between −1 and 0.");
                double top = W(0);
                Stage.Expect(
                    top > levels.Count - 1 - Accuracy && top < levels.Count + Accuracy,
                    Invariant($"At E = 0, W is {top:F4}, which does not count the levels of κ = {kappa}.")
                );
            }
        });

    /// <summary>Stage 6: compares every level of a well with the library's. One of them is barely bound.</summary>
    public static string Spectrum(
        Func<Potential, double, double, IEnumerable<(string Label, int Kappa, double Energy)>> spectrum
    ) =>
        Stage.Check(stage =>
        {
            const double Accuracy = 1e-3;
            var well = DrawnWells.WithHalo(stage);
            double match = stage.Between(3, 4);
            var found = stage.Call(() => spectrum(well, match, Far)?.ToList()!);
            Stage.Expect(found.All(level => double.IsFinite(level.Energy)), "An energy is NaN or infinite.");

            // A level within the accuracy of threshold may be listed or not.
            var exact = Dirac.Spectrum(well);
            foreach (var level in exact.Where(level => level.Energy < -Accuracy))
            {
                var same = found.FindAll(x => x.Kappa == level.Kappa && Abs(x.Energy - level.Energy) <= Accuracy);
                string advice =
                    found.Exists(x => x.Label == level.Label) ? "is listed, but its κ or its energy is off"
                    : !found.Exists(x => x.Kappa == level.Kappa)
                        ? "is missing, with its whole channel. Which κ do you try?"
                    : "is missing. Do you search from −M right up to E = 0, with the exact tail?";
                Stage.Expect(same.Count > 0, $"The level {level.Label} {advice}");
                Stage.Expect(same.Count == 1, $"The level {level.Label} is listed more than once.");
                Stage.Expect(
                    same[0].Label == level.Label,
                    $"A level of κ = {level.Kappa} has the wrong label, {same[0].Label}. Check its number, l and j."
                );
            }

            foreach (var (label, kappa, energy) in found.Where(level => Abs(level.Energy) > 2 * Accuracy))
            {
                bool exists = exact.Any(level => level.Kappa == kappa && Abs(level.Energy - energy) <= Accuracy);
                Stage.Expect(exists, Invariant($"There is no level of κ = {kappa} at {energy:F3} MeV ({label})."));
            }

            var energies = found.Select(level => level.Energy).ToList();
            Stage.Expect(energies.SequenceEqual(energies.Order()), "The levels are not in ascending order of energy.");
        });

    /// <summary>Stage 7: compares the radii of well-bound states with the library's.</summary>
    public static string RmsRadius(Func<Potential, int, double, double, double, double> rmsRadius) =>
        Stage.Check(stage =>
        {
            const double Accuracy = 1e-4;
            const double MaxEnergy = -10; // MeV. The tail beyond Far is then negligible.
            var well = DrawnWells.Any(stage, 90, 140);
            double match = stage.Between(4, 5);
            foreach (int kappa in new[] { -1, stage.Whole(1, 3), -stage.Whole(2, 4) })
            {
                var level = Shooting.BoundStates(well, kappa).Last(state => state.Energy < MaxEnergy);
                double radius = stage.Call(() => rmsRadius(well, kappa, level.Energy, match, Far));
                double exact = level.RmsRadius;
                Stage.Expect(
                    double.IsNaN(radius) || Abs(radius / (exact * exact) - 1) > Accuracy,
                    "This is the mean of r². The radius is its square root."
                );
                Stage.Expect(
                    Abs(radius / exact - 1) <= Accuracy,
                    Invariant($"The radius of {level.Label} comes out as {radius:F4} fm, which is off. ")
                        + "Check the rate of growth ρ′/ρ, the weight G² + F², "
                        + "and the sign of the integrals that were taken inwards."
                );
            }
        });

    private static void CheckTurning(Stage stage, Func<Potential, int, double, double, double, double> turning)
    {
        const double Accuracy = 1e-9;
        var well = DrawnWells.Any(stage, 40, 200);
        double hbarC = well.Particle.HbarC;
        foreach (int kappa in new[] { stage.Whole(1, 5), -stage.Whole(1, 5) })
        {
            double energy = stage.Between(-40, -1);
            double r = stage.Between(1, 6);
            double theta = stage.Between(0.2, 1.3) - stage.Whole(0, 3) * PI / 2;

            // θ′ = GF′ − FG′ where ρ = 1.
            var (f, g) = SinCos(theta);
            double gSlope = -kappa / r * g + (energy - well.Delta(r)) / hbarC * f;
            double fSlope = kappa / r * f - (energy - well.Sigma(r)) / hbarC * g;
            double error = stage.Call(() => turning(well, kappa, energy, r, theta)) - (g * fSlope - f * gSlope);

            double fromKappa = kappa / r * Sin(2 * theta);
            Stage.Expect(!(Abs(error + 2 * fromKappa) <= Accuracy), "Turning gives the θ′ of −κ.");
            Stage.Expect(Abs(error) <= Accuracy, "Turning is not the θ′ of Eq. (2). Check sin 2θ, ħc, Σ and Δ.");
        }
    }

    /// <summary>F/G = −ħck/(E + 2M) · K_(l′+½)(kr)/K_(l+½)(kr), where l′ is the orbital number of −κ.</summary>
    private static double ExactTailAngle(Particle particle, int kappa, double energy, double r)
    {
        double aboveSea = energy + 2 * particle.Mass;

        // At threshold G = r^(−l), so that G′ + κG/r = (κ − l)G/r.
        if (energy == 0)
            return Atan(particle.HbarC * (kappa - AngularMomentum.Orbital(kappa)) / (r * aboveSea));

        double momentum = Sqrt(-energy * aboveSea);
        double x = momentum * r / particle.HbarC;
        double Bessel(int k) => SpecialFunctions.BesselKScaled(AngularMomentum.Orbital(k) + 0.5, x);
        return Atan(-momentum / aboveSea * Bessel(-kappa) / Bessel(kappa));
    }
}
