using System.Runtime.Intrinsics;
using DiracGrid.Applications;
using MathNet.Numerics;

namespace DiracGrid.Tests;

/// <summary>The two counts of levels, and the wells in which one alone went wrong.</summary>
public class WitnessTests
{
    private static readonly Potential Wide = VectorWell(Particle.Electron, r => -Fermi(r, 14, 1.5));
    private static readonly Particle Unit = new(1, 1);

    [Fact]
    public void A_step_into_a_wide_well_loses_no_level()
    {
        double[] lastTwo = [-0.193145348, -0.035311016];
        IEnumerable<BoundState>[] lists =
        [
            Dirac.BoundStates(Wide, 2, 1e-9),
            Shooting.BoundStates(Wide, 2),
            Dirac.Spectrum(Wide, 1e-9).Where(state => state.Kappa == 2),
        ];
        Assert.All(lists, states => AssertClose(lastTwo, states.Energies()[4..], 2e-9));
        Assert.Equal(lastTwo[1], Dirac.Level(Wide, "8d3/2", 1e-9).Energy, 2e-9);
    }

    [Fact]
    public void Nor_does_one_into_a_deep_nuclear_well()
    {
        var deep = VectorWell(Particle.Nucleon, r => -138.46 * Fermi(r, 7.72, 0.96));
        Assert.Equal(5, Dirac.BoundStates(deep, 4).Count(state => state.Energy < -1.4));
        Assert.Equal(5, Shooting.BoundStates(deep, 4).Count(state => state.Energy < -1.4));
    }

    [Fact]
    public void A_step_that_starts_slowly_and_ends_in_a_well_loses_no_turn()
    {
        // With no mass and κ = 0, θ′ = V. So from 9 to 11, θ falls by 20·1 = 6.4π, and G passes six zeros.
        Fields Edge(double r) => -20 * (1 - Fermi(r, 10, 0.01)) * new Fields(1, 1, 0);
        var angles = new PruferAngles(Edge, new Particle(0, 1), kappas: Lanes(0), energies: Lanes(0));
        angles.From(r: 9, g: 1, f: 0, zeros: 0).Advance(11, edges: [], tolerance: 1e9);
        Assert.Equal(6, angles.ZerosOfG[0]);
    }

    [Theory]
    [InlineData(4, "the winding count finds 4")]
    [InlineData(8, "the winding count finds 8")]
    public void A_winding_count_that_slips_is_caught_by_the_matrix(int claimed, string message)
    {
        var counter = LevelSearch.For(Wide, 1e-6).Counter(2);
        var lower = new WindowEnd(-1, FirstAbove: 0, Margin: 1e-6);
        var upper = new WindowEnd(-1e-3, FirstAbove: claimed, Margin: 1e-6);
        var window = new LevelWindow(lower, upper, First: 0, Last: claimed - 1);
        var failure = Assert.Throws<ConvergenceException>(() => new ConfirmedLevels(counter, 1e-6).Solve(window));
        Assert.Contains(message, failure.Message);
    }

    [Fact]
    public void So_is_one_that_slips_at_the_lower_end()
    {
        var counter = LevelSearch.For(Wide, 1e-6).Counter(2);
        var lower = new WindowEnd(-1, FirstAbove: 2, Margin: 1e-6);
        var upper = new WindowEnd(-1e-3, FirstAbove: 6, Margin: 1e-6);
        var window = new LevelWindow(lower, upper, First: 2, Last: 5);
        Assert.Throws<ConvergenceException>(() => new ConfirmedLevels(counter, 1e-6).Solve(window));
    }

    [Fact]
    public void An_oscillating_tail_is_judged_by_its_envelope()
    {
        var well = VectorWell(Unit, r => 1.09 * Math.Cos(3.89 * r) / Math.Pow(r * r + 1, 1.5) - 0.3 * Fermi(r, 3, 0.5));
        var bound = Dirac.BoundStates(well, -1, 1e-9).Where(state => state.Energy < -1e-7);
        Assert.Equal(-0.070863124, Assert.Single(bound).Energy, 2e-9);
        Assert.Equal(-0.070863124, Shooting.BoundStates(well, -1)[0].Energy, 2e-9);
    }

    [Fact]
    public void Fields_that_never_settle_are_refused()
    {
        var lattice = VectorWell(Unit, r => 0.1 * Math.Cos(r) - Fermi(r, 3, 0.5));
        var refusal = Assert.Throws<ArgumentException>(() => Dirac.BoundStates(lattice, -1, count: 1));
        Assert.Contains("do not settle far away", refusal.Message);
    }

    [Fact]
    public void A_halo_that_leans_on_the_wall_is_no_ghost_where_the_fields_end_with_the_box()
    {
        // The well just binds a second s level, and the box cuts it where it is still large.
        double Halo(double r) => -48 * Fermi(r, 3, 0.3);
        var whole = VectorWell(Particle.Nucleon, Halo);
        var boxed = VectorWell(Particle.Nucleon, r => r > 6.01 ? double.NaN : Halo(r));
        Assert.Equal(2, Dirac.BoundStates(whole, -1).Count);
        var states = Dirac.BoundStates(boxed, -1, Scheme.Sgm3, Grid.Uniform(6, 300));
        Assert.Equal(["1s1/2", "2s1/2"], states.Select(state => state.Label));
    }

    [Fact]
    public void A_true_level_that_peaks_on_the_first_nodes_is_no_ghost()
    {
        // On so coarse a grid the lowest p1/2 level of a deep well peaks at the second node of G.
        var well = VectorWell(Particle.Nucleon, r => -300 * Fermi(r, 3, 0.3));
        var state = Dirac.BoundStates(well, 1, Scheme.Sgm3, Grid.Uniform(20, 24))[0];
        Assert.Equal(Dirac.Level(well, "1p1/2").Energy, state.Energy, 15.0);
        Assert.Equal("1p1/2", state.Label);
    }

    [Theory]
    [InlineData(0.5, 1e-3)]
    [InlineData(-0.5, 1e-7)]
    [InlineData(0.5, 1e-9)]
    public void A_dots_levels_are_within_their_estimate_of_the_roots_of_the_Bessel_functions(double j, double tolerance)
    {
        // The edge asks for J(j − ½, kR) = J(j + ½, kR). With R = ħv, kR is the energy.
        var levels = new QuantumDot(radius: 1, hbarV: 1).Levels(j, 1, 45, tolerance);
        double Edge(double x) => SpecialFunctions.BesselJ(0, x) - Math.Sign(j) * SpecialFunctions.BesselJ(1, x);
        Assert.Equal(14, levels.Count);
        AssertEach(levels, level =>
        {
            double exact = Root(Edge, level.Energy - 0.5, level.Energy + 0.5);
            Assert.InRange(level.ErrorEstimate, Math.Abs(level.Energy - exact), tolerance);
        });
    }

    [Fact]
    public void A_tolerance_below_rounding_is_blamed_and_not_the_mixing()
    {
        var options = new MeanFieldOptions { Tolerance = 1e-14 };
        var failure = Assert.Throws<ConvergenceException>(() =>
            MeanField.Solve(new Nucleus(8, 16), Force.NL3, options)
        );
        Assert.Contains("a tolerance of 1E-14 MeV is too small", failure.Message);
    }

    [Fact]
    public void The_nodes_of_a_matrix_cannot_be_written()
    {
        var hamiltonian = Hamiltonian.Build(Sn132, -1, Scheme.Sgm3, PaperGrid);
        Assert.All([hamiltonian.GNodes, hamiltonian.FNodes], nodes =>
            Assert.Throws<NotSupportedException>(() => ((IList<double>)nodes)[0] = 1)
        );
    }

    [Fact]
    public void A_massless_particle_on_a_named_grid_is_told_so()
    {
        var confined = Potential.FromFields(new Particle(0, 1), r => r, _ => 0);
        var refusal = Assert.Throws<ArgumentException>(() => Dirac.BoundStates(confined, -1, Scheme.Sgm3, PaperGrid));
        Assert.Contains("has no mass", refusal.Message);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(10_000)]
    public void The_survey_of_a_rough_field_ends_soon_after_its_token(int callsBeforeStop)
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        double Rough(double r)
        {
            if (++calls == callsBeforeStop)
                stop.Cancel();
            return (float)(-1 / r);
        }

        var rough = VectorWell(Particle.Electron, Rough);
        Assert.Throws<OperationCanceledException>(() => Dirac.BoundStates(rough, -1, 1e-9, 10, stop.Token));
        Assert.InRange(calls - callsBeforeStop, 0, 3000);
    }

    [Fact]
    public void So_does_the_assembly_of_a_long_matrix()
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        double Field(double r)
        {
            if (++calls == 10_000)
                stop.Cancel();
            return -Fermi(r, 3, 0.5);
        }

        var well = VectorWell(Unit, Field);
        using var scope = CallScope.Open(stop.Token);
        Assert.Throws<OperationCanceledException>(() =>
            Hamiltonian.Build(well, -1, Scheme.Sgm3, Grid.Uniform(20, 100_000))
        );
        Assert.InRange(calls, 10_000, 12_000);
    }

    private static Vector512<double> Lanes(double value) => Vector512.Create(value);

    private static Potential VectorWell(Particle particle, Func<double, double> vector) =>
        Potential.FromFields(particle, _ => 0, vector);
}
