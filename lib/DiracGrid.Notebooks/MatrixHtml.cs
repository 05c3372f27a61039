using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Notebooks;

/// <summary>A matrix as an HTML table: a small one whole, and a large one by its top left corner.</summary>
internal static class MatrixHtml
{
    private const int MaxSizeShownWhole = 16;
    private const int CornerSize = 8;

    public static string Of(BandMatrix band) => Render(band.Size, band.Size, (i, j) => band[i, j], CountedFromOne);

    public static string Of(Matrix<double> matrix) => Render(matrix, CountedFromOne);

    /// <summary>
    /// A small Hamiltonian has the order of the paper's Eq. (9), all G and then all F. A large one has the order of its
    /// band, in which F and G alternate.
    /// </summary>
    public static string Of(Hamiltonian hamiltonian)
    {
        string caption = HtmlTable.Paragraph($"{hamiltonian}; entries in {hamiltonian.Potential.Particle.EnergyUnit}");
        BandMatrix band = hamiltonian.Matrix;
        int nodes = band.Size / 2;

        string NameInPaper(int i) => i < nodes ? $"G{CountedFromOne(i)}" : $"F{CountedFromOne(i - nodes)}";
        static string NameInBand(int i) => (i % 2 == 0 ? "F" : "G") + CountedFromOne(i / 2);

        if (band.Size <= MaxSizeShownWhole)
            return caption + Render(hamiltonian.ToDense(), NameInPaper);
        return caption + Render(band.Size, band.Size, (i, j) => band[i, j], NameInBand);
    }

    private static string Render(Matrix<double> matrix, Func<int, string> name) =>
        Render(matrix.RowCount, matrix.ColumnCount, (i, j) => matrix[i, j], name);

    private static string Render(int rows, int columns, Func<int, int, double> entry, Func<int, string> name)
    {
        int[] shownRows = ShownIndices(rows);
        int[] shownColumns = ShownIndices(columns);
        string[] Row(int i) => [name(i), .. shownColumns.Select(j => Cell(entry(i, j)))];

        string table = HtmlTable.Render(["", .. shownColumns.Select(name)], shownRows.Select(Row));
        if (shownRows.Length == rows && shownColumns.Length == columns)
            return table;
        return table + HtmlTable.Note(Invariant($"The top left corner of {rows} × {columns}."));
    }

    private static int[] ShownIndices(int size) =>
        [.. Enumerable.Range(0, size <= MaxSizeShownWhole ? size : CornerSize)];

    private static string Cell(double value) => value == 0 ? "·" : HtmlTable.Text(value, "G5");

    private static string CountedFromOne(int index) => Invariant($"{index + 1}");
}
