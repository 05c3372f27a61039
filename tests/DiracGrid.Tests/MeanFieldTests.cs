using CsCheck;
using DiracGrid.Applications;

namespace DiracGrid.Tests;

public sealed class MeanFieldTests : IDisposable
{
    private static readonly MeanField Tin = Solve("132Sn", Force.NL3);

    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.csv");

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Ground_states_are_the_reference_within_their_own_estimate() =>
        Assert.All(Rows("reference/ground-states.csv"), row =>
        {
            var solved = Solve(row[1], Force.Parse(row[0]), new() { NeutronGap = Number(row[2]) });
            AssertClose(
                [Number(row[3]), Number(row[4]), Number(row[7])],
                [solved.Energy, solved.CentreOfMassEnergy, solved.PairingEnergy],
                1e-4
            );
            AssertClose([Number(row[5]), Number(row[6])], [solved.NeutronRadius, solved.ProtonRadius], 1e-5);

            // The reference itself is good to 1e-5 MeV.
            Assert.InRange(solved.ErrorEstimate, Math.Abs(solved.Energy - Number(row[3])) - 1e-5, 1e-3);
        });

    [Fact]
    public void Levels_are_the_reference_and_those_of_the_converged_potential() =>
        Assert.All(Rows("reference/mean-field-levels.csv").GroupBy(row => row[2]), rows =>
        {
            var (levels, potential) =
                rows.Key == "neutron" ? (Tin.Neutrons, Tin.NeutronPotential) : (Tin.Protons, Tin.ProtonPotential);
            Assert.Equal(rows.Select(row => row[4]), levels.Select(level => level.Label));
            AssertClose(rows.Select(row => Number(row[5])), levels.Select(level => level.Energy), 1e-4);
            AssertClose(
                rows.Select(row => Number(row[5])),
                Dirac.Spectrum(potential).Energies().Take(levels.Count),
                1e-4
            );
        });

    [Fact]
    public void Nuclear_matter_is_the_reference() => Assert.All(Rows("reference/nuclear-matter.csv"), row =>
        {
            var matter = Force.Parse(row[0]).Matter();
            double[] ours =
            [
                matter.Density,
                matter.EnergyPerNucleon,
                matter.K,
                matter.DiracMassRatio,
                matter.J,
                matter.L,
            ];
            AssertEach(ours.Zip(row[1..]), pair => Assert.Equal(1, pair.First / Number(pair.Second), 2e-5));
        });

    [Fact]
    public void The_densities_hold_the_nucleons_and_are_those_of_the_waves()
    {
        Assert.Equal(82, Simpson(r => 4 * Math.PI * r * r * Tin.NeutronDensity(r), 0, 30), 1e-5);
        Assert.Equal(
            50 * Math.Pow(4.642610, 2),
            Simpson(r => 4 * Math.PI * Math.Pow(r, 4) * Tin.ProtonDensity(r), 0, 30),
            1e-3
        );
        Assert.All([0.01, 2.3, 6.1], r =>
        {
            double Scalar(BoundState state) => Math.Pow(state.G(r), 2) - Math.Pow(state.F(r), 2);
            double sum = Tin.Neutrons.Concat(Tin.Protons).Sum(level => level.Occupation * Scalar(level.State));
            Assert.Equal(sum / (4 * Math.PI * r * r), Tin.ScalarDensity(r), 1e-6);
        });
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_converged_field_scatters_as_its_saved_table_does() =>
        Assert.All([(Nucleon.Neutron, Tin.NeutronPotential, 6), (Nucleon.Proton, Tin.ProtonPotential, -8)], kind =>
        {
            var (nucleon, potential, kappa) = kind;
            Tin.SaveTable(_path, nucleon);
            var table = PotentialFile.Read(_path, potential.Particle);
            AssertClose(Dirac.Spectrum(potential).Energies(), Dirac.Spectrum(table).Energies(), 1e-5);
            Assert.Equal(
                1,
                Dirac.Scattering(potential, 30).CrossSection(1) / Dirac.Scattering(table, 30).CrossSection(1),
                1e-4
            );
            Assert.Equal(
                Assert.Single(Dirac.Resonances(table, kappa, 16, 0.2)).Energy,
                Assert.Single(Dirac.Resonances(potential, kappa, 16, 0.2)).Energy,
                1e-4
            );
        });

    [Fact]
    public void A_table_replaces_no_file_but_its_own_kind()
    {
        File.WriteAllText(_path, "my notes");
        Assert.Contains("left alone", Assert.Throws<IOException>(() => Tin.SaveTable(_path, Nucleon.Neutron)).Message);
        Assert.Equal("my notes", File.ReadAllText(_path));
    }

    [Fact]
    public void A_changed_force_says_so_and_binds_as_published()
    {
        var rounded = Force.NL3 with
        {
            SigmaMass = 508.194,
            GSigma = 10.217,
            GOmega = 12.868,
            GRho = 4.474,
            G2 = -10.431,
            G3 = -28.885,
        };
        var oxygen = Solve("16O", rounded);
        Assert.Equal("NL3 (changed)", rounded.ToString());

        // Zhou, Meng and Ring, Phys. Rev. C 68, 034323.
        Assert.Equal(
            -23.0375,
            oxygen.Neutrons.Concat(oxygen.Protons).Sum(level => level.Occupation * level.Energy) / 16,
            1e-3
        );
        Assert.Equal(2.5945, double.Hypot(oxygen.NeutronRadius, oxygen.ProtonRadius) / Math.Sqrt(2), 1e-4);
    }

    [Fact]
    public void Linear_mixing_ends_in_the_same_state_after_more_steps()
    {
        var slow = Solve("132Sn", Force.NL3, new() { Mixing = Mixing.Linear(0.3) });
        Assert.Equal(-1098.57989, slow.Energy, 1e-4);
        Assert.True(slow.History.Count > 2 * Tin.History.Count);
    }

    [Fact]
    public void Each_failure_says_which_it_is()
    {
        static string Fault(string nucleus, Force force, MeanFieldOptions options = null) =>
            Assert.Throws<ConvergenceException>(() => Solve(nucleus, force, options)).Message;
        Assert.Contains("unbound: its last neutron", Fault("40O", Force.DDME2));
        Assert.Contains("unbound: its last proton", Fault("90Sn", Force.NL3));
        Assert.Contains("run away", Fault("208Pb", Force.NL3 with { G3 = -80 }));
        Assert.Contains("pairing window", Fault("162Sn", Force.DDME2, new() { NeutronGap = 1 }));
        Assert.Contains("has not settled", Fault("16O", Force.NL3, new() { Mixing = Mixing.Linear(0.001) }));
        Assert.Contains(
            "does not saturate",
            Assert.Throws<ConvergenceException>(() => (Force.TM1 with { GOmega = 30 }).Matter()).Message
        );
        Assert.Contains("DD-ME2", Assert.Throws<ArgumentException>(() => Force.Parse("SLy4")).Message);
        Assert.Contains(
            "NeutronGap is -1",
            Assert.ThrowsAny<ArgumentException>(() => new MeanFieldOptions { NeutronGap = -1 }).Message
        );
    }

    [Fact]
    public void It_reports_progress_and_can_be_stopped()
    {
        using var stop = new CancellationTokenSource();
        var seen = new List<double>();
        MeanField.Solve(Tin.Nucleus, Force.NL3, progress: new Reporter(seen.Add));
        Assert.Equal([.. seen.Order().SkipLast(1), 1], seen);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            MeanField.Solve(Tin.Nucleus, Force.NL3, null, new Reporter(_ => stop.Cancel()), stop.Token)
        );
    }

    [Fact]
    [Trait("Size", "Random")]
    public void Random_nuclei_hold_to_their_estimate_or_are_refused_with_a_cause()
    {
        int solved = 0;
        int samples = Samples.Count(quick: 9, full: 30);
        ForAll(Gen.Select(Gen.Int[1, 120], Between(0.7, 1.9), Gen.Int[0, 4], Gen.Int[0, 2]), samples, sample =>
        {
            var (z, ratio, force, gap) = sample;
            var nucleus = new Nucleus(z, z + (int)(z * (ratio + z / 400.0)));
            var options = new MeanFieldOptions { NeutronGap = gap / 2, ProtonGap = gap / 2 };
            MeanField result = null;
            if (Record.Exception(() => result = MeanField.Solve(nucleus, Force.All[force], options)) is { } refusal)
            {
                Assert.Matches(
                    "is unbound|pairing window|run away",
                    Assert.IsType<ConvergenceException>(refusal).Message
                );
                return;
            }

            // Shooting in infinite space shares neither the grid nor the box.
            var last = result.Protons[^1];
            Assert.Equal(
                Shooting
                    .BoundStates(result.ProtonPotential, last.Kappa)
                    .Single(state => state.Label == last.Label)
                    .Energy,
                last.Energy,
                1e-3
            );
            Assert.Equal(nucleus.N, result.Neutrons.Sum(level => level.Occupation), 1e-8);
            solved++;
        });
        TestContext.Current.SendDiagnosticMessage($"{solved} of {samples} nuclei converged.");
        Assert.InRange(solved, (samples + 2) / 3, samples);
    }

    private static MeanField Solve(string nucleus, Force force, MeanFieldOptions options = null) =>
        MeanField.Solve(Nucleus.Parse(nucleus), force, options);

    private sealed class Reporter(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
