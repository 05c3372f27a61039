namespace DiracGrid;

/// <summary>The second witness to a number of levels: the signs of a matrix's pivots.</summary>
/// <remarks>
/// The winding count is a numerical integration, and could slip a turn. Sylvester's count of a matrix's eigenvalues
/// shares no arithmetic with it. The matrix has one state in the Dirac sea for each node of F, so
///
///     eigenvalues below E − nodes of F + correction = the winding number of the first level above E.
///
/// The correction is for the states that belong to the ends of the grid. It follows from the fields there alone, and
/// so leaves no difference between the two counts unexplained.
/// </remarks>
/// <param name="hamiltonian">A matrix whose scheme folds, so that G = 0 at both ends.</param>
/// <param name="correction">The least and the most that the correction can be at an energy.</param>
internal sealed class MatrixCount(Hamiltonian hamiltonian, Func<double, (int Min, int Max)> correction)
{
    /// <summary>The count of a matrix whose two ends lie under barriers, and stand for r = 0 and r = ∞.</summary>
    /// <remarks>
    /// G = 0 leaves F′ = wF, which is solved at E = Δ. So an end towards which that F grows holds one state, at the Δ
    /// of that end. It is among those counted as the sea, and is missing from the count while it lies above E.
    /// </remarks>
    public static MatrixCount InInfiniteSpace(Hamiltonian hamiltonian, Channel channel)
    {
        int lastRow = hamiltonian.Matrix.Size - 1;
        int halfTurnsOutside = channel.HalfTurnsUnderBarrier(0, hamiltonian.RadiusOf(0));
        halfTurnsOutside += channel.HalfTurnsUnderBarrier(hamiltonian.Grid.Radius, double.PositiveInfinity);

        (int, int) Correction(double energy)
        {
            var atOrigin = EndStateAbove(hamiltonian, energy, endRow: 0, outwards: -1);
            var atWall = EndStateAbove(hamiltonian, energy, endRow: lastRow, outwards: +1);
            return (atOrigin.Min + atWall.Min - halfTurnsOutside, atOrigin.Max + atWall.Max - halfTurnsOutside);
        }

        return new MatrixCount(hamiltonian, Correction);
    }

    /// <summary>Whether the matrix has the same first level above an energy as the winding count.</summary>
    /// <param name="end">The energy, and what the winding count found there.</param>
    public bool AgreesWith(WindowEnd end)
    {
        var (least, most) = FirstAbove(end.Energy);

        // A level within the margin may lie on one side of the energy, and its eigenvalue on the other.
        if (end.FirstAbove < least)
            return end.FirstAbove >= FirstAbove(end.Energy - end.Margin).Min;
        if (end.FirstAbove > most)
            return end.FirstAbove <= FirstAbove(end.Energy + end.Margin).Max;
        return true;
    }

    /// <summary>The winding number of the first level above an energy.</summary>
    public (int Min, int Max) FirstAbove(double energy)
    {
        int aboveSea = Eigensolver.CountBelow(hamiltonian.Matrix, energy) - hamiltonian.Count(Hamiltonian.Small);
        var (least, most) = correction(energy);
        return (aboveSea + least, aboveSea + most);
    }

    /// <summary>1 if an end holds a state above the energy, and 0 if not.</summary>
    /// <remarks>The state spreads over a few nodes. If their Δ lie on both sides of the energy, it may be either.</remarks>
    private static (int Min, int Max) EndStateAbove(Hamiltonian hamiltonian, double energy, int endRow, int outwards)
    {
        const int NodesOfState = 6;
        Potential potential = hamiltonian.Potential;
        double r = hamiltonian.RadiusOf(endRow);
        double hbarCW = hamiltonian.Kappa * potential.Particle.HbarC / r + potential.At(r).Tensor;
        if (hbarCW * outwards <= 0)
            return (0, 0);

        int nodesAbove = 0;
        for (int node = 0; node < NodesOfState; node++)
        {
            int row = endRow - 2 * node * outwards;
            if (hamiltonian.Matrix[row, row] > energy)
                nodesAbove++;
        }

        return (nodesAbove == NodesOfState ? 1 : 0, nodesAbove > 0 ? 1 : 0);
    }
}
