using DiracGrid.Applications;

namespace DiracGrid.Tests;

public class KohnShamTests
{
    private static readonly Particle NistElectron = new(137.0359895 * 137.0359895, 137.0359895);

    /// <summary>Published with dftatom: Čertík, Pask and Vackář, Comput. Phys. Commun. 184, 1777.</summary>
    [Theory]
    [InlineData(1, -0.44566816, -0.23346321, -0.23346321)]
    [InlineData(24, -1047.73828900, -215.02832981, -0.11417672)]
    [InlineData(58, -8844.88656427, -1469.54503128, -0.11456090)]
    [InlineData(79, -18998.62470735, -2942.78888145, -0.22254727)]
    [InlineData(92, -28001.13232549, -4223.41902046, -0.08480202)]
    public void Energies_are_the_published_ones(int z, double total, double lowest, double highest)
    {
        var atom = KohnSham.Solve(z, NistElectron);
        AssertClose([total, lowest, highest], [atom.Energy, atom.Orbitals[0].Energy, atom.Orbitals[^1].Energy], 1e-6);
        Assert.InRange(atom.ErrorEstimate, Math.Abs(atom.Energy - total) - 1e-8, 1e-6);
    }

    [Fact]
    public void Without_relativity_neon_has_NISTs_energy() =>
        Assert.Equal(-128.233481, KohnSham.Solve(10, new Particle(1e12, 1e6)).Energy, 1e-6);

    [Fact]
    [Trait("Speed", "Slow")]
    public void Every_element_converges_and_is_bound_more_than_the_last()
    {
        var atoms = Dirac.Sweep(Enumerable.Range(1, 92), z => KohnSham.Solve(z));
        AssertEach(atoms, atom => Assert.Equal(atom.Z, atom.Orbitals.Sum(orbital => orbital.Occupation), 1e-12));
        Assert.Equal(atoms.OrderByDescending(atom => atom.Energy), atoms);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(79, 0)]
    [InlineData(26, 3)]
    [InlineData(92, 91)]
    public void The_converged_field_and_its_table_give_the_orbitals_back(int z, int charge)
    {
        var atom = KohnSham.Solve(z, options: new() { Charge = charge });
        AssertEach(atom.Orbitals, orbital => Assert.Equal(orbital.Energy, orbital.State.Energy, 2e-6));
        Assert.Equal(
            z - charge,
            Simpson(x => 4 * Math.PI * Math.Exp(3 * x) * atom.Density(Math.Exp(x)), -16, 4, 400),
            1e-5
        );
        Assert.Equal(Shooting.PhaseShift(atom.Potential, 2, 1.5), Dirac.PhaseShift(atom.Potential, 2, 1.5), 1e-6);

        string path = Path.GetTempFileName();
        atom.SaveTable(path);
        var table = PotentialFile.Read(path, Particle.Electron);
        File.Delete(path);
        Assert.All([atom.Orbitals[0], atom.Orbitals[^1]], orbital =>
            Assert.Equal(1, Dirac.Level(table, orbital.Label).Energy / orbital.Energy, 1e-5)
        );
    }

    [Fact]
    public void An_orbitals_energy_is_the_slope_of_the_total_as_Janak_showed()
    {
        static KohnSham Sodium(string last) => KohnSham.Solve(11, options: new() { Configuration = $"[Ne] 4s{last}" });
        Assert.Equal((Sodium("0.51").Energy - Sodium("0.49").Energy) / 0.02, Sodium("0.5").Orbitals[^1].Energy, 1e-5);
    }

    [Theory]
    [InlineData(26, 2, "3p6 3d6")]
    [InlineData(64, 3, "4d10 4f7 5s2 5p6")]
    [InlineData(82, 2, "5d10 6s2")]
    [InlineData(11, 2, "1s2 2s2 2p5")]
    [InlineData(92, 6, "5d10 6s2 6p6")]
    [InlineData(74, 28, "4s2 4p6 4d10")]
    public void An_ion_loses_its_outermost_electrons(int z, int charge, string end) =>
        Assert.EndsWith(end, KohnSham.Solve(z, options: new() { Charge = charge }).Configuration);

    [Theory]
    [InlineData("1s3", "at most 2 electrons")]
    [InlineData("1s2 1p1", "n must be above l")]
    [InlineData("1s2 1s2", "twice")]
    [InlineData("[Ar]", "negative ions")]
    [InlineData("", "more than 0")]
    [InlineData("1s2 two", "neither a shell")]
    public void A_bad_configuration_is_refused(string configuration, string cause)
    {
        void Solve() => KohnSham.Solve(10, options: new() { Configuration = configuration });
        Assert.Contains(cause, Assert.Throws<ArgumentException>(Solve).Message);
    }

    [Fact]
    public void Other_bad_input_is_refused()
    {
        Assert.Contains("z is 93", Assert.ThrowsAny<ArgumentException>(() => KohnSham.Solve(93)).Message);
        Assert.Contains(
            "Charge is -1",
            Assert.ThrowsAny<ArgumentException>(() => KohnSham.Solve(9, options: new() { Charge = -1 })).Message
        );
        Assert.Contains(
            "atomic units",
            Assert.Throws<ArgumentException>(() => KohnSham.Solve(1, Particle.Muon)).Message
        );
    }
}
