namespace DiracGrid;

/// <summary>
/// What a solver must know about a potential before it picks a grid: its values over 80 octaves of r, where it is
/// sharp, and how it ends. Panels are halved until a polynomial fits each, so they crowd around any step or kink.
/// </summary>
internal sealed class Survey
{
    private const int InnerOctaves = 30, OuterOctaves = 50, MostPanels = 1500, MostFeatures = 12;

    private readonly Panel[] _panels;

    /// <param name="potential">The potential.</param>
    /// <param name="accuracy">The shift of a level that may be ignored.</param>
    public Survey(Potential potential, double accuracy)
    {
        Potential = potential;
        var octaves = Octaves(potential);
        _panels = Refine(potential, octaves, accuracy);
        Accuracy = Math.Max(accuracy, _panels.Max(panel => panel.Doubt));
        Edges = [.. _panels.Select(panel => panel.From), _panels[^1].To];
        (Radii, Samples) = (new double[_panels.Length * Panel.Degree], new Fields[_panels.Length * Panel.Degree]);
        for (int i = 0; i < Radii.Length; i++)
            (Radii[i], Samples[i]) = (_panels[i / Panel.Degree].Radius(i % Panel.Degree), _panels[i / Panel.Degree].Values[i % Panel.Degree]);

        Threshold = Limit(BandEdge(octaves[^2].Values[0]), BandEdge(octaves[^1].Values[0]), BandEdge(octaves[^1].Values[^1]));
        Bottom = Samples.Min(fields => fields.Sum);
        (Features, IsRough) = FindFeatures(_panels);
    }

    public Potential Potential { get; }

    public Particle Particle => Potential.Particle;

    /// <summary>The accuracy asked for, or what was reached if the panels ran out first.</summary>
    public double Accuracy { get; }

    /// <summary>The ends of the panels, ascending. The fields are smooth between them.</summary>
    public double[] Edges { get; }

    public double[] Radii { get; }

    public Fields[] Samples { get; }

    /// <summary>Where the continuum starts: 0 for fields that vanish far away, +∞ for ones that confine, −∞ for ones that fall without limit.</summary>
    public double Threshold { get; }

    /// <summary>The least Σ. No level lies below it.</summary>
    public double Bottom { get; }

    public Feature[] Features { get; }

    /// <summary>Whether there are more sharp places than a grid can close in on, as in a table of rounded numbers.</summary>
    public bool IsRough { get; }

    /// <summary>The fields as they were when surveyed, whatever the user's functions return later.</summary>
    public Fields Snapshot(double r)
    {
        int found = Array.BinarySearch(Edges, r);
        return _panels[Math.Clamp(found >= 0 ? found : ~found - 1, 0, _panels.Length - 1)].At(Math.Clamp(r, Edges[0], Edges[^1]));
    }

    private static List<Panel> Octaves(Potential potential)
    {
        // The odd factor keeps edges off round radii, where a kink would sit unseen between two panels.
        double mass = potential.Particle.Mass, compton = 1.0371 * potential.Particle.HbarC / mass;
        var octaves = new List<Panel>();
        for (int k = -InnerOctaves; k < OuterOctaves; k++)
        {
            octaves.Add(new Panel(potential, Math.ScaleB(compton, k), Math.ScaleB(compton, k + 1)));
            double inner = octaves[^1].Values[0].Strength, outer = octaves[^1].Values[^1].Strength;
            if (k > 0 && outer > 1e6 * mass && outer > 1.1 * inner) break; // Confined for good, and soon to overflow.
        }

        return octaves;
    }

    private static Panel[] Refine(Potential potential, List<Panel> octaves, double accuracy)
    {
        var queue = new PriorityQueue<Panel, double>(octaves.Select(panel => (panel, -panel.Doubt)));
        while (queue.Count < MostPanels && queue.Peek() is var worst && worst.Doubt > accuracy && worst.Width > 1e-12 * worst.To)
        {
            double middle = worst.From + worst.Width / 2;
            Panel left = new(potential, worst.From, middle), right = new(potential, middle, worst.To);
            queue.DequeueEnqueue(left, -left.Doubt);
            queue.Enqueue(right, -right.Doubt);
        }

        return [.. queue.UnorderedItems.Select(item => item.Element).OrderBy(panel => panel.From)];
    }

    /// <summary>Narrowest first, each panel becomes a feature unless the grid around an earlier one already serves it.</summary>
    private static (Feature[] Features, bool IsRough) FindFeatures(Panel[] panels)
    {
        var features = new List<Feature>();
        foreach (var panel in panels.Where(panel => panel.Width < panel.To / 5).OrderBy(panel => panel.Width / panel.To))
        {
            double middle = panel.From + panel.Width / 2;
            if (features.Exists(feature => Math.Abs(middle - feature.Radius) + feature.Width < 5 * panel.Width)) continue;
            if (features.Count == MostFeatures) return ([.. features], true);
            features.Add(new Feature(middle, panel.Width));
        }

        return ([.. features], false);
    }

    /// <summary>The limit of a quantity from its values at three far radii, each twice the one before.</summary>
    private static double Limit(double near, double middle, double far)
    {
        double change = far - middle;
        if (Math.Abs(change) > 1e-9 * Math.Abs(far) && Math.Abs(change) >= 0.999 * Math.Abs(middle - near)) return change * double.PositiveInfinity;
        return Math.Abs(change) >= 1e-3 * Math.Abs(far) ? 0 : far;
    }

    /// <summary>The energy of a particle at rest in constant fields: the upper root of (E − Σ)(E − Δ) = U².</summary>
    private double BandEdge(Fields fields)
    {
        double gap = fields.Sum - fields.Difference + 2 * Particle.Mass, root = double.Hypot(gap, 2 * fields.Tensor);
        return fields.Sum + (gap > 0 ? 2 * fields.Tensor * fields.Tensor / (root + gap) : (root - gap) / 2);
    }
}
