using System.Reflection;
using Deedle;
using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Notebooks;

/// <summary>How each kind of result looks as the last value of a cell.</summary>
internal static class Displays
{
    private const int MostRows = 60, MostColumns = 16;

    public static Type[] Types =>
    [
        typeof(BoundState), typeof(IEnumerable<BoundState>), typeof(Resonance), typeof(IEnumerable<Resonance>), typeof(Potential), typeof(Hamiltonian),
        typeof(BandMatrix), typeof(Matrix<double>), typeof(IFrame), typeof(Scheme), typeof(Grid), typeof(Nucleus), typeof(Particle), typeof(WoodsSaxonParameters),
        typeof(Series<,>), typeof(Scattering), typeof(ContinuumState), .. ApplicationFrames.Types,
    ];

    public static string Html(object value) => value switch
    {
        BoundState state => Html(new[] { state }),
        IEnumerable<BoundState> states => states.Any() ? Frame(states.ToFrame()) + Warnings(states) : HtmlTable.Paragraph("No bound states."),
        Resonance pole => Html(new[] { pole }),
        IEnumerable<Resonance> poles => poles.Any() ? Frame(Table.Of(poles, ("κ", p => p.Kappa), ("E", p => p.Energy), ("Γ", p => p.Width))) : HtmlTable.Paragraph("No resonances."),
        Hamiltonian hamiltonian => HtmlTable.Paragraph($"{hamiltonian}; entries in {hamiltonian.Potential.Particle.EnergyUnit}") + Blocks(hamiltonian),
        BandMatrix band => Matrix(band.Size, band.Size, (i, j) => band[i, j], Counted),
        Matrix<double> matrix => Matrix(matrix.RowCount, matrix.ColumnCount, (i, j) => matrix[i, j], Counted),
        IFrame frame => frame.Apply(new AnyFrame()),
        _ when ApplicationFrames.Shown(value) is { } parts => string.Concat(parts.Select(Html)),
        _ when Column(value) is { } column => Frame(column),
        _ => HtmlTable.Paragraph(value.ToString() ?? ""),
    };

    private static string Warnings(IEnumerable<BoundState> states) =>
        states.Where(state => state.Warning is not null).MaxBy(state => state.ErrorEstimate) is { } worst ? HtmlTable.Paragraph($"⚠ {worst.Warning}") : "";

    /// <summary>A series of any types as a frame of one column, or null for another value.</summary>
    private static Frame<object, string>? Column(object value)
    {
        if (value.GetType().GetInterface(typeof(ISeries<>).Name) is not { } series) return null;
        var read = typeof(Displays).GetMethod(nameof(ColumnOf), BindingFlags.NonPublic | BindingFlags.Static)!;
        return (Frame<object, string>)read.MakeGenericMethod(series.GenericTypeArguments).Invoke(null, [value])!;
    }

    private static Frame<object, string> ColumnOf<TKey>(ISeries<TKey> series)
    {
        var frame = Deedle.Frame.FromRowKeys(series.Index.Keys.Cast<object>());
        frame.AddColumn("value", series.Vector.ObjectSequence.Select(cell => cell.ValueOrDefault).ToList());
        return frame;
    }

    private static string Counted(int i) => Invariant($"{i + 1}");

    /// <summary>A small matrix is shown as the paper writes it, and a large one by the corner of its band.</summary>
    private static string Blocks(Hamiltonian hamiltonian)
    {
        int size = hamiltonian.Matrix.Size, large = size / 2;
        if (size > MostColumns) return Matrix(size, size, (i, j) => hamiltonian.Matrix[i, j], i => $"{"FG"[i % 2]}{Counted(i / 2)}");
        var dense = hamiltonian.ToDense();
        return Matrix(size, size, (i, j) => dense[i, j], i => i < large ? $"G{Counted(i)}" : $"F{Counted(i - large)}");
    }

    private static string Matrix(int rows, int columns, Func<int, int, double> entry, Func<int, string> name)
    {
        int[] down = Corner(rows), across = Corner(columns);
        string Cell(int i, int j) => entry(i, j) is var value && value == 0 ? "·" : HtmlTable.Text(value, "G5");
        return HtmlTable.Render(across.Select(name).Prepend(""), down.Select(i => across.Select(j => Cell(i, j)).Prepend(name(i))))
            + (down.Length < rows || across.Length < columns ? HtmlTable.Note(Invariant($"The top left corner of {rows} × {columns}.")) : "");
    }

    private static int[] Corner(int size) => [.. Enumerable.Range(0, size <= MostColumns ? size : 8)];

    private static string Frame<TRow, TColumn>(Frame<TRow, TColumn> frame)
    {
        TRow[] keys = [.. frame.RowKeys];
        bool isLong = keys.Length > MostRows;
        var (headers, rows) = Frames.Cells(frame, isLong ? [.. keys[..10], .. keys[^10..]] : keys);
        string[] names = [.. headers.Select(header => HtmlTable.Text(header, null))];
        string?[] formats = [.. names.Select((name, j) => Table.FormatOf(frame, name) ?? CommonDecimals(rows.Select(row => row[j]).OfType<double>()))];
        var texts = rows.ConvertAll(row => row.Select((cell, j) => HtmlTable.Text(cell, formats[j])).ToArray());

        // The parameters are too long for a column. They go below, or are left to the CSV if they differ from row to row.
        bool hasParameters = names.Contains(Frames.PotentialColumn) && names.Contains(Frames.MethodColumn);
        int[] all = [.. Enumerable.Range(0, names.Length)];
        int[] notes = hasParameters ? [.. all.Where(j => names[j] is Frames.PotentialColumn or Frames.MethodColumn)] : [];
        int[] shown = [.. all.Except(notes).Take(MostRows)];
        string Note(int j) => texts.Select(row => row[j]).Distinct().ToList() is [var only] ? only : $"The {names[j]} of each row is in the column \"{names[j]}\"";
        var body = texts.ConvertAll(row => shown.Select(j => row[j]));
        if (isLong) body.Insert(10, shown.Select(_ => "⋮"));
        return HtmlTable.Render(shown.Select(j => names[j]), body)
            + (isLong || shown.Length + notes.Length < names.Length ? HtmlTable.Note(Invariant($"Part of {frame.RowCount} rows and {frame.ColumnCount} columns.")) : "")
            + (rows.Exists(row => row.Contains(null)) ? HtmlTable.Note("An empty cell has no value: that level does not exist, or that comparison does not apply.") : "")
            + (notes.Length > 0 ? HtmlTable.Note(string.Join(". ", notes.Select(Note)) + ".") : "");
    }

    /// <summary>Numbers that were all rounded to a few decimals line up on that many.</summary>
    private static string? CommonDecimals(IEnumerable<double> column) => Enumerable.Range(0, 7)
        .Where(decimals => column.All(value => Math.Abs(value) < 1e9 && Math.Round(value, decimals) == value)).Select(decimals => Invariant($"F{decimals}")).FirstOrDefault();

    private sealed class AnyFrame : IFrameOperation<string>
    {
        public string Invoke<TRow, TColumn>(Frame<TRow, TColumn> frame) => Frame(frame);
    }
}
