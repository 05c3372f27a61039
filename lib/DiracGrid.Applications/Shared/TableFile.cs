namespace DiracGrid.Applications;

/// <summary>Writes a potential as a table that <see cref="PotentialFile"/> reads.</summary>
internal static class TableFile
{
    private const string Mark = "# Written by DiracGrid: ";

    public static void Save(string path, Potential potential, IEnumerable<double> radii)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (File.Exists(path) && File.ReadLines(path).FirstOrDefault(Mark)?.StartsWith(Mark, StringComparison.Ordinal) != true)
            throw new IOException($"{path} is not a table that DiracGrid wrote, so it was left alone. Choose another name.");

        var (energy, length) = (potential.Particle.EnergyUnit, potential.Particle.LengthUnit);
        string Row(double r)
        {
            var (sum, difference, _) = potential.At(r);
            return Invariant($"{r},{(sum - difference) / 2},{(sum + difference) / 2}");
        }

        string[] head = [Mark + potential.ToString().ReplaceLineEndings(" "), $"r ({length}),S ({energy}),V ({energy})"];
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllLines(temporary, head.Concat(radii.Select(Row)));
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }
}
