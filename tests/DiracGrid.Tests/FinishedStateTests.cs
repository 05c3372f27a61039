namespace DiracGrid.Tests;

/// <summary>A returned state no longer reads the caller's functions, survives Stop, and can be shared.</summary>
public class FinishedStateTests
{
    /// <summary>All that a pair of states works out on demand. The last integral needs the best waves.</summary>
    private static Func<double>[] Readings(BoundState bound, ContinuumState free) =>
        [
            () => bound.G(1e-30),
            () => bound.G(200),
            () => bound.RmsRadius,
            () => bound.Expectation(r => r),
            () => free.G(1e-30),
            () => free.G(1e4),
            () => bound.Integral(free, 1e-9, gg: _ => 1),
        ];

    private static Func<double>[] Readings(Potential potential) =>
        Readings(Dirac.Level(potential, "1s1/2", 1e-9), Dirac.ContinuumState(potential, -2, 10));

    private static double[] Read(Func<double>[] readings) => Array.ConvertAll(readings, read => read());

    [Fact]
    public void A_phase_shift_is_that_of_the_field_when_the_state_was_made()
    {
        var states = new List<ContinuumState>();
        for (double depth = 30; depth <= 50; depth += 10)
        {
            var well = Potential.FromFields(Particle.Nucleon, _ => 0, r => -depth * Fermi(r, 5, 0.6));
            states.Add(Dirac.ContinuumState(well, -1, 10));
        }

        AssertClose([3.598705, 4.616488, 5.403338], states.Select(state => state.PhaseShift), 1e-6);
    }

    [Fact]
    public void No_state_calls_the_field_after_it_is_returned()
    {
        bool isReturned = false;
        double Field(double r) => isReturned ? throw new InvalidOperationException() : -50 * Fermi(r, 5, 0.6);
        var well = Potential.FromFields(Particle.Nucleon, _ => 0, Field);
        var free = Dirac.ContinuumState(well, -2, 10);
        BoundState onGrid = Dirac.BoundStates(well, -1, Scheme.Sgm3, PaperGrid)[0];
        BoundState[] states = [Dirac.Level(well, "1s1/2", 1e-9), Shooting.BoundStates(well, -1)[0], onGrid];

        isReturned = true;
        AssertEach(states, state => AssertEach(Read(Readings(state, free)), x => Assert.True(double.IsFinite(x))));
    }

    [Fact]
    public void Stop_does_not_spoil_a_state()
    {
        Func<double>[] readings = Readings(Sn132);
        int stopped = 0;
        double AfterStop(Func<double> read)
        {
            using (CallScope.Open(new CancellationToken(canceled: true)))
            {
                if (Record.Exception(() => read()) is OperationCanceledException)
                    stopped++;
            }

            return read();
        }

        Assert.Equal(Read(Readings(Sn132)), readings.Select(AfterStop).ToArray());
        Assert.InRange(stopped, 5, readings.Length);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(15_000)]
    [InlineData(60_000)]
    public void An_integral_ends_within_a_few_calls_of_Stop(int callsBeforeStop)
    {
        var hydrogen = Coulomb.PointNucleus(1);
        BoundState bound = Dirac.Level(hydrogen, "4f7/2");
        var free = Dirac.ContinuumState(hydrogen, -5, 40);

        using var stop = new CancellationTokenSource();
        int calls = 0;
        double Weight(double r)
        {
            if (++calls == callsBeforeStop)
                stop.Cancel();
            return r;
        }

        using var scope = CallScope.Open(stop.Token);
        Assert.Throws<OperationCanceledException>(() => bound.Integral(free, gg: Weight));
        Assert.InRange(calls - callsBeforeStop, 0, 20);
    }

    [Fact]
    public void Threads_that_share_a_state_get_what_one_would()
    {
        double[] alone = Read(Readings(Sn132));
        Func<double>[] shared = Readings(Sn132);
        Parallel.For(0, 4, _ => Assert.Equal(alone, Read(shared)));
    }
}
