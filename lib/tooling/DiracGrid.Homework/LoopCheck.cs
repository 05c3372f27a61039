using MathNet.Numerics;
using static DiracGrid.Homework.LoopArrays;
using Solver = System.Func<double[], double[], (double Level, double[] G, double[] F)>;

namespace DiracGrid.Homework;

/// <summary>The checks of assignment 5, a self-consistent loop. Lengths are in bohr, and energies in hartree.</summary>
public static partial class LoopCheck
{
    /// <summary>The step in ln r for which the handout states its accuracies.</summary>
    private const double LogStep = 0.05;

    private const double DensityTolerance = 1e-6;
    private const double FieldTolerance = 1e-5;
    private const double PassTolerance = 1e-4;
    private const double IonResidual = 1e-6;
    private const int MaxSolves = 20;

    /// <summary>The one-electron solver that the loop is given: the lowest s1/2 state, with a wall at the last node.</summary>
    /// <param name="r">Rising radii.</param>
    /// <param name="field">The whole field at those radii, the nucleus included.</param>
    public static (double Level, double[] G, double[] F) Lowest(double[] r, double[] field)
    {
        const int Order = 8;
        const int Points = 70;
        const double CoreRadius = 0.002;
        const double MaxEnergy = 1;

        ArgumentNullException.ThrowIfNull(r);
        ArgumentNullException.ThrowIfNull(field);
        if (field.Length != r.Length || !field.All(double.IsFinite))
            throw new ArgumentException("The field must be a finite number at each node.", nameof(field));

        // rV is smooth in ln r, and tends to −Z at the origin.
        var charge = Interpolate.CubicSpline(r.Select(radius => Math.Log(radius)), r.Zip(field, (s, v) => s * v));
        double Vector(double s) => charge.Interpolate(Math.Log(Math.Clamp(s, r[0], r[^1]))) / s;

        var potential = Potential.FromFields(Particle.Electron, _ => 0, Vector);
        var grid = Grid.Mapped(r[^1], Points, CoreRadius);
        var states = Dirac.BoundStates(potential, -1, Scheme.Staggered(Order), grid);

        // An early pass may bind nothing. The wall then holds the electron, and the loop can go on.
        if (states.Count == 0)
            states = Dirac.States(Hamiltonian.Build(potential, -1, Scheme.Staggered(Order), grid), MaxEnergy);
        if (states.Count == 0)
            throw new ArgumentException($"The field has no level below {MaxEnergy} Ha.", nameof(field));

        var lowest = states[0];
        return (lowest.Energy, [.. r.Select(s => lowest.G(s))], [.. r.Select(s => lowest.F(s))]);
    }

    /// <summary>Stage 1: the density of orbitals that are not normalised.</summary>
    public static string Density(Func<double[], (double[] G, double[] F, double Occupation)[], double[]> density) =>
        Stage.Check(stage =>
        {
            double step = LogStep * stage.Between(0.8, 1.2);
            double[] r = Nodes(stage, step);
            var orbitals = new (double[] G, double[] F, double Occupation)[stage.Whole(2, 3)];
            double[] exact = new double[r.Length];
            for (int a = 0; a < orbitals.Length; a++)
            {
                // G and F have different shapes, and share the norm as cos² and sin² of an angle.
                var large = new SlaterShell(a + 1, stage.Between(1, 3));
                var small = new SlaterShell(a + 2, stage.Between(1, 3));
                var (sin, cos) = Math.SinCos(stage.Between(0.3, 0.6));
                double factor = stage.Between(2, 5);
                double occupation = stage.Between(1.5, 4);
                orbitals[a] = (
                    At(r, s => factor * cos * large.Wave(s)),
                    At(r, s => factor * sin * small.Wave(s)),
                    occupation
                );
                exact = Plus(
                    exact,
                    occupation,
                    At(r, s => cos * cos * large.Density(s) + sin * sin * small.Density(s))
                );
            }

            double electrons = orbitals.Sum(orbital => orbital.Occupation);
            double[] found = stage.Call(() => density(Copy(r), orbitals));
            ExpectNumbers(found, r.Length, "The density");
            double held = step * r.Zip(found, (s, n) => 4 * Math.PI * s * s * s * n).Sum();
            Stage.Expect(
                Math.Abs(held / electrons - 1) < DensityTolerance,
                Invariant($"The cloud holds {held:G8} electrons, and the orbitals {electrons:G8}. ")
                    + "Look at the occupations, the factor 4πr², and dr = r dx in the norm."
            );
            Stage.Expect(
                Size(found.Zip(exact, (n, right) => n / right - 1)) < DensityTolerance,
                "The charge is right, but not its shape. Normalise each orbital by itself, with its small component."
            );
            Stage.Expect(
                Distance(stage.Call(() => density(Copy(r), [])), new double[r.Length]) == 0,
                "With no orbitals the density must be zero at every node."
            );
        });

    /// <summary>Stage 2: the field of a cloud, and the order of its error.</summary>
    public static string Hartree(Func<double[], double[], double[]> hartree) =>
        Stage.Check(stage =>
        {
            const double RoughTolerance = 0.1;
            const double MinOrder = 3.5;

            // Below this, the charge inside the first node hides the order.
            const double Negligible = 1e-8;

            var inner = new SlaterShell(1, stage.Between(2, 4));
            var outer = new SlaterShell(2, stage.Between(1, 2));
            double outerCharge = stage.Between(1, 6);

            double Error(double step)
            {
                double[] r = Nodes(stage, step);
                double[] n = At(r, s => inner.Density(s) + outerCharge * outer.Density(s));
                double[] exact = At(r, s => inner.Field(s) + outerCharge * outer.Field(s));
                double[] found = stage.Call(() => hartree(Copy(r), n));
                ExpectNumbers(found, r.Length, "The field");
                Stage.Expect(
                    Math.Abs(found[^1] / exact[^1] - 1) < RoughTolerance,
                    "Far away the field is not +Q/r, for the cloud's charge Q. A shell holds 4πr³n dx."
                );
                Stage.Expect(
                    Math.Abs(found[0] / exact[0] - 1) < RoughTolerance,
                    "The field is right far away, but not at the centre, where it all comes from the shells outside."
                );
                return Distance(found, exact) / Size(exact);
            }

            double error = Error(LogStep);
            double order = Math.Log2(Error(2 * LogStep) / error);
            string named =
                order < 1.5 ? "first order at best"
                : order < 2.5 ? "second order"
                : "third order";
            Stage.Expect(
                error < Negligible || order > MinOrder,
                $"The error is of {named}, where fourth is expected. Look at how each integral ends at r."
            );
            Stage.Expect(
                error < FieldTolerance,
                Invariant($"The order is right, but the error is {error:0.0e0} of the field.")
            );
        });

    /// <summary>Stage 3: one pass, with a stand-in for the solver whose orbital has a known field.</summary>
    public static string Pass(Func<double[], double, double[], Solver, (double[] Screening, double Energy)> pass) =>
        Stage.Check(stage =>
        {
            double[] r = Nodes(stage, LogStep);
            double z = stage.Between(2, 4);
            double level = stage.Between(-3, -2);
            var shell = new SlaterShell(1, stage.Between(1.5, 3));
            double height = stage.Between(0.3, 0.8);
            double decay = stage.Between(0.5, 1);
            double[] screening = At(r, s => height * Math.Exp(-decay * s));
            double factor = stage.Between(2, 5);

            var fields = new List<double[]>();
            (double, double[], double[]) Solve(double[] _, double[] field)
            {
                fields.Add(Copy(field));
                return (level, At(r, s => factor * shell.Wave(s)), At(r, s => -shell.Wave(s)));
            }

            double[] given = Copy(screening);
            var (output, energy) = stage.Call(() => pass(Copy(r), z, given, Solve));
            Stage.Expect(Distance(given, screening) == 0, "Pass changes the screening that it is given.");
            Stage.Expect(fields.Count == 1, $"Pass calls solve {fields.Count} times, where once is expected.");
            Stage.Expect(
                Distance(fields[0], Plus(screening, -z, At(r, s => 1 / s))) < PassTolerance,
                "The field given to solve is not that of the nucleus, −Z/r, plus the screening."
            );

            ExpectNumbers(output, r.Length, "The new screening");
            bool IsFieldOf(double electrons) =>
                Distance(output, At(r, s => electrons * shell.Field(s))) < PassTolerance * shell.Zeta;
            Stage.Expect(!IsFieldOf(2), "The new screening is the field of both electrons, so each repels itself.");
            Stage.Expect(IsFieldOf(1), "The new screening is not the field of one electron in the normalised orbital.");

            // In the orbital r exp(−ζr), ⟨1/r₁₂⟩ = 5ζ/8 and ⟨exp(−βr)⟩ = (1 + β/2ζ)⁻³.
            double repulsion = 5 * shell.Zeta / 8;
            double meanScreening = height / Math.Pow(1 + decay / (2 * shell.Zeta), 3);
            bool Is(double value) => Math.Abs(energy / value - 1) < PassTolerance;
            if (Is(2 * (level - meanScreening) + repulsion))
                return;
            Stage.Expect(!Is(2 * level), "The energy is the sum of the levels, which counts the repulsion twice.");
            Stage.Expect(!Is(2 * level - repulsion), "The level holds the screening that went in. Take out that one.");
            Stage.Expect(
                false,
                "The screening is right, but the energy is not Eq. (4). There is one pair, and n holds two electrons."
            );
        });

    /// <summary>Stage 6: the whole loop, against the virial theorem.</summary>
    public static string Ion(
        Func<double[], double, Solver, (double[] Screening, double Energy)> ion,
        Func<double[], double, double[], Solver, (double[] Screening, double Energy)> pass
    ) =>
        Stage.Check(stage =>
        {
            foreach (double z in new[] { stage.Between(1, 1.1), stage.Between(2, 10) })
            {
                double[] r = Nodes(stage, LogStep);
                int solves = 0;
                (double Level, double[] G, double[] F) Lent(double[] radii, double[] field) =>
                    stage.Lend(() => Lowest(radii, field));
                (double, double[], double[]) Counted(double[] radii, double[] field)
                {
                    Stage.Expect(
                        ++solves <= MaxSolves,
                        Invariant(
                            $"For Z = {z:F2} the loop calls solve more than {MaxSolves} times. Mix better, or start nearer."
                        )
                    );
                    return Lent(radii, field);
                }

                var (screening, energy) = stage.Call(() => ion(Copy(r), z, Counted));
                ExpectNumbers(screening, r.Length, "The screening");
                double residual = Distance(
                    stage.Call(() => pass(Copy(r), z, Copy(screening), Lent)).Screening,
                    screening
                );
                Stage.Expect(
                    residual <= IonResidual,
                    Invariant(
                        $"For Z = {z:F2} the screening is not self-consistent: a pass changes it by {residual:0.0e0} Ha."
                    )
                );

                // E = −4c² ∫F² dr, where the rest energy of an electron is c².
                var (_, large, small) = Lowest(r, Plus(screening, -z, At(r, s => 1 / s)));
                double SumOfSquares(double[] wave) => r.Zip(wave, (s, value) => s * value * value).Sum();
                double virial =
                    -4 * Particle.Electron.Mass * SumOfSquares(small) / (SumOfSquares(large) + SumOfSquares(small));
                Stage.Expect(
                    Math.Abs(energy / virial - 1) < PassTolerance,
                    Invariant(
                        $"For Z = {z:F2} the energy breaks the virial theorem. Is it that of the last pass, and is Pass right?"
                    )
                );
            }
        });

    /// <summary>Radii from about 1e-6 to 50 bohr, evenly spaced in ln r.</summary>
    private static double[] Nodes(Stage stage, double step)
    {
        const double MaxRadius = 50;
        double first = stage.Between(1e-6, 2e-6);
        int count = (int)(Math.Log(MaxRadius / first) / step) + 1;
        return [.. Enumerable.Range(0, count).Select(i => first * Math.Exp(i * step))];
    }

    private static double[] At(double[] r, Func<double, double> function) => [.. r.Select(function)];
}
