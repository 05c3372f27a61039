using Level = (DiracGrid.Nucleon Kind, DiracGrid.Applications.QuantumNumbers QuantumNumbers);

namespace DiracGrid.Applications;

/// <summary>Measures Hᵢⱼ = ∂εᵢ/∂nⱼ, how the levels move when a nucleon changes its level.</summary>
/// <remarks>
/// N and Z never change, so each kind has one reference level. It gives or takes the nucleon that is moved, and
/// energies are counted from it. Each other level is probed once, when it first opens.
/// </remarks>
internal sealed class LevelResponse(RoughNucleus rough)
{
    /// <summary>A probe is converged to this change, in MeV. Levels feel about a tenth of it.</summary>
    private const double ProbeChange = 0.2;

    private readonly Dictionary<Nucleon, QuantumNumbers> _reference = [];
    private readonly HashSet<Level> _known = [];
    private readonly Dictionary<(Level Filled, Level Moved), double> _shifts = [];

    /// <summary>H among the open levels of a trial.</summary>
    public double[,] Curvature(Trial centre, OpenLevel[] levels)
    {
        foreach (OpenLevel level in levels.Where(level => level.Held > 0).OrderByDescending(level => level.Energy))
        {
            if (_reference.TryAdd(level.Kind, level.QuantumNumbers))
                _known.Add(level.Name);
        }

        OpenLevel[] unknown = Array.FindAll(levels, level => !_known.Contains(level.Name));
        _known.UnionWith(unknown.Select(level => level.Name));
        if (unknown.Length > 0)
            Probe(centre, unknown);

        var curvature = new double[levels.Length, levels.Length];
        for (int i = 0; i < levels.Length; i++)
        {
            for (int j = 0; j < levels.Length; j++)
                curvature[i, j] = Shift(levels[i].Name, levels[j].Name);
        }

        return curvature;
    }

    /// <summary>H is symmetric, so either level's probe gives it. It is 0 for a reference level.</summary>
    private double Shift(Level a, Level b) =>
        _shifts.TryGetValue((a, b), out double shift) ? shift : _shifts.GetValueOrDefault((b, a));

    private void Probe(Trial centre, OpenLevel[] levels)
    {
        // Listing the empty levels too has them solved for.
        Occupations[] listed = [.. centre.Held];
        foreach (var (kind, orbit) in _known)
            listed[(int)kind] = listed[(int)kind].Plus(orbit, 0);
        if (rough.Try(listed, centre) is not Trial before)
            return;

        foreach (OpenLevel level in levels)
        {
            int gain = level.HasRoom ? 1 : -1;
            int kind = (int)level.Kind;
            Occupations[] moved = [.. listed];
            moved[kind] = listed[kind].Plus(level.QuantumNumbers, gain).Plus(_reference[level.Kind], -gain);
            if (rough.Try(moved, before, ProbeChange) is not Trial after)
                continue;

            foreach (Level other in _known)
                _shifts[(level.Name, other)] = (AboveReference(after, other) - AboveReference(before, other)) / gain;
        }
    }

    private double AboveReference(Trial trial, Level level)
    {
        Dictionary<QuantumNumbers, double> energies = trial.LevelEnergies[(int)level.Kind];
        return energies[level.QuantumNumbers] - energies[_reference[level.Kind]];
    }
}
