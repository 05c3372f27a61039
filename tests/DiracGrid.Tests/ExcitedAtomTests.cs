using DiracGrid.Applications;

namespace DiracGrid.Tests;

/// <summary>Atoms away from their ground state, ions, and the field that they hand on.</summary>
public class ExcitedAtomTests(ITestOutputHelper output)
{
    /// <summary>Measured with dftatom on three meshes.</summary>
    [Theory]
    [InlineData(1, "7s1", -0.012351936)]
    [InlineData(11, "[Ne] 8s1", -161.425763225)]
    [InlineData(11, "[Ne] 5s1", -161.454960131)]
    [InlineData(92, "6s1", -126.979882964)]
    public void An_excited_atom_is_within_its_error_estimate(int z, string configuration, double energy)
    {
        const double LastDigit = 1e-9;
        var atom = Solve(z, configuration);
        Assert.InRange(atom.ErrorEstimate + LastDigit, Math.Abs(atom.Energy - energy), 1e-6);
        Assert.Equal(atom.Orbitals[^1].Energy, atom.Orbitals[^1].State.Energy, 2e-6);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Random_excitations_converge_and_keep_within_their_error_estimates()
    {
        static string Try(int seed)
        {
            var (z, configuration) = Excite(seed);
            try
            {
                var atom = Solve(z, configuration);
                var tight = Solve(z, configuration, Math.Max(2e-8, atom.ErrorEstimate / 20));
                double Miss(Orbital mine) =>
                    Math.Abs(mine.Energy - tight.Orbitals.Single(o => o.Label == mine.Label).Energy);
                double error = Math.Max(Math.Abs(atom.Energy - tight.Energy), atom.Orbitals.Max(Miss));
                return error <= atom.ErrorEstimate ? null : $"{atom} is off by {error:G2}";
            }
            catch (ConvergenceException refusal)
            {
                return $"Z = {z}, {configuration}: {refusal.Message}";
            }
        }

        int count = Samples.Count(quick: 4, full: 16);
        string[] faults = [.. Dirac.Sweep(Enumerable.Range(0, count), Try).OfType<string>()];
        output.WriteLine($"{faults.Length} of {count} wrong or refused");
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_4f_shell_on_both_sides_of_its_barrier_converges_with_any_weight()
    {
        const string Shells = "[Xe] 4f8 6s1";
        var usual = Solve(63, Shells);
        var gentle = KohnSham.Solve(63, options: new() { Configuration = Shells, Mixing = Mixing.Anderson(0.2, 4) });
        Assert.Equal(usual.Energy, gentle.Energy, 2e-6);
        Assert.Equal(usual.Orbitals[^1].State.Energy, usual.Orbitals[^1].Energy, 2e-6);
    }

    [Fact]
    public void A_shell_may_have_any_l() =>
        Assert.Equal(["7i11/2", "7i13/2"], Solve(3, "7i1").Orbitals.Select(o => o.Label).Order());

    [Fact]
    public void A_loop_that_creeps_asks_for_a_larger_weight()
    {
        var refusal = Assert.Throws<ConvergenceException>(() =>
            KohnSham.Solve(10, options: new() { Mixing = Mixing.Linear(0.01) })
        );
        Assert.Contains("try a larger weight, or Mixing.Anderson()", refusal.Message);
    }

    [Fact]
    public void A_saved_table_keeps_the_cusps_of_the_field()
    {
        var atom = Solve(1, "7s1");
        string path = Path.GetTempFileName();
        atom.SaveTable(path);
        var table = PotentialFile.Read(path, Particle.Electron);
        File.Delete(path);
        Assert.Equal(Dirac.PhaseShift(atom.Potential, -1, 0.001), Dirac.PhaseShift(table, -1, 0.001), 1e-5);
    }

    [Fact]
    public void The_box_grows_for_an_orbital_that_barely_holds_itself()
    {
        // A thousandth of an electron outside an atom that is neutral with it sees a charge of only 0.001.
        var atom = Solve(2, "1s1.999 3d0.001", tolerance: 1e-8);
        Assert.True(atom.Orbitals[^1].State.RmsRadius > 100);
        Assert.Equal(1, Dirac.Level(atom.Potential, "3d5/2", 1e-11).Energy / atom.Orbitals[^1].Energy, 1e-3);
    }

    [Fact]
    public void An_orbital_that_no_box_holds_is_refused()
    {
        var refusal = Assert.Throws<ConvergenceException>(() => Solve(2, "1s1.99999999999 12h0.00000000001"));
        Assert.Contains("100000 bohr", refusal.Message);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    public void Heliums_field_keeps_its_exchange_tail(double tolerance)
    {
        var helium = Solve(2, "1s2", tolerance);
        Assert.Equal(0.2908, Dirac.PhaseShift(helium.Potential, -1, 0.001) % Math.PI, 1e-4);
        Assert.Equal(-1.9e-5, helium.Potential.At(14).Sum, 1e-7);

        // Far out G ∝ exp(−√(2|E|) r), and V ∝ (G/r)^⅔.
        double decay = Math.Sqrt(-2 * helium.Orbitals[0].Energy);
        double ratio = Math.Pow(Math.Exp(-decay * 40) * 60 / 100, 2.0 / 3);
        Assert.Equal(1, helium.Potential.At(100).Sum / helium.Potential.At(60).Sum / ratio, 1e-2);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_wall_makes_no_resonances()
    {
        var caesium = KohnSham.Solve(55).Potential;
        Assert.Contains("tail", Assert.ThrowsAny<ArgumentException>(() => Dirac.Resonances(caesium, -3, 1)).Message);
        Assert.Empty(Dirac.Resonances(caesium, -3, 1, maxRelativeWidth: 0.1));
    }

    [Fact]
    public void A_thin_gas_has_a_continuous_field_that_is_the_slope_of_its_energy()
    {
        double Energy(double n) => n * ExchangeCorrelation.At(n, C).Energy;
        for (double n = 1e-20; n > 1e-40; n /= 1.5)
            Assert.Equal(
                1,
                (Energy(1.25 * n) - Energy(0.75 * n)) / (0.5 * n) / ExchangeCorrelation.At(n, C).Potential,
                3e-3
            );

        // The series takes over at r_s = 1e8.
        double join = 3 / (4 * Math.PI * 1e24);
        var (inside, outside) = (
            ExchangeCorrelation.At(join * (1 + 1e-9), C),
            ExchangeCorrelation.At(join * (1 - 1e-9), C)
        );
        Assert.Equal(1, inside.Potential / outside.Potential, 1e-6);
    }

    /// <summary>The first cations are those of NIST's reference data.</summary>
    [Theory]
    [InlineData(74, 20, "4d10 4f8")]
    [InlineData(23, 1, "3p6 3d4")]
    [InlineData(26, 1, "3d6 4s1")]
    [InlineData(28, 1, "3p6 3d9")]
    [InlineData(58, 1, "4f1 5s2 5p6 5d2")]
    [InlineData(71, 1, "5p6 6s2")]
    public void An_ion_has_its_lowest_shells(int z, int charge, string end) =>
        Assert.EndsWith(end, KohnSham.Solve(z, options: new() { Charge = charge }).Configuration);

    [Theory]
    [InlineData(62, 9)]
    [InlineData(74, 13)]
    [Trait("Speed", "Slow")]
    public void No_other_way_to_fill_4f_5s_and_5p_is_lower(int z, int charge)
    {
        double found = KohnSham.Solve(z, options: new() { Charge = charge }).Energy;
        int outer = z - charge - 46;
        var rivals =
            from s in Enumerable.Range(0, 3)
            from p in Enumerable.Range(0, 7)
            where outer - s - p is >= 0 and <= 14
            select Solve(z, $"[Kr] 4d10 4f{outer - s - p} 5s{s} 5p{p}").Energy;
        Assert.Equal(rivals.Min(), found, 2e-6);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Each_further_electron_of_a_random_ion_costs_more_to_remove()
    {
        Dirac.Sweep(Enumerable.Range(0, Samples.Count(quick: 2, full: 6)), seed =>
        {
            var random = new Random(seed);
            int z = random.Next(5, 93);
            int charge = random.Next(2, Math.Min(z - 2, 40));
            double[] e =
            [
                .. Enumerable.Range(charge, 3).Select(q => KohnSham.Solve(z, options: new() { Charge = q }).Energy),
            ];
            Assert.True(e[2] - e[1] > e[1] - e[0], $"Z = {z}, charge {charge}");
            return seed;
        });
    }

    private static KohnSham Solve(int z, string configuration, double tolerance = 1e-6) =>
        KohnSham.Solve(z, options: new() { Configuration = configuration, Tolerance = tolerance });

    /// <summary>An atom or an ion with one or two electrons lifted, mostly the outermost, to any shell with n ≤ 12.</summary>
    private static (int Z, string Configuration) Excite(int seed)
    {
        var random = new Random(seed);
        int z = random.Next(1, seed % 4 == 0 ? 21 : 93);
        int electrons = (seed % 4) switch
        {
            0 or 1 => z,
            2 => random.Next(1, Math.Min(z, 4) + 1),
            _ => random.Next(1, z + 1),
        };
        List<Shell> shells = Shells.Ground(z, z - electrons);
        for (int lifted = random.Next(4) == 0 ? 2 : 1; lifted > 0; lifted--)
        {
            int donor = random.Next(4) == 0 ? random.Next(shells.Count) : shells.Count - 1;
            int n = random.Next(2, 13);
            var target = new Shell(n, random.Next(Math.Min(n, 6)), 1);
            if (shells[donor].Electrons < 1 || shells.Exists(shell => shell.QuantumNumbers == target.QuantumNumbers))
                continue;
            shells[donor] = shells[donor] with { Electrons = shells[donor].Electrons - 1 };
            shells.Add(target);
        }

        return (z, Shells.Text(shells.Where(shell => shell.Electrons > 0)));
    }
}
