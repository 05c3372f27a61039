using System.Numerics;
using CsCheck;
using MathNet.Numerics;

namespace DiracGrid.Tests;

/// <summary>Cross sections that need many partial waves, and what a beam promises once it is returned.</summary>
public class BeamTests(ITestOutputHelper output)
{
    private const double KeV = 1e3 / 27.211386;
    private static readonly Particle Unit = new(1, 1);

    /// <summary>Cross sections of <see cref="Broad"/>, from one beam on one thread, with the widest angle last.</summary>
    private static readonly Lazy<Dictionary<double, double>> BroadCrossSections = new(() =>
    {
        double[] angles = [0.04, 0.06, 0.01, 0.07, 0.02, 0.08];
        return angles.ToDictionary(theta => theta, Beam(Unit, Broad, energy: 1).CrossSection);
    });

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_faint_long_tail_does_not_hide_a_far_step()
    {
        static double Field(double r) =>
            -Math.Exp(-2 * r) / r - 1e-6 * Math.Exp(-0.1 * r) / r - (r is > 5.8 and < 7.7 ? 0.302 : 0);
        Assert.Equal(1.6496e-9, Beam(Particle.Electron, Field, 100 * KeV).CrossSection(2), 1e-13);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_wide_well_scatters_from_its_edge()
    {
        var beam = Beam(Particle.Electron, r => r < 50 ? -0.5 : 0, 100 * KeV);
        var exact = new SquareWell(C, 100 * KeV / C, radius: 50, vector: -0.5 / C);
        var (f, g) = exact.Amplitudes(2);
        Assert.Equal(1, beam.CrossSection(2) / Intensity(f, g), 1e-5);
        Assert.Equal(1, beam.TotalCrossSection / exact.Total(), 1e-6);
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Square_wells_have_their_closed_form()
    {
        var wells = Gen.Select(Between(-3, 1.5), Between(-1, 2.5), Between(-4, 0.5), Between(0, 1), Between(0, 1));
        var cases = Gen.Select(wells, Between(0, Math.PI));
        int count = Samples.Count(quick: 12, full: 40);
        var wrong = new List<string>();
        var refused = new List<string>();
        double worst = 0;
        ForAll(cases, count, sample =>
        {
            // The mass is 1. The depth is a share of the energy, and a third of the wells have a scalar field.
            var ((logEnergy, logKr, logDepth, sign, kind), theta) = sample;
            double energy = Math.Pow(10, logEnergy);
            double radius = Math.Pow(10, logKr) / Math.Sqrt(energy * (energy + 2));
            double vector = Math.CopySign(energy * Math.Pow(10, logDepth), sign - 0.5);
            double scalar = kind < 1.0 / 3 ? (6 * kind - 1) * vector : 0;
            var well = Potential.FromFields(Unit, r => r < radius ? scalar : 0, r => r < radius ? vector : 0);
            var exact = new SquareWell(1, energy, radius, vector, scalar);
            var (f, g) = exact.Amplitudes(theta);
            string name = $"E = {energy}, R = {radius}, V = {vector}, S = {scalar}, θ = {theta}";
            try
            {
                var beam = Dirac.Scattering(well, energy);
                var found = beam.Amplitudes(theta);
                double error = Math.Sqrt(Intensity(found.F - f, found.G - g) / Intensity(f, g));
                error = Math.Max(error, Math.Abs(beam.TotalCrossSection / exact.Total() - 1));
                worst = Math.Max(worst, error);
                if (!(error < 1e-5))
                    wrong.Add($"{name}: off by {error:G2}");
            }
            catch (ConvergenceException refusal)
            {
                refused.Add($"{name}: {refusal.Message}");
            }
        });

        output.WriteLine($"{wrong.Count} wrong and {refused.Count} refused of {count}. The worst error is {worst:G2}.");
        wrong.Concat(refused).ToList().ForEach(output.WriteLine);
        Assert.Empty(wrong);
        Assert.Empty(refused);
    }

    [Fact]
    public void A_beam_gives_its_phase_shifts()
    {
        var beam = Beam(Unit, r => r < 6 ? -0.7 : 0, energy: 2);
        var exact = new SquareWell(1, 2, radius: 6, vector: -0.7);
        Assert.All([-1, 1, -7, 12, -19, 25, -500, int.MaxValue], kappa =>
        {
            double difference = beam.PhaseShift(kappa) - exact.PhaseShift(kappa);
            Assert.Equal(0, Math.IEEERemainder(difference, Math.PI), 1e-8);
            if (Math.Abs(kappa) < 20)
                Assert.Equal(Dirac.PhaseShift(beam.Potential, kappa, 2), beam.PhaseShift(kappa), 1e-7);
        });
        Assert.Equal("kappa", Assert.ThrowsAny<ArgumentException>(() => beam.PhaseShift(0)).ParamName);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Screened_gold_at_10_MeV_has_the_eikonal_total_and_needs_few_waves()
    {
        const double Energy = 1e4 * KeV;
        var reports = new List<double>();
        var gold = Potential.FromFields(Particle.Electron, _ => 0, r => -79 * Math.Exp(-2 * r) / r);
        var beam = Dirac.Scattering(gold, Energy, new Reporter(reports.Add));

        // The eikonal phase at b = |κ|/k is (Z/v) K₀(μb). The V² in the wave number adds the second term, and the
        // bending of the path the third. Then σ = 8π ∫ b sin²δ db.
        double k = Math.Sqrt(Energy * (Energy + 2 * C * C)) / C;
        double charge = 79 * (Energy + C * C) / (C * C * k);
        double Phase(double b)
        {
            double squared = Simpson(t => Math.Exp(-4 * b * Math.Cosh(t)) / Math.Cosh(t), 0, 20, steps: 200);
            return charge * SpecialFunctions.BesselK0(2 * b)
                + Math.Pow(79 / C, 2) * squared / (2 * k * b)
                + charge * charge * 2 / k * SpecialFunctions.BesselK0(4 * b);
        }

        double Ring(double logB) => 8 * Math.PI * Math.Pow(Math.Exp(logB) * Math.Sin(Phase(Math.Exp(logB))), 2);
        Assert.Equal(1, beam.TotalCrossSection / Simpson(Ring, -Math.Log(2 * k), 3), 1e-5);
        Assert.All([-1000, 5000, -12_000], kappa =>
            Assert.Equal(1, beam.PhaseShift(kappa) / Phase(Math.Abs(kappa) / k), 1e-4)
        );
        Assert.InRange(beam.PartialWaves, 1, 1000);
        Assert.Contains(reports, done => done is > 0 and < 1);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void A_tiny_mass_does_not_set_the_length()
    {
        var beam = Beam(new Particle(1e-9, 1), r => -0.3 * Math.Exp(-r * r), energy: 1);
        Assert.Equal(0.106988806, Dirac.PhaseShift(beam.Potential, -1, 1), 1e-7);
        Assert.Equal(0.106988806, beam.PhaseShift(-1), 1e-9);
        Assert.Equal(0.040721868, beam.CrossSection(1), 1e-9);
    }

    [Fact]
    public void An_oscillating_tail_has_its_phase_shift()
    {
        static double Field(double r) => 1.09 * Math.Cos(3.89 * r) / Math.Pow(r * r + 1, 1.5) - 0.3 * Fermi(r, 3, 0.5);
        Assert.Equal(1.50005616, Dirac.PhaseShift(Potential.FromFields(Unit, _ => 0, Field), -1, 0.5), 1e-7);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void An_inverse_square_tail_has_Borns_cross_section()
    {
        static double Transform(double q) => 1e-4 * Math.PI / 2 * Math.Exp(-q) / q;
        var beam = Beam(Unit, r => 1e-4 / (1 + r * r), energy: 1);
        Assert.Equal(1, beam.CrossSection(0.3) / Born(Transform, 0.3), 1e-3);
    }

    [Fact]
    public void A_phase_shift_that_cannot_reach_its_tolerance_is_refused()
    {
        var refusal = Assert.Throws<ConvergenceException>(() => Dirac.PhaseShift(Sn132, -1, 10, tolerance: 1e-17));
        Assert.Contains("did not reach the tolerance", refusal.Message);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_faint_ripple_reflects_from_as_far_as_it_goes()
    {
        // The transform of e^(−μr)/r is 1/(q² + μ²), and here μ is complex. The ripple reflects where q = 2.
        static double Transform(double q) => 1e-5 * (1 / (q * q + Complex.Pow(new Complex(0.025, 2), 2))).Real;
        var beam = Beam(Unit, r => 1e-5 * Math.Cos(2 * r) * Math.Exp(-0.025 * r) / r, energy: 1);
        double total = Simpson(theta => Math.Tau * Math.Sin(theta) * Born(Transform, theta), 0, Math.PI);
        Assert.Equal(1, beam.TotalCrossSection / total, 1e-4);
        Assert.Equal(1, beam.CrossSection(1.25) / Born(Transform, 1.25), 1e-4);
    }

    [Fact]
    public void A_sum_goes_on_until_the_WKB_phases_make_no_difference()
    {
        var well = Potential.FromFields(Unit, _ => 0, Broad);

        // The plain series, with every wave integrated.
        const int Count = 1000;
        var phases = new PhaseShifts(FarField.Of(well, 1), 1, tolerance: 1e-10);
        var all = Enumerable.Range(1, Count).SelectMany(size => new[] { -size, size }).Chunk(8);
        var known = all.SelectMany(kappas => kappas.Zip(phases.ByShooting(kappas))).ToDictionary();
        var (f, g) = SquareWell.Sum(kappa => known[kappa], Count, Math.Sqrt(3), theta: 0.08);
        Assert.Equal(1, BroadCrossSections.Value[0.08] / Intensity(f, g), 1e-5);
    }

    [Fact]
    public void A_cross_section_near_rounding_is_right_or_refused()
    {
        const double Width = 40;
        static double Transform(double q) =>
            1e-9 * Math.Sqrt(Math.PI) / 4 * Math.Pow(Width, 3) * Math.Exp(-Math.Pow(q * Width / 2, 2));
        var beam = Beam(Unit, r => 1e-9 * Math.Exp(-Math.Pow(r / Width, 2)), energy: 1);
        Assert.Equal(1, beam.CrossSection(0.02) / Born(Transform, 0.02), 2e-4);
        for (double theta = 0; theta < 0.15; theta += 0.002)
        {
            try
            {
                Assert.Equal(1, beam.CrossSection(theta) / Born(Transform, theta), 5e-4);
            }
            catch (ConvergenceException refusal)
            {
                Assert.Contains("rounding", refusal.Message);
            }
        }
    }

    [Fact]
    public void A_field_too_weak_for_its_phase_shifts_is_refused()
    {
        var beam = Beam(Unit, r => r < 100 ? 1e-12 : 0, energy: 1);
        Assert.Contains("rounding", Assert.Throws<ConvergenceException>(() => beam.TotalCrossSection).Message);
        Assert.Contains("rounding", Assert.Throws<ConvergenceException>(() => beam.CrossSection(0)).Message);
    }

    [Fact]
    public void A_beam_never_calls_its_field_again()
    {
        bool isReturned = false;
        var beam = Beam(Unit, r => isReturned ? throw new InvalidOperationException() : Broad(r), energy: 1);
        isReturned = true;

        int first = beam.PartialWaves;
        Assert.True(beam.CrossSection(0.08) > 0 && beam.TotalCrossSection > 0 && beam.PhaseShift(-700) > 0);
        Assert.True(beam.PartialWaves > first);
    }

    [Fact]
    public void Threads_that_share_a_beam_get_what_one_would()
    {
        double[] angles = [0.08, 0.02, 0.07, 0.01, 0.06, 0.04];
        var shared = Beam(Unit, Broad, energy: 1);
        var tasks = angles.Select(theta => new Task<double>(() => shared.CrossSection(theta))).ToList();
        tasks.ForEach(task => new Thread(task.RunSynchronously).Start());
        Assert.Equal(angles.Select(theta => BroadCrossSections.Value[theta]), tasks.Select(task => task.Result));
    }

    [Fact]
    public void The_token_stops_later_waves_and_leaves_the_beam_whole()
    {
        using var stop = new CancellationTokenSource();
        bool isReturned = false;
        int groupsDone = 0;
        void Report(double done)
        {
            if (!isReturned)
                return;
            groupsDone++;
            stop.Cancel();
        }

        var beam = Dirac.Scattering(Potential.FromFields(Unit, _ => 0, Broad), 1, new Reporter(Report), stop.Token);
        isReturned = true;
        Assert.ThrowsAny<OperationCanceledException>(() => beam.CrossSection(0.08));
        Assert.InRange(groupsDone, 1, Environment.ProcessorCount);
        Assert.Equal(BroadCrossSections.Value[0.08], beam.CrossSection(0.08));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_long_screened_tail_heeds_its_token_and_survives_Stop()
    {
        const int CallsBeforeStop = 300_000;
        using var stop = new CancellationTokenSource();
        int calls = 0;
        double Field(double r)
        {
            if (Interlocked.Increment(ref calls) == CallsBeforeStop)
                stop.Cancel();
            return -Math.Exp(-r / 300) / r;
        }

        var atom = Potential.FromFields(Particle.Electron, _ => 0, Field);
        Assert.ThrowsAny<OperationCanceledException>(() => Dirac.Scattering(atom, 2, null, stop.Token));
        Assert.InRange(calls - CallsBeforeStop, 0, 1000 * Environment.ProcessorCount);

        var beam = Dirac.Scattering(atom, 2);
        int first = beam.PartialWaves;
        using (CallScope.Open(stop.Token))
        {
            Assert.ThrowsAny<OperationCanceledException>(() => beam.CrossSection(0.02));
            Assert.ThrowsAny<OperationCanceledException>(() => beam.TotalCrossSection);
        }

        // The eikonal f = (k/i) ∫ J₀(qb) (e^(2iδ) − 1) b db, with k = v = 2 and q = 0.04. Its phase is K₀(μb)/v, and
        // the bending of the path adds μ K₀(2μb)/kv².
        static double TwicePhase(double b) =>
            SpecialFunctions.BesselK0(b / 300) + SpecialFunctions.BesselK0(b / 150) / 1200;
        Complex Ring(double b) =>
            2 * b * SpecialFunctions.BesselJ(0, 0.04 * b) * (Complex.Exp(new(0, TwicePhase(b))) - 1);
        double real = Simpson(b => Ring(b).Real, 1e-9, 6000, steps: 12_000);
        double imaginary = Simpson(b => Ring(b).Imaginary, 1e-9, 6000, steps: 12_000);
        Assert.Equal(1, beam.CrossSection(0.02) / Intensity(real, imaginary), 3e-4);
        Assert.True(beam.TotalCrossSection > 0);
        Assert.Equal(first, beam.PartialWaves);
    }

    private static Scattering Beam(Particle particle, Func<double, double> vector, double energy) =>
        Dirac.Scattering(Potential.FromFields(particle, _ => 0, vector), energy);

    private static double Intensity(Complex f, Complex g) => Math.Pow(f.Magnitude, 2) + Math.Pow(g.Magnitude, 2);

    /// <summary>Born's dσ/dΩ for M = E = 1, from ∫ rV sin(qr)/q dr as a function of q.</summary>
    private static double Born(Func<double, double> transform, double theta)
    {
        const double TotalEnergy = 2;
        const double SpeedSquared = 0.75;
        double sin = Math.Sin(theta / 2);
        return Math.Pow(2 * TotalEnergy * transform(2 * Math.Sqrt(3) * sin), 2) * (1 - SpeedSquared * sin * sin);
    }

    /// <summary>A smooth well. At θ = 0.08 it needs more waves than a beam of E = 1 integrates at first.</summary>
    private static double Broad(double r) => -0.02 * Math.Exp(-r * r / 1e4);

    /// <summary>Reports at once, where <see cref="Progress{T}"/> would post to another thread.</summary>
    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
