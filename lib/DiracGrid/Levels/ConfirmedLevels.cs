namespace DiracGrid;

/// <summary>Levels of one channel in infinite space, by <see cref="ProposeAndConfirm"/> on fitted grids.</summary>
internal sealed class ConfirmedLevels(LevelCounter counter, double tolerance)
{
    /// <summary>The error at refinement 0, as a share of the problem's scale. A poor guess costs time only.</summary>
    private const double TypicalError = 2e-9;

    /// <summary>The first grid is at most at this refinement, however small the tolerance.</summary>
    private const double MaxFirstRefinement = 3;

    /// <summary>If so many grids all fail, <see cref="LevelLocator"/> solves W(E) = n instead.</summary>
    private const int MaxGrids = 6;

    /// <summary>A matrix that only has to count may be this much larger than one that is solved.</summary>
    private const int MaxPointsToCount = 10 * GridDesign.MaxPoints;

    private readonly Channel _channel = counter.Channel;
    private readonly Survey _survey = counter.Channel.Survey;
    private readonly ErrorBudget _budget = new(counter, tolerance);

    /// <summary>The energies at which a matrix has agreed with the winding count.</summary>
    private readonly HashSet<double> _witnessed = [];

    /// <summary>The levels with winding numbers first … last. The counter has counted below and above them.</summary>
    public List<BoundState> Solve(int first, int last)
    {
        if (last < first)
            return [];
        var (lower, upper) = counter.Enclose(first, last);
        return Solve(new LevelWindow(EndAt(lower), EndAt(upper), first, last));
    }

    public List<BoundState> Solve(LevelWindow window)
    {
        if (_survey.Error >= tolerance)
            throw NotReached(_survey.Error);
        ConfirmedLevel[]? levels = FromGrids(window, FirstRefinement());
        if (levels is not null)
            return ToStates(levels, window.First);

        // The number of levels is sure, but no grid is accurate enough, as very near the critical charge.
        var shot = ShotLevels.Solve(counter, window.First, window.Last, OuterBoundary.DecayingTail, out double reached);
        if (!(reached <= tolerance))
            throw NotReached(reached);
        return shot;
    }

    /// <summary>Has a matrix confirm the number of levels below an energy, unless one has already.</summary>
    /// <remarks>This is what stands behind a list that ends there, or is empty.</remarks>
    public void ConfirmNumberBelow(double energy)
    {
        if (!_witnessed.Contains(energy))
            FromGrids(LevelWindow.At(EndAt(energy)), firstRefinement: 0);
    }

    private WindowEnd EndAt(double energy)
    {
        double margin = Math.Min(tolerance, counter.Gap.DistanceToEdge(energy) / 2);
        return new WindowEnd(energy, counter.FirstAbove(energy), margin);
    }

    /// <summary>The refinement of the grid whose error is likely to be just within the tolerance.</summary>
    private double FirstRefinement()
    {
        double gainPerRefinement = Math.Pow(GridDesign.Growth, GridDesign.Order);
        double gainNeeded = TypicalError * _survey.EnergyScale / tolerance;
        return Math.Clamp(Math.Log(gainNeeded, gainPerRefinement), 0, MaxFirstRefinement);
    }

    /// <summary>The levels, or null if only their number could be confirmed.</summary>
    private ConfirmedLevel[]? FromGrids(LevelWindow window, double firstRefinement)
    {
        var design = new GridDesign(_channel, window.Lower.Energy, window.Upper.Energy);
        Proposal? finest = null;
        Proposal? ProposeNext(int grid)
        {
            Proposal? proposal = Propose(design, firstRefinement + grid, window);
            finest = proposal ?? finest;
            return proposal;
        }

        var levels = ProposeAndConfirm.Run(window, MaxGrids, ProposeNext, out bool countsAgree);
        if (!countsAgree)
            throw CountsDiffer(window, finest);
        _witnessed.UnionWith([window.Lower.Energy, window.Upper.Energy]);
        return levels;
    }

    /// <summary>One grid's proposal, or null if there is no such grid.</summary>
    private Proposal? Propose(GridDesign design, double refinement, LevelWindow window)
    {
        Hamiltonian hamiltonian;
        try
        {
            Grid grid = design.ForBoundStates(refinement);
            if (grid.Points > MaxPointsToCount)
                return null;
            hamiltonian = Hamiltonian.Build(_survey.Potential, _channel.Kappa, GridDesign.Scheme, grid);
        }
        catch (ConvergenceException)
        {
            return null; // Its nodes could not be placed.
        }

        Candidates Solve()
        {
            Eigenpair[] pairs = EigenpairsOf(hamiltonian, window);
            bool TryConfirm(int index, int n, out double error) =>
                _budget.TryConfirm(hamiltonian, pairs[index], n, out error);
            return new Candidates(pairs, TryConfirm);
        }

        return new Proposal(hamiltonian, MatrixCount.InInfiniteSpace(hamiltonian, _channel), Solve);
    }

    /// <summary>There are none if the matrix is too large, or defeats the eigensolver.</summary>
    private static Eigenpair[] EigenpairsOf(Hamiltonian hamiltonian, LevelWindow window)
    {
        if (hamiltonian.Grid.Points > GridDesign.MaxPoints)
            return [];
        try
        {
            // The state of the origin might share a level's energy, and would then be confirmed in its place.
            return [.. window.Solve(hamiltonian.Matrix).Where(pair => !OriginGhost.Matches(hamiltonian, pair))];
        }
        catch (ConvergenceException)
        {
            return [];
        }
    }

    private List<BoundState> ToStates(ConfirmedLevel[] levels, int first)
    {
        var states = new List<BoundState>();
        for (int i = 0; i < levels.Length; i++)
        {
            double energy = levels[i].Pair.Value;
            double toLower = i > 0 ? energy - levels[i - 1].Pair.Value : double.PositiveInfinity;
            double toHigher = i + 1 < levels.Length ? levels[i + 1].Pair.Value - energy : double.PositiveInfinity;
            bool isCrowded = Math.Min(toLower, toHigher) < JoinedWave.NearDegeneracyRatio * levels[i].Error;
            states.Add(ToState(levels[i], first + i, isCrowded));
        }

        return states;
    }

    private BoundState ToState(ConfirmedLevel level, int n, bool isCrowded)
    {
        Channel channel = _channel;
        var (hamiltonian, pair, error) = level;
        IWave Wave() =>
            JoinedWave.FromGrid(channel, pair.Value, n, new GridWave(hamiltonian, pair.Components), isCrowded);
        return new BoundState(hamiltonian, pair.Value, Math.Min(error, tolerance), n, Wave) { Tolerance = tolerance };
    }

    private ConvergenceException CountsDiffer(LevelWindow window, Proposal? finest)
    {
        string subject = Invariant($"The number of levels of κ = {_channel.Kappa} could not be confirmed");
        if (finest is null)
        {
            return new ConvergenceException(
                $"{subject}: no grid of up to {MaxPointsToCount} points holds their waves. Ask for lower levels."
            );
        }

        WindowEnd end = finest.Count.AgreesWith(window.Upper) ? window.Lower : window.Upper;
        return new ConvergenceException(
            Invariant($"{subject}: below {end.Energy:G6} {_survey.Particle.EnergyUnit} the winding count finds ")
                + Invariant($"{end.FirstAbove}, but the finest matrix has {finest.Count.FirstAbove(end.Energy).Min}. ")
                + "The fields may have more detail than its grid can hold. Ask for deeper levels only."
        );
    }

    private ConvergenceException NotReached(double reached)
    {
        string advice = "That is the limit of rounding for this potential. Ask for a larger tolerance.";
        if (_survey.Roughest is { } r)
        {
            advice =
                Invariant($"Near r = {r:G3} {_survey.Particle.LengthUnit} the formula is too rough, ")
                + "through its own rounding or too many steps. "
                + "Write it in a form that loses fewer digits, or ask for a larger tolerance.";
        }

        string unit = _survey.Particle.EnergyUnit;
        return new ConvergenceException(
            Invariant($"The levels of κ = {_channel.Kappa} did not reach the tolerance of {tolerance:G3} {unit}: ")
                + Invariant($"the error reached was {reached:G2} {unit}. {advice}")
        );
    }
}
