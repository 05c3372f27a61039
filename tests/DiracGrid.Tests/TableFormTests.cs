namespace DiracGrid.Tests;

/// <summary>
/// Tables in the forms that real programs write. Each is made from a formula, whose level is the expected one.
/// </summary>
public sealed class TableFormTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void A_browser_makes_the_letters_of_a_heading_plain_as_Unicode_does()
    {
        var letters = Enumerable
            .Range(0, 0x20000)
            .Where(System.Text.Rune.IsValid)
            .Select(code => new System.Text.Rune(code));
        var assigned = letters.Where(letter =>
            System.Text.Rune.GetUnicodeCategory(letter) != System.Globalization.UnicodeCategory.OtherNotAssigned
        );
        var changed = assigned
            .Select(letter => letter.ToString())
            .Where(text => PlainLetters.WithoutTables(text) != text);
        AssertEach(changed, text =>
            Assert.Equal(text.Normalize(System.Text.NormalizationForm.FormKC), PlainLetters.WithoutTables(text))
        );
        Assert.Equal("r (fm), V, Σ, fm−1", PlainLetters.WithoutTables("𝑟\u00A0（fm）, 𝐕, 𝛴, fm⁻¹"));
    }

    [Theory]
    [InlineData("finite-nucleus-doubling-rows", -18.008633)]
    [InlineData("finite-nucleus-100-rows", -341.09592)]
    [InlineData("hydrogen-zero-row", -0.5000067)]
    [InlineData("hydrogen-big-row", -0.5000067)]
    [InlineData("gold-copied-first-row", -3434.586775)]
    [InlineData("uniform-screened", -282.798700)]
    [InlineData("V-only", -282.798700)]
    [InlineData("rV-ion", -282.798700)]
    [InlineData("atom-rounding-tail", -36.610255)]
    public void An_atomic_table_gives_its_level(string name, double level) =>
        AssertLevel(level, PotentialFile.Read(Table(name), Particle.Electron));

    [Theory]
    [InlineData("touching", -50.72106)]
    [InlineData("mathematica", -50.72106)]
    [InlineData("footer", -50.72106)]
    [InlineData("repeated-radius-step", -55.883488)]
    public void A_nuclear_table_gives_its_level(string name, double level) =>
        AssertLevel(level, PotentialFile.Read(Table(name), Particle.Nucleon));

    [Theory]
    [InlineData("two-blocks")]
    [InlineData("two-blocks-iter")]
    public void A_block_must_be_chosen(string name)
    {
        var map = ColumnMap.ScalarVector(new Column(1), new Column(2), new Column(3));
        Assert.All([null, map], columns =>
        {
            Assert.Contains(
                "holds 2 tables",
                Assert
                    .Throws<PotentialFileException>(() => PotentialFile.Read(Table(name), Particle.Nucleon, columns))
                    .Message
            );
            AssertLevel(-50.72106, PotentialFile.ReadBlock(Table(name), Particle.Nucleon, 1, columns));
            Assert.NotEqual(
                -50.72106,
                Dirac.BoundStates(PotentialFile.ReadBlock(Table(name), Particle.Nucleon, 2, columns), -1)[0].Energy,
                0.1
            );
        });
        Assert.Contains(
            "block is 3",
            Assert
                .Throws<PotentialFileException>(() => PotentialFile.ReadBlock(Table(name), Particle.Nucleon, 3))
                .Message
        );
    }

    [Theory]
    [InlineData("ion-cut-finite-nucleus", "cut off")]
    [InlineData("atom-offset", "tends to a constant")]
    public void A_table_that_has_not_ended_is_refused(string name, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<PotentialFileException>(() => PotentialFile.Read(Table(name), Particle.Electron)).Message
        );

    [Fact]
    public void A_map_divides_by_r_and_adds_a_constant()
    {
        Column r = new(1);
        AssertLevel(
            -282.798700,
            PotentialFile.Read(Table("rV-ion"), Particle.Electron, ColumnMap.Vector(r, new Column(2) / r))
        );
        Assert.Equal(
            0,
            PotentialFile
                .Read(Table("atom-offset"), Particle.Electron, ColumnMap.Vector(r, new Column(3) + 0.3))
                .Sigma(39),
            1e-9
        );
        Write("r r*V", 0.05, 400, _ => -2);
        AssertLevel(Sommerfeld(2, 1, -1), PotentialFile.Read(_path, Particle.Electron));
    }

    [Fact]
    public void A_tail_of_rounding_binds_nothing() =>
        Assert.Equal(4, Dirac.Spectrum(PotentialFile.Read(Table("atom-rounding-tail"), Particle.Electron)).Count);

    [Fact]
    public void A_single_row_is_seen()
    {
        // The spline through one raised row has the area of that row.
        Write("r V", 0.002, 10_000, r => -1 / r - (Math.Abs(r - 2.5) < 1e-3 ? 0.05 : 0));
        double shift =
            Dirac.BoundStates(PotentialFile.Read(_path, Particle.Electron), -1, 1e-9, 1)[0].Energy
            - Sommerfeld(1, 1, -1);
        Assert.Equal(1, shift / (-1e-4 * 25 * Math.Exp(-5)), 1e-3);
    }

    [Theory]
    [InlineData(0.8, true)]
    [InlineData(0.4, true)]
    [InlineData(0.2, true)]
    [InlineData(0.02, false)]
    public void A_coarse_table_says_so_and_its_estimate_covers_the_formula(double step, bool isCoarse)
    {
        Write("r V", step, (int)(24 / step), r => -50 * Fermi(r, 5, 0.6));
        var exact = Shooting.BoundStates(
            Potential.FromFields(Particle.Nucleon, _ => 0, r => -50 * Fermi(r, 5, 0.6)),
            -1
        );
        AssertEach(Dirac.BoundStates(PotentialFile.Read(_path, Particle.Nucleon), -1).Zip(exact), pair =>
        {
            Assert.InRange(
                pair.First.ErrorEstimate,
                Math.Abs(pair.First.Energy - pair.Second.Energy),
                0.1 * Math.Pow(step, 3)
            );
            Assert.Equal(isCoarse, pair.First.Warning?.Contains("too coarse", StringComparison.Ordinal) ?? false);
        });
    }

    private static string Table(string name) => DataFile($"tables/{name}.dat");

    private static void AssertLevel(double expected, Potential table) =>
        Assert.Equal(1, Dirac.BoundStates(table, -1, count: 1)[0].Energy / expected, 1e-5);

    private void Write(string header, double step, int rows, Func<double, double> value)
    {
        string Row(int i) => FormattableString.Invariant($"{i * step} {value(i * step)}");
        File.WriteAllLines(_path, [header, .. Enumerable.Range(0, rows + 1).Select(Row)]);
    }
}
