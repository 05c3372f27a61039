namespace DiracGrid;

/// <summary>The regular solution at an energy above threshold, from one banded solve on the staggered grid.</summary>
/// <remarks>
/// Solve (H − E)x = b, with a source b that is zero except at the wall. Away from the wall x then satisfies the radial
/// equation and the condition at the origin, so it is the regular solution.
/// </remarks>
/// <param name="channel">The channel.</param>
/// <param name="energy">The energy.</param>
/// <param name="range">The radius up to which the solution is wanted.</param>
internal sealed class GridSolution(Channel channel, double energy, double range)
{
    /// <summary>The stencil's own solutions, which start at the wall, die out within this many nodes.</summary>
    private const int NodesPastRange = 30;

    /// <summary>The rows of F and G alternate, so the next value of the same component is this many rows on.</summary>
    private const int RowsPerNode = 2;

    private readonly GridDesign _design = new(channel, energy, energy, range);

    /// <summary>Solves on the grid of one refinement, unless that grid is too large.</summary>
    public bool TrySolve(int refinement, out EndPoint end)
    {
        Grid grid = GridFor(refinement);
        if (grid.Points > GridDesign.MaxPoints)
        {
            end = default;
            return false;
        }

        end = Solve(Hamiltonian.Build(channel.Survey.Potential, channel.Kappa, GridDesign.Scheme, grid));
        return true;
    }

    /// <summary>
    /// The grid of a bound state, but with evenly spaced nodes far out, where this wave still oscillates.
    /// </summary>
    private Grid GridFor(int refinement)
    {
        // Each of these is a number of nodes per unit length.
        var (mass, hbarC) = channel.Survey.Particle;
        double forWave = GridDesign.PerRadian * Math.Sqrt(energy * (energy + 2 * mass)) / hbarC;
        double forLongWave = (NodesPastRange + Math.Abs(channel.Kappa)) / (2 * range);
        double density = Math.Pow(GridDesign.Growth, refinement) * (forWave + forLongWave);

        RadialMap map = _design.Map(refinement) with { Even = density };
        return Grid.Fitted(map, range + NodesPastRange / density);
    }

    private EndPoint Solve(Hamiltonian hamiltonian)
    {
        // Any source will do that is not orthogonal to the wave. An arbitrary ratio of its two rows makes that
        // unlikely.
        const double ArbitraryRatio = 0.37;
        var x = new double[hamiltonian.Matrix.Size];
        x[^1] = 1;
        x[^2] = ArbitraryRatio;
        new BandLu<double>(hamiltonian.Matrix).Factor(energy).Solve(x);

        int lastNode = Math.Max(GridDesign.Order, (int)hamiltonian.Grid.IndexAt(range));
        int lastRow = Assembler.RowOfG(lastNode);
        int firstRow = FirstReliableRow(hamiltonian, lastRow);

        // As in PruferAngles, the component that leads at the origin is positive: G for κ < 0, and F for κ > 0.
        int leadingRow = channel.Kappa < 0 ? firstRow : firstRow - 1;
        double largest = x.Take(lastRow + 1).Max(Math.Abs);
        double scale = Math.CopySign(1 / largest, x[leadingRow]);
        int zerosAtStart = scale * x[firstRow] < 0 ? -1 : 0;

        return new EndPoint(
            R: hamiltonian.RadiusOf(lastRow),
            G: scale * hamiltonian.ValueOf(x, lastRow),
            F: scale * SmallComponentAt(hamiltonian, x, lastRow),
            ZerosOfG: zerosAtStart + CountZeros(hamiltonian, x, firstRow, lastRow)
        );
    }

    /// <summary>
    /// Deep under the centrifugal barrier G has no zero, but the grid's tiny values may have either sign.
    /// </summary>
    private int FirstReliableRow(Hamiltonian hamiltonian, int lastRow)
    {
        double zeroFreeRadius = channel.ZeroFreeRadius(energy);
        int row = lastRow;
        while (row > GridDesign.Order && hamiltonian.RadiusOf(row) > zeroFreeRadius)
            row -= RowsPerNode;
        return row;
    }

    /// <summary>The zeros of G. Where E &lt; Δ the Prüfer angle passes a zero backwards, and it counts as −1.</summary>
    private int CountZeros(Hamiltonian hamiltonian, double[] x, int firstRow, int lastRow)
    {
        int zeros = 0;
        for (int row = firstRow; row < lastRow; row += RowsPerNode)
        {
            bool changesSign = (x[row] < 0) != (x[row + RowsPerNode] < 0);
            if (!changesSign)
                continue;

            // The row between is one of F, which has Δ on the diagonal.
            double delta = hamiltonian.Matrix[row + 1, row + 1];
            zeros += energy < delta ? -1 : 1;
        }

        return zeros;
    }

    /// <summary>
    /// F at a node of G, as a mean of its neighbours: the paper's Eq. (18), carried to a higher order.
    /// </summary>
    private double SmallComponentAt(Hamiltonian hamiltonian, double[] x, int rowOfG)
    {
        double[] weights = GridDesign.Scheme.StencilFor(channel.Kappa).Value;
        int firstRowOfF = rowOfG + 1 - weights.Length;
        double mean = 0;
        for (int k = 0; k < weights.Length; k++)
            mean += weights[k] * hamiltonian.ValueOf(x, firstRowOfF + RowsPerNode * k);
        return mean;
    }

    /// <summary>The solution at the last node inside the range, and the zeros of G up to there.</summary>
    public readonly record struct EndPoint(double R, double G, double F, int ZerosOfG);
}
