namespace DiracGrid.Applications;

/// <summary>The three meson fields on a grid, solved anew for each set of sources.</summary>
/// <remarks>
/// Each obeys (−∇² + m²)φ = source − N(φ), where N holds the nonlinear terms. Taking N from the last sweep can diverge,
/// so cφ is added to both sides, with a damping c of half the largest slope of N. This is a shifted Picard iteration:
/// <code>(−∇² + m² + c) φ_new = source − N(φ_old) + c φ_old</code>
/// </remarks>
internal sealed class MesonFields(FieldGrid grid, Force force)
{
    private const int MaxSweeps = 500;

    /// <summary>The sweeps end when no field moves by more than this, in 1/fm.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>No nucleus has a field above this, in 1/fm.</summary>
    private const double MaxField = 10;

    // One of each for σ, ω and b.
    private readonly Poisson[] _equations = [new(grid), new(grid), new(grid)];
    private readonly double[][] _fields = [new double[grid.Count], new double[grid.Count], new double[grid.Count]];
    private readonly double[] _damping = new double[Mesons.Count];

    public Mesons this[int node] => new(_fields[0][node], _fields[1][node], _fields[2][node]);

    /// <summary>Solves for the sources at each node, starting from the last solution.</summary>
    public void Solve(Mesons[] sources)
    {
        Mesons massSquared = force.MassesSquared();
        bool isLinear = force.IsLinear();
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double moved = 0;
            for (int meson = 0; meson < Mesons.Count; meson++)
            {
                if (!isLinear)
                    RaiseDamping(meson);
                double c = _damping[meson];
                double[] old = _fields[meson];
                double RightSide(int i) => sources[i][meson] - force.SelfCoupling(this[i])[meson] + c * old[i];

                _fields[meson] = _equations[meson].Solve(massSquared[meson] + c, RightSide);
                moved = Math.Max(moved, Vectors.Distance(old, _fields[meson]));
            }

            if (isLinear || moved < Tolerance)
                return;
            if (!(moved < MaxField))
                break;
        }

        throw new RunawayException("the meson equations have no solution at the density reached");
    }

    /// <summary>c only grows, and in jumps, so that the matrix is seldom factored again.</summary>
    private void RaiseDamping(int meson)
    {
        const double DampingFactor = 1.2;
        double[] slopes = Vectors.Of(grid.Count, i => force.SelfCouplingSlope(this[i])[meson]);
        double needed = slopes.Max() / 2;
        if (needed > _damping[meson])
            _damping[meson] = DampingFactor * needed;
    }
}
