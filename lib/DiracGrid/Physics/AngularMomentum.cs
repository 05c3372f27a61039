namespace DiracGrid;

/// <summary>What κ says about a state: κ = −(l + 1) for j = l + ½, and κ = l for j = l − ½.</summary>
internal static class AngularMomentum
{
    public const int LargestKappa = 200;

    public static int CheckKappa(int kappa) => kappa is not 0 and >= -LargestKappa and <= LargestKappa
        ? kappa
        : throw Require.Refusal(nameof(kappa), kappa, $"a non-zero integer from -{LargestKappa} to {LargestKappa}: -1 for s1/2, 1 for p1/2, -2 for p3/2, and so on");

    /// <summary>The orbital number l of the large component. That of the small one is Orbital(−κ).</summary>
    public static int Orbital(int kappa) => kappa > 0 ? kappa : -kappa - 1;

    /// <summary>Nuclear physics numbers the levels of each l from 1; atomic physics starts at l + 1 and skips the letter j.</summary>
    public static string Label(int kappa, int nodes, bool atomic)
    {
        int l = Orbital(kappa);
        string letters = atomic ? "spdfghiklmnoqrtuv" : "spdfghijklmnoqrtuv";
        string letter = l < letters.Length ? letters[l..(l + 1)] : $"[l={l}]";
        return $"{nodes + 1 + (atomic ? l : 0)}{letter}{2 * Math.Abs(kappa) - 1}/2";
    }
}
