namespace DiracGrid;

/// <summary>The ghost that only the wall has bound.</summary>
/// <remarks>
/// The paper calls its outer end unrestricted, but the last row of its Eq. (16) drops a value of F. That is a wall,
/// F(R + h/2) = 0. At E = 0 and κ &lt; 0, the free solution G ∝ r^|κ|, F = 0 obeys it.
/// So the least attraction makes it a "bound state" just under threshold, although G grows all the way out.
///
///     G of this ghost:   ___/‾\___/      a small lobe in the well, or none, and then a rise to the wall
/// </remarks>
internal static class WallGhost
{
    /// <summary>A state has decayed if G at the wall is below this share of G a quarter of the way out.</summary>
    private const double Decayed = 1e-3;

    /// <summary>The ghost is at least this many times as large at the wall as in the well.</summary>
    private const double LobeRatio = 2;

    /// <summary>G and F alternate in a vector, so the next node of G is two rows away.</summary>
    private const int OneNode = 2;

    private const int FirstRowOfG = 1;

    /// <summary>
    /// Whether G rises to the wall through a forbidden region, with no lobe of like size in the well.
    /// </summary>
    public static bool Matches(Hamiltonian hamiltonian, Eigenpair pair)
    {
        double[] x = pair.Components;
        double Size(int row) => Math.Abs(hamiltonian.ValueOf(x, row));

        // A wall on G admits no such state, and above threshold every state reaches the wall.
        if (hamiltonian.Scheme.Folds || pair.Value >= 0)
            return false;

        int nodes = hamiltonian.Count(Hamiltonian.Large);
        int wall = Assembler.RowOfG(nodes);
        int quarterWay = Assembler.RowOfG((nodes - 1) / 4 + 1);
        if (Size(wall) < Decayed * Size(quarterWay))
            return false;
        if (!hamiltonian.IsForbidden(pair.Value, wall, barrierShare: 1))
            return false;

        // Walk inwards down the slope, to the valley. The last nodes ripple where the stencil is cut, and are skipped.
        int ripplesFrom = wall - OneNode * hamiltonian.Matrix.HalfBandwidth;
        int valley = wall;
        while (valley > FirstRowOfG && (valley > ripplesFrom || Size(valley - OneNode) < Size(valley)))
            valley -= OneNode;

        // If the slope ends at the origin or at a zero of G, it is the whole of the last lobe.
        bool HasSignOfWall(int row) => x[row] * x[wall] > 0;
        bool endsInZero = valley <= FirstRowOfG || !HasSignOfWall(valley) || !HasSignOfWall(valley - OneNode);
        if (endsInZero)
            return valley < ripplesFrom;

        // Otherwise walk on, up to the top of the lobe in the well.
        int top = valley;
        while (top > FirstRowOfG && Size(top - OneNode) >= Size(top))
            top -= OneNode;
        return Size(wall) > LobeRatio * Size(top);
    }
}
