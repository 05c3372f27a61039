namespace DiracGrid;

/// <summary>Covers the r axis with panels: one for each octave, halved until a polynomial fits each.</summary>
/// <remarks>So the panels crowd around any step or kink, and show where it is.</remarks>
/// <param name="potential">The potential.</param>
/// <param name="length">The length on which the problem lives.</param>
internal sealed class AdaptivePanels(Potential potential, double length)
{
    /// <summary>The panels start this many octaves inside the length.</summary>
    private const int InnerOctaves = 30;

    /// <summary>The panels end this many octaves outside the Compton wavelength.</summary>
    private const int OuterOctaves = 50;

    private const int MaxOctaves = 200;
    private const int MaxPanels = 4000;

    /// <summary>
    /// This odd factor keeps edges off round radii, where a kink would sit unseen between two panels.
    /// </summary>
    private const double Offset = 1.0371;

    /// <summary>No panel is halved below this share of r.</summary>
    private const double MinRelativeWidth = 1e-13;

    /// <summary>The places on which a grid must close in.</summary>
    /// <remarks>Narrowest first, each narrow panel is one, unless the grid around an earlier one serves it.</remarks>
    public static Feature[] FindFeatures(Panel[] panels)
    {
        const double Sharpness = 5; // A feature is this many times narrower than r, and than its distance to another.
        const int MaxFeatures = 12;

        var narrow = panels.Where(panel => panel.Width < panel.To / Sharpness);
        var features = new List<Feature>();
        foreach (Panel panel in narrow.OrderBy(panel => panel.Width / panel.To))
        {
            double middle = panel.From + panel.Width / 2;
            bool Serves(Feature other) => Math.Abs(middle - other.Radius) + other.Width < Sharpness * panel.Width;
            if (!features.Exists(Serves))
                features.Add(new Feature(middle, panel.Width));
            if (features.Count == MaxFeatures)
                break;
        }

        return [.. features];
    }

    /// <summary>The octaves up to a wall, past which the fields are never asked for.</summary>
    public List<Panel> OctavesInside(double wall)
    {
        var octaves = new List<Panel>();
        for (double r = Math.ScaleB(Offset * wall, -InnerOctaves); r < wall; r *= 2)
            octaves.Add(new Panel(potential, r, Math.Min(wall, 2 * r), length));
        return octaves;
    }

    /// <summary>The octaves out to where the fields have shown how they end.</summary>
    public List<Panel> Octaves()
    {
        // The first panel lies inside the first landmark too.
        double start = Math.ScaleB(length, -InnerOctaves);
        start = Math.Min(start, potential.LandmarksBetween(0, length).FirstOrDefault(length) / 2);

        // A light particle's tail reaches far beyond a strong well, so the far end is set by the mass.
        var (mass, hbarC) = potential.Particle;
        double end = Math.ScaleB(mass > 0 ? hbarC / mass : length, OuterOctaves);

        var octaves = new List<Panel>();
        for (double r = Offset * start; r < end && octaves.Count < MaxOctaves; r *= 2)
        {
            octaves.Add(new Panel(potential, r, 2 * r, length));
            if (IsConfining(octaves[^1]))
                break;
        }

        return octaves;
    }

    /// <summary>
    /// Halves the worst panel until none can move a level by more than the accuracy, or there are too many.
    /// </summary>
    public Panel[] Refine(List<Panel> octaves, double accuracy)
    {
        var unsplittable = new List<Panel>();
        var worstFirst = new PriorityQueue<Panel, double>(octaves.Select(panel => (panel, -panel.Error)));
        void Add(double from, double to)
        {
            var panel = new Panel(potential, from, to, length);
            worstFirst.Enqueue(panel, -panel.Error);
        }

        while (worstFirst.Count + unsplittable.Count < MaxPanels && worstFirst.Peek().Error > accuracy)
        {
            Panel worst = worstFirst.Dequeue();
            if (worst.Width < MinRelativeWidth * worst.To)
            {
                unsplittable.Add(worst);
                continue;
            }

            double middle = worst.From + worst.Width / 2;
            Add(worst.From, middle);
            Add(middle, worst.To);
        }

        var panels = worstFirst.UnorderedItems.Select(item => item.Element).Concat(unsplittable);
        return [.. panels.OrderBy(panel => panel.From)];
    }

    /// <summary>Whether the fields are huge and still rising. Further out they might overflow.</summary>
    private bool IsConfining(Panel octave)
    {
        const double Huge = 1e6; // Times the scale of energy.
        const double StillRising = 1.1;
        double inner = octave.Values[0].Strength;
        double outer = octave.Values[^1].Strength;
        double energyScale = potential.Particle.HbarC / length;
        return octave.From > 2 * length && outer > Huge * energyScale && outer > StillRising * inner;
    }
}
