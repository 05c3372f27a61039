using System.Numerics;

namespace DiracGrid.Tests;

/// <summary>No pole is lost: the contour, its second witness, and square barriers against their closed form.</summary>
public class PoleTests(ITestOutputHelper output)
{
    private static readonly Potential TwoBarriers = Potential.FromFields(
        Particle.Nucleon,
        _ => 0,
        r => r is (> 6.86 and < 12.54) or (> 18.91 and < 24.59) ? 38.8 : 0
    );

    [Fact]
    public void Two_barriers_have_four_poles()
    {
        var poles = Dirac.Resonances(TwoBarriers, -1, 26);
        Assert.Equal(4, poles.Count);
        var narrow = Assert.Single(poles, pole => Math.Abs(pole.Energy - 3.327709449) < 1e-8);
        Assert.Equal(1, narrow.Width / 5.299197e-7, 1e-5);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    public void A_pair_of_zeros_cannot_hide_beside_the_contour(double distance)
    {
        // |f| is the same at both ends of the lower side, and its phase turns by nearly 2π.
        Complex[] pair = [new(0.5 - distance, distance), new(0.5 + distance, distance)];
        var finder = new ZeroFinder(z => ((z - pair[0]) * (z - pair[1]), 0), _ => 1);
        List<Complex> zeros = finder.Inside(0, new Complex(1, 1));
        AssertClose(pair.Select(z => z.Real), zeros.Select(z => z.Real).Order(), 1e-9);
    }

    [Fact]
    public void The_phase_shift_objects_to_any_narrow_pole_that_is_lost_doubled_or_moved()
    {
        var search = new PoleSearch(FarField.Of(TwoBarriers, 26), -1, 26, 0.6);
        List<Complex> zeros = search.ZerosIn(new Strip(0, Math.Log(28), 0.3), 1);
        List<Complex> wanted = zeros.FindAll(zero => zero.Real < Math.Log(26));
        Assert.Equal(4, wanted.Count);
        foreach (Complex zero in wanted)
        {
            List<Complex> others = zeros.FindAll(other => other != zero);
            List<Complex>[] faulty = [others, [.. zeros, zero], [.. others, zero + 0.05]];
            foreach (List<Complex> proposal in faulty)
                Assert.Throws<ConvergenceException>(() => search.Find((_, _) => proposal));

            // A search that goes wrong once goes on.
            Assert.Equal(4, search.Find((_, shortening) => shortening == 1 ? others : zeros).Count);
        }
    }

    [Theory]
    [InlineData(1e-30, true)]
    [InlineData(1e-3, true)]
    [InlineData(0.1, true)]
    [InlineData(1, false)]
    public void The_witness_sees_a_lost_pole_of_a_tenth_of_the_widest_and_ignores_one_outside(double share, bool isSeen)
    {
        var strip = new Strip(-5, 5, 0.3);
        for (double centre = -2; centre < 2; centre += 0.013)
        {
            // A Breit–Wigner rise on a background that falls as fast as the step allows.
            double Phase(double x) => Math.Atan((x - centre) / (share * strip.HalfWidth)) - x;
            var witness = new PhaseWitness(energy => Phase(Math.Log(energy)), _ => 1, energyScale: 1);
            Assert.Equal(isSeen, witness.FindContradiction([], strip, -4, 4) is not null);
        }
    }

    [Theory]
    [InlineData(50)]
    [InlineData(164)]
    public void Poles_under_a_Coulomb_barrier_are_confirmed_too_even_past_the_critical_charge(double z)
    {
        var field = Potential.FromFields(Particle.Nucleon, _ => 0, r => r < 8 ? -1.5 : z * 1.44 / r);
        var search = new PoleSearch(FarField.Of(field, 40), -1, 40, 0.6);
        Assert.NotEmpty(search.Find());

        List<Complex> WithoutLowest(Strip strip, int _) => [.. search.ZerosIn(strip, 1).OrderBy(x => x.Real).Skip(1)];
        Assert.Throws<ConvergenceException>(() => search.Find(WithoutLowest));
    }

    [Theory]
    [InlineData(1, 3e-9, 30)]
    [InlineData(1e-4, 3e-10, 1)]
    [InlineData(1e-9, 1e-3, 3)]
    [InlineData(1e-25, 1e-3, 3)]
    [InlineData(1e-200, 1e-3, 3)]
    [InlineData(0, 1e-3, 3)]
    public void A_low_pole_is_found_with_any_mass_or_none(double mass, double energy, double maxEnergy)
    {
        // The well behind a scalar barrier is tuned to put a pole at that energy.
        SquareSteps Steps(double v) => new(mass, [(1, v, 0), (2, 0, 8)]);
        double Mismatch(double v) => Steps(v).Mismatch(energy).Real;
        SquareSteps steps = Steps(Root(Mismatch, -2.5, -0.7));
        var pole = Dirac.Resonances(steps.ToPotential(), -1, maxEnergy)[0];
        Assert.Equal(1, pole.Energy / energy, 0.01);
    }

    [Fact]
    public void Both_the_contour_and_its_witness_can_be_stopped()
    {
        var search = new PoleSearch(FarField.Of(TwoBarriers, 26), -1, 26, 0.6);
        using var call = CallScope.Open(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => search.ZerosIn(new Strip(0, 1, 0.3), 1));
        Assert.Throws<OperationCanceledException>(() => search.Find((_, _) => []));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Random_square_barriers_have_the_poles_of_their_closed_form()
    {
        var faults = new List<string>();
        int compared = 0;
        int samples = Samples.Count(quick: 4, full: 16);
        for (int seed = 0; seed < samples; seed++)
        {
            if (Try(seed, ref compared) is string fault)
                faults.Add($"Seed {seed}: {fault}");
        }

        output.WriteLine($"{samples - faults.Count} right, {faults.Count} wrong or refused");
        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        Assert.NotEqual(0, compared);
    }

    private static string Try(int seed, ref int compared)
    {
        var random = new Random(seed);
        var (steps, maxEnergy) = RandomSteps(seed, random);
        double maxWidth = random.Next(3) == 0 ? Math.Pow(10, -2 * random.NextDouble()) : 0.6;
        IReadOnlyList<Resonance> poles;
        try
        {
            poles = Dirac.Resonances(steps.ToPotential(), -1, maxEnergy, maxWidth);
        }
        catch (Exception refusal) when (refusal is ConvergenceException or ArgumentException)
        {
            return "refused: " + refusal.Message;
        }

        bool IsWanted(Complex pole) => pole.Real <= maxEnergy && -2 * pole.Imaginary <= maxWidth * pole.Real;
        List<Complex> exact = steps.Poles(1e-7 * maxEnergy, maxEnergy).FindAll(IsWanted);
        compared += exact.Count;

        // The closed form in doubles holds a width down to the rounding of the energy.
        bool Agrees(Complex z, Resonance pole) =>
            Math.Abs(pole.Energy - z.Real) < 1e-7 * z.Real
            && Math.Abs(pole.Width + 2 * z.Imaginary) < 1e-4 * pole.Width + 1e-15 * z.Real;
        if (exact.Count == poles.Count && exact.Zip(poles, Agrees).All(agrees => agrees))
            return null;
        return $"found {string.Join("; ", poles)}, and not {string.Join("; ", exact)}";
    }

    /// <summary>One to three barriers, for a nucleon in 1/fm, a light particle or a massless one.</summary>
    private static (SquareSteps Steps, double MaxEnergy) RandomSteps(int seed, Random random)
    {
        double Even(double low, double high) => low + (high - low) * random.NextDouble();
        double mass = (seed % 8) switch
        {
            0 => 0,
            1 => Math.Pow(10, Even(-12, 0)),
            _ => M / HbarC,
        };
        double height = mass > 1 ? Even(0.05, 0.4) : Even(0.3, 1.2);

        if (seed % 8 == 2)
        {
            // A well against the origin has the levels of one between two barriers that is wider by a decay length.
            double level = height * Even(0.1, 0.6);
            double k = Math.Sqrt(level * (level + 2 * mass));
            double q = Math.Sqrt((height - level) * (level + 2 * mass));
            double lag = Math.Atan(k / q);
            double inner = (Math.PI - lag) / k;
            double second = (Math.PI - 2 * lag) / k * (1 + Math.Pow(10, Even(-7, -1)));
            double thickness = Even(3, 14) / q;
            double end = inner + thickness + second;
            (double, double, double)[] twins =
            [
                (inner, 0, 0),
                (inner + thickness, height / 2, height / 2),
                (end, 0, 0),
                (end + thickness, height / 2, height / 2),
            ];
            return (new SquareSteps(mass, twins), height);
        }

        var shells = new List<(double, double, double)>();
        double r = 0;
        for (int barriers = random.Next(1, 4); barriers > 0; barriers--)
        {
            double depth = random.Next(2) * Even(0, height);
            double scalarShare = mass > 1 ? random.Next(2) * Even(0, 1) : Even(0.5, 1);
            shells.Add((r += Even(2, 8), -depth, 0));
            shells.Add((r += Even(0.5, 7), height * (1 - scalarShare), height * scalarShare));
        }

        return (new SquareSteps(mass, [.. shells]), height * Even(0.3, 1.5));
    }
}
