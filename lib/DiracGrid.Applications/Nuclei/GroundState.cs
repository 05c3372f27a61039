using System.Collections.ObjectModel;

namespace DiracGrid.Applications;

/// <summary>Finds the lowest bound filling of a nucleus, and its rivals.</summary>
/// <remarks>
/// A <see cref="FillingSearch"/> ranks the fillings roughly, and the lowest few are converged to the tolerance. All of
/// that mixes in one way. The caller's mixing then only converges the winner, whose filling it cannot change.
/// </remarks>
internal sealed class GroundState(Nucleus nucleus, Force force, MeanFieldOptions options)
{
    /// <summary>The loop ends when its change is this share of the tolerance. The rest is left for the grid.</summary>
    private const double ChangeShare = 0.02;

    /// <summary>Beyond those too close to call, fillings are converged finely until there are so many rivals.</summary>
    private const int EnoughRivals = 3;

    /// <summary>Pairing is started from so many of the lowest fillings without it.</summary>
    private const int PairingStarts = 4;

    /// <summary>Two rough energies that differ by less, in MeV, are taken for one state.</summary>
    private const double DistinctStates = 1e-3;

    // The fraction done after each stage.
    private const double ProgressAfterStart = 0.2;
    private const double ProgressAfterSearch = 0.6;
    private const double ProgressAfterRivals = 0.9;

    private readonly RoughNucleus _rough = new(nucleus, force, options);

    /// <summary>Why the lowest filling that was given up has no bound state.</summary>
    private ConvergenceException? _unboundFailure;

    private bool IsPaired => options.NeutronGap > 0 || options.ProtonGap > 0;

    private MeanFieldOptions WithoutGaps => options with { NeutronGap = 0, ProtonGap = 0 };

    private string Subject => $"{nucleus} with {force}";

    public (NuclearSolution Lowest, List<Rival> Rivals) Find(IProgress<double>? progress)
    {
        Trial first = InitialTrial();
        progress?.Report(ProgressAfterStart);

        List<Trial> trials = new FillingSearch(_rough).From(first);
        if (IsPaired && LowestPairedStart() is Trial other && other.Energy < trials[0].Energy - DistinctStates)
            trials = [.. trials.Concat(new FillingSearch(_rough).From(other)).OrderBy(trial => trial.Energy)];
        progress?.Report(ProgressAfterSearch);

        List<NuclearSolution> bound = [.. ConvergeLowest(trials, first).OrderBy(state => state.StepResult.Energy)];
        if (bound.Count == 0)
            throw _unboundFailure!;
        progress?.Report(ProgressAfterRivals);

        NuclearSolution lowest = WithCallersMixing(bound[0]);
        progress?.Report(1);

        // Two states of pairing can have one filling. No option could ask for the higher, so it is not listed.
        var distinct = bound.DistinctBy(state => (state.Model.Neutrons.Text, state.Model.Protons.Text));
        return (lowest, [.. distinct.Skip(1).Select(state => new Rival(state))]);
    }

    /// <summary>
    /// A small gap leaves a minimum near each filling that had one without it. This is the lowest of those, if any.
    /// </summary>
    private Trial? LowestPairedStart()
    {
        var unpaired = new RoughNucleus(nucleus, force, WithoutGaps);
        try
        {
            List<Trial> starts = new FillingSearch(unpaired).From(unpaired.InitialTrial());
            var paired = starts.Take(PairingStarts).Select(start => _rough.TryPairing(unpaired.Model, start));
            return paired.OfType<Trial>().MinBy(trial => trial.Energy);
        }
        catch (RunawayException)
        {
            return null;
        }
    }

    private Trial InitialTrial()
    {
        try
        {
            return _rough.InitialTrial();
        }
        catch (RunawayException runaway)
        {
            int step = _rough.InitialSteps.Count + 1;
            throw new ConvergenceException($"The fields of {Subject} run away at step {step}: {runaway.Message}.");
        }
    }

    /// <summary>
    /// The lowest trials that prove to be bound, and the first, which filling from the bottom came to.
    /// </summary>
    private List<NuclearSolution> ConvergeLowest(List<Trial> trials, Trial first)
    {
        var bound = new List<NuclearSolution>();
        double lowest = double.PositiveInfinity;
        foreach (Trial trial in trials)
        {
            bool mayWin = trial.Energy < lowest + FillingSearch.RoughError;
            bool isRival = trial.Energy < lowest + FillingSearch.RivalWindow && bound.Count <= EnoughRivals;
            bool isHopeless = trial.TopLevel > FillingSearch.SurelyUnbound && _unboundFailure is not null;
            if (isHopeless || !(mayWin || isRival || ReferenceEquals(trial, first)))
                continue;

            try
            {
                if (TryConverge(trial) is not NuclearSolution solution)
                    continue;
                bound.Add(solution);

                // The higher of its two energies lets more fillings compete.
                lowest = Math.Min(lowest, Math.Max(trial.Energy, solution.StepResult.Energy));
            }
            catch (ConvergenceException) when (!mayWin)
            {
                // A filling that cannot be the lowest need not be listed.
                _rough.Reset();
            }
        }

        return bound;
    }

    /// <summary>A trial converged to the tolerance, or null if it has no bound state.</summary>
    /// <remarks>
    /// With a pairing gap, the levels that take part are held fixed too. They must prove to be those below the pairing
    /// ceiling, or else those are held next.
    /// </remarks>
    private NuclearSolution? TryConverge(Trial trial)
    {
        var seen = new HashSet<string>();
        Occupations[] held = trial.Held;
        while (true)
        {
            NuclearModel model = _rough.Model;
            model.Hold(held);
            model.StartFrom(trial.StepResult.Input);
            NuclearSolution solution;
            try
            {
                solution = Converge(model, RoughNucleus.Steering);
            }
            catch (ConvergenceException refusal) when (model.WasUnbound)
            {
                _unboundFailure ??= refusal;
                return null;
            }

            Occupations[] found = solution.Model.CurrentFilling;
            if (Trial.NameOf(found) == Trial.NameOf(held))
                return solution;

            seen.Add(Trial.NameOf(held));
            if (seen.Contains(Trial.NameOf(found)))
            {
                _unboundFailure ??= AtCeiling(held, found);
                return null;
            }

            held = found;
        }
    }

    private ConvergenceException AtCeiling(Occupations[] held, Occupations[] found)
    {
        IEnumerable<QuantumNumbers> Crossed(int kind) =>
            held[kind].Levels.Union(found[kind].Levels).Where(orbit => held[kind][orbit] != found[kind][orbit]);
        var (name, level) = Crossed(0).Any() ? ("neutron", Crossed(0).First()) : ("proton", Crossed(1).First());
        return new ConvergenceException(
            $"{Subject} has no self-consistent pairing window: the {name} level {level} lies above the ceiling of "
                + Invariant($"{Filling.PairingCeiling} MeV when it takes part, and below it when it does not. ")
                + "Change that gap, or set it to 0."
        );
    }

    /// <summary>A converged state, with the history of the caller's mixing from the usual start.</summary>
    private NuclearSolution WithCallersMixing(NuclearSolution steered)
    {
        Mixing mixing = options.Mixing;
        if (mixing.Weight == RoughNucleus.Steering.Weight && mixing.Memory == RoughNucleus.Steering.Memory)
        {
            // The loop's first step repeats the last one of its trial.
            var steps = _rough.InitialSteps.Concat(steered.History.Skip(1));
            return steered with { History = Numbered(steps, addedEnergy: 0) };
        }

        // BCS occupations follow the fields, so another mixing could slide into another state. They are held too.
        var model = new NuclearModel(nucleus, force, WithoutGaps, _rough.IsWide);
        model.Hold(Array.ConvertAll(steered.StepResult.Levels, Occupations.Of));
        NuclearSolution own = Converge(model, mixing);
        if (!IsPaired)
            return own;

        double pairingEnergy = steered.Model.Neutrons.PairingEnergy + steered.Model.Protons.PairingEnergy;
        return steered with { History = Numbered(own.History, pairingEnergy) };
    }

    private static ReadOnlyCollection<Iteration> Numbered(IEnumerable<Iteration> steps, double addedEnergy)
    {
        Iteration Renumbered(Iteration step, int i) => new(i + 1, step.Points, step.Change, step.Energy + addedEnergy);
        return steps.Select(Renumbered).ToList().AsReadOnly();
    }

    private NuclearSolution Converge(NuclearModel rough, Mixing mixing)
    {
        var loop = new SelfConsistentLoop(Subject, "MeV", options.Tolerance, mixing, progress: null)
        {
            ChangeShare = ChangeShare,
            RoughChange = RoughNucleus.Change,
        };
        var (model, outcome, error) = loop.Solve(rough);
        return new NuclearSolution(model, outcome, error, loop.History);
    }
}
