namespace DiracGrid.Applications;

/// <summary>The three meson fields on a grid, solved anew for each set of sources.</summary>
/// <remarks>
/// The terms that are not linear are taken from the last sweep. That alone can diverge, so cφ is added to both sides,
/// with c half the largest slope of such a term.
/// </remarks>
internal sealed class MesonFields(Nodes nodes, Force force)
{
    private const int MostSweeps = 500;

    /// <summary>The sweeps end when no field moves by more than this, in 1/fm.</summary>
    private const double Settled = 1e-12;

    /// <summary>No nucleus has a field above this, in 1/fm.</summary>
    private const double Absurd = 10;

    private readonly Poisson[] _equations = [new(nodes), new(nodes), new(nodes)];
    private readonly double[][] _fields = [new double[nodes.Count], new double[nodes.Count], new double[nodes.Count]];
    private readonly double[] _added = new double[Mesons.Count];

    public Mesons this[int node] => new(_fields[0][node], _fields[1][node], _fields[2][node]);

    public void Solve(Mesons[] sources)
    {
        var square = force.MassesSquared();
        bool isLinear = (force.G2, force.G3, force.C3, force.OmegaRho) == (0, 0, 0, 0);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double moved = 0;
            for (int meson = 0; meson < Mesons.Count; meson++)
            {
                double[] old = _fields[meson];
                double added = isLinear ? 0 : Added(meson);
                _fields[meson] = _equations[meson].Solve(square[meson] + added, i => sources[i][meson] - force.SelfCoupling(this[i])[meson] + added * old[i]);
                moved = Math.Max(moved, Vectors.Distance(old, _fields[meson]));
            }

            if (isLinear || moved < Settled) return;
            if (!(moved < Absurd)) break;
        }

        throw new RunawayException("the meson equations have no solution at the density reached");
    }

    /// <summary>c only grows, and in jumps, so that the matrix is seldom factored again.</summary>
    private double Added(int meson)
    {
        const double Spare = 1.2;
        double needed = Vectors.Of(nodes.Count, i => force.Stiffness(this[i])[meson]).Max() / 2;
        return needed > _added[meson] ? _added[meson] = Spare * needed : _added[meson];
    }
}
