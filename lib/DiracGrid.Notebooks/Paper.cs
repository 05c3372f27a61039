using System.Globalization;

namespace DiracGrid.Notebooks;

/// <summary>One printed entry of Table II beside its computed value, in MeV.</summary>
public sealed class TableEntry
{
    internal TableEntry(string column, string state, double printed, double computed) => (Column, State, Printed, Computed) = (column, state, printed, computed);

    /// <summary>The paper's name for the scheme, such as 3PSGM.</summary>
    public string Column { get; }

    /// <summary>The label of the level.</summary>
    public string State { get; }

    /// <summary>The energy in the paper.</summary>
    public double Printed { get; }

    /// <summary>The energy from the matrix, or NaN if it binds no such level.</summary>
    public double Computed { get; }

    /// <summary>Computed less printed.</summary>
    public double Difference => Computed - Printed;
}

/// <summary>The printed tables of L. Li, J. Hu, Y. Zhang and H. Shen, arXiv:2510.19201, for comparison only.</summary>
public static class Paper
{
    private const double Tolerance = 0.001;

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
    public static WoodsSaxonParameters TableI { get; } = Parameters(Array.ConvertAll(Read("table1.csv")[1], Number));

    /// <summary>The printed Table II as the bytes of a CSV file, for <c>Frame.ReadCsv(new MemoryStream(...))</c>.</summary>
    public static byte[] TableIICsv() => System.Text.Encoding.UTF8.GetBytes(string.Join('\n', Read("table2.csv").Select(row => string.Join(',', row))));

    /// <summary>Solves the twelve matrices behind Table II for any potential and grid, and pairs each level with its printed entry.</summary>
    public static IReadOnlyList<TableEntry> TableII(Potential potential, Grid grid)
    {
        var lines = Read("table2.csv");
        var matrices = Enumerable.Range(2, Schemes.Count).SelectMany(column => lines.Skip(1).GroupBy(row => (int)Number(row[0])).Select(rows => (column, rows)));
        var entries = Dirac.Sweep(matrices, matrix =>
        {
            string name = lines[0][matrix.column];
            var states = Dirac.BoundStates(potential, matrix.rows.Key, Schemes[name], grid);
            return matrix.rows.Select(row => new TableEntry(name, row[1], Number(row[matrix.column]), states.EnergyOf(row[1]))).ToList();
        });
        return [.. entries.SelectMany(three => three)];
    }

    /// <summary>Whether this is the paper's calculation: neutrons in 132Sn, in a box of 20 fm with 500 points.</summary>
    public static bool Applies(Potential potential, Grid grid) =>
        potential is WoodsSaxon { Nucleus: { Z: 50, A: 132 }, Nucleon: Nucleon.Neutron } && grid?.ToString() == Grid.Uniform(20, 500).ToString();

    /// <summary>How many entries of Table II are reproduced, or that the table does not apply.</summary>
    public static string Verdict(Potential potential, Grid grid)
    {
        if (!Applies(potential, grid)) return "The comparison with Table II no longer applies: the paper has neutrons in 132Sn, R = 20 fm and n = 500.";
        var entries = TableII(potential, grid);
        return Invariant($"{entries.Count(entry => Math.Abs(entry.Difference) <= Tolerance)} of {entries.Count} entries of Table II within {Tolerance} MeV");
    }

    private static WoodsSaxonParameters Parameters(double[] row) =>
        new() { Depth = row[0], Lambda = row[1], Isospin = row[2], Radius = row[3], SpinOrbitRadius = row[4], Diffuseness = row[5], SpinOrbitDiffuseness = row[6] };

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Read(string name)
    {
        using var reader = new StreamReader(typeof(Paper).Assembly.GetManifestResourceStream(name)!);
        return [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(','))];
    }
}
