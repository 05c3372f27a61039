using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// The ghost that is the equation's irregular solution: G ∝ r^−κ for κ &gt; 0, or F ∝ r^κ for κ &lt; 0.
/// </summary>
/// <remarks>
/// That solution is infinite at r = 0, which rules it out. A grid has no node there, and may let it in.
/// </remarks>
internal static class OriginGhost
{
    /// <summary>The ghost peaks within this many rows of the origin, and one more for each unit of |κ|.</summary>
    private const int PeakRows = 4;

    /// <summary>
    /// Even this share of the barrier forbids motion there. On a coarse grid a true state may peak as early.
    /// </summary>
    private const double BarrierShare = 0.1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Matches(Hamiltonian hamiltonian, Eigenpair pair)
    {
        double[] x = pair.Components;
        int nearOrigin = PeakRows + Math.Min(Math.Abs(hamiltonian.Kappa), x.Length / 4);
        int peak = 0;
        for (int row = 1; row < x.Length; row++)
        {
            if (Math.Abs(x[row]) > Math.Abs(x[peak]))
                peak = row;
            if (peak >= nearOrigin)
                return false;
        }

        int irregularComponent = hamiltonian.Kappa > 0 ? Hamiltonian.Large : Hamiltonian.Small;
        return peak % 2 == irregularComponent && hamiltonian.IsForbidden(pair.Value, peak, BarrierShare);
    }
}
