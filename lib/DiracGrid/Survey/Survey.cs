using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// What a solver must know about a potential before it picks a grid: its values over some 80 octaves of r, where it is
/// sharp, and how it ends.
/// </summary>
internal sealed class Survey
{
    /// <summary>Detail is ignored if it moves a level by less than this share of the tolerance.</summary>
    private const double IgnoredShare = 1e-3;

    /// <summary>
    /// To decide what detail is ignored, the tolerance is taken as at least this share of the scale of energy.
    /// </summary>
    private const double MinTolerance = 1e-20;

    /// <summary>
    /// The tolerance is taken as at most this share of the scale of energy, so that a loose one does not overlook a
    /// whole well.
    /// </summary>
    private const double MaxTolerance = 1e-8;

    /// <summary>The errors of the panels are only estimates, and count this many times over.</summary>
    private const double Safety = 4;

    /// <summary>One state lives on few panels, so no more than this many of the largest error add up.</summary>
    private const double MaxErrorsAddingUp = 20;

    private static readonly ConditionalWeakTable<Potential, Survey> Cache = [];

    private readonly Panel[] _panels;
    private readonly double[] _panelEnds;
    private readonly double _tolerance;

    private Survey(Potential potential, double tolerance, double length, bool endsAtWall = false)
    {
        Potential = potential;
        Length = length;
        _tolerance = tolerance;
        double aim = IgnoredShare * Math.Clamp(tolerance, MinTolerance * EnergyScale, MaxTolerance * EnergyScale);

        var paneling = new AdaptivePanels(potential, Length);
        List<Panel> octaves = endsAtWall ? paneling.OctavesInside(length) : paneling.Octaves();
        FarOctaves = new FarOctaves(octaves);
        _panels = paneling.Refine(octaves, aim);
        _panelEnds = [.. _panels.Select(panel => panel.From), _panels[^1].To];
        Edges = FindEdges(aim);
        Features = AdaptivePanels.FindFeatures(_panels);

        // Steps stop at every row of a table that the panels do not fit, so only a formula can miss the aim.
        Panel worst = _panels.MaxBy(panel => panel.Error)!;
        bool isRough = potential.MayHideDetail && worst.Error > aim;
        Accuracy = isRough ? worst.Error : aim;
        Roughest = isRough ? worst.From : null;
        Error = Math.Min(MaxErrorsAddingUp * Accuracy, Safety * _panels.Sum(panel => panel.Error));

        // Each panel's last point is the next one's first.
        Radii = new double[_panels.Length * Panel.Degree];
        Samples = new Fields[Radii.Length];
        for (int i = 0; i < Radii.Length; i++)
        {
            var (panel, point) = Math.DivRem(i, Panel.Degree);
            Radii[i] = _panels[panel].Radius(point);
            Samples[i] = _panels[panel].Values[point];
        }
    }

    public Potential Potential { get; }

    public Particle Particle => Potential.Particle;

    /// <summary>The length on which the problem lives.</summary>
    public double Length { get; }

    /// <summary>ħc over that length: the mass, unless the fields are stronger.</summary>
    public double EnergyScale => Particle.HbarC / Length;

    /// <summary>The most that one panel's ignored detail could move a level.</summary>
    public double Accuracy { get; }

    /// <summary>The sampling error: how far all that was ignored could move a level.</summary>
    public double Error { get; }

    /// <summary>Where a formula stayed too rough for the accuracy asked, or null.</summary>
    public double? Roughest { get; }

    /// <summary>Ascending radii between which the fields are smooth.</summary>
    public double[] Edges { get; }

    /// <summary>Where the fields were sampled, ascending.</summary>
    public double[] Radii { get; }

    /// <summary>The fields at <see cref="Radii"/>.</summary>
    public Fields[] Samples { get; }

    /// <summary>How the fields end.</summary>
    public FarOctaves FarOctaves { get; }

    public Feature[] Features { get; }

    /// <summary>The survey for a tolerance in energy.</summary>
    public static Survey Of(Potential potential, double tolerance)
    {
        ArgumentNullException.ThrowIfNull(potential);
        return Of(potential, tolerance, Scale.Length(potential));
    }

    /// <summary>The survey for work that has no tolerance in energy, and goes as far as rounding lets it.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="energy">The highest kinetic energy of the work, if it lies above threshold.</param>
    public static Survey Finest(Potential potential, double energy = 0)
    {
        const double ShareOfScale = 1e-11;
        ArgumentNullException.ThrowIfNull(potential);
        double length = Scale.Length(potential, energy);
        return Of(potential, ShareOfScale * potential.Particle.HbarC / length, length);
    }

    /// <summary>The survey of a region with a wall, past which the fields are never asked for.</summary>
    public static Survey Inside(double wall, Potential potential, double tolerance) =>
        new(potential, tolerance, wall, endsAtWall: true);

    /// <summary>The fields as they were when surveyed, whatever the user's functions return later.</summary>
    public Fields Snapshot(double r)
    {
        if (!Potential.MayHideDetail)
            return Potential.At(r);
        int panel = Math.Min(Sorted.LastUpTo(_panelEnds, r), _panels.Length - 1);
        return _panels[panel].At(Math.Clamp(r, _panelEnds[0], _panelEnds[^1]));
    }

    /// <summary>A potential that cannot change keeps its last survey.</summary>
    private static Survey Of(Potential potential, double tolerance, double length)
    {
        bool isKnown = Cache.TryGetValue(potential, out Survey? known);
        if (isKnown && known!._tolerance == tolerance && known.Length == length)
            return known;

        var survey = new Survey(potential, tolerance, length);
        if (!potential.MayHideDetail)
            Cache.AddOrUpdate(potential, survey);
        return survey;
    }

    /// <summary>The ends of the panels, and the landmarks: a table is smooth only between its rows.</summary>
    /// <remarks>Where one polynomial fits many rows at once, steps need not stop at each.</remarks>
    private double[] FindEdges(double accuracy)
    {
        const int FewRows = 4;
        if (Potential.Landmarks.Length == 0)
            return _panelEnds;

        var edges = new SortedSet<double>(_panelEnds);
        foreach (Panel panel in _panels)
        {
            var rows = Potential.LandmarksBetween(panel.From, panel.To);
            if (panel.Error > accuracy || rows.Count <= FewRows)
                edges.UnionWith(rows);
        }

        return [.. edges];
    }
}
