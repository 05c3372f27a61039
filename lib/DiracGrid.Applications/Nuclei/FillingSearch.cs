namespace DiracGrid.Applications;

/// <summary>Looks on the rough grid for the fillings of least energy, with whole nucleons in each level.</summary>
/// <remarks>
/// An <see cref="EnergyPredictor"/> about the lowest filling so far proposes others, and each is held fixed and
/// converged. When one is lower, the search starts again from there.
/// </remarks>
/// <param name="rough">The nucleus.</param>
internal sealed class FillingSearch(RoughNucleus rough)
{
    /// <summary>Fillings within this many MeV of the lowest are rivals.</summary>
    public const double RivalWindow = 1;

    /// <summary>The rough grid may put fillings in the wrong order if they are this close, in MeV.</summary>
    public const double RoughError = 0.1;

    /// <summary>A level above this energy on the rough grid, in MeV, is bound in no box.</summary>
    public const double SurelyUnbound = 1;

    /// <summary>
    /// A nucleon may move up by this many MeV times A^(−⅓), which is nearly half the oscillator's shell spacing.
    /// </summary>
    private const double Reach = 18;

    /// <summary>Of each kind, at most so many levels are open: those nearest to the Fermi surface.</summary>
    private const int MaxOpenLevels = 8;

    /// <summary>So many predictions are converged even if they do not promise to be lowest.</summary>
    private const int RunnersUp = 3;

    /// <summary>
    /// The number of runners-up that are converged when the lowest filling may be unbound, so that a higher one may
    /// have to serve.
    /// </summary>
    private const int RunnersUpIfUnbound = 8;

    private readonly LevelResponse _response = new(rough);
    private readonly Dictionary<string, Trial?> _tried = [];

    /// <summary>The nucleons whose filling is free.</summary>
    private readonly Nucleon[] _kinds = Array.FindAll(Enum.GetValues<Nucleon>(), kind => rough.Model.Of(kind).IsFree);

    /// <summary>Every filling that was converged, ascending.</summary>
    public List<Trial> From(Trial first)
    {
        _tried[Trial.NameOf(first.Held)] = first;
        Trial? centre = first;
        while (centre is not null)
            centre = LowerThan(centre);
        return [.. _tried.Values.OfType<Trial>().OrderBy(trial => trial.Energy)];
    }

    private Trial? LowerThan(Trial centre)
    {
        OpenLevel[] levels = [.. _kinds.SelectMany(kind => OpenLevels(centre, kind))];
        if (levels.Length == 0)
            return null;

        bool mayBeUnbound = centre.TopLevel > -RoughError;
        var prediction = new EnergyPredictor(levels, _response.Curvature(centre, levels));
        foreach (var (rank, (change, least)) in prediction.Best(RoughError).Index())
        {
            bool isRunnerUp = mayBeUnbound ? rank <= RunnersUpIfUnbound : rank <= RunnersUp && least < RivalWindow;
            if (least > RoughError && !isRunnerUp)
                break;

            Occupations[] held = Changed(centre.Held, levels, change);
            string name = Trial.NameOf(held);
            if (!_tried.TryGetValue(name, out Trial? trial))
                _tried[name] = trial = rough.Try(held, centre);
            if (trial is not null && trial.Energy < centre.Energy)
                return trial;
        }

        return null;
    }

    /// <summary>The levels that can give a nucleon to another within reach, or take one from it.</summary>
    private IEnumerable<OpenLevel> OpenLevels(Trial centre, Nucleon kind)
    {
        List<OccupiedLevel> occupied = centre.StepResult.Levels[(int)kind];
        if (occupied.Count == 0)
            return [];

        double reach = Reach / Math.Cbrt(rough.Model.Nucleus.A);
        double fermi = occupied.Max(level => level.Energy);
        double ceiling = Math.Min(fermi + reach, SurelyUnbound);
        Occupations held = centre.Held[(int)kind];
        List<OpenLevel> levels = rough
            .Model.LevelsBelow(kind, centre.StepResult.Input, ceiling)
            .UnionBy(occupied, QuantumNumbers.Of)
            .Select(level => new OpenLevel(
                kind,
                QuantumNumbers.Of(level),
                (int)held[QuantumNumbers.Of(level)],
                level.Energy
            ))
            .ToList();

        bool CanMove(OpenLevel from, OpenLevel to) =>
            from != to && from.Held > 0 && to.HasRoom && to.Energy < Math.Min(from.Energy + reach, SurelyUnbound);
        return levels
            .Where(level => levels.Exists(other => CanMove(level, other) || CanMove(other, level)))
            .OrderBy(level => Math.Abs(level.Energy - fermi))
            .Take(MaxOpenLevels);
    }

    private static Occupations[] Changed(Occupations[] held, OpenLevel[] levels, int[] change)
    {
        Occupations[] changed = [.. held];
        foreach (var (level, gain) in levels.Zip(change))
            changed[(int)level.Kind] = changed[(int)level.Kind].Plus(level.QuantumNumbers, gain);
        return Array.ConvertAll(changed, occupations => occupations.Trimmed());
    }
}
