using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>The mass, and perhaps ħc, that the lines above a table state, as in "# M = 939 MeV".</summary>
/// <remarks>
/// Self-consistent fields belong to the mass that they were made with: 1 MeV in it moves a nuclear level by 0.05 MeV.
/// So a stated value that is close to the particle's replaces it, and one of another particle is refused.
/// </remarks>
internal static partial class StatedParticle
{
    /// <summary>The particle that was given, with the constants that the table states.</summary>
    public static Particle Of(NumberTable table, Particle given)
    {
        double mass = Stated(table, MassPattern(), "M", given.Mass, given.EnergyUnit);
        double hbarC = Stated(table, HbarCPattern(), "ħc", given.HbarC, given.EnergyUnit);
        return given with { Mass = mass, HbarC = hbarC };
    }

    private static double Stated(NumberTable table, Regex pattern, string symbol, double given, string unit)
    {
        // Of several tables in one file, each follows the statement that is nearest above it.
        for (int line = table.LineOf(0) - 1; line >= 1; line--)
        {
            List<double> close = [];
            foreach (Match match in pattern.Matches(table.File.Lines[line - 1]))
            {
                if (!RowCells.TryNumber(match.Groups["value"].Value, out double value))
                    continue;
                if (Math.Abs(value - given) <= Units.Slack * given)
                {
                    close.Add(value);
                    continue;
                }

                // Without a unit of energy, "M = 208" may be a mass number, and "sigma mass = 508 MeV" is a meson's.
                if (match.Groups["symbol"].Success && match.Groups["unit"].Success)
                    throw Refusal(table, line, $"{match.Value}, but the particle has {symbol} = {Text(given, unit)}");
            }

            if (close.Contains(given))
                return given;
            if (close.Distinct().Count() > 1)
                throw Refusal(table, line, $"several values of {symbol}, and none is the particle's");
            if (close.Count > 0)
                return close[0];
        }

        return given;
    }

    private static string Text(double value, string unit) => Invariant($"{value:G12} {unit}");

    private static PotentialFileException Refusal(NumberTable table, int line, string statement) =>
        table.File.Error(
            line,
            $"the table states {statement}. Pass the particle that it was made for, "
                + "or pass a ColumnMap, with which no title is read"
        );

    [GeneratedRegex(
        """
            (?<![\w*]) (?: (?<symbol>M) | m | [Mm]_?[Nnp] | (?i:mass|amu) )
            (?: \x20?c(?:\^?2|²) )?
            (?: \s* [(\[] (?<unit>[kMG]?eV|Ha|Ry) [)\]] )?
            (?: \s*[=:]\s* | (?<=(?i:mass))\s+ )
            (?<value>[0-9]+(?:[.,][0-9]+)?(?:[EeDd][-+]?[0-9]+)?)
            (?: \s* (?<unit>[kMG]?eV|Ha|Ry)\b )?
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex MassPattern();

    [GeneratedRegex(
        """
            (?<!\w) (?: [ħℏ]c | (?i:hbar[\x20_*]?c|hqc) ) \s*[=:]\s*
            (?<value>[0-9]+(?:[.,][0-9]+)?(?:[EeDd][-+]?[0-9]+)?)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex HbarCPattern();
}
