namespace DiracGrid;

/// <summary>A potential file is broken or ambiguous. The message names the file, the line and the cause.</summary>
public sealed class PotentialFileException : ArgumentException
{
    internal PotentialFileException(string path, int? line, string cause) : base($"{path}{(line is null ? "" : $", line {line}")}: {cause}.") => Line = line;

    /// <summary>The line, counting from 1, or null if the fault is with the whole file.</summary>
    public int? Line { get; }
}

/// <summary>Reads a potential from a text table of up to 16 MB.</summary>
public static class PotentialFile
{
    /// <summary>The potential in a file, in the particle's units.</summary>
    /// <param name="path">A table separated by commas, semicolons, tabs or spaces, in any common encoding.</param>
    /// <param name="particle">The particle.</param>
    /// <param name="columns">Needed unless a header names r with S and V, or r with Sigma and Delta. With it, a header is not read.</param>
    /// <exception cref="PotentialFileException">The file is broken or ambiguous.</exception>
    public static Potential Read(string path, Particle particle, ColumnMap? columns = null)
    {
        ArgumentNullException.ThrowIfNull(particle);
        var table = new NumberTable(new TextFile(path));
        if (columns is null) columns = Header.Map(table, particle);
        else table.RefuseShiftedRows(table.Width);

        double[] r = table.Read(columns.Radius);
        int[] order = AscendingOrder(table, r);
        double[] radii = [.. order.Select(row => r[row])];
        int lastLine = table.LineOf(order[^1]);
        if (radii[0] > Math.Max(2.001 * (radii[1] - radii[0]), 0.03 * radii[^1]))
            throw table.File.Error(table.LineOf(order[0]), Invariant($"the table starts at r = {radii[0]}, too far from the origin to be continued to it"));

        TabulatedField Field(string name, Column column, bool mayHoldMass = false)
        {
            double[] values = table.Read(column);
            double last = values[order[^1]], mass = mayHoldMass && last < -particle.Mass ? 2 * particle.Mass : 0;
            var field = new TabulatedField(radii, [.. order.Select(row => values[row] + mass)]);
            return field.Remainder <= TabulatedField.Decayed ? field : throw table.File.Error(lastLine, Invariant(
                $"the table is cut off before the field has decayed: {name} is still {last:G7} {particle.EnergyUnit} at r = {radii[^1]}, and does not fall as 1/r. ")
                + (mass > 0 ? Invariant($"Extend it, or check that its mass is the particle's: it should tend to -2M = {-mass}") : Invariant($"Extend it until it is below {TabulatedField.Decayed:0e0} of its peak")));
        }

        return new Tabulated(particle, Invariant($"table {Path.GetFileName(path)}, {r.Length} rows to r = {radii[^1]}"),
            Field("V + S", columns.Sum), Field(columns.MayHoldMass ? "Delta" : "V - S", columns.Difference, columns.MayHoldMass), columns.Tensor is null ? null : Field("the tensor field", columns.Tensor));
    }

    /// <summary>The rows may run up or down in r, but a turn or a repeat is a mistake in the file.</summary>
    private static int[] AscendingOrder(NumberTable table, double[] r)
    {
        int direction = Math.Sign(r.Zip(r.Skip(1), (x, y) => Math.Sign(y - x)).Sum());
        for (int row = 0; row < r.Length; row++)
        {
            if (r[row] < 0) throw table.File.Error(table.LineOf(row), Invariant($"the radius {r[row]} is negative"));
            if (row == 0 || (r[row] - r[row - 1]) * direction > 0) continue;
            int twin = Array.IndexOf(r, r[row]);
            throw table.File.Error(table.LineOf(row), twin < row
                ? Invariant($"the radius {r[row]} is repeated from line {table.LineOf(twin)}")
                : Invariant($"the radius {r[row]} is out of order after {r[row - 1]}"));
        }

        return [.. Enumerable.Range(0, r.Length).OrderBy(row => r[row])];
    }

    private sealed class Tabulated(Particle particle, string description, TabulatedField sum, TabulatedField difference, TabulatedField? tensor) : Potential(particle)
    {
        private protected override string Description => description;

        internal override Fields At(double r) => new(sum.At(r), difference.At(r), tensor?.At(r) ?? 0);
    }
}
