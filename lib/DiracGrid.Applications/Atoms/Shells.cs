using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Applications;

/// <summary>A shell such as 4f, and its number of electrons.</summary>
internal readonly record struct Shell(int N, int L, double Electrons)
{
    public int Capacity => 2 * (2 * L + 1);
}

/// <summary>Which shells an atom fills.</summary>
internal static partial class Shells
{
    public const int HeaviestElement = 92;

    private const string Letters = "spdfgh";
    private const int HighestN = 12;

    private static readonly int[] NobleGases = [2, 10, 18, 36, 54, 86];

    /// <summary>The elements that break Madelung's rule, with the shells that differ.</summary>
    private static readonly Dictionary<int, string> Exceptions = new()
    {
        [24] = "3d5 4s1",
        [29] = "3d10 4s1",
        [41] = "4d4 5s1",
        [42] = "4d5 5s1",
        [44] = "4d7 5s1",
        [45] = "4d8 5s1",
        [46] = "4d10 5s0",
        [47] = "4d10 5s1",
        [57] = "4f0 5d1",
        [58] = "4f1 5d1",
        [64] = "4f7 5d1",
        [78] = "5d9 6s1",
        [79] = "5d10 6s1",
        [89] = "5f0 6d1",
        [90] = "5f0 6d2",
        [91] = "5f2 6d1",
        [92] = "5f3 6d1",
    };

    /// <summary>The neutral atom's shells, less so many electrons from the outside.</summary>
    public static List<Shell> Ground(int z, int charge)
    {
        var shells = new List<Shell>();
        var madelung = Enumerable.Range(1, HighestN).SelectMany(n => Enumerable.Range(0, n).Select(l => new Shell(n, l, 0))).OrderBy(shell => (shell.N + shell.L, shell.N));
        foreach (var shell in madelung.TakeWhile(_ => shells.Sum(filled => filled.Electrons) < z))
            shells.Add(shell with { Electrons = Math.Min(shell.Capacity, z - shells.Sum(filled => filled.Electrons)) });
        if (Exceptions.TryGetValue(z, out string? exception)) shells = [.. Read(exception).UnionBy(shells, shell => (shell.N, shell.L))];

        // The shells outside the last noble gas go first, and among them the highest n. So 4f goes before 5p, as it does in a lanthanide.
        int core = Array.FindLast(NobleGases, gas => gas <= z - charge && gas < z);
        var kept = core == 0 ? [] : Ground(core, 0);
        shells = [.. shells.OrderBy(shell => (kept.Contains(shell) ? 0 : 1, shell.N, shell.L))];
        for (int i = shells.Count - 1, left = charge; left > 0; i--)
        {
            int taken = Math.Min(left, (int)shells[i].Electrons);
            (shells[i], left) = (shells[i] with { Electrons = shells[i].Electrons - taken }, left - taken);
        }

        return InOrder(shells);
    }

    /// <summary>Reads "1s2 2s2 2p1" or "[Xe] 4f14 5d10 6s1". A number of electrons may have decimals.</summary>
    public static List<Shell> Parse(string configuration, int z)
    {
        var shells = Read(configuration);
        if (shells.GroupBy(shell => (shell.N, shell.L)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw Refusal(configuration, $"it names the shell {twice.Key.N}{Letters[twice.Key.L]} twice");
        double electrons = shells.Sum(shell => shell.Electrons);
        return electrons > 0 && electrons <= z + 1e-9 ? InOrder(shells)
            : throw Refusal(configuration, Invariant($"it has {electrons} electrons, and must have more than 0 and at most Z = {z}. The local density approximation does not bind negative ions"));
    }

    public static string Text(IEnumerable<Shell> shells) => string.Join(' ', shells.Select(shell => Invariant($"{shell.N}{Letters[shell.L]}{shell.Electrons}")));

    private static List<Shell> InOrder(List<Shell> shells) => [.. shells.Where(shell => shell.Electrons > 0).OrderBy(shell => (shell.N, shell.L))];

    private static List<Shell> Read(string configuration) =>
        [.. configuration.Replace("]", "] ", StringComparison.Ordinal).Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries).SelectMany(word =>
    {
        if (Array.Find(NobleGases, gas => word == $"[{Nucleus.Symbols[gas - 1]}]") is > 0 and var core) return Ground(core, 0);
        if (ShellPattern().Match(word) is not { Success: true, Groups: var parts })
            throw Refusal(configuration, $"\"{word}\" is neither a shell such as 2p6 nor a noble gas such as [Ne]");
        var shell = new Shell(int.Parse(parts[1].Value, CultureInfo.InvariantCulture), Letters.IndexOf(parts[2].Value[0]), double.Parse(parts[3].Value, CultureInfo.InvariantCulture));
        if (shell.L >= shell.N || shell.N > HighestN) throw Refusal(configuration, $"in \"{word}\", n must be above l and at most {HighestN}");
        return shell.Electrons <= shell.Capacity ? [shell] : throw Refusal(configuration, $"the shell of \"{word}\" holds at most {shell.Capacity} electrons");
    })];

    private static ArgumentException Refusal(string configuration, string fault) => new($"configuration is \"{configuration}\", but {fault}.", nameof(configuration));

    [GeneratedRegex(@"^([0-9]{1,2})([spdfgh])\^?([0-9]{1,2}(?:\.[0-9]+)?)$")]
    private static partial Regex ShellPattern();
}
