using System.Numerics;

namespace DiracGrid.Tests;

public class ContinuumTests
{
    [Fact]
    public void Phase_shifts_are_the_reference_and_both_methods_agree_on_the_multiple_of_pi() =>
        Assert.All(Rows("reference/phase-shifts.csv"), row =>
        {
            var kappa = (int)Number(row[1]);
            var energy = Number(row[2]);
            double phase = Dirac.PhaseShift(Sn132, kappa, energy);
            Assert.Equal(0, Math.IEEERemainder(phase - Number(row[3]), Math.PI), 1e-6);
            Assert.Equal(Shooting.PhaseShift(Sn132, kappa, energy), phase, 1e-7);
        });

    [Fact]
    public void Levinsons_theorem_counts_the_bound_states() =>
        Assert.All([Sn132, Nuclear("16O"), SpinSymmetric(r => -30 * Math.Exp(-r / 1.4) / r), Cored], well =>
            Assert.All(Enumerable.Range(-9, 19).Where(k => k != 0), kappa =>
                Assert.Equal(Dirac.BoundStates(well, kappa).Count, Dirac.PhaseShift(well, kappa, 1e-7) / Math.PI, 0.01)
            )
        );

    [Theory]
    [InlineData(-1)]
    [InlineData(6)]
    [InlineData(-12)]
    public void A_sweep_over_energy_is_continuous(int kappa)
    {
        var phases = Dirac.Sweep(Enumerable.Range(1, 600), i =>
            Dirac.PhaseShift(Sn132, kappa, i <= 400 ? 0.05 * i : i - 380)
        );
        AssertEach(phases.Zip(phases.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, -0.6, 0.6));
    }

    [Fact]
    public void Extreme_energies_and_barriers_agree_with_shooting() =>
        Assert.All([-1, 2, -25, 60], kappa =>
            Assert.All([1e-3, 3, 300, 5000], energy =>
                Assert.Equal(Shooting.PhaseShift(Sn132, kappa, energy), Dirac.PhaseShift(Sn132, kappa, energy), 1e-7)
            )
        );

    [Theory]
    [InlineData(-50)]
    [InlineData(0)]
    [InlineData(1)]
    public void A_square_well_has_its_exact_phase_shift(double height)
    {
        double k = Math.Sqrt(7 * (7 + 2 * M)) / HbarC;
        double q = Math.Sqrt((7 - height) * (7 + 2 * M)) / HbarC;
        double exact = Math.Atan(k / q * Math.Tan(5 * q)) + Math.PI * Math.Round(5 * q / Math.PI) - 5 * k;
        Assert.Equal(exact, Dirac.PhaseShift(SpinSymmetric(r => r < 5 ? height : 0), -1, 7), 1e-7);
    }

    [Fact]
    public void The_reference_poles_are_found() =>
        Assert.All(Rows("reference/resonances.csv"), row =>
            Assert.Single(Dirac.Resonances(Sn132, (int)Number(row[1]), 12), pole =>
                Math.Abs(pole.Energy - Number(row[2])) < 1e-5 && Math.Abs(pole.Width - Number(row[3])) < 1e-5
            )
        );

    [Fact]
    public void All_poles_of_a_square_well_are_found_and_no_other()
    {
        // The s-wave condition q cot qR = ik, solved by Newton's method from a close net of starts.
        static Complex Condition(Complex e)
        {
            Complex q = Complex.Sqrt((e + 50) * (e + 2 * M)) / HbarC;
            Complex k = Complex.Sqrt(e * (e + 2 * M)) / HbarC;
            return q * Complex.Cos(20 * q) - Complex.ImaginaryOne * k * Complex.Sin(20 * q);
        }

        static Complex Newton(int start)
        {
            var e = new Complex(start, -2);
            for (int step = 0; step < 50; step++)
                e -= Condition(e) * 2e-5 / (Condition(e + 1e-5) - Condition(e - 1e-5));
            return e;
        }

        var exact = Enumerable
            .Range(1, 100)
            .Select(Newton)
            .Where(e => Condition(e).Magnitude < 1e-10 && e.Real is > 0 and < 80 && -2 * e.Imaginary < 0.6 * e.Real)
            .DistinctBy(e => Math.Round(e.Real, 4))
            .OrderBy(e => e.Real)
            .ToList();
        var poles = Dirac.Resonances(SpinSymmetric(r => r < 20 ? -50 : 0), -1, 80);
        Assert.True(exact.Count >= 5);
        AssertClose(
            exact.SelectMany(e => new[] { e.Real, -2 * e.Imaginary }),
            poles.SelectMany(pole => new[] { pole.Energy, pole.Width }),
            1e-6
        );
    }

    [Theory]
    [InlineData(-69.0)]
    [InlineData(-66.0)]
    [InlineData(-69.7)]
    public void A_narrow_pole_has_the_width_over_which_the_grids_phase_rises(double depth)
    {
        var well = WoodsSaxon.KoepfRing(
            Sn132.Nucleus,
            Nucleon.Neutron,
            WoodsSaxonParameters.Neutron with
            {
                Depth = depth,
            }
        );
        var pole = Assert.Single(Dirac.Resonances(well, -7, 10));
        Assert.InRange(pole.Width, 1e-12, 2e-3);

        // Far out on the wings, δ = −Γ/2(E − E₀) modulo π on top of a background that hardly changes.
        double distance = Math.Max(1e-4, 3 * pole.Width);
        double rise =
            Dirac.PhaseShift(well, -7, pole.Energy + distance) - Dirac.PhaseShift(well, -7, pole.Energy - distance);
        Assert.Equal(1, 2 * distance * Math.Tan((Math.PI - rise) / 2) / pole.Width, 2e-3);
    }

    [Fact]
    public void Raising_the_limit_adds_poles_and_moves_none()
    {
        int kept = 0;
        int added = 0;
        Assert.All([2, -5, 6, -9, -11], kappa =>
        {
            double[] Poles(double limit) => [.. Dirac.Resonances(Sn132, kappa, limit).Select(pole => pole.Energy)];
            double[] all = Poles(90);
            kept += CountClose(Poles(20), all.Where(e => e <= 20), 1e-6);
            added += all.Count(e => e > 20);
        });
        Assert.True(kept > 0 && added > 0, $"{kept} poles were kept and {added} added");
    }

    [Fact]
    public void A_long_tail_refuses_broad_poles_but_gives_narrow_ones()
    {
        var soft = SpinSymmetric(r => -60 * Fermi(r, 5, 3));
        Assert.Contains(
            "maxRelativeWidth",
            Assert.ThrowsAny<ArgumentException>(() => Dirac.Resonances(soft, 6, 30)).Message
        );
        var pole = Assert.Single(Dirac.Resonances(soft, 6, 30, maxRelativeWidth: 0.1));
        Assert.Equal(
            Math.PI / 2,
            Dirac.PhaseShift(soft, 6, pole.Energy + pole.Width / 2)
                - Dirac.PhaseShift(soft, 6, pole.Energy - pole.Width / 2),
            0.1
        );
    }

    [Fact]
    public void A_scalar_Coulomb_tail_is_refused_however_weak()
    {
        var well = SpinSymmetric(r => -50 * Fermi(r, 5, 0.6) + 1e-9 / (1 + r));
        Assert.Contains("Coulomb", Assert.Throws<ArgumentException>(() => Dirac.PhaseShift(well, -1, 5)).Message);
        Assert.Contains("Coulomb", Assert.Throws<ArgumentException>(() => Dirac.Resonances(well, -1, 5)).Message);
    }
}
