using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace DiracGrid.Applications;

/// <summary>The levels of one j in a window, by <see cref="ProposeAndConfirm"/>.</summary>
/// <remarks>
/// The edge ties G to F at one radius, where a staggered grid keeps only one of them. So the matrix is written for
/// G̃ = (G + F)/√2 and F̃ = (F − G)/√2, for which the edge is G̃ = 0. The rotation trades the mass for w:
/// Σ̃ = V + ħv·w, Δ̃ = V − ħv·w and ħv·w̃ = −M. The winding count uses the equation as it was.
/// </remarks>
internal sealed class DotChannel
{
    private const int MaxGrids = 7;

    /// <summary>One step of the count may use this share of the tolerance.</summary>
    private const double ShareOfOneStep = 1e-3;

    /// <summary>The most that one step may err, in radians, however loose the tolerance.</summary>
    private const double MaxStepError = 1e-9;

    /// <summary>All steps together are taken to err this many times as much as one may.</summary>
    private const double ErrorAccumulation = 25;

    private readonly QuantumDot _dot;
    private readonly double _j;
    private readonly double _lower;
    private readonly double _upper;
    private readonly double _tolerance;
    private readonly DotPotential _potential;
    private readonly DotSurvey _survey;
    private readonly DotGrids _grids;

    /// <summary>The error allowed in the angle of one step of the count.</summary>
    private readonly double _stepError;

    /// <summary>How far the count's level can be from the true one.</summary>
    private readonly double _countError;

    public DotChannel(QuantumDot dot, double j, double lower, double upper, double tolerance)
    {
        _dot = dot;
        _j = j;
        _lower = lower;
        _upper = upper;
        _tolerance = tolerance;

        _potential = new DotPotential(dot);
        _survey = new DotSurvey(dot, _potential, j, tolerance);
        _grids = new DotGrids(dot, j, lower, upper, tolerance, _survey);

        // An error δθ in the angle moves a level by ħv(G² + F²)δθ, which is at most about δθ times the scale.
        const double MinTolerance = BulirschStoer.MinTolerance;
        double scale = _grids.EnergyScale;
        _stepError = Math.Clamp(ShareOfOneStep * tolerance / scale, MinTolerance, MaxStepError);
        double integrationError = ErrorAccumulation * (_stepError - MinTolerance) * scale;
        double rounding = MinTolerance * (scale + Math.Max(Math.Abs(lower), Math.Abs(upper)));
        _countError = integrationError + rounding + _survey.Error;
    }

    public List<DotLevel> Solve()
    {
        Lanes ends = WindingAt(Vector512.Create(_lower).WithElement(1, _upper));
        int first = (int)Math.Floor(ends[0]) + 1;
        int last = (int)Math.Ceiling(ends[1]) - 1;
        var lower = new WindowEnd(_lower, first, Margin: _tolerance);
        var upper = new WindowEnd(_upper, last + 1, Margin: _tolerance);
        var window = new LevelWindow(lower, upper, first, last);

        // The last grid to propose is the one whose levels were confirmed.
        int refinement = 0;
        Proposal ProposeNext(int grid)
        {
            refinement = grid;
            return Propose(grid, window);
        }

        bool canReachTolerance = _countError < _tolerance || window.Count <= 0;
        var levels = canReachTolerance ? ProposeAndConfirm.Run(window, MaxGrids, ProposeNext, out _) : null;
        if (levels is null)
        {
            throw new ConvergenceException(
                Invariant($"The {window.Count} levels of j = {_j} were not confirmed to {_tolerance:G3} meV ")
                    + "on any grid. Ask for a larger tolerance, or smooth the potential."
            );
        }

        return [.. levels.Select(level => new DotLevel(_j, level, _grids.CoreRadius(refinement), _grids.Exponent))];
    }

    private Proposal Propose(int refinement, LevelWindow window)
    {
        // The assembler adds κ/r for κ = −1, and the tensor field takes that away again.
        Fields Rotated(double r)
        {
            double hbarVW = _dot.HbarV * _dot.W(_j, r);
            return _potential.At(r) + new Fields(hbarVW, -hbarVW, _dot.HbarV / r - _dot.Mass);
        }

        var rotated = new GivenFields(_potential.Particle, "rotated dot", Rotated);
        var hamiltonian = Hamiltonian.Build(rotated, kappa: -1, GridDesign.Scheme, _grids.Grid(refinement));

        // For j > 0, Δ̃ rises without limit at the centre, and lifts one state of the sea above every level.
        int lifted = _j > 0 ? 1 : 0;
        var count = new MatrixCount(hamiltonian, _ => (lifted, lifted));
        return new Proposal(hamiltonian, count, () => CandidatesOf(window.Solve(hamiltonian.Matrix)));
    }

    /// <summary>
    /// Checks W(E − ε) &lt; n &lt; W(E + ε). One pass of the count serves four neighbouring eigenvalues.
    /// </summary>
    private Candidates CandidatesOf(IReadOnlyList<Eigenpair> pairs)
    {
        // |E − E_true| ≤ bracket + the count's error. That error is an estimate, so half of the rest is kept spare.
        double bracket = (_tolerance - _countError) / 2;

        Lanes CountAround(Eigenpair[] group)
        {
            Lanes energies = Lanes.Zero;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                double energy = group[lane / 2 % group.Length].Value;
                energies = energies.WithElement(lane, lane % 2 == 0 ? energy - bracket : energy + bracket);
            }

            return WindingAt(energies);
        }

        int perPass = Lanes.Count / 2;
        OnDemand<Lanes>[] passes =
        [
            .. pairs.Chunk(perPass).Select(group => new OnDemand<Lanes>(() => CountAround(group))),
        ];
        bool TryConfirm(int index, int n, out double error)
        {
            Lanes winding = passes[index / perPass].Value;
            int below = 2 * (index % perPass);
            error = bracket + _countError;
            return winding[below] < n && n < winding[below + 1];
        }

        return new Candidates(pairs, TryConfirm);
    }

    /// <summary>The winding count, from the centre to the edge, where F/G = −1.</summary>
    private Lanes WindingAt(Lanes energies)
    {
        // The start is wrong by about r/length, and that error then dies as r^2γ.
        double start = _grids.Length * Math.Pow(_stepError, 1 / (1 + 2 * _grids.Exponent));
        start = Math.Min(start, _dot.Radius / 2);

        // The mass is a scalar field. The count adds κ/r, and the tensor field makes that up to the dot's w.
        int kappa = -Math.Sign(_j);
        Fields Unrotated(double r)
        {
            double tensor = _dot.HbarV * (_dot.W(_j, r) - kappa / r);
            return _potential.At(r) + new Fields(_dot.Mass, -_dot.Mass, tensor);
        }

        var edge = new Waypoint(_dot.Radius);
        var route = new Route([new Waypoint(start), edge], [edge], _survey.Edges) { Wall = -1 };
        return Winding.At(new GivenFields(_potential.Particle, "dot", Unrotated), kappa, energies, route, _stepError);
    }
}
