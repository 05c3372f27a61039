using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>Tells the artefacts of a matrix from physical states, by three things that no solution of the differential equation does.</summary>
internal static class Ghosts
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsSpurious(Hamiltonian hamiltonian, Eigenpair pair)
    {
        var x = pair.Components;
        double neighbours = 0, largest = 0;
        int peak = 0;
        for (int row = 0; row < x.Length; row++)
        {
            if (row >= 2) neighbours += x[row] * x[row - 2];
            if (Math.Abs(x[row]) > largest) (largest, peak) = (Math.Abs(x[row]), row);
        }

        // A doubler changes sign from node to node. On staggered nodes that would only be a fast, true wave.
        return (neighbours < 0 && !hamiltonian.Scheme.IsStaggered)
            || (peak < 4 && IsForbidden(hamiltonian, pair.Value, peak, barrierShare: 0.1))
            || ClingsToWall(hamiltonian, pair);
    }

    /// <summary>A wall on F admits G ∝ r^|κ| at threshold. A true halo state may also lean on the wall, but keeps a lobe of its own size in the well.</summary>
    private static bool ClingsToWall(Hamiltonian hamiltonian, Eigenpair pair)
    {
        int wall = Assembler.RowOfG(hamiltonian.Count(Hamiltonian.Large));
        double Size(int row) => Math.Abs(hamiltonian.ValueOf(pair.Components, row));
        if (pair.Value >= 0 || Size(wall) < 1e-3 * Size(wall / 4 | 1) || !IsForbidden(hamiltonian, pair.Value, wall, barrierShare: 1)) return false;

        // Walk down the slope from the wall; the lobe, if there is one, is the top of the next rise.
        int row = wall, reach = 2 * hamiltonian.Matrix.HalfBandwidth;
        while (row > 1 && (row > wall - reach || Size(row - 2) < Size(row))) row -= 2;
        if (row > 1 && pair.Components[row] * pair.Components[wall] > 0 && pair.Components[row - 2] * pair.Components[wall] > 0)
        {
            while (row > 1 && Size(row - 2) >= Size(row)) row -= 2;
            return Size(wall) > 2 * Size(row);
        }

        return row < wall - reach;
    }

    /// <summary>Whether a classical particle could not be at a row's node, with only a share of its centrifugal barrier.</summary>
    private static bool IsForbidden(Hamiltonian hamiltonian, double energy, int row, double barrierShare)
    {
        var (potential, r, l) = (hamiltonian.Potential, hamiltonian.RadiusOf(row), AngularMomentum.Orbital(hamiltonian.Kappa));
        return (energy - potential.Sigma(r)) * (energy - potential.Delta(r)) < barrierShare * l * (l + 1) * Math.Pow(potential.Particle.HbarC / r, 2);
    }
}
