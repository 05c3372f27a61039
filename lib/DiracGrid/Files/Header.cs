using System.Text;
using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>The line of a file that names its columns, with their units.</summary>
internal sealed partial class Header
{
    private const int MostLinesOfTitle = 1000;

    private static readonly Dictionary<string, Role> Roles = new (Role Role, string Names)[]
    {
        (Role.Radius, "r radius"), (Role.Scalar, "s scalar"), (Role.Vector, "v vector"), (Role.Sigma, "σ ∑ sigma v+s s+v"),
        (Role.Delta, "δ ∆ delta v-s v-s-2m"), (Role.Tensor, "u t tensor"), (Role.Meson, "ω omega"),
        (Role.RTimesVector, "rv r*v r·v r×v r.v v*r"), (Role.RTimesScalar, "rs r*s r·s r×s r.s s*r"),
    }.SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Role))).ToDictionary();

    private readonly char _separator;
    private (Role Role, string Text, string Unit)[] _columns;

    private Header(int line, string text, char separator) => (Line, _separator, _columns) = (line, separator, [.. Cells.Split(text, separator).Select(Parse)]);

    private enum Role { Other, Radius, Scalar, Vector, Sigma, Delta, Tensor, Meson, RTimesVector, RTimesScalar }

    public int Line { get; }

    public int Named => _columns.Count(column => column.Text.Length > 0);

    private int Width => _columns.Length;

    /// <summary>The lines above a given one that name the radius and a field, nearest first.</summary>
    public static IEnumerable<Header> Above(TextFile file, int line, char separator) =>
        Enumerable.Range(1, Math.Min(line - 1, MostLinesOfTitle)).Reverse().Select(above => Find(above, file.Lines[above - 1], separator)).OfType<Header>();

    private static Header? Find(int line, string text, char separator)
    {
        string bare = CommentMark().Replace(text, "$1").Normalize(NormalizationForm.FormKC);
        bare = string.Join(' ', bare.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        // A title may stand before the names, and end with a colon.
        string[] readings = [.. new[] { bare[(bare.IndexOf(':', StringComparison.Ordinal) + 1)..].TrimStart(' '), bare }.Distinct()];
        return readings.SelectMany(names => new[] { separator, ',', ' ' }.Select(mark => new Header(line, mark == ' ' ? LooseUnit().Replace(names, "[$1]") : names, mark)))
            .FirstOrDefault(header => header.Has(Role.Radius) && header._columns.Any(column => column.Role > Role.Radius));
    }

    /// <summary>The columns as named above the table's first row. The nearest line that names as many columns as the table has is the header.</summary>
    public static ColumnMap Map(NumberTable table, Particle particle)
    {
        var candidates = Above(table.File, table.LineOf(0), table.Separator).ToList();
        var header = candidates.Find(candidate => candidate.Width == table.Width) ?? candidates.FirstOrDefault() ?? throw table.File.Error(table.LineOf(0),
            "no header above this row names the columns r, S and V, or r, Sigma and Delta, or r and V. For a file without one, pass a ColumnMap");

        // Only a shared, visible separator keeps names over their columns when the counts differ.
        if ((header._separator == ' ' || header._separator != table.Separator) && header.Width != table.Width)
            throw table.File.Error(header.Line, $"the header names {header.Width} columns, but the rows have {table.Width}");
        table.RefuseShiftedRows(header.Width);
        header.TakeUnitsFromNextLine(table);
        return header.ToMap(table, particle);
    }

    private static (Role, string, string) Parse(string cell)
    {
        var match = NameAndUnit().Match(OfR().Replace(cell, ""));
        string name = match.Groups["name"].Value.Replace(" ", "", StringComparison.Ordinal).Replace('−', '-').ToLowerInvariant();
        return (Roles.GetValueOrDefault(name), cell, match.Groups["unit"].Value.Trim());
    }

    private static bool IsUnit(string unit, string expected) => unit.Replace(".", "", StringComparison.Ordinal).ToLowerInvariant() is var given && expected switch
    {
        "Ha" => given is "ha" or "hartree" or "eh" or "au",
        "bohr" => given is "bohr" or "a0" or "au",
        "fm" => given is "fm" or "fermi",
        "MeV" => unit is "MeV" or "MEV" or "mev" or "Mev",
        "Å" => given is "å" or "angstrom",
        _ when expected.Split('·') is [var energy, var length] => given == "au" ? energy == "Ha"
            : unit.Split([' ', '*', '·'], StringSplitOptions.RemoveEmptyEntries) is [var first, var second]
                && ((IsUnit(first, energy) && IsUnit(second, length)) || (IsUnit(first, length) && IsUnit(second, energy))),
        _ => unit.Equals(expected, StringComparison.OrdinalIgnoreCase),
    };

    [GeneratedRegex("""^\s*("?)\s*(?:[#!%]+|//)[ ]*""")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"\s*\(\s*r\s*\)", RegexOptions.IgnoreCase)]
    private static partial Regex OfR();

    [GeneratedRegex(@"\s+(?:/\s*|in\s+)?(fm|[kMG]?eV|bohr|hartree|Ha)\b(?![^(\[]*[)\]])", RegexOptions.IgnoreCase)]
    private static partial Regex LooseUnit();

    [GeneratedRegex(@"^(?<name>.*?)\s*(?:[(\[](?<unit>[^)\]]*)[)\]]|/(?<unit>.+)|(?:[_ ,]|\bin\s)\s*(?<unit>[fnpc]?m|1/fm|fm\^?-1|[kMG]?eV|bohr|a0|a\.?u\.?|hartree|Ha|Ry|angstrom|Å))?\s*$", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex NameAndUnit();

    private bool Has(Role role) => _columns.Any(column => column.Role == role);

    /// <summary>Some programs write the units on a line of their own.</summary>
    private void TakeUnitsFromNextLine(NumberTable table)
    {
        if (Line + 1 >= table.LineOf(0)) return;
        string[] units = Cells.Split(CommentMark().Replace(table.File.Lines[Line], "$1").Replace("(", " ", StringComparison.Ordinal).Replace("[", " ", StringComparison.Ordinal), table.Separator);
        units = [.. units.Select(unit => unit.Trim(' ', ')', ']'))];
        if (units.Length == _columns.Length && units.Any(unit => Parse("x " + unit).Item3.Length > 0))
            _columns = [.. _columns.Zip(units, (column, unit) => column.Unit.Length == 0 ? column with { Unit = unit } : column)];
    }

    private ColumnMap ToMap(NumberTable table, Particle particle)
    {
        Column? ColumnOf(Role role)
        {
            int index = Array.FindIndex(_columns, column => column.Role == role), last = Array.FindLastIndex(_columns, column => column.Role == role);
            if (index < 0) return null;
            var (_, text, unit) = _columns[index];
            string expected = role == Role.Radius ? particle.LengthUnit
                : role >= Role.RTimesVector ? $"{particle.EnergyUnit}·{particle.LengthUnit}" : particle.EnergyUnit;
            if (last != index) throw table.File.Error(Line, $"columns {index + 1} and {last + 1}, \"{text}\" and \"{_columns[last].Text}\", name the same quantity");
            return unit.Length == 0 || IsUnit(unit, expected)
                ? new Column(index + 1)
                : throw table.File.Error(Line, $"the column \"{text}\" is in the unit {unit}, but the particle's is {expected} ({particle}). Convert the file, or give weights in a ColumnMap");
        }

        // Beside ω, a column σ is the meson field and not Σ.
        bool hasSums = Has(Role.Sigma) && Has(Role.Delta) && !Has(Role.Meson);

        // V alone means S = 0. For a nucleon that is so unlikely that no other column may be left to hold S under a strange name.
        bool hasScalar = Has(Role.Scalar) || Has(Role.RTimesScalar), hasVector = Has(Role.Vector) || Has(Role.RTimesVector);
        bool isAlone = !Has(Role.Sigma) && !Has(Role.Delta) && !Has(Role.Meson)
            && (Units.Of(particle) != Units.Nuclear || _columns.All(column => column.Role != Role.Other || column.Text.Length == 0));
        bool hasPair = hasVector && (hasScalar || isAlone);
        if (!hasPair && !hasSums)
        {
            throw table.File.Error(Line, $"the header has the columns {string.Join(", ", _columns.Select(column => column.Text))}, "
                + "but needs S and V, or Sigma and Delta, or V or r*V alone. To build the fields from other columns, pass a ColumnMap");
        }

        Column radius = ColumnOf(Role.Radius)!;
        if (!hasPair) return ColumnMap.SigmaDelta(radius, ColumnOf(Role.Sigma)!, ColumnOf(Role.Delta)!, ColumnOf(Role.Tensor));
        Column Field(Role plain, Role timesR) => ColumnOf(plain) ?? (ColumnOf(timesR) is { } column ? column / radius : Column.Zero);
        var map = ColumnMap.ScalarVector(radius, Field(Role.Scalar, Role.RTimesScalar), Field(Role.Vector, Role.RTimesVector), ColumnOf(Role.Tensor));
        if (hasSums)
        {
            RefuseMismatch(table, map.Sum, ColumnOf(Role.Sigma)!, "Sigma is not V + S", 0);
            RefuseMismatch(table, map.Difference, ColumnOf(Role.Delta)!, "Delta is not V − S", 2 * particle.Mass);
        }

        return map;
    }

    private static void RefuseMismatch(NumberTable table, Column expected, Column given, string cause, double allowedOffset)
    {
        double[] misses = table.Read(expected - given);
        double slack = 1e-4 * table.Read(expected).Max(Math.Abs), offset = misses[^1] > allowedOffset / 2 ? allowedOffset : 0;
        int row = Array.FindIndex(misses, miss => Math.Abs(miss - offset) > slack);
        if (row >= 0) throw table.File.Error(table.LineOf(row), $"the file has S and V and also Sigma and Delta, and {cause}. Choose one pair with a ColumnMap");
    }
}
