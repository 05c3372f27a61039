using CsCheck;
using DiracGrid.Applications;
using MathNet.Numerics;

namespace DiracGrid.Tests;

public class QuantumDotTests
{
    private const double HbarV = 658.2;
    private const double FluxUnit = 658.2119569;

    [Fact]
    public void Levels_are_the_reference_in_count_and_value() =>
        Assert.All(Rows("reference/dots.csv").GroupBy(row => string.Join(',', row[..5])), rows =>
        {
            double[] x = Array.ConvertAll(rows.First(), Number);
            var dot = new QuantumDot(x[0], HbarV)
            {
                MagneticField = x[1],
                Mass = x[2],
                Potential = r => x[3] * r * r / (x[0] * x[0]),
            };
            AssertClose(
                rows.Select(row => Number(row[5])),
                dot.Levels(x[4], -150, 150).Select(level => level.Energy),
                1e-6
            );
        });

    [Theory]
    [InlineData(0.5)]
    [InlineData(-2.5)]
    [InlineData(20.5)]
    public void With_no_field_the_waves_are_Bessel_functions(double j)
    {
        const double R = 30;
        static double J(double order, double x) =>
            Math.Pow(x < 0 != order < 0 ? -1 : 1, order) * SpecialFunctions.BesselJ(Math.Abs(order), Math.Abs(x));
        var levels = new QuantumDot(R, HbarV).Levels(j, -800, 800);
        Assert.NotEmpty(levels);
        AssertEach(levels, level =>
        {
            double k = level.Energy / HbarV;
            double scale = level.G(0.8 * R) / (Math.Sqrt(0.8 * R) * J(j - 0.5, 0.8 * k * R));
            Assert.Equal(J(j - 0.5, k * R), J(j + 0.5, k * R), 1e-7);
            Assert.All([1e-6, 0.01, 3, 17, R], r =>
                AssertClose(
                    [scale * Math.Sqrt(r) * J(j - 0.5, k * r), -scale * Math.Sqrt(r) * J(j + 0.5, k * r)],
                    [level.G(r), level.F(r)],
                    2e-5
                )
            );
            Assert.Equal(1, Simpson(r => Math.Tau * r * level.Density(r), 0, R, 1000), 1e-5);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(35)]
    public void A_large_dot_has_Landau_levels(double mass)
    {
        double Landau(int n) =>
            n == 0 ? -mass : Math.Sign(n) * Math.Sqrt(mass * mass + 2 * Math.Abs(n) * HbarV * HbarV * 10 / FluxUnit);
        var levels = new QuantumDot(150, HbarV) { MagneticField = 10, Mass = mass }.Levels(-1.5, -215, 215);
        AssertClose(Enumerable.Range(-3, 7).Select(Landau), levels.Select(level => level.Energy), 1e-6);
    }

    [Fact]
    public void A_Coulomb_centre_in_a_wide_gapped_dot_gives_the_exact_levels()
    {
        const double Mass = 200;
        const double Coupling = 0.4;
        double Exact(int n) =>
            Mass / Math.Sqrt(1 + Math.Pow(Coupling / (n + Math.Sqrt(0.25 - Coupling * Coupling)), 2));
        var dot = new QuantumDot(400, HbarV) { Mass = Mass, Potential = r => -Coupling * HbarV / r };
        AssertClose([Exact(0), Exact(1)], dot.Levels(0.5, 0, 195).Select(level => level.Energy), 1e-6);
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Random_dots_have_the_levels_of_a_plain_integration()
    {
        var cases = Gen.Select(
            Between(5, 80),
            Between(-15, 15),
            Between(-150, 150),
            Gen.Int[-6, 5],
            Between(-200, 200),
            Between(-300, 100)
        );
        ForAllLevels(cases, Samples.Count(quick: 8, full: 25), sample =>
        {
            var (radius, field, mass, whole, step, lower) = sample;
            double j = whole + 0.5;
            double rim = 0.613 * radius;

            // The phase equation by Runge and Kutta in ln r, stopping at the step. A level is where θ = −π/4 modulo π.
            double Turns(double energy)
            {
                Func<double, double, double> Slope(double v) =>
                    (x, theta) =>
                        (-j - field * Math.Exp(2 * x) / (2 * FluxUnit)) * Math.Sin(2 * theta)
                        - Math.Exp(x) / HbarV * (energy - v - mass * Math.Cos(2 * theta));
                static double Leg(double theta, double from, double to, Func<double, double, double> slope) =>
                    MathNet.Numerics.OdeSolvers.RungeKutta.FourthOrder(
                        theta,
                        Math.Log(from),
                        Math.Log(to),
                        3000,
                        slope
                    )[^1];
                double inner = Leg(
                    Leg(j > 0 ? 0 : Math.PI / 2, 1e-9, rim / 10, Slope(step)),
                    rim / 10,
                    rim,
                    Slope(step)
                );
                return -Leg(inner, rim, radius, Slope(0)) / Math.PI - 0.25;
            }

            var levels = new QuantumDot(radius, HbarV)
            {
                MagneticField = field,
                Mass = mass,
                Potential = r => r < rim ? step : 0,
            }.Levels(j, lower, lower + 250);
            Assert.Equal(Math.Floor(Turns(lower + 250)) - Math.Floor(Turns(lower)), levels.Count);
            Assert.All(levels, level =>
                Assert.Equal(1, Math.Floor(Turns(level.Energy + 1e-6)) - Math.Floor(Turns(level.Energy - 1e-6)))
            );
            return levels.Count;
        });
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        static string Fault(Action call) => Assert.ThrowsAny<ArgumentException>(call).Message;
        var dot = new QuantumDot(30, HbarV);
        Assert.Contains("j is 1,", Fault(() => dot.Levels(1, -100, 100)));
        Assert.Contains("at most 500", Fault(() => dot.Levels(0.5, -1e5, 1e5)));
        Assert.Contains("above lower", Fault(() => dot.Levels(0.5, 10, -10)));
        Assert.Contains("radius is -30", Fault(() => _ = new QuantumDot(-30, HbarV)));
        Assert.Contains("NaN", Fault(() => (dot with { Potential = r => Math.Sqrt(10 - r) }).Levels(0.5, -100, 100)));
        Assert.Contains("falls in", Fault(() => (dot with { Potential = r => -HbarV / r }).Levels(0.5, -100, 100)));
    }
}
