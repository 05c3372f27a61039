using MathNet.Numerics;

namespace DiracGrid.Tests;

public class ExactCaseTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(26)]
    [InlineData(68)]
    [InlineData(92)]
    [InlineData(118)]
    [InlineData(130)]
    public void The_49_lowest_levels_of_a_point_nucleus_are_Sommerfelds(int z)
    {
        var states = Dirac
            .Spectrum(Coulomb.PointNucleus(z), tolerance: 1e-8, count: 49)
            .ToDictionary(state => state.Label);
        Assert.Equal(49, states.Count);
        for (int n = 1; n <= 7; n++)
        {
            foreach (int kappa in Enumerable.Range(-n, 2 * n).Where(k => k != 0))
            {
                var state = states[$"{n}{"spdfghi"[kappa > 0 ? kappa : -kappa - 1]}{2 * Math.Abs(kappa) - 1}/2"];
                Assert.InRange(state.ErrorEstimate, Math.Abs(state.Energy - Sommerfeld(z, n, kappa)), 1e-8);
            }
        }
    }

    [Fact]
    public void Every_charge_has_its_lowest_s_and_p_levels() =>
        Assert.All(Enumerable.Range(1, 118), z => Assert.All([-1, 1], kappa =>
            {
                var exact = Enumerable.Range(kappa < 0 ? 1 : 2, 2).Select(n => Sommerfeld(z, n, kappa));
                var states = Dirac.BoundStates(Coulomb.PointNucleus(z), kappa, count: 2, tolerance: 1e-8);
                AssertClose(exact, states.Energies(), 1e-8);
            }));

    [Fact]
    public void Rydberg_levels_muons_and_shooting_follow_the_formula_too()
    {
        AssertClose(
            Enumerable.Range(1, 40).Select(n => Sommerfeld(1, n, -1)),
            Dirac.BoundStates(Coulomb.PointNucleus(1), -1, 1e-10, count: 40).Energies(),
            1e-10
        );
        AssertClose(
            [Sommerfeld(50, 60, -60)],
            Dirac.BoundStates(Coulomb.PointNucleus(50), -60, 1e-10, count: 1).Energies(),
            1e-10
        );
        AssertClose(
            [Sommerfeld(82, 1, -1, 206.7682830)],
            Dirac.BoundStates(Coulomb.PointNucleus(82, Particle.Muon), -1, count: 1).Energies(),
            1e-6
        );
        AssertClose(
            Enumerable.Range(2, 4).Select(n => Sommerfeld(118, n, 1)),
            Shooting.BoundStates(Coulomb.PointNucleus(118), 1, count: 4).Energies(),
            1e-8
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(92)]
    public void The_ground_state_has_its_exact_shape_and_moments(int z)
    {
        double gamma = Math.Sqrt(1 - z * z / (C * C));
        double G(double r) =>
            Math.Sqrt(Math.Pow(2 * z, 2 * gamma + 1) * (1 + gamma) / (2 * SpecialFunctions.Gamma(2 * gamma + 1)))
            * Math.Pow(r, gamma)
            * Math.Exp(-z * r);
        var state = Dirac.BoundStates(Coulomb.PointNucleus(z), -1, count: 1, tolerance: 1e-9)[0];
        Assert.All([1e-14, 1e-6, 0.1, 1, 5, 30, 300], x =>
            AssertClose([1, -z / C / (1 + gamma)], [state.G(x / z) / G(x / z), state.F(x / z) / G(x / z)], 1e-6)
        );
        Assert.Equal(Math.Sqrt((2 * gamma + 1) * (2 * gamma + 2)) / 2, z * state.RmsRadius, 1e-8);
        Assert.Equal(1 / gamma, state.Expectation(r => 1 / r) / z, 1e-8);
        Assert.Equal(
            SpecialFunctions.GammaUpperRegularized(2 * gamma + 1, 3),
            state.Expectation(r => r > 1.5 / z ? 1 : 0),
            1e-8
        );
        Assert.Throws<ConvergenceException>(() => state.Expectation(r => 1 / (r * r * r)));
    }

    [Fact]
    public void A_small_nucleus_shifts_hydrogen_as_perturbation_theory_says()
    {
        const double Rms = 30 / 52917.7210903;
        const double A = 3;
        double Shift(Potential atom) =>
            Dirac.BoundStates(atom, -1, count: 1, tolerance: 1e-11)[0].Energy - Sommerfeld(1, 1, -1);
        Assert.Equal(1, Shift(Coulomb.UniformSphere(1, 30 * Math.Sqrt(5.0 / 3))) / (2 * Rms * Rms / 3), 2e-3);
        Assert.Equal(
            1,
            Shift(Coulomb.Fermi(1, Math.Sqrt((900 - 1.4 * Math.Pow(Math.PI * A, 2)) / 0.6), A)) / (2 * Rms * Rms / 3),
            2e-3
        );
    }

    [Fact]
    public void Finite_nuclei_agree_with_shooting_for_electrons_and_muons()
    {
        static Potential[] Atoms(Particle particle) =>
            [
                Coulomb.UniformSphere(92, 7.56, particle),
                Coulomb.Fermi(82, 6.65, 0.5234, particle),
                Coulomb.UniformSphere(150, 9, particle),
            ];

        Particle[] particles = [Particle.Electron, Particle.Muon, new Particle(105.658, HbarC)];
        Assert.All(particles.SelectMany(Atoms), atom => Assert.All([-1, 1, -3], kappa =>
            {
                var shot = Shooting.BoundStates(atom, kappa, count: 3);
                AssertClose(shot.Energies(), Dirac.BoundStates(atom, kappa, count: 3).Energies(), 1e-6);
            }));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    [InlineData(-4)]
    [InlineData(12)]
    public void The_spin_symmetric_oscillator_follows_its_formula(int kappa)
    {
        var states = Dirac.BoundStates(SpinSymmetric(r => M * Math.Pow(10 * r / HbarC, 2) / 2), kappa, 1e-9, count: 6);
        AssertClose(
            Enumerable
                .Range(0, 6)
                .Select(n => Root(e => e * Math.Sqrt(1 + e / (2 * M)) - 10 * (2 * n + states[0].L + 1.5), 0, 1000)),
            states.Energies(),
            1e-9
        );
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(3)]
    public void The_Dirac_oscillator_is_confined_by_its_tensor_field_alone(int kappa)
    {
        double Exact(int n) => Math.Sqrt(M * M + 4 * M * 10 * (n + (kappa > 0 ? kappa + 0.5 : 0))) - M;
        var oscillator = Potential.FromFields(Particle.Nucleon, _ => 0, _ => 0, r => M * 10 * r / HbarC);
        var states = Dirac.BoundStates(oscillator, kappa, 1e-8, count: 4);
        AssertClose(Enumerable.Range(0, 4).Select(Exact), states.Energies(), 1e-8);
    }

    [Theory]
    [InlineData(0, 1e-6)]
    [InlineData(0, 1e-9)]
    [InlineData(40, 1e-8)]
    public void A_square_well_is_resolved_at_its_step(double offset, double tolerance)
    {
        static double Inside(double e) => Math.Sqrt((e + 50) * (e + 2 * M)) / HbarC;
        static double Mismatch(double e) =>
            Inside(e) * Math.Cos(5 * Inside(e)) + Math.Sqrt(-e * (e + 2 * M)) / HbarC * Math.Sin(5 * Inside(e));
        var states = Dirac.BoundStates(
            Potential.FromFields(Particle.Nucleon, r => r < 5 ? -25 : 0, r => offset + (r < 5 ? -25 : 0)),
            -1,
            tolerance
        );
        Assert.Equal(2, states.Count);
        AssertEach(states.Zip([Root(Mismatch, -49, -35), Root(Mismatch, -35, -10)]), pair =>
            Assert.InRange(pair.First.ErrorEstimate, Math.Abs(pair.First.Energy - offset - pair.Second), tolerance)
        );
    }

    [Fact]
    public void Hulthens_well_follows_its_formula_although_its_own_is_noisy_at_the_origin()
    {
        // As for any spin-symmetric well, the Schrödinger levels with the mass M + E/2.
        static double Mismatch(double e, int n) =>
            (2 * M + e) * 30 * 9 / (HbarC * HbarC) - n * n - 2 * n * 3 * Math.Sqrt(-e * (2 * M + e)) / HbarC;
        var states = Dirac.BoundStates(SpinSymmetric(r => -30 / (Math.Exp(r / 3) - 1)), -1, 1e-8);
        AssertClose(Enumerable.Range(1, 3).Select(n => Root(e => Mismatch(e, n), -900, 0)), states.Energies(), 1e-8);
    }

    [Fact]
    public void Awkward_wells_agree_with_shooting()
    {
        Potential[] wells =
        [
            SpinSymmetric(r => -60 * Math.Exp(-r / 1.4) / r),
            SpinSymmetric(r => -40 * Fermi(r, 3, 0.4) - 45 * Math.Exp(-Math.Pow(r - 60, 2) / 4)),
            SpinSymmetric(r => -400 * Math.Exp(-Math.Pow((r - 4) / 0.05, 2))),
            SpinSymmetric(r => -50 / (1 + Math.Pow(r / 4, 4))),
            SpinSymmetric(r => r < 8 ? -60 + 7.5 * r : 0),
            Cored,
            Potential.FromFields(Particle.Nucleon, r => -500 * Fermi(r, 4, 0.02), r => 400 * Fermi(r, 4.5, 0.02)),
        ];
        Assert.All(wells, well =>
        {
            Assert.NotEmpty(Shooting.BoundStates(well, -1));
            Assert.All([-1, 1, -3], kappa =>
                CountClose(
                    Shooting.BoundStates(well, kappa).Energies(),
                    Dirac.BoundStates(well, kappa, 1e-8).Energies(),
                    1e-8
                )
            );
        });
    }
}
