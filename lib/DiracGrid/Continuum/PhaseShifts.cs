using System.Numerics;

namespace DiracGrid;

/// <summary>The phase δ in G → sin(kr − lπ/2 + δ), with its multiple of π fixed by counting nodes.</summary>
internal sealed class PhaseShifts
{
    /// <summary>The stencil's own solutions, which start at the wall, die out within this many nodes.</summary>
    private const int Margin = 30;

    private readonly Channel _channel;
    private readonly FreeWaves _free;
    private readonly double _energy, _tolerance, _range;

    public PhaseShifts(Potential potential, int kappa, double energy, double tolerance)
    {
        (_energy, _tolerance) = (Require.Positive(energy), Require.Positive(tolerance));
        _channel = new Channel(ShortRange.Survey(potential), kappa);
        _free = new FreeWaves(potential.Particle, kappa, energy);
        _range = ShortRange.Radius(_channel.Survey, energy, Math.Min(tolerance, 1e-6) / 100);
    }

    private Survey Survey => _channel.Survey;

    /// <summary>On finer and finer staggered grids, until three agree.</summary>
    public double FromGrid()
    {
        var design = new GridDesign(_channel, _energy, _range);
        double older = double.NaN, old = double.NaN, reached = double.PositiveInfinity;
        for (int level = 1; ; level++)
        {
            var map = design.Map(level);
            map = map with { Even = Math.Pow(GridDesign.Growth, level) * (GridDesign.PerRadian * _free.K.Real + (Margin + Math.Abs(_channel.Kappa)) / (2 * _range)) };
            var grid = Grid.Fitted(map, _range + Margin / map.Even);
            if (grid.Points > GridDesign.MostPoints) break;

            double phase = OnGrid(Hamiltonian.Build(Survey.Potential, _channel.Kappa, GridDesign.Scheme, grid));
            double error = design.Error(older, old, phase);
            if (error <= _tolerance) return phase;
            (older, old, reached) = (old, phase, error < reached ? error : reached);
        }

        throw new ConvergenceException(Invariant($"The phase shift at E = {_energy} did not reach the tolerance of {_tolerance:G3} rad: ") + (double.IsFinite(reached)
            ? Invariant($"the error reached was {reached:G2} rad. Ask for a larger tolerance.")
            : Invariant($"the potential reaches to r = {_range:G3}, and a grid of {GridDesign.MostPoints} points cannot follow the wave that far.")));
    }

    public double ByShooting()
    {
        var equation = new RadialEquation(Survey.Potential.At, Survey.Particle, _channel.Kappa, _energy);
        var path = new Trajectory(equation, equation.Growing(_channel.StartRadius(_energy, _range), +1), _range, Survey.Edges);
        return Phase(_range, path.End.G, _range, path.End.F, path.Nodes);
    }

    /// <summary>(H − E)x is zero except at the wall, so away from the wall x is the solution that is regular at the origin.</summary>
    private double OnGrid(Hamiltonian hamiltonian)
    {
        var x = new double[hamiltonian.Matrix.Size];
        (x[^1], x[^2]) = (1, 0.37);
        new BandLu<double>(hamiltonian.Matrix).Factor(_energy).Solve(x);

        // Deep under the centrifugal barrier G has no node, and the grid's tiny values there may have either sign.
        int last = Assembler.RowOfG((int)hamiltonian.Grid.IndexAt(_range) + 1), first = last;
        double quiet = _channel.NodeFreeRadius(_energy);
        while (first > GridDesign.Scheme.Width && hamiltonian.RadiusOf(first) > quiet) first -= 2;

        // Signs and nodes are counted as along a Trajectory.
        double unit = Math.CopySign(1 / x.Take(last + 1).Max(Math.Abs), x[_channel.Kappa < 0 ? first : first - 1]);
        int nodes = unit * x[first] < 0 ? -1 : 0;
        for (int row = first; row < last; row += 2)
        {
            if (x[row] < 0 != x[row + 2] < 0) nodes += _energy < hamiltonian.Matrix[row + 1, row + 1] ? -1 : 1;
        }

        return Phase(hamiltonian.RadiusOf(last), unit * hamiltonian.ValueOf(x, last), hamiltonian.RadiusOf(last - 1), unit * hamiltonian.ValueOf(x, last - 1), nodes);
    }

    /// <summary>Matching gives δ up to 2π. After N nodes, the free phase plus δ lies between Nπ and (N + 1)π, which settles the rest.</summary>
    private double Phase(double radiusOfG, Complex g, double radiusOfF, Complex f, int nodes)
    {
        var (sine, cosine) = _free.Decompose(radiusOfG, g, radiusOfF, f);
        double phase = Math.Atan2(cosine.Real, sine.Real), rough = (nodes + 0.5) * Math.PI - _free.RoughPhase(radiusOfG);
        return phase + Math.Tau * Math.Round((rough - phase) / Math.Tau);
    }
}
