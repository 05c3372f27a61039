using CsCheck;

namespace DiracGrid.Tests;

/// <summary>
/// Fields that defeat estimates. The right values are closed forms, or from SciPy's DOP853 on the formula.
/// </summary>
public class HardCaseTests
{
    private static readonly Particle Unit = new(1, 1);

    private static readonly Dictionary<string, (Potential Well, double[] Levels, double Tolerance)> Cases = new()
    {
        ["quark model"] = (Scalar(new(0.22, 1), r => 0.18 * r - 0.253), [0.44311999, 0.86253190, 1.15505745], 2e-8),
        ["mass that turns negative"] = (
            Scalar(Particle.Nucleon, r => -1200 * Fermi(r, 3, 0.4)),
            [-848.49868284, -530.02895408],
            2e-8
        ),
        ["levels below −M"] = (
            Potential.FromFields(Unit, r => -1.2 / r, r => -1.1 / r),
            [-1.08645342, -0.46774057, -0.24325489],
            2e-8
        ),
        ["tiny mass"] = (Scalar(new(1e-8, HbarC), r => 900 * r), [682.4647, 1096.7993], 1e-4),
        ["no mass"] = (Scalar(new(0, HbarC), r => 900 * r), [682.4647, 1096.7993], 1e-4),
        ["thin shell"] = (
            Atom(r => -1 / r - (Math.Abs(r - 6.64) < 0.05 ? 4.4 : 0)),
            [-0.50027888, -0.24630200, -0.05623455],
            2e-8
        ),
        ["strong scalar charge"] = (Scalar(Unit, r => -1.2 / r), [-0.35981560], 2e-8),
        ["pseudospin oscillator"] = (
            Potential.FromFields(Unit, r => -r * r / 4, r => r * r / 4),
            [1.2117715, 2.2462144],
            1e-7
        ),
        ["noisy core"] = (Potential.FromFields(Unit, Noisy, Noisy), [-0.23886347, -0.02864595], 2e-8),
        ["three shelves"] = (
            Atom(r => -1 / r - Shelf(r, 6.75, 0.3) - Shelf(r, 13.55, 0.37) - Shelf(r, 19.8, 0.44)),
            [-0.500353718, -0.249384915],
            1e-8
        ),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_matrix_and_shooting_give_the_right_levels(string name)
    {
        var (well, levels, tolerance) = Cases[name];
        int count = name == "three shelves" ? 6 : levels.Length;
        var states = Dirac.BoundStates(well, -1, 1e-8, count);
        AssertClose(levels, states.Energies().Take(levels.Length), tolerance);
        AssertClose(levels, Shooting.BoundStates(well, -1, count: levels.Length).Energies(), tolerance);
        Assert.Equal(Enumerable.Range(1, count).Select(n => $"{n}s1/2"), states.Select(state => state.Label));
        AssertEach(states, state => Assert.StartsWith("Staggered", state.Method));
        Assert.Equal(1, states[0].Expectation(_ => 1), 1e-6);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, -1)]
    [InlineData(-1, 1)]
    [InlineData(-1, -1)]
    public void Labels_hold_where_w_changes_sign_under_a_barrier_of_negative_mass(int kappa, int side)
    {
        // The barrier is inside the well or outside it, and the level never reaches it.
        double Barrier(double r) => side > 0 ? Fermi(r, 6, 0.3) : 1 - Fermi(r, 4, 0.3);
        double Scalar(double r) => -8 * Barrier(r) + (side > 0 ? 0.05 * r * r : -0.1 * r);
        double Tensor(double r) => -kappa * (side > 0 ? 2 * Barrier(r) : 0.002 * r + r * (1 - Fermi(r, 35, 0.5)));
        var reference = new AngleReference(1, kappa, Scalar, _ => 0, Tensor, core: 40);
        var states = Dirac.BoundStates(Potential.FromFields(Unit, Scalar, _ => 0, Tensor), kappa, count: 2);
        Assert.Equal([0, 1], states.Select(state => (int)Math.Ceiling(reference.Winding(state.Energy - 2e-6))));
        Assert.Equal([1, 2], states.Select(state => (int)Math.Ceiling(reference.Winding(state.Energy + 2e-6))));
    }

    [Fact]
    public void The_strong_wells_are_the_reference() =>
        Assert.All(Rows("reference/strong-wells.csv").Select(row => Array.ConvertAll(row, Number)), row =>
        {
            var mass = row[0];
            var a = row[1];
            var b = row[2];
            var mu = row[3];
            var v = row[4];
            var s = row[5];
            var radius = row[6];
            var skin = row[7];
            var sigma = row[8];
            var well = Potential.FromFields(
                new Particle(mass, 1),
                r => -b * Math.Exp(-mu * r) / r + s * Fermi(r, radius, skin) + sigma * r,
                r => -a * Math.Exp(-mu * r) / r + v * Fermi(r, radius, skin)
            );
            Assert.Equal(
                row[11],
                Dirac.BoundStates(well, (int)row[9], 1e-7, (int)row[10])[(int)row[10] - 1].Energy,
                2e-7
            );
        });

    [Fact]
    [Trait("Size", "Random")]
    public void A_shell_of_half_a_percent_is_found_anywhere_and_a_thinner_one_when_declared() =>
        ForAll(Between(0.5, 8), Samples.Count(quick: 4, full: 12), radius =>
        {
            // To first order a weak shell moves the level by its strength times the density there.
            double expected = -1e-4 * 4 * radius * radius * Math.Exp(-2 * radius);
            double Shift(double width, double[] radii)
            {
                double Vector(double r) => -1 / r - (r > radius && r < radius + width ? 1e-4 / width : 0);
                var atom = Potential.FromFields(Particle.Electron, _ => 0, Vector, null, radii);
                return Dirac.BoundStates(atom, -1, 1e-11, 1)[0].Energy - Sommerfeld(1, 1, -1);
            }
            Assert.Equal(1, Shift(0.005 * radius, []) / expected, 0.04);
            Assert.Equal(1, Shift(1e-5, [radius]) / expected, 0.002);
        });

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void A_thousand_levels_of_hydrogen_are_Sommerfelds() =>
        Assert.All([20, 100, Samples.AreQuick ? 300 : 1000], count =>
        {
            var states = Dirac.BoundStates(Coulomb.PointNucleus(1), -1, count: count);
            Assert.Equal(count, states.Count);
            Assert.All(states, (state, index) =>
            {
                int n = index + 1;
                double error = Math.Abs(state.Energy - Sommerfeld(1, n, -1));
                Assert.InRange(state.ErrorEstimate, error, Math.Min(1e-6, 0.01 / Math.Pow(n, 3)));
            });
        });

    [Fact]
    public void The_last_charge_below_critical_has_its_levels() =>
        AssertClose(
            [Sommerfeld(137, 1, -1), Sommerfeld(137, 2, -1)],
            Dirac.BoundStates(Coulomb.PointNucleus(137), -1, count: 2).Energies(),
            1e-6
        );

    [Fact]
    public void Narrow_widths_keep_their_digits()
    {
        Assert.Equal(
            1,
            Dirac.Resonances(Potential.FromFields(Particle.Nucleon, Barrier, Barrier), -1, 10)[0].Width / 2.125818e-25,
            1e-5
        );
        Assert.Equal(
            1,
            Dirac
                .Resonances(Atom(r => 120 * Math.Exp(-(r - 4) * (r - 4))), -1, 2)
                .Single(pole => Math.Abs(pole.Energy - 1.06) < 0.05)
                .Width / 5.4815e-33,
            1e-4
        );
        static double Barrier(double r) => r is > 5 and < 25 ? 25 : 0;
    }

    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(400)]
    [Trait("Speed", "Slow")]
    public void A_thick_square_barrier_has_its_exact_width(double thickness)
    {
        // Matching sin kr to the two exponentials and those to e^(ikr) gives the current that leaks out.
        var pole = Dirac.Resonances(SpinSymmetric(r => r > 5 && r < 5 + thickness ? 50 : 0), -1, 10, 0.01)[0];
        double e = pole.Energy;
        double k = Math.Sqrt(e * (e + 2 * M)) / HbarC;
        double q = Math.Sqrt((50 - e) * (e + 2 * M)) / HbarC;
        double a = (e + 2 * M) / HbarC;
        double edge = Math.Pow(Math.Sin(5 * k), 2);
        double wobble = Math.Sin(10 * k) / (4 * k);
        double small =
            Simpson(r => r == 0 ? 0 : Math.Pow((k * Math.Cos(k * r) - Math.Sin(k * r) / r) / a, 2), 0, 5)
            + Simpson(r => edge * Math.Exp(-2 * q * (r - 5)) * Math.Pow((q + 1 / r) / a, 2), 5, 25);
        double norm = 2.5 - wobble + edge / (2 * q) + small;
        double expected =
            Math.Log10(2 * HbarC * k / a * 4 * q * q / (q * q + k * k) * edge / norm)
            - 2 * q * thickness / Math.Log(10);
        Assert.Equal(expected, pole.Log10Width, 1e-4);
    }

    [Fact]
    public void Expectation_sees_small_regions()
    {
        const double R = 1.086 / 52917.7210903;
        var state = Dirac.BoundStates(Coulomb.PointNucleus(1), -1, 1e-10, 1)[0];
        Assert.Equal(1, state.Expectation(r => r < R ? 1 / r - (3 - r * r / (R * R)) / (2 * R) : 0) / 1.685e-10, 1e-3);
        Assert.All([0.003, 1.7, 30], x =>
        {
            double exact = Simpson(r => 4 * r * r * Math.Exp(-2 * r), x, 1.005 * x);
            Assert.Equal(1, state.Expectation(r => r > x && r < 1.005 * x ? 1 : 0) / exact, 1e-3);
        });
    }

    [Theory]
    [InlineData(2 * C * C, 2 * C, 2, "Ry bohr")]
    [InlineData(510998.95, 1973.269804, 27.211386246, "eV Å")]
    [InlineData(510998.95, 197.3269804, 27.211386246, "eV nm")]
    [InlineData(510.99895, 197326.9804, 27.211386246e-3, "keV fm")]
    [InlineData(0.51099895, 197.3269804, 27.211386246e-6, "MeV fm")]
    [InlineData(0.51099895e-3, 0.1973269804, 27.211386246e-9, "GeV fm")]
    public void Coulomb_is_right_in_every_usual_system_of_units(double mass, double hbarC, double hartree, string names)
    {
        var electron = new Particle(mass, hbarC);
        double Lowest(Potential atom, double unit) => Dirac.BoundStates(atom, -1, 1e-7 * unit, 1)[0].Energy / unit;
        Assert.Equal(names, $"{electron.EnergyUnit} {electron.LengthUnit}");
        Assert.Equal(Sommerfeld(1, 1, -1), Lowest(Coulomb.PointNucleus(1, electron), hartree), 2e-7);
        Assert.Equal(
            Lowest(Coulomb.UniformSphere(92, 7.5), 1),
            Lowest(Coulomb.UniformSphere(92, 7.5, electron), hartree),
            1e-5
        );
    }

    [Fact]
    public void Coulomb_takes_any_c_in_atomic_units_and_refuses_unknown_units()
    {
        Assert.All([10, 197.327, 2 * C, 1e4], c =>
            Assert.Equal(
                -1 / (1 + Math.Sqrt(1 - 1 / (c * c))),
                Dirac.BoundStates(Coulomb.PointNucleus(1, new Particle(c * c, c)), -1, 1e-9, 1)[0].Energy,
                1e-9
            )
        );
        Assert.All([new Particle(3, 7), Unit], particle =>
            Assert.Contains(
                "cannot be told",
                Assert.Throws<ArgumentException>(() => Coulomb.PointNucleus(1, particle)).Message
            )
        );
    }

    [Fact]
    public void A_state_squeezed_by_the_box_is_not_spurious()
    {
        var states = Dirac.BoundStates(Coulomb.PointNucleus(1), -1, Scheme.Staggered(8), Grid.Mapped(120, 200, 1e-3));
        var walled = Shooting.BoundStates(Coulomb.PointNucleus(1), -1, OuterBoundary.WallOnG(120));
        AssertClose([-0.0101375, -0.0069400], walled.Energies()[6..8], 1e-7);
        Assert.Equal(walled.Select(state => state.Label), states.Select(state => state.Label));
        Assert.All([Scheme.Staggered(8), Scheme.Sgm3, Scheme.Sgm5], scheme => Assert.All([-1, 1, -3], kappa =>
            {
                var levels = Dirac.BoundStates(Coulomb.PointNucleus(1), kappa, scheme, Grid.Mapped(120, 200, 1e-3));
                AssertEach(levels, state => Assert.False(state.IsSpurious));
            }));
    }

    [Fact]
    public void A_ghost_is_unmixed_from_its_degenerate_twin()
    {
        var states = Dirac.BoundStates(Coulomb.PointNucleus(1), 1, Scheme.Cdf3, Grid.Uniform(60, 401));
        var real = states.Where(state => !state.IsSpurious).Take(3).ToList();
        AssertClose([-1 / 8.0, -1 / 18.0, -1 / 32.0], real.Energies(), 1e-3);
        Assert.All([1.5, 3, 4.05, 7], r => Assert.Equal(r * r * Math.Exp(-r / 2) / Math.Sqrt(24), real[0].G(r), 5e-3));
    }

    [Fact]
    public void Degenerate_levels_are_orthogonal() => Assert.All([-1, 1], kappa =>
        {
            var wells = SpinSymmetric(r =>
                -50 * Math.Exp(-Math.Pow(r - 20, 2) / 4) - 50 * Math.Exp(-Math.Pow(r - 60, 2) / 4)
            );
            foreach (var states in new[] { Dirac.BoundStates(wells, kappa), Shooting.BoundStates(wells, kappa) })
            {
                double Overlap(BoundState a, BoundState b) =>
                    Simpson(r => a.G(r) * b.G(r) + a.F(r) * b.F(r), 0, 90, 900);
                AssertClose(
                    [1, 0, 1],
                    [Overlap(states[0], states[0]), Overlap(states[0], states[1]), Overlap(states[1], states[1])],
                    1e-6
                );
            }
        });

    [Fact]
    public void A_wide_and_deep_mapped_grid_is_solved()
    {
        var states = Dirac.BoundStates(Coulomb.PointNucleus(11), -1, Scheme.Staggered(8), Grid.Mapped(1e4, 1500, 1e-5));
        Assert.Equal(Sommerfeld(11, 1, -1), states[0].Energy, 1e-5);
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Wide_and_deep_mapped_grids_are_solved_for_any_charge() =>
        ForAll(
            Gen.Select(Gen.Int[1, 40], Between(2, 4.5), Gen.Int[500, 1500], Gen.Int[2, 6]),
            Samples.Count(quick: 4, full: 12),
            sample =>
            {
                var (z, decades, points, half) = sample;
                var states = Dirac.BoundStates(
                    Coulomb.PointNucleus(z),
                    -1,
                    Scheme.Staggered(2 * half),
                    Grid.Mapped(Math.Pow(10, decades), points, 1e-5)
                );
                Assert.All(Enumerable.Range(1, 3), n =>
                    Assert.Equal(1, states[n - 1].Energy / Sommerfeld(z, n, -1), 1e-4)
                );
                AssertEach(states.Zip(states.Skip(1)), pair =>
                    Assert.True(pair.Second.Energy - pair.First.Energy > 1e-9)
                );
            }
        );

    [Fact]
    public void A_polarisation_tail_and_GeV_electrons_get_their_phase_shifts()
    {
        Assert.Equal(
            4.4640627,
            Dirac.PhaseShift(Atom(r => -18 * Math.Exp(-2 * r) / r - 5.54 / Math.Pow(r * r + 1.5, 2)), -1, 37),
            2e-7
        );

        // So fast a particle gains the phase −∫V dr/ħc, whatever its energy.
        var well = Potential.FromFields(new Particle(0.511, HbarC), _ => 0, r => -25 * Fermi(r, 6.6, 0.55));
        Assert.Equal(Shooting.PhaseShift(well, -1, 5000), Dirac.PhaseShift(well, -1, 5000), 1e-7);
        Assert.Equal(25 * 6.6 / HbarC, Dirac.PhaseShift(well, -1, 5000), 1e-4);
    }

    private static Potential Scalar(Particle particle, Func<double, double> scalar) =>
        Potential.FromFields(particle, scalar, _ => 0);

    private static Potential Atom(Func<double, double> vector) =>
        Potential.FromFields(Particle.Electron, _ => 0, vector);

    private static double Noisy(double r) =>
        -0.1 / (Math.Exp(r / 5) - 1) + 0.002 * Math.Exp(-r / 5) / Math.Pow(1 - Math.Exp(-r / 5), 2);

    private static double Shelf(double r, double middle, double depth) => Math.Abs(r - middle) < 0.95 ? depth : 0;
}
