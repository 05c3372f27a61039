namespace DiracGrid.Tests;

/// <summary>Waves under barriers, their signs, and their normalisation.</summary>
public class WaveTests
{
    private static Potential Vector(Particle particle, Func<double, double> v) =>
        Potential.FromFields(particle, _ => 0, v);

    private static double RepulsiveCore(double r) => (-1 + 39.6 * Math.Exp(-1.95 * r) + 26.4 * Math.Exp(-9.75 * r)) / r;

    [Fact]
    public void A_wave_deep_under_a_barrier_keeps_its_digits()
    {
        var state = Dirac.ContinuumState(Vector(Particle.Electron, r => 54 / r), -1, 10);
        Assert.Equal(1, state.G(1e-4) / 2.0692421e-19, 1e-7);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-12)]
    [InlineData(1e-100)]
    public void Each_component_has_its_own_power_at_the_origin(double r)
    {
        // Free waves with x = kr: G = x·j_l(x), and F = ∓s·x·j_l′(x) for κ = ∓1.
        var empty = Vector(new Particle(1, 1), _ => 0);
        double x = Math.Sqrt(3) * r;
        double s = 1 / Math.Sqrt(3);
        var sWave = Dirac.ContinuumState(empty, -1, 1);
        var pWave = Dirac.ContinuumState(empty, 1, 1);
        double[] ratios =
        [
            sWave.G(r) / x,
            sWave.F(r) / (-s * x * x / 3),
            pWave.G(r) / (x * x / 3),
            pWave.F(r) / (s * x),
        ];
        AssertClose([1, 1, 1, 1], ratios, 1e-6);
    }

    [Fact]
    public void A_zero_inside_a_repulsive_core_counts_for_the_sign()
    {
        var state = Dirac.ContinuumState(Vector(Particle.Electron, RepulsiveCore), 2, 0.0102);
        Assert.Equal(-0.678207, state.G(300.0 / 13), 1e-6);
        Assert.True(state.G(1e-9) > 0);
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(6)]
    public void A_bound_state_is_positive_at_the_origin_of_such_a_core(int kappa)
    {
        Potential potential = Vector(Particle.Electron, RepulsiveCore);
        var states = Dirac
            .BoundStates(potential, kappa, count: 2)
            .Concat(Shooting.BoundStates(potential, kappa, count: 2));
        AssertEach(states, state => Assert.True(state.G(1e-6) > 0 && state.G(1e-20) > 0));
    }

    [Theory]
    [InlineData(1e-9, 0.106988806)]
    [InlineData(0, 0.106988806)]
    public void A_tiny_mass_has_a_wave_of_amplitude_one(double mass, double phase)
    {
        var state = Dirac.ContinuumState(Vector(new Particle(mass, 1), r => -0.3 * Math.Exp(-r * r)), -1, 1);
        Assert.All([10, 1e3], r => Assert.Equal(Math.Sin(state.WaveNumber * r + phase), state.G(r), 1e-7));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void An_oscillating_tail_leaves_a_wave_of_amplitude_one()
    {
        static double Field(double r) => 1.09 * Math.Cos(3.89 * r) / Math.Pow(r * r + 1, 1.5) - 0.3 * Fermi(r, 3, 0.5);
        var state = Dirac.ContinuumState(Vector(new Particle(1, 1), Field), -1, 0.5);
        Assert.All([1e3, 1e6], r => Assert.Equal(Math.Sin(state.WaveNumber * r + 1.50005616), state.G(r), 1e-6));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_tail_of_one_over_r_squared_leaves_a_wave_of_amplitude_one()
    {
        // With V = S, G obeys a Schrödinger equation, where this tail makes l(l + 1) = 2. Then G = x·j₁(x).
        const double Energy = 0.5;
        static double Half(double r) => 1 / ((Energy + 2) * r * r);
        var state = Dirac.ContinuumState(Potential.FromFields(new Particle(1, 1), Half, Half), -1, Energy);
        Assert.All([0.1, 10, 1e4, 1e8], x =>
            Assert.Equal(Math.Sin(x) / x - Math.Cos(x), state.G(x / state.WaveNumber), 1e-6)
        );
    }

    [Fact]
    public void A_wave_on_a_resonance_too_narrow_for_a_double_is_refused()
    {
        var trap = Vector(new Particle(1, 1), r => r > 5 && r < 25 ? 1 : 0);
        double energy = Dirac.Resonances(trap, -1, 0.2)[0].Energy;
        Assert.Throws<ConvergenceException>(() => Dirac.ContinuumState(trap, -1, energy));
    }
}
