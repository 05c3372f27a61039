using System.Globalization;
using System.Text;

namespace DiracGrid.Notebooks;

/// <summary>One printed entry of Table II beside its computed value, in MeV.</summary>
public sealed class TableEntry
{
    internal TableEntry(string column, string state, double printed, double computed)
    {
        Column = column;
        State = state;
        Printed = printed;
        Computed = computed;
    }

    /// <summary>The paper's name for the scheme, such as 3PSGM.</summary>
    public string Column { get; }

    /// <summary>The label of the level.</summary>
    public string State { get; }

    /// <summary>The energy in the paper.</summary>
    public double Printed { get; }

    /// <summary>The energy from the matrix, or NaN if it binds no such level.</summary>
    public double Computed { get; }

    /// <summary>Computed minus printed.</summary>
    public double Difference => Computed - Printed;
}

/// <summary>The printed tables of L. Li, J. Hu, Y. Zhang and H. Shen, arXiv:2510.19201, for comparison only.</summary>
public static class Paper
{
    /// <summary>One unit in the last digit of Table II, in MeV.</summary>
    private const double Tolerance = 0.001;

    // The columns of table2.csv: κ, the label of the level, and then the energy by each scheme.
    private const int KappaColumn = 0;
    private const int LabelColumn = 1;
    private const int FirstSchemeColumn = 2;

    private static readonly Dictionary<string, Scheme> Schemes = new()
    {
        ["3PSGM"] = Scheme.Sgm3,
        ["3PNHSGM"] = Scheme.NonHermitianSgm3,
        ["3PADF"] = Scheme.Adf3,
        ["5PSGM"] = Scheme.Sgm5,
        ["5PNHSGM"] = Scheme.NonHermitianSgm5,
        ["5PADF"] = Scheme.Adf5,
    };

    /// <summary>The Woods–Saxon parameters as rounded in Table I.</summary>
    public static WoodsSaxonParameters TableI { get; } = ReadTableI();

    /// <summary>
    /// The printed Table II as the bytes of a CSV file, for <c>Frame.ReadCsv(new MemoryStream(...))</c>.
    /// </summary>
    public static byte[] TableIICsv()
    {
        var lines = Read("table2.csv").Select(row => string.Join(',', row));
        return Encoding.UTF8.GetBytes(string.Join('\n', lines));
    }

    /// <summary>
    /// Solves the twelve matrices behind Table II for any potential and grid, and pairs each level with its printed
    /// entry.
    /// </summary>
    public static IReadOnlyList<TableEntry> TableII(Potential potential, Grid grid)
    {
        List<PrintedSpectrum> spectra = ReadTableII();
        var entries = Dirac.Sweep(spectra, spectrum => Compare(spectrum, potential, grid));
        return [.. entries.SelectMany(ofOneMatrix => ofOneMatrix)];
    }

    /// <summary>
    /// Whether this is the paper's calculation: neutrons in 132Sn, in a box of 20 fm with 500 points.
    /// </summary>
    public static bool Applies(Potential potential, Grid grid)
    {
        bool isTin = potential is WoodsSaxon { Nucleus: { Z: 50, A: 132 }, Nucleon: Nucleon.Neutron };
        return isTin && grid?.ToString() == Grid.Uniform(20, 500).ToString();
    }

    /// <summary>How many entries of Table II are reproduced, or that the table does not apply.</summary>
    public static string Verdict(Potential potential, Grid grid)
    {
        if (!Applies(potential, grid))
        {
            return "The comparison with Table II no longer applies: "
                + "the paper has neutrons in 132Sn, R = 20 fm and n = 500.";
        }

        IReadOnlyList<TableEntry> entries = TableII(potential, grid);
        int reproduced = entries.Count(entry => Math.Abs(entry.Difference) <= Tolerance);
        return Invariant($"{reproduced} of {entries.Count} entries of Table II within {Tolerance} MeV");
    }

    private static List<TableEntry> Compare(PrintedSpectrum printed, Potential potential, Grid grid)
    {
        var states = Dirac.BoundStates(potential, printed.Kappa, Schemes[printed.Column], grid);
        List<TableEntry> entries = [];
        foreach (var (label, energy) in printed.Levels)
            entries.Add(new TableEntry(printed.Column, label, energy, states.EnergyOf(label)));
        return entries;
    }

    private static WoodsSaxonParameters ReadTableI()
    {
        double[] row = Array.ConvertAll(Read("table1.csv")[1], Number);
        return new WoodsSaxonParameters
        {
            Depth = row[0],
            Lambda = row[1],
            Isospin = row[2],
            Radius = row[3],
            SpinOrbitRadius = row[4],
            Diffuseness = row[5],
            SpinOrbitDiffuseness = row[6],
        };
    }

    private static List<PrintedSpectrum> ReadTableII()
    {
        string[][] lines = Read("table2.csv");
        string[] header = lines[0];
        var rowsByKappa = lines.Skip(1).ToLookup(row => (int)Number(row[KappaColumn]));

        List<PrintedSpectrum> spectra = [];
        foreach (int column in Enumerable.Range(FirstSchemeColumn, Schemes.Count))
        {
            foreach (var rows in rowsByKappa)
            {
                var levels = rows.Select(row => (row[LabelColumn], Number(row[column])));
                spectra.Add(new PrintedSpectrum(header[column], rows.Key, [.. levels]));
            }
        }

        return spectra;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The cells of a CSV file that is built into the library.</summary>
    private static string[][] Read(string name)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        using var reader = new StreamReader(typeof(Paper).Assembly.GetManifestResourceStream(name)!);
        string[] lines = reader.ReadToEnd().Split('\n', Tidy);
        return Array.ConvertAll(lines, line => line.Split(','));
    }

    /// <summary>The entries of Table II that come from one matrix: one scheme and one κ.</summary>
    private sealed record PrintedSpectrum(string Column, int Kappa, (string Label, double Energy)[] Levels);
}
