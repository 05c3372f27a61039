using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Homework;

public static partial class PacketCheck
{
    private const double StabilityTolerance = 1e-5;

    /// <summary>Stage 4: the growth of one plane wave, and the longest stable step of a stencil.</summary>
    public static string Stability(
        Func<double, double, double, double> growth,
        Func<double[], double[], double, double> longestStep
    ) =>
        Stage.Check(stage =>
        {
            static bool Is(double found, double right) => Math.Abs(found / right - 1) < StabilityTolerance;

            double tau = stage.Between(0.2, 0.5);
            foreach (double mass in new[] { 0, stage.Between(2, 4) })
            {
                foreach (double courant in new[] { stage.Between(0.1, 0.9), 0.99, 1.01, -stage.Between(1.1, 2) })
                {
                    double p = 2 * courant / tau;
                    double right = LargestEigenvalue(p, mass, tau);
                    double found = stage.Call(() => growth(p, mass, tau));
                    if (Is(found, right))
                        continue;
                    Stage.Expect(!Is(found * found, right), "Growth gives the factor of half a step.");
                    Stage.Expect(!Is(1 / found, right), "Growth gives the solution that decays. The other one grows.");
                    Stage.Expect(
                        false,
                        Invariant(
                            $"Growth gives {found:G6} for p = {p:G4}, m = {mass:G4} and τ = {tau:G4}, which does not follow from Eq. (6)."
                        )
                    );
                }
            }

            double h = stage.Between(0.1, 0.5);
            void ExpectLimit(double[] offsets, double[] weights, double largestSum, string fault) =>
                Stage.Expect(Is(stage.Call(() => longestStep(offsets, weights, h)), h / largestSum), fault);

            ExpectLimit(
                [0.5],
                [1],
                1,
                "LongestStep is wrong for the stencil of Stage 2. At which |p|τ does a wave start to grow?"
            );

            // With b < 0, (1 − 3b) sin(θ/2) + b sin(3θ/2) is largest at θ = π.
            double b = stage.Between(-0.1, -0.02);
            ExpectLimit(
                [0.5, 1.5],
                [1 - 3 * b, b],
                1 - 4 * b,
                "LongestStep is wrong for a staggered stencil with two offsets."
            );

            // a sin θ + b sin 2θ is largest where 4b cos²θ + a cos θ − 2b = 0.
            double a = 0.5 - 2 * b;
            double angle = Math.Acos((Math.Sqrt(a * a + 32 * b * b) - a) / (8 * b));
            ExpectLimit(
                [1, 2],
                [a, b],
                a * Math.Sin(angle) + b * Math.Sin(2 * angle),
                "LongestStep is wrong for a central stencil. Its largest |p| is not at kh = π, and must be found closely."
            );
        });

    /// <summary>The spectral radius of the matrix that takes one plane wave (G, F) through a step.</summary>
    private static double LargestEigenvalue(double p, double mass, double tau)
    {
        // Eqs. (3) and (4), as implicit · new = explicit · old.
        var plus = new Complex(1, mass * tau / 2);
        var minus = Complex.Conjugate(plus);
        var onNew = Matrix<Complex>.Build.DenseOfRowArrays([plus, 0], [-p * tau, minus]);
        var onOld = Matrix<Complex>.Build.DenseOfRowArrays([minus, -p * tau], [0, plus]);
        return onNew.Solve(onOld).Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude);
    }
}
