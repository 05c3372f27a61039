using System.Globalization;
using Deedle;
using DiracGrid.Notebooks;

namespace DiracGrid.Tests;

public sealed class NotebookLibraryTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Levels_go_to_CSV_with_every_digit_and_their_parameters_in_any_locale()
    {
        var states = Dirac.BoundStates(Sn132, 1);
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");
        states.ToFrame().SaveAsCsv(_path);
        CultureInfo.CurrentCulture = culture;
        var read = Frame.ReadCsv(_path);
        Assert.Equal(states.Energies(), File.ReadLines(_path).Skip(1).Select(line => Number(line.Split(',')[2])));
        AssertEach(read.GetColumn<string>("potential").Values, text =>
            Assert.Matches("neutron in 132Sn.*λ = 11.1175.*M = 938 MeV", text)
        );
    }

    [Fact]
    public void Text_stays_text_in_a_spreadsheet()
    {
        Table.Of(["=1+1", "a,\"b\""], ("@name", text => text), ("x", _ => -1.5)).SaveAsCsv(_path);
        Assert.Equal(["'@name,x", "'=1+1,-1.5", "\"a,\"\"b\"\"\",-1.5"], File.ReadAllLines(_path));
    }

    [Fact]
    public void Text_stays_text_in_a_chart()
    {
        const string Tag = "</script>";
        var chart = Plot.Slider(Tag, Tag, "y", Tag, [Tag], name => [Curve.Line(name, [0, 1], x => x)]);
        string json = Plotly.NET.GenericChart.toFigureJson(chart);
        Assert.Contains("&lt;/script&gt;", json);
        Assert.DoesNotContain(Tag, json);
    }

    [Fact]
    public void A_check_tells_what_kind_of_mistake_it_was()
    {
        Assert.Equal("✗ Only the sign is wrong. Hint: h", Exercise.Check(-2, () => 2, 0, "h"));
        Assert.Equal("✗ 3 is too high. Hint: h", Exercise.Check(3, () => 2, 0.5, "h"));
        Assert.Equal("✗ 3 is not right. Hint: h", Exercise.CheckNumber(3, () => 2, 0.5, "h"));
        Assert.Equal("✗ There should be 2 numbers, not 1. Hint: h", Exercise.CheckAll(() => [1], () => [1, 2], 0, "h"));
        Assert.Equal(
            "✗ Number 2, NaN, is missing. Hint: h",
            Exercise.CheckAll(() => [1, double.NaN], () => [1, 2], 0, "h")
        );
        Assert.Equal(
            "✗ The code stopped with: no Hint: h",
            Exercise.CheckAll(() => throw new InvalidOperationException("no"), () => [1], 0, "h")
        );
    }

    [Fact]
    public void The_verdict_is_computed()
    {
        var heavier = WoodsSaxon.KoepfRing(Sn132.Nucleus, Nucleon.Neutron, particle: new Particle(939, HbarC));
        Assert.StartsWith("36 of 36 ", Paper.Verdict(Sn132, PaperGrid));
        Assert.StartsWith("0 of 36 ", Paper.Verdict(heavier, PaperGrid));
        Assert.Contains("no longer applies", Paper.Verdict(Sn132, Grid.Uniform(20, 400)));
    }

    [Fact]
    public void A_bar_is_drawn_only_when_the_work_is_long_and_ends_full()
    {
        static List<string> Drawn(double secondsPerStep)
        {
            var texts = new List<string>();
            var step = 0;
            var bar = new ProgressBar("Sweep", texts.Add, () => TimeSpan.FromSeconds(secondsPerStep * step));
            while (++step <= 100)
                bar.Report(step / 100.0);
            return texts;
        }

        Assert.Empty(Drawn(0.009));
        Assert.InRange(Drawn(0.03).Count, 10, 12);
        Assert.Equal("⏳ Sweep ████████████████████ 100% after 3 s", Drawn(0.03)[^1]);
    }

    [Fact]
    public void The_example_file_is_the_formula_that_it_names() =>
        AssertClose(
            Dirac.Spectrum(Nuclear("48Ca")).Energies(),
            Dirac.Spectrum(PotentialFile.Read(DataFile("example-fields.csv"), Particle.Nucleon)).Energies(),
            1e-5
        );
}
