namespace DiracGrid.Applications;

/// <summary>A nucleus on the rough grid, where many fillings are tried at little cost.</summary>
/// <remarks>It always mixes in the same way, so nothing that it finds depends on the caller's mixing.</remarks>
internal sealed class RoughNucleus(Nucleus nucleus, Force force, MeanFieldOptions options)
{
    /// <summary>A filling is converged to this change, in MeV. Its energy is of second order in that.</summary>
    public const double Change = 0.02;

    /// <summary>The first run only looks for a filling to start from, so it ends here, settled or not.</summary>
    private const int MaxInitialSteps = 20;

    private const int MaxSteps = 60;

    /// <summary>A neutron above this energy, in MeV, feels the wall of the usual box.</summary>
    private const double WeaklyBound = -3;

    private readonly List<Iteration> _initialSteps = [];

    public static Mixing Steering { get; } = Mixing.Anderson();

    public NuclearModel Model { get; private set; } = new(nucleus, force, options, isWide: false);

    /// <summary>Whether the box is that of a weakly bound nucleus.</summary>
    public bool IsWide { get; private set; }

    /// <summary>The steps that led to the first filling.</summary>
    public IReadOnlyList<Iteration> InitialSteps => _initialSteps;

    /// <summary>
    /// Fills from the bottom at every step, and then holds and converges the filling that it has come to.
    /// </summary>
    public Trial InitialTrial()
    {
        StepResult outcome = Iterate(Model.Start, Change, MaxInitialSteps, _initialSteps);
        Occupations[] held = Model.CurrentFilling;
        IsWide = Model.Neutrons.Levels.Exists(level => level.Energy > WeaklyBound);
        if (!IsWide && outcome.Change <= Change)
            return TrialOf(held, outcome);

        double[] fields = outcome.Input;
        if (IsWide)
        {
            NuclearModel narrow = Model;
            Model = new NuclearModel(nucleus, force, options, isWide: true);
            fields = Model.Resample(narrow, fields);
        }

        Model.Hold(held);
        return TrialOf(held, Iterate(fields, Change, MaxSteps, _initialSteps));
    }

    /// <summary>Converges a filling from the fields of a trial near it. Null if its fields run away.</summary>
    public Trial? Try(Occupations[] held, Trial near, double change = Change)
    {
        try
        {
            Model.Hold(held);
            return TrialOf(held, Iterate(near.StepResult.Input, change, MaxSteps, history: null));
        }
        catch (RunawayException)
        {
            // The mesons start from their last solution, which is now spoilt.
            Reset();
            return null;
        }
    }

    /// <summary>
    /// Switches the pairing gaps on in a trial that had none, and converges it. Null if its fields run away.
    /// </summary>
    public Trial? TryPairing(NuclearModel unpaired, Trial trial)
    {
        try
        {
            // One step in the trial's fields shows which levels take part.
            double[] fields = Model.Resample(unpaired, trial.StepResult.Input);
            Model.Hold(trial.Held);
            foreach (Filling filling in (Filling[])[Model.Neutrons, Model.Protons])
                filling.Held = filling.IsPaired ? null : filling.Held;
            Model.Step(fields);

            Occupations[] held = Model.CurrentFilling;
            Model.Hold(held);
            return TrialOf(held, Iterate(fields, Change, MaxSteps, history: null));
        }
        catch (RunawayException)
        {
            Reset();
            return null;
        }
    }

    /// <summary>Forgets the levels and mesons of all earlier steps.</summary>
    public void Reset() => Model = new NuclearModel(nucleus, force, options, IsWide);

    private Trial TrialOf(Occupations[] held, StepResult outcome) =>
        new(held, outcome, [Model.Neutrons.LevelEnergies(), Model.Protons.LevelEnergies()]);

    private StepResult Iterate(double[] fields, double change, int maxSteps, List<Iteration>? history)
    {
        var mixer = new Mixer(Steering, Model.MixingWeights);
        StepResult? before = null;
        for (int step = 1; ; step++)
        {
            CallScope.ThrowIfStopped();
            StepResult now = Model.Step(fields);
            if (!double.IsFinite(now.Change + now.Energy))
                throw new RunawayException("they are no longer finite");
            history?.Add(new Iteration(history.Count + 1, Model.Grid.Grid.Points, now.Change, now.Energy));
            if (now.Change <= change || step == maxSteps)
                return now;

            // Steps with another filling belong to another map, and would mislead the mixing.
            if (before is not null && now.RefilledSince(before) is not null)
                mixer.Restart();
            fields = mixer.Next(fields, now.Output);
            before = now;
        }
    }
}
