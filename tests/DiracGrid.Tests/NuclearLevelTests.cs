using CsCheck;

namespace DiracGrid.Tests;

public class NuclearLevelTests
{
    [Theory]
    [InlineData(Nucleon.Neutron, "neutron", 22)]
    [InlineData(Nucleon.Proton, "proton", 17)]
    public void The_spectrum_of_132Sn_is_the_reference(Nucleon nucleon, string name, int count)
    {
        var reference = Rows("reference/levels.csv")
            .Where(row => row[1] == name)
            .OrderBy(row => Number(row[4]))
            .ToList();
        var states = Dirac.Spectrum(Nuclear("132Sn", nucleon), tolerance: 1e-8);
        Assert.Equal(count, states.Count);
        Assert.Equal(reference.Select(row => row[3]), states.Select(state => state.Label));
        AssertClose(reference.Select(row => Number(row[4])), states.Energies(), 1e-8);
    }

    [Fact]
    public void The_smallest_stated_tolerance_is_met()
    {
        // With V = S = r²/4, the level with N quanta obeys E √(E + 2M) = (2N + 3) ħc/√2, and N = 2n for an s wave.
        var states = Dirac.BoundStates(SpinSymmetric(r => r * r / 2), -1, 1e-12, count: 3);
        AssertEach(states.Index(), level =>
        {
            double exact = 0;
            for (int i = 0; i < 20; i++)
                exact = (4 * level.Index + 3) * HbarC / Math.Sqrt(2 * (exact + 2 * M));
            Assert.InRange(level.Item.ErrorEstimate, Math.Abs(level.Item.Energy - exact), 1e-12);
        });
        Assert.Equal(22, Dirac.Spectrum(Sn132, 1e-12).Count);
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Nuclei_from_4_to_300_agree_with_shooting_within_the_error_estimate() =>
        ForAll(
            Gen.Select(Gen.Int[4, 300], Between(0.33, 0.55), Gen.Enum<Nucleon>(), Gen.Int[3, 9]),
            Samples.Count(quick: 6, full: 24),
            sample =>
            {
                var (a, share, nucleon, digits) = sample;
                var well = WoodsSaxon.KoepfRing(new Nucleus((int)(a * share), a), nucleon);
                var states = Dirac.Spectrum(well, Math.Pow(10, -digits));
                var shot = Enumerable
                    .Range(-12, 25)
                    .Where(k => k != 0)
                    .SelectMany(kappa => Shooting.BoundStates(well, kappa))
                    .OrderBy(state => state.Energy)
                    .ToList();
                Assert.Equal(shot.Select(state => state.Label), states.Select(state => state.Label));
                AssertEach(states.Zip(shot), pair =>
                    Assert.InRange(
                        pair.First.ErrorEstimate,
                        Math.Abs(pair.First.Energy - pair.Second.Energy),
                        Math.Pow(10, -digits)
                    )
                );
            }
        );

    [Theory]
    [InlineData("4He")]
    [InlineData("11Li")]
    [InlineData("300Og")]
    public void The_ends_of_the_chart_agree_with_shooting(string nucleus) =>
        Assert.All(Enum.GetValues<Nucleon>(), nucleon =>
        {
            int Compare(int kappa)
            {
                var shot = Shooting.BoundStates(Nuclear(nucleus, nucleon), kappa);
                var states = Dirac.BoundStates(Nuclear(nucleus, nucleon), kappa, 1e-9);
                return CountClose(shot.Energies(), states.Energies(), 1e-9);
            }

            int[] kappas = [-1, 1, -2, -9];
            Assert.NotEqual(0, kappas.Sum(Compare));
        });

    // Alberto et al., Phys. Rev. C 71, 034313. The derivative is written the way that overflows far outside.
    [Theory]
    [InlineData(0, -41.5627, -44.0266, -1.2410, -3.2958)]
    [InlineData(1.3, -42.1170, -44.1170, -2.1140, -1.4826)]
    public void The_published_208Pb_levels_are_matched(double c, double s, double d, double g, double i)
    {
        static double Slope(double r) => -Math.Exp((r - 7) / 0.6) / Math.Pow(1 + Math.Exp((r - 7) / 0.6), 2) / 0.6;
        var lead = Potential.FromFields(
            Particle.Nucleon,
            r => -358 * Fermi(r, 7, 0.6),
            r => 292 * Fermi(r, 7, 0.6),
            r => -c * HbarC / (2 * M) * 292 * Slope(r)
        );
        var levels = Dirac.Spectrum(lead).ToDictionary(state => state.Label, state => state.Energy);
        AssertClose([s, d, g, i], [levels["2s1/2"], levels["1d3/2"], levels["2g9/2"], levels["1i11/2"]], 0.001);
    }

    [Theory]
    [InlineData(-1, 1e-3)]
    [InlineData(-1, 1e-7)]
    [InlineData(1, 1e-3)]
    [InlineData(-3, 1e-3)]
    [InlineData(-7, 1e-5)]
    [Trait("Speed", "Slow")]
    public void A_halo_is_found_with_its_tail_and_vanishes_when_unbound(int kappa, double binding)
    {
        static Potential Well(double depth) => SpinSymmetric(r => -depth * Fermi(r, 5, 0.6));
        double depth = Root(
            d => Shooting.BoundStates(Well(d), kappa, count: 1) is [var lowest] ? lowest.Energy + binding : binding,
            0.5,
            120
        );
        var halo = Assert.Single(Dirac.BoundStates(Well(depth), kappa, tolerance: 1e-10));
        Assert.Equal(-binding, halo.Energy, 1e-10);
        Assert.Empty(Dirac.BoundStates(Well(depth - 0.3), kappa));

        double k = Math.Sqrt(-halo.Energy * (2 * M + halo.Energy)) / HbarC;
        double Free(double r) => r * MathNet.Numerics.SpecialFunctions.BesselK(halo.L + 0.5, k * r) / Math.Sqrt(r);
        Assert.Equal(1, halo.G(30 / k) / halo.G(25) / (Free(30 / k) / Free(25)), 1e-4);
    }

    [Fact]
    public void High_kappa_in_a_wide_well_agrees_with_shooting()
    {
        var wide = Potential.FromFields(Particle.Nucleon, r => -350 * Fermi(r, 40, 0.6), r => 290 * Fermi(r, 40, 0.6));
        Assert.All([-40, 35, -1], kappa =>
        {
            var shot = Shooting.BoundStates(wide, kappa);
            Assert.NotEmpty(shot);
            AssertClose(shot.Energies(), Dirac.BoundStates(wide, kappa, 1e-8).Energies(), 1e-8);
        });
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(-7)]
    public void Wave_functions_agree_with_shooting_in_relative_terms_at_both_ends(int kappa)
    {
        var (states, shots) = (Dirac.BoundStates(Sn132, kappa, 1e-9), Shooting.BoundStates(Sn132, kappa));
        AssertClose(shots.Energies(), states.Energies(), 1e-9);
        foreach (var (state, shot) in states.Zip(shots))
        {
            Assert.True(state.G(0.01) > 0);
            Assert.All([0.7, 2.5, 4.1, 6.0, 9.3], r =>
                AssertClose([shot.G(r), shot.F(r)], [state.G(r), state.F(r)], 1e-7)
            );
            Assert.All([1e-4, 0.05, 25, 60, 150], r =>
                AssertClose([1, 1], [state.G(r) / shot.G(r), state.F(r) / shot.F(r)], 1e-5)
            );
            Assert.Equal(1, Simpson(r => state.G(r) * state.G(r) + state.F(r) * state.F(r), 0, 120), 1e-7);
            Assert.Equal(0, state.G(1e9));
        }
    }

    [Fact]
    public void G_starts_positive_even_if_its_first_lobe_is_too_faint_for_the_grid()
    {
        var twoWells = SpinSymmetric(r => -40 * Fermi(r, 3, 0.4) - 45 * Math.Exp(-Math.Pow(r - 40, 2) / 4));
        AssertEach(Dirac.BoundStates(twoWells, -1, 1e-9).Zip(Shooting.BoundStates(twoWells, -1)), pair =>
        {
            Assert.True(pair.First.G(0.1) > 0);
            Assert.All([0.1, 2, 20, 40.3], r => Assert.Equal(1, pair.First.G(r) / pair.Second.G(r), 1e-5));
        });
    }

    [Fact]
    public void A_state_keeps_its_tail_when_the_formula_changes_later()
    {
        double depth = 50;
        var state = Dirac.BoundStates(SpinSymmetric(r => -depth * Fermi(r, 5, 2)), -1)[0];
        double expected = Shooting.BoundStates(SpinSymmetric(r => -50 * Fermi(r, 5, 2)), -1)[0].G(20);
        depth = 500;
        Assert.Equal(1, state.G(20) / expected, 1e-4);
    }

    [Fact]
    public void A_well_that_binds_nothing_gives_an_empty_list() =>
        Assert.All(
            [
                SpinSymmetric(_ => 0),
                SpinSymmetric(r => 20 * Fermi(r, 3, 0.5)),
                SpinSymmetric(r => -Fermi(r, 2, 0.5)),
                SpinSymmetric(r => 5 / r),
            ],
            well => Assert.Empty(Dirac.Spectrum(well))
        );

    [Fact]
    public void Spectrum_and_sweep_give_the_digits_of_a_serial_loop()
    {
        int[] kappas = [.. Enumerable.Range(-9, 19).Where(k => k != 0)];
        var reports = new Reports();
        double[] serial = kappas.SelectMany(kappa => Dirac.BoundStates(Sn132, kappa)).Energies();
        Assert.Equal(serial.Order(), Dirac.Spectrum(Sn132).Energies());
        Assert.Equal(
            serial,
            Dirac
                .Sweep(kappas, kappa => Dirac.BoundStates(Sn132, kappa), reports)
                .SelectMany(states => states)
                .Energies()
        );
        Assert.Equal(Enumerable.Range(1, 18).Select(done => done / 18.0), reports);
    }

    [Fact]
    public void A_sweep_stops_when_cancelled_and_throws_its_first_failure_unwrapped()
    {
        using var source = new CancellationTokenSource();
        int started = 0;
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Dirac.Sweep(
                Enumerable.Range(0, 10_000),
                _ =>
                {
                    source.Cancel();
                    return Interlocked.Increment(ref started);
                },
                null,
                source.Token
            )
        );
        Assert.InRange(started, 1, Environment.ProcessorCount);
        Assert.ThrowsAny<OperationCanceledException>(() => Dirac.Spectrum(Sn132, cancellationToken: source.Token));
        Assert.Contains(
            "is 0,",
            Assert
                .ThrowsAny<ArgumentException>(() => Dirac.Sweep([1, 0, 999], kappa => Dirac.BoundStates(Sn132, kappa)))
                .Message
        );
    }

    private sealed class Reports : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
