namespace DiracGrid;

/// <summary>The levels of a potential in infinite space: the staggered scheme on finer and wider grids, until three in a row agree.</summary>
internal sealed class ConvergedLevels
{
    private readonly Survey _survey;
    private readonly EnergyWindow _window;
    private readonly double _tolerance, _firstLevel;
    private readonly int? _count;
    private readonly CancellationToken _cancellation;

    public ConvergedLevels(Potential potential, double tolerance, int? count, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(potential);
        cancellation.ThrowIfCancellationRequested();
        double mass = potential.Particle.Mass;
        (_tolerance, _cancellation) = (Require.Positive(tolerance), cancellation);
        _count = count is null ? null : Require.Between(count.Value, 1, EnergyWindow.MostLevels, nameof(count));
        _survey = new Survey(potential, Math.Clamp(tolerance, 1e-20 * mass, 1e-8 * mass) / 1000);
        _window = new EnergyWindow(_survey);

        // A first guess at the resolution that the tolerance needs. A poor one costs time only.
        _firstLevel = Math.Clamp(Math.Log(1e-11 * mass / tolerance) / (12 * Math.Log(GridDesign.Growth)), -1, 2);
    }

    public List<BoundState> Of(int kappa)
    {
        if (_window.IsEmpty) return [];
        var channel = new Channel(_survey, kappa);
        if (_count is { } wanted) return Lowest(wanted, top => [channel.Levels(top)], top => Below(channel, top, wanted));
        return channel.IsEndless ? throw EnergyWindow.NeedsCount(Invariant($"for κ = {kappa}")) : Below(channel, _window.Highest, int.MaxValue);
    }

    public List<BoundState> All(IProgress<double>? progress)
    {
        if (_window.IsEmpty) return [];
        var channels = new Dictionary<int, Channel>();
        Channel ChannelOf(int kappa) => channels.TryGetValue(kappa, out var known) ? known : channels[kappa] = new Channel(_survey, kappa);
        List<BoundState> Solve(double top) =>
        [
            .. Parallelism.Map([.. Kappas(top)], kappa => Below(new Channel(_survey, kappa), top, int.MaxValue), progress, _cancellation)
                .SelectMany(states => states).OrderBy(state => state.Energy),
        ];

        if (_count is null) return ChannelOf(-1).IsEndless ? throw EnergyWindow.NeedsCount("in all") : Solve(_window.Highest);
        IEnumerable<double> LevelsBelow(double energy) => KappasUpTo(int.MaxValue).Select(kappa => ChannelOf(kappa).Levels(energy))
            .Chunk(2).Select(pair => pair.Sum()).TakeWhile(levels => levels > 0);
        return Lowest(_count.Value, LevelsBelow, Solve);
    }

    /// <summary>−1, 1, −2, 2, … up to a size, and never past the largest κ allowed.</summary>
    private static IEnumerable<int> KappasUpTo(int largest) =>
        Enumerable.Range(1, Math.Min(largest, AngularMomentum.LargestKappa)).SelectMany(size => new[] { -size, size });

    /// <summary>By Hardy's inequality a level below the energy needs |κ| − ½ &lt; kr + |U|r/ħc somewhere. One more κ is tried to be safe.</summary>
    private IEnumerable<int> Kappas(double energy)
    {
        var (mass, hbarC) = _survey.Particle;
        double largest = 0;
        for (int i = 0; i < _survey.Radii.Length; i++)
        {
            var (sum, difference, tensor) = _survey.Samples[i];
            double momentum = Math.Sqrt(Math.Max(0, (energy - sum) * (energy + 2 * mass - Math.Min(0, difference))));
            if (energy > sum) largest = Math.Max(largest, (momentum + Math.Abs(tensor)) * _survey.Radii[i] / hbarC);
        }

        return largest < AngularMomentum.LargestKappa
            ? KappasUpTo((int)(largest + 1.5))
            : throw new ArgumentException($"The levels asked for may reach past |κ| = {AngularMomentum.LargestKappa}. Ask for fewer with count, or for one κ at a time with BoundStates.");
    }

    /// <summary>The lowest levels. The estimate of where they end is raised until the grids confirm it.</summary>
    private List<BoundState> Lowest(int count, Func<double, IEnumerable<double>> levelsBelow, Func<double, List<BoundState>> solveBelow)
    {
        for (double aim = count; ; aim = Math.Ceiling(1.3 * aim))
        {
            double top = _window.EnergyFor(levelsBelow, aim);
            var states = solveBelow(top);
            if (states.Count >= count || top >= _window.Highest) return [.. states.Take(count)];
        }
    }

    private List<BoundState> Below(Channel channel, double top, int most)
    {
        var design = new GridDesign(channel, top);
        double[]? older = null, old = null;
        double reached = double.PositiveInfinity;
        for (double level = _firstLevel; design.Bound(level) is { Points: <= GridDesign.MostPoints } grid; level++)
        {
            var hamiltonian = Hamiltonian.Build(_survey.Potential, channel.Kappa, GridDesign.Scheme, grid);
            Eigenpair[] pairs = [.. Eigensolver.SolveNear(old ?? [], hamiltonian.Matrix, _window.Lower, top < _window.Highest ? top : _window.Upper, _cancellation).Take(most)];
            if (older?.Length == pairs.Length && old?.Length == pairs.Length)
            {
                double[] changes = [.. pairs.Select((pair, i) => design.Error(older[i], old[i], pair.Value))];
                double[] floors = [.. pairs.Select(pair => pair.RoundingError + 20 * _survey.Accuracy)];
                reached = changes.Zip(floors, (change, floor) => change + floor).DefaultIfEmpty(0).Max();
                if (reached <= _tolerance)
                {
                    RefuseDivedLevels(channel, hamiltonian);
                    return [.. pairs.Select((pair, i) => new BoundState(
                        hamiltonian, pair.Value, changes[i] + floors[i], i, () => JoinedWave.FromGrid(channel, pair.Value, i, new GridWave(hamiltonian, pair.Components))))];
                }

                if (floors.Max() > _tolerance && changes.Max() < floors.Max()) break;
            }

            (older, old) = (old, [.. pairs.Select(pair => pair.Value)]);
        }

        string unit = _survey.Particle.EnergyUnit;
        throw new ConvergenceException(Invariant($"The levels of κ = {channel.Kappa} did not reach the tolerance of {_tolerance:G3} {unit}: ") + (double.IsFinite(reached)
            ? Invariant($"the error reached was {reached:G2} {unit}. Ask for a larger tolerance, or give a smoother potential.")
            : $"no three grids of up to {GridDesign.MostPoints} points agreed on their number. Ask for fewer with count."));
    }

    /// <summary>The sea holds one state for each F node. Any more below the window are levels that have sunk into it.</summary>
    private void RefuseDivedLevels(Channel channel, Hamiltonian hamiltonian)
    {
        bool finiteAtOrigin = Math.Abs(channel.Exponent - Math.Abs(channel.Kappa)) < 1e-6;
        if (_window.TouchesSea && finiteAtOrigin && Eigensolver.CountBelow(hamiltonian.Matrix, _window.Lower) > hamiltonian.Count(Hamiltonian.Small))
        {
            throw new ArgumentException(Invariant(
                $"The potential is past the critical strength: a level of κ = {channel.Kappa} has sunk into the Dirac sea at {_window.Lower:G6} {_survey.Particle.EnergyUnit} and is no longer bound."));
        }
    }
}
