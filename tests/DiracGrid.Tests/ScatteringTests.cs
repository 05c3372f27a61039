using MathNet.Numerics;

namespace DiracGrid.Tests;

public class ScatteringTests
{
    private static readonly Particle Electron = new(0.51099895, HbarC);
    private static readonly Potential Protons = Nuclear("132Sn", Nucleon.Proton);

    [Fact]
    public void Proton_phase_shifts_are_the_reference() => Assert.All(Rows("reference/proton-phase-shifts.csv"), row =>
        {
            var kappa = (int)Number(row[1]);
            var energy = Number(row[2]);
            double phase = Dirac.PhaseShift(Protons, kappa, energy);
            Assert.Equal(0, Math.IEEERemainder(phase - Number(row[3]), Math.PI), 1e-6);
            Assert.Equal(Shooting.PhaseShift(Protons, kappa, energy), phase, 1e-7);
            Assert.Equal(
                0,
                Math.IEEERemainder(Dirac.ContinuumState(Protons, kappa, energy).CoulombPhase - Number(row[4]), Math.PI),
                1e-6
            );
        });

    [Fact]
    public void Under_the_Coulomb_barrier_the_phase_counts_the_bound_states() =>
        Assert.All([-1, 1, -5, 6], kappa =>
            Assert.Equal(
                Dirac.BoundStates(Protons, kappa).Count,
                Dirac.PhaseShift(Protons, kappa, 0.01) / Math.PI,
                1e-6
            )
        );

    [Fact]
    public void A_point_charge_has_no_inner_phase() =>
        Assert.All([1e-4, 3, 1e5], energy =>
            Assert.All([-1, 1, -30], kappa =>
                Assert.Equal(0, Dirac.PhaseShift(Coulomb.PointNucleus(79), kappa, energy), 1e-7)
            )
        );

    [Fact]
    public void At_threshold_an_attractive_tail_gives_pi_times_the_quantum_defect()
    {
        var sodium = Potential.FromFields(Particle.Electron, _ => 0, r => -(1 + 10 * Math.Exp(-2.5 * r)) / r);
        double defect = 60 - 1 / Math.Sqrt(-2 * Dirac.Level(sodium, "60s1/2", 1e-12).Energy);
        Assert.Equal(defect, Dirac.PhaseShift(sodium, -1, 1e-5) / Math.PI, 1e-3);
    }

    [Fact]
    public void Proton_emitters_are_the_reference() => Assert.All(Rows("reference/proton-resonances.csv"), row =>
        {
            var pole = Assert.Single(Dirac.Resonances(Nuclear(row[0], Nucleon.Proton), (int)Number(row[1]), 5));
            Assert.Equal(Number(row[2]), pole.Energy, 1e-5);
            Assert.Equal(1, pole.Width / Number(row[3]), 1e-3);
            Assert.Equal(1, pole.HalfLife * Number(row[3]) / 4.5624e-22, 1e-3);
        });

    [Fact]
    public void Each_pole_with_a_Coulomb_tail_lifts_the_phase_over_its_width()
    {
        var attractive = Potential.FromFields(
            Particle.Electron,
            _ => 0,
            r => -1 / r + 6 * Math.Exp(-(r - 4) * (r - 4))
        );
        Assert.All([(Protons, -8, 15.0), (attractive, -1, 3), (attractive, 2, 3)], channel =>
        {
            var (well, kappa, top) = channel;
            var poles = Dirac
                .Resonances(well, kappa, top)
                .Where(pole => pole.Width > 1e-8 && pole.Width < 0.02 * pole.Energy)
                .ToList();
            Assert.NotEmpty(poles);
            AssertEach(poles, pole =>
            {
                double above = Shooting.PhaseShift(well, kappa, pole.Energy + pole.Width / 2);
                double below = Shooting.PhaseShift(well, kappa, pole.Energy - pole.Width / 2);
                Assert.Equal(Math.PI / 2, above - below, 0.05);
            });
        });
    }

    [Fact]
    public void Cross_sections_are_the_reference() =>
        Assert.All(Rows("reference/cross-sections.csv").GroupBy(row => (row[0], row[1], row[2])), rows =>
        {
            var beam = Dirac.Scattering(
                rows.Key switch
                {
                    ("neutron", _, _) => Sn132,
                    ("proton", _, _) => Protons,
                    (_, "point Z=79", _) => Coulomb.PointNucleus(79, Electron),
                    _ => Coulomb.UniformSphere(82, 7.1, Electron),
                },
                Number(rows.Key.Item3)
            );
            foreach (var row in rows)
            {
                Assert.Equal(1, beam.CrossSection(Number(row[3]) * Math.PI / 180) / Number(row[4]), 1e-4);
                Assert.Equal(Number(row[5]), beam.AnalysingPower(Number(row[3]) * Math.PI / 180), 1e-5);
            }
        });

    [Fact]
    public void A_weak_charge_gives_Motts_formula() => Assert.All([0.01, 0.5, 1.5, 3.0, Math.PI], theta =>
        {
            const double Z = 1e-3;
            const double E = 0.3;
            double p = Math.Sqrt(E * (E + 2 * Electron.Mass));
            double beta = p / (E + Electron.Mass);
            double sin2 = Math.Pow(Math.Sin(theta / 2), 2);
            double mott = Math.Pow(Z / C * HbarC / (2 * p * beta * sin2), 2) * (1 - beta * beta * sin2);
            Assert.Equal(1, Dirac.Scattering(Coulomb.PointNucleus(Z, Electron), E).CrossSection(theta) / mott, 2e-5);
        });

    [Fact]
    public void A_weak_Yukawa_field_gives_Borns_formula()
    {
        var beam = Dirac.Scattering(
            Potential.FromFields(new Particle(1, 1), _ => 0, r => 1e-6 * Math.Exp(-0.7 * r) / r),
            2
        );
        Assert.All([0, 0.3, 1, 3], theta =>
        {
            double sin2 = Math.Pow(Math.Sin(theta / 2), 2);
            double born = Math.Pow(2 * 3 * 1e-6 / (4 * 8 * sin2 + 0.49), 2) * (1 - 8.0 / 9 * sin2);
            Assert.Equal(1, beam.CrossSection(theta) / born, 2e-5);
        });
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_total_is_the_integral_and_obeys_the_optical_theorem()
    {
        static void Check(Potential target, double energy, double opticalTolerance)
        {
            var beam = Dirac.Scattering(target, energy);
            double Ring(double theta) => Math.Tau * Math.Sin(theta) * beam.CrossSection(theta);
            double integral = Integrate.GaussLegendre(Ring, 0, Math.PI, 64);
            double optical = 4 * Math.PI / beam.WaveNumber * beam.Amplitudes(0).F.Imaginary;
            Assert.Equal(1, beam.TotalCrossSection / integral, 1e-6);
            Assert.Equal(1, optical / integral, opticalTolerance);
        }

        static double Polarised(double r) => -2 * Math.Exp(-2 * r) / r - 2 / Math.Pow(r * r + 1.5, 2);

        Check(Sn132, energy: 14, opticalTolerance: 1e-8);
        Check(Potential.FromFields(Particle.Electron, _ => 0, Polarised), energy: 3, opticalTolerance: 1e-6);
    }

    [Fact]
    public void Screened_gold_needs_hundreds_of_waves_and_at_wide_angles_looks_bare()
    {
        const double Energy = 1e5 / 27.211386;
        var screened = Dirac.Scattering(
            Potential.FromFields(Particle.Electron, _ => 0, r => -79 * Math.Exp(-2 * r) / r),
            Energy
        );
        var bare = Dirac.Scattering(Coulomb.PointNucleus(79), Energy - 2 * 79);
        Assert.InRange(screened.PartialWaves, 201, 4000);

        // Close in, the screening is a constant that slows the electron, and the flux there goes as k².
        Assert.Equal(
            Math.Pow(bare.WaveNumber / screened.WaveNumber, 2),
            screened.CrossSection(2.1) / bare.CrossSection(2.1),
            0.01
        );
        Assert.Equal(bare.AnalysingPower(2.1), screened.AnalysingPower(2.1), 0.005);
        Assert.Equal(double.PositiveInfinity, bare.TotalCrossSection);
    }

    [Fact]
    public void A_continuum_state_has_its_stated_form_at_every_distance() =>
        Assert.All([-1, 3], kappa => Assert.All([Protons, Sn132], well =>
            {
                var state = Dirac.ContinuumState(well, kappa, 20);
                double k = state.WaveNumber;
                double eta = well == Sn132 ? 0 : 50 / C * (20 + M) / (HbarC * k);
                double l = kappa > 0 ? kappa : -kappa - 1;
                double Far(double r) =>
                    Math.Sin(
                        k * r - l * Math.PI / 2 - eta * Math.Log(2 * k * r) + state.CoulombPhase + state.PhaseShift
                    );
                double sign = Math.Sign(Far(1e7) * state.G(1e7));
                Assert.All([1e7, 1e7 + 1, 3e8], r => Assert.Equal(sign * Far(r), state.G(r), 1e-5));
                Assert.True(state.G(0.01) > 0);
                Assert.All([0.5, 6, 19, 30, 45, 60, 500], r =>
                    Assert.Equal(
                        (20 - well.Delta(r)) / HbarC * state.F(r) - kappa / r * state.G(r),
                        (state.G(r + 1e-4) - state.G(r - 1e-4)) / 2e-4,
                        1e-6
                    )
                );
            }));

    [Fact]
    public void Hydrogen_has_its_exact_g_factor_and_hyperfine_integral() => Assert.All([1, 92], z =>
        {
            double gamma = Math.Sqrt(1 - z * z / (C * C));
            var state = Dirac.Level(Coulomb.PointNucleus(z), "1s1/2", 1e-9);
            Assert.Equal(2 * (1 + 2 * gamma) / 3, -8 * C / 3 * state.Integral(state, gf: r => r), 1e-8);
            Assert.Equal(
                1,
                -C * state.Integral(state, fg: r => 1 / (r * r)) * gamma * (2 * gamma - 1) / Math.Pow(z, 3),
                1e-7
            );
        });

    [Fact]
    public void Hydrogen_has_its_Lyman_alpha_rate_and_photoionisation_cross_section()
    {
        // With a large c the formulas of Schrödinger's theory are exact.
        static Potential Atom() => Coulomb.PointNucleus(1, new Particle(1e8, 1e4));
        BoundState s = Dirac.Level(Atom(), "1s1/2", 1e-9);
        BoundState p = Dirac.Level(Atom(), "2p3/2", 1e-9);
        double dipole = s.Integral(p, gg: r => r, ff: r => r);
        Assert.Equal(Math.Pow(2.0 / 3, 8), 4.0 / 9 * Math.Pow(p.Energy - s.Energy, 3) * dipole * dipole, 1e-8);

        var free = Dirac.ContinuumState(Atom(), -2, 0.5);
        Assert.Equal(
            16 * Math.Exp(-Math.PI) / 2 / (1 - Math.Exp(-Math.Tau)),
            Math.Pow(free.EnergyNormalisation * s.Integral(free, gg: r => r), 2),
            1e-6
        );
        Assert.Equal(0, s.Integral(Dirac.ContinuumState(Atom(), -1, 0.5), gg: _ => 1, ff: _ => 1), 1e-7);
    }

    [Fact]
    public void A_window_holds_the_antiparticle_levels_too()
    {
        // Charge conjugation: V → −V and κ → −κ turn E into −2M − E.
        var repulsive = Potential.FromFields(Particle.Electron, _ => 0, r => 80 / r);
        var levels = Dirac.LevelsBetween(repulsive, 1, -2 * C * C + 250, 0, 1e-7);
        AssertClose(
            [.. Enumerable.Range(1, 3).Reverse().Select(n => -2 * C * C - Sommerfeld(80, n, -1))],
            levels.Energies(),
            1e-7
        );
        Assert.Equal(["anti-3s1/2", "anti-2s1/2", "anti-1s1/2"], levels.Select(level => level.Label));
        Assert.Equal(1, levels[0].Expectation(_ => 1), 1e-7);

        var all = Dirac.LevelsBetween(Sn132, -1, double.NegativeInfinity, double.PositiveInfinity);
        var mirror = Potential.FromFields(
            Particle.Nucleon,
            r => (Sn132.Sigma(r) - Sn132.Delta(r)) / 2 - M,
            r => -(Sn132.Sigma(r) + Sn132.Delta(r)) / 2 - M
        );
        AssertClose(
            Shooting.BoundStates(mirror, 1).Energies().Select(e => -2 * M - e).Order(),
            all.Where(level => level.IsAntiparticle).Energies(),
            1e-6
        );
        AssertClose(
            [-55.005258778, -33.929531829, -9.210606474],
            all.Where(level => !level.IsAntiparticle).Energies(),
            1e-6
        );
    }
}
