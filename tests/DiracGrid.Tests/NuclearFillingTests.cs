using CsCheck;
using DiracGrid.Applications;

namespace DiracGrid.Tests;

public sealed class NuclearFillingTests
{
    private static readonly Mixing[] Mixings = [Mixing.Anderson(), Mixing.Linear(0.3), Mixing.Anderson(0.8, 4)];

    // The energies of these two tests come from a spherical-Bessel basis.
    [Theory]
    [InlineData("176Yb", "DD-ME2", -1383.9744)]
    [InlineData("40Ar", "DD-ME2", -329.1074)]
    [InlineData("35Cl", "NL3", -281.8293)]
    public void Every_mixing_finds_the_lowest_filling(string nucleus, string force, double energy) =>
        Assert.All(Mixings, mixing =>
            Assert.Equal(energy, Solve(nucleus, Force.Parse(force), new() { Mixing = mixing }).Energy, 1e-4)
        );

    [Theory]
    [InlineData("176Yb", -1380.0132)]
    [InlineData("40Ar", -328.6832)]
    public void The_rivals_are_named_and_can_be_asked_for(string nucleus, double rivalEnergy)
    {
        var lowest = Solve(nucleus, Force.DDME2);
        Assert.Contains("rival", lowest.ToString());
        Assert.Contains(lowest.Rivals, rival => Math.Abs(rival.Energy - rivalEnergy) < 1e-4);
        AssertEach(lowest.Rivals, rival =>
        {
            var options = new MeanFieldOptions
            {
                NeutronFilling = rival.NeutronFilling,
                ProtonFilling = rival.ProtonFilling,
            };
            var asked = Solve(nucleus, Force.DDME2, options);
            Assert.True(rival.Energy > lowest.Energy);
            Assert.Equal(rival.Energy, asked.Energy, rival.ErrorEstimate + asked.ErrorEstimate);
            Assert.Empty(asked.Rivals);
        });
    }

    [Fact]
    public void A_closed_shell_has_no_rivals()
    {
        var lead = Solve("208Pb", Force.DDME2);
        Assert.Equal(("[126]", "[82]"), (lead.NeutronFilling, lead.ProtonFilling));
        Assert.Empty(lead.Rivals);
        Assert.DoesNotContain("rival", lead.ToString());
    }

    [Theory]
    [InlineData("34S", "TM1")]
    [InlineData("36Ar", "DD-ME2")]
    public void No_filling_of_the_shell_is_lower(string name, string forceName)
    {
        var (nucleus, force) = (Nucleus.Parse(name), Force.Parse(forceName));
        static IEnumerable<string> Fillings(int number) =>
            from s in Enumerable.Range(0, 3)
            let d = number - 14 - s
            where d is >= 0 and <= 4
            select $"[8] 1d5/2:6 2s1/2:{s} 1d3/2:{d}";
        var energies =
            from neutrons in Fillings(nucleus.N)
            from protons in Fillings(nucleus.Z)
            select Solve(name, force, new() { NeutronFilling = neutrons, ProtonFilling = protons }).Energy;
        Assert.Equal(energies.Min(), Solve(name, force).Energy, 1e-4);
    }

    [Fact]
    public void Fractions_of_a_nucleon_obey_Janaks_theorem()
    {
        static MeanField Oxygen(string last) =>
            Solve("17O", Force.NL3, new() { NeutronFilling = $"[8] {last}", Tolerance = 1e-5 });
        double slope = (Oxygen("1d5/2:0.49, 2s:0.51").Energy - Oxygen("1d5/2:0.51, 2s:0.49").Energy) / 0.02;
        var levels = Oxygen("1d5/2:0.5 2s1/2:0.5").Neutrons.ToDictionary(level => level.Label, level => level.Energy);
        Assert.Equal(levels["2s1/2"] - levels["1d5/2"], slope, 1e-3);
    }

    [Theory]
    [InlineData("[9]", "a core must be")]
    [InlineData("[8] 1d5/2", "a colon")]
    [InlineData("[8] 1d7/2:1", "j = l")]
    [InlineData("[8] 1d5/2:7", "from 0 to 6")]
    [InlineData("[8] 1d5/2:NaN", "from 0 to 6")]
    [InlineData("[8] 1p1/2:1", "only once")]
    [InlineData("[8] 9s1/2:1", "≤ 14")]
    [InlineData("[8] anti-1s1/2:1", "a nucleon's level")]
    [InlineData("[8] 1d5/2:2", "add up to 9")]
    public void A_bad_filling_is_refused(string filling, string fault)
    {
        var refusal = Assert.Throws<ArgumentException>(() =>
            Solve("17O", Force.NL3, new() { NeutronFilling = filling })
        );
        Assert.Contains($"NeutronFilling is \"{filling}\"", refusal.Message);
        Assert.Contains(fault, refusal.Message);
    }

    [Fact]
    public void A_fixed_filling_takes_no_gap_and_must_be_bound()
    {
        var paired = new MeanFieldOptions { ProtonFilling = "[8]", ProtonGap = 1 };
        Assert.Contains("pairing gap", Assert.Throws<ArgumentException>(() => Solve("16O", Force.NL3, paired)).Message);
        Assert.Contains("unbound", Refusal("17O", Force.NL3, new() { NeutronFilling = "[8] 1g9/2:1" }));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_level_that_only_the_wall_unbinds_is_found()
    {
        var halo = Solve("15C", Force.NL3 with { GSigma = 9.91 }, new() { NeutronFilling = "[8] 2s1/2:1" });
        double shot = Shooting.BoundStates(halo.NeutronPotential, -1)[1].Energy;
        Assert.InRange(shot, -0.04, 0);
        Assert.Equal(shot, halo.Neutrons[^1].Energy, halo.ErrorEstimate);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_halo_that_only_its_box_holds_together_is_unbound_at_any_tolerance()
    {
        // In a box of 100 fm the last level lies at −0.001 MeV. It then falls by less than a factor e before the wall.
        var refusal = Assert.Throws<ConvergenceException>(() => Solve("62Ca", Force.NL3, new() { Tolerance = 0.1 }));
        Assert.Contains("is unbound", refusal.Message);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_higher_filling_serves_when_the_lowest_is_unbound()
    {
        var neon = Solve("38Ne", Force.NL3);
        AssertEach(neon.Neutrons, level => Assert.True(level.Energy < 0));
        Assert.Contains(
            "unbound",
            Refusal("38Ne", Force.NL3, new() { NeutronFilling = "[20] 1f7/2:2 2p3/2:4 2p1/2:2" })
        );
    }

    [Theory]
    [InlineData("35Cl", "FSUGold")]
    [InlineData("176Yb", "TM1")]
    public void Pairing_ends_in_one_state_for_every_mixing(string nucleus, string forceName)
    {
        var force = Force.Parse(forceName);
        var states = Mixings
            .Select(mixing => Solve(nucleus, force, new() { NeutronGap = 1, Mixing = mixing }))
            .ToList();
        AssertEach(states, state => Assert.Equal(states[0].Energy, state.Energy, 1e-4));
        AssertEach(states, state => Assert.Equal(state.Energy, state.History[^1].Energy, 1e-3));
    }

    [Fact]
    public void A_small_gap_lowers_the_lowest_filling()
    {
        // BCS is variational, and the unpaired filling is one of its states.
        var options = new MeanFieldOptions { NeutronGap = 0.1, ProtonGap = 0.1 };
        Assert.InRange(Solve("176Yb", Force.DDME2, options).Energy, -1385, -1383.9744);
    }

    [Fact]
    public void A_level_that_pairing_lifts_over_its_own_ceiling_is_refused_by_every_mixing()
    {
        var force = Force.DDME2 with { GSigma = 10.561 };
        var refusals = Mixings.Select(mixing => Refusal("40Ca", force, new() { ProtonGap = 2, Mixing = mixing }));
        Assert.Contains("proton level 1f7/2 lies above the ceiling", Assert.Single(refusals.Distinct()));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Random_nuclei_are_within_their_estimate_of_a_much_tighter_run() =>
        ForAll(
            Gen.Select(Gen.Int[6, 100], Between(1, 1.3), Gen.Int[0, 4], Gen.Int[0, 2]),
            Samples.Count(quick: 3, full: 12),
            sample =>
            {
                var (z, ratio, force, mixing) = sample;
                var nucleus = new Nucleus(z, z + (int)(z * (ratio + z / 250.0)));
                var usual = MeanField.Solve(nucleus, Force.All[force], new() { Mixing = Mixings[mixing] });
                var tight = MeanField.Solve(nucleus, Force.All[force], new() { Tolerance = 1e-6 });
                static double[] Energies(MeanField state) =>
                    [state.Energy, .. state.Neutrons.Concat(state.Protons).Select(level => level.Energy)];
                AssertClose(Energies(tight), Energies(usual), usual.ErrorEstimate);
            }
        );

    private static MeanField Solve(string nucleus, Force force, MeanFieldOptions options = null) =>
        MeanField.Solve(Nucleus.Parse(nucleus), force, options);

    private static string Refusal(string nucleus, Force force, MeanFieldOptions options) =>
        Assert.Throws<ConvergenceException>(() => Solve(nucleus, force, options)).Message;
}
