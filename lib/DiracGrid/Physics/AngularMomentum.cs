using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>What κ says about a state: κ = −(l + 1) for j = l + ½, and κ = l for j = l − ½.</summary>
/// <remarks>This is κ = (−1)^(j + l + ½) (j + ½) of the paper's Eq. (5), for the spinor of its Eq. (3).</remarks>
internal static partial class AngularMomentum
{
    public const int MaxKappa = 200;

    /// <summary>The most levels of one κ in one call.</summary>
    public const int MaxLevels = 1000;

    public static int CheckKappa(int kappa)
    {
        if (kappa is 0 or < -MaxKappa or > MaxKappa)
        {
            string allowed =
                $"a non-zero integer from -{MaxKappa} to {MaxKappa}: "
                + "-1 for s1/2, 1 for p1/2, -2 for p3/2, and so on";
            throw Require.Refusal(nameof(kappa), kappa, allowed);
        }

        return kappa;
    }

    /// <summary>The orbital number l of the large component. That of the small one is Orbital(−κ).</summary>
    public static int Orbital(int kappa) => kappa > 0 ? kappa : -kappa - 1;

    /// <summary>
    /// The label of the level with a winding number. An antiparticle is named as one, after its large component F.
    /// </summary>
    public static string Label(int kappa, int windingNumber, bool atomic)
    {
        if (windingNumber < 0)
            return "anti-" + Label(-kappa, -1 - windingNumber, atomic);

        int l = Orbital(kappa);
        string letters = Letters(atomic);
        string letter = l < letters.Length ? letters.Substring(l, 1) : $"[l={l}]";
        int twiceJ = 2 * Math.Abs(kappa) - 1;
        return $"{FirstNumber(l, atomic) + windingNumber}{letter}{twiceJ}/2";
    }

    /// <summary>κ and the winding number of a label such as 2p3/2, 2P₃/₂, 1s or anti-1p1/2.</summary>
    public static (int Kappa, int WindingNumber) Parse(string label, bool atomic)
    {
        ArgumentNullException.ThrowIfNull(label);
        Match match = LabelPattern().Match(NameText.Normalise(label));
        if (!match.Success)
            throw NotALabel(label, atomic);

        int Number(string name) => int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture);
        Group letter = match.Groups["letter"];
        int l = letter.Success ? Letters(atomic).IndexOf(letter.Value, StringComparison.Ordinal) : Number("l");
        int windingNumber = Number("n") - FirstNumber(l, atomic);

        // Only an s level has a single j, which may then be left out.
        bool hasJ = match.Groups["j"].Success;
        int twiceJ = hasJ ? Number("j") : 1;
        if (l < 0 || windingNumber < 0 || Math.Abs(twiceJ - 2 * l) != 1 || (!hasJ && l > 0))
            throw NotALabel(label, atomic);

        int kappa = twiceJ > 2 * l ? -l - 1 : l;
        if (Math.Abs(kappa) > MaxKappa)
            throw Refusal(label, $"its j must be at most {2 * MaxKappa - 1}/2");
        if (windingNumber >= MaxLevels)
            throw Refusal(label, $"only the first {MaxLevels} levels of one l and j can be found");
        return match.Groups["anti"].Success ? (-kappa, -1 - windingNumber) : (kappa, windingNumber);
    }

    /// <summary>Nuclear physics numbers the levels of each l from 1, and atomic physics from l + 1.</summary>
    private static int FirstNumber(int l, bool atomic) => atomic ? l + 1 : 1;

    /// <summary>The letters for l = 0, 1, 2, …. Atomic physics skips j.</summary>
    private static string Letters(bool atomic) => atomic ? "spdfghiklmnoqrtuv" : "spdfghijklmnoqrtuv";

    private static ArgumentException NotALabel(string label, bool atomic)
    {
        string first = atomic ? "l + 1, as in atoms" : "1, as in nuclei";
        return Refusal(
            label,
            $"must be a number from {first}, then the letter of l, and j = l ± 1/2, as in \"2p3/2\". "
                + "The particle's Numbering chooses between atoms and nuclei"
        );
    }

    private static ArgumentException Refusal(string label, string fault) =>
        new($"label is \"{label}\", but {fault}.", nameof(label));

    /// <summary>Past the last letter l is written out, as in "1[l=20]41/2".</summary>
    [GeneratedRegex(
        """
            ^(?<anti>anti[-\x20]?)?
            (?<n>[0-9]{1,9}) \x20?                              # the 2 of 2p3/2
            (?: (?<letter>[a-z]) | \[l=(?<l>[0-9]{1,3})\] )     # the p
            (?: \x20? \(? (?<j>[0-9]{1,3})/2 \)? )?$            # the 3
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex LabelPattern();
}
