using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>What κ says about a state: κ = −(l + 1) for j = l + ½, and κ = l for j = l − ½.</summary>
internal static partial class AngularMomentum
{
    public const int LargestKappa = 200;

    public static int CheckKappa(int kappa) => kappa is not 0 and >= -LargestKappa and <= LargestKappa
        ? kappa
        : throw Require.Refusal(nameof(kappa), kappa, $"a non-zero integer from -{LargestKappa} to {LargestKappa}: -1 for s1/2, 1 for p1/2, -2 for p3/2, and so on");

    /// <summary>The orbital number l of the large component. That of the small one is Orbital(−κ).</summary>
    public static int Orbital(int kappa) => kappa > 0 ? kappa : -kappa - 1;

    /// <summary>The label of the level with a winding number. An antiparticle is named as one, after its large component F.</summary>
    public static string Label(int kappa, int nodes, bool atomic)
    {
        if (nodes < 0) return "anti-" + Label(-kappa, -1 - nodes, atomic);
        int l = Orbital(kappa);
        string letter = l < Letters(atomic).Length ? Letters(atomic)[l..(l + 1)] : $"[l={l}]";
        return $"{nodes + 1 + (atomic ? l : 0)}{letter}{2 * Math.Abs(kappa) - 1}/2";
    }

    /// <summary>κ and the number of nodes of a particle's label such as 2p3/2.</summary>
    public static (int Kappa, int Nodes) Parse(string label, bool atomic)
    {
        ArgumentNullException.ThrowIfNull(label);
        var match = LabelPattern().Match(label.Trim());
        int Number(string name) => int.TryParse(match.Groups[name].Value, CultureInfo.InvariantCulture, out int value) ? value : -1;
        int l = match.Groups["letter"].Value is [var letter] ? Letters(atomic).IndexOf(letter, StringComparison.Ordinal) : Number("l");
        int nodes = Number("n") - 1 - (atomic ? l : 0), twiceJ = Number("j");
        if (l >= 0 && nodes >= 0 && twiceJ > 0 && Math.Abs(twiceJ - 2 * l) == 1) return (twiceJ > 2 * l ? -l - 1 : l, nodes);
        throw new ArgumentException(
            $"label is \"{label}\", but must be a number from {(atomic ? "l + 1" : "1")}, the letter of l, and j = l ± 1/2, as in \"2p3/2\".", nameof(label));
    }

    /// <summary>Nuclear physics numbers the levels of each l from 1; atomic physics starts at l + 1 and skips the letter j.</summary>
    private static string Letters(bool atomic) => atomic ? "spdfghiklmnoqrtuv" : "spdfghijklmnoqrtuv";

    [GeneratedRegex(@"^(?<n>[0-9]{1,4})(?:(?<letter>[a-z])|\[l=(?<l>[0-9]{1,3})\])(?<j>[0-9]{1,3})/2$")]
    private static partial Regex LabelPattern();
}
