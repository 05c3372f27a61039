using System.Globalization;
using System.Text.RegularExpressions;
using static DiracGrid.Applications.Configuration;
using static DiracGrid.Applications.Shell;

namespace DiracGrid.Applications;

/// <summary>Which shells an atom fills.</summary>
internal static partial class Shells
{
    public const int MaxZ = 92;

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

    /// <summary>The singly charged ions that do not just lose their outermost electron, with the shells that differ.</summary>
    /// <remarks>
    /// From NIST's Atomic Reference Data for Electronic Structure Calculations; those from yttrium on are second hand.
    /// </remarks>
    private static readonly Dictionary<int, string> CationExceptions = new()
    {
        [23] = "3d4 4s0",
        [27] = "3d8 4s0",
        [28] = "3d9 4s0",
        [39] = "4d0 5s2",
        [57] = "5d2 6s0",
        [58] = "5d2 6s0",
        [71] = "5d0 6s2",
        [72] = "5d1 6s2",
        [89] = "6d0 7s2",
        [91] = "6d0 7s2",
        [92] = "6d0 7s2",
    };

    /// <summary>The neutral atom's shells, minus so many electrons from the outside.</summary>
    public static List<Shell> Ground(int z, int charge)
    {
        List<Shell> shells = FillByMadelungsRule(z);
        if (Exceptions.TryGetValue(z, out string? exception))
            shells = [.. Read(exception).UnionBy(shells, shell => shell.QuantumNumbers)];

        if (charge == 1 && CationExceptions.TryGetValue(z, out string? cation))
            return OccupiedInOrder([.. Read(cation).UnionBy(shells, shell => shell.QuantumNumbers)]);

        // The shells outside the last noble gas lose electrons first, and among them the highest n.
        // So 4f goes before 5p, as it does in a lanthanide.
        int nobleGas = Array.FindLast(NobleGases, gas => gas <= z - charge && gas < z);
        List<Shell> core = nobleGas == 0 ? [] : Ground(nobleGas, 0);
        shells = [.. shells.OrderByDescending(core.Contains).ThenBy(shell => shell.QuantumNumbers)];

        int toRemove = charge;
        for (int i = shells.Count - 1; toRemove > 0; i--)
        {
            Shell shell = shells[i];
            int removed = Math.Min(toRemove, (int)shell.Electrons);
            shells[i] = shell with { Electrons = shell.Electrons - removed };
            toRemove -= removed;
        }

        return OccupiedInOrder(shells);
    }

    /// <summary>Reads "1s2 2s2 2p1" or "[Xe] 4f14 5d10 6s1". A number of electrons may have decimals, or be left out if 1.</summary>
    public static List<Shell> Parse(string configuration, int z)
    {
        // Decimals that add up to Z may exceed it by rounding.
        const double Rounding = 1e-9;

        List<Shell> shells = Read(configuration);
        foreach (var ((n, l), times) in shells.CountBy(shell => shell.QuantumNumbers))
        {
            if (times > 1)
                throw Refusal(configuration, $"it names the shell {n}{Letters[l]} twice");
        }

        double electrons = shells.Sum(shell => shell.Electrons);
        if (electrons <= 0 || electrons > z + Rounding)
        {
            string fault =
                Invariant($"it has {electrons} electrons, and must have more than 0 and at most Z = {z}. ")
                + "The local density approximation does not bind negative ions";
            throw Refusal(configuration, fault);
        }

        return OccupiedInOrder(shells);
    }

    /// <summary>The shells in the form that <see cref="Parse"/> reads.</summary>
    public static string Text(IEnumerable<Shell> shells)
    {
        var words = shells.Select(shell => Invariant($"{shell.N}{Letters[shell.L]}{shell.Electrons}"));
        return string.Join(' ', words);
    }

    /// <summary>Madelung's rule: shells fill in the order of n + l, and for equal n + l in the order of n.</summary>
    private static List<Shell> FillByMadelungsRule(int electrons)
    {
        var shells = new List<Shell>();
        int left = electrons;
        for (int nPlusL = 1; left > 0; nPlusL++)
        {
            // n must be above l.
            for (int n = nPlusL / 2 + 1; n <= nPlusL && left > 0; n++)
            {
                var empty = new Shell(n, nPlusL - n, 0);
                int held = Math.Min(empty.Capacity, left);
                shells.Add(empty with { Electrons = held });
                left -= held;
            }
        }

        return shells;
    }

    public static List<Shell> OccupiedInOrder(List<Shell> shells) =>
        [.. shells.Where(shell => shell.Electrons > 0).OrderBy(shell => shell.QuantumNumbers)];

    private static List<Shell> Read(string configuration)
    {
        var shells = new List<Shell>();
        foreach (string word in Words(configuration))
        {
            int nobleGas = Array.Find(NobleGases, gas => word == NameText.Normalise($"[{Elements.Symbols[gas - 1]}]"));
            if (nobleGas > 0)
                shells.AddRange(Ground(nobleGas, 0));
            else
                shells.Add(ReadShell(word, configuration));
        }

        return shells;
    }

    private static Shell ReadShell(string word, string configuration)
    {
        Match match = ShellPattern().Match(word);
        if (!match.Success)
            throw Refusal(configuration, $"\"{word}\" is neither a shell such as 2p6 nor a noble gas such as [Ne]");

        int n = int.Parse(match.Groups["n"].Value, CultureInfo.InvariantCulture);
        int l = Letters.IndexOf(match.Groups["letter"].Value[0]);
        Group written = match.Groups["electrons"];
        double electrons = written.Success ? double.Parse(written.Value, CultureInfo.InvariantCulture) : 1;
        if (l >= n || n > MaxN)
            throw Refusal(configuration, $"in \"{word}\", n must be above l and at most {MaxN}");

        var shell = new Shell(n, l, electrons);
        if (electrons > shell.Capacity)
            throw Refusal(configuration, $"the shell of \"{word}\" holds at most {shell.Capacity} electrons");
        return shell;
    }

    [GeneratedRegex(@"^(?<n>[0-9]{1,2})(?<letter>[spdfghiklmno])(?<electrons>[0-9]{1,2}(?:\.[0-9]+)?)?$")]
    private static partial Regex ShellPattern();
}
