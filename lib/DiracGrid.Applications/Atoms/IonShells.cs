namespace DiracGrid.Applications;

/// <summary>The lowest shells of an ion with a charge of 2 or more.</summary>
/// <remarks>
/// As the charge grows, the order of the shells turns from Madelung's towards hydrogen's, and 4f sinks below 5p and 5s.
/// So start from the neutral atom minus its outermost electrons, and move one electron at a time to a rival shell,
/// for as long as the total energy falls.
/// </remarks>
internal static class IonShells
{
    /// <summary>No ground state up to uranium has an electron past f.</summary>
    private const int MaxL = 3;

    /// <param name="start">The shells to start from.</param>
    /// <param name="energyOf">The self-consistent energy of some shells.</param>
    public static List<Shell> Lowest(List<Shell> start, Func<List<Shell>, double> energyOf)
    {
        List<Shell> best = start;
        double? lowest = null;
        while (Moves(best).ToList() is { Count: > 0 } rivals)
        {
            lowest ??= energyOf(best);
            var (shells, energy) = rivals.Select(rival => (rival, energyOf(rival))).MinBy(pair => pair.Item2);
            if (energy >= lowest)
                break;
            (best, lowest) = (shells, energy);
        }

        return best;
    }

    /// <summary>From the outermost shell of each n, to the innermost shell with room of each other n.</summary>
    private static IEnumerable<List<Shell>> Moves(List<Shell> shells)
    {
        foreach (Shell donor in shells.GroupBy(shell => shell.N).Select(sameN => sameN.MaxBy(shell => shell.L)))
        {
            for (int n = 1; n <= donor.N + donor.L; n++)
            {
                if (FirstWithRoom(shells, n) is not { } acceptor || !IsRival(acceptor, donor))
                    continue;
                Shell[] changed =
                [
                    donor with
                    {
                        Electrons = donor.Electrons - 1,
                    },
                    acceptor with
                    {
                        Electrons = acceptor.Electrons + 1,
                    },
                ];
                yield return Shells.OccupiedInOrder([.. changed.UnionBy(shells, shell => shell.QuantumNumbers)]);
            }
        }
    }

    /// <summary>Whether hydrogen's order, by n, or Madelung's, by n + l, could put a shell below the donor.</summary>
    private static bool IsRival(Shell shell, Shell donor) =>
        shell.N < donor.N || (shell.N > donor.N && shell.N + shell.L <= donor.N + donor.L);

    private static Shell? FirstWithRoom(List<Shell> shells, int n)
    {
        for (int l = 0; l <= Math.Min(n - 1, MaxL); l++)
        {
            var shell = new Shell(n, l, shells.Find(other => other.QuantumNumbers == (n, l)).Electrons);
            if (shell.Electrons < shell.Capacity)
                return shell;
        }

        return null;
    }
}
