namespace DiracGrid.Applications;

/// <summary>Covers a dot with panels on which V is smooth, and says how far what they miss can move a level.</summary>
/// <remarks>
/// A <see cref="Survey"/> weighs detail for states that fill their well. A dot's states can be hundreds of times
/// smaller than the dot, at its centre or along its edge, so here detail weighs more.
/// </remarks>
internal sealed class DotSurvey
{
    /// <summary>A panel's detail is ignored if it moves a level by less than this share of the tolerance.</summary>
    private const double IgnoredShare = 1e-4;

    /// <summary>The tolerance is taken as at most this share of ħv/R, so that a loose one overlooks no ring.</summary>
    private const double MaxTolerance = 1e-4;

    /// <summary>The errors of the panels are only estimates, and count this many times over.</summary>
    private const double Safety = 4;

    /// <summary><see cref="AdaptivePanels.FindFeatures"/> stops at this many.</summary>
    private const int FeaturesAtOnce = 12;

    /// <summary>The disc is searched for features in at most this many parts.</summary>
    private const int MaxParts = 8;

    public DotSurvey(QuantumDot dot, DotPotential potential, double j, double tolerance)
    {
        double crowding = MaxProbability(dot, j, dot.Radius);
        double allowed = Math.Min(tolerance, MaxTolerance * dot.HbarV / dot.Radius);

        var paneling = new AdaptivePanels(potential, length: dot.Radius / DotGrids.MaxRadians);
        Panels = paneling.Refine(paneling.OctavesInside(dot.Radius), IgnoredShare * allowed / crowding);
        Edges = [.. Panels.Select(panel => panel.From), dot.Radius];
        Features = FindFeatures(Panels, MaxParts);
        Error = Safety * Panels.Sum(panel => panel.Error * MaxProbability(dot, j, panel.To));
    }

    /// <summary>The panels, from the centre to the edge.</summary>
    public Panel[] Panels { get; }

    /// <summary>Ascending radii between which V is smooth.</summary>
    public double[] Edges { get; }

    /// <summary>The places on which a grid must close in.</summary>
    public Feature[] Features { get; }

    /// <summary>The sampling error: how far all that was ignored could move a level.</summary>
    public double Error { get; }

    /// <summary>The most probability that a state can have for each e-fold of r, which is rρ² = r(G² + F²).</summary>
    /// <remarks>
    /// By the radial equation (ln ρ²)′ = −2w cos 2θ + 2(M/ħv) sin 2θ, with neither E nor V in it. So ρ² falls inwards
    /// no faster than r^2|j|·exp(mr), with m = 2(r/2l² + |M|/ħv). Then ∫ρ²dr = 1 gives rρ² ≤ 1 + 2|j| + mr.
    /// </remarks>
    private static double MaxProbability(QuantumDot dot, double j, double r)
    {
        double m = 2 * (Math.Abs(dot.MagneticSlope) * r + Math.Abs(dot.Mass) / dot.HbarV);
        return 1 + 2 * Math.Abs(j) + m * r;
    }

    /// <summary>Many rings have more steps than one search returns, and then each half is searched by itself.</summary>
    private static Feature[] FindFeatures(Panel[] panels, int parts)
    {
        Feature[] features = AdaptivePanels.FindFeatures(panels);
        if (features.Length < FeaturesAtOnce || parts == 1)
            return features;
        int half = panels.Length / 2;
        return [.. FindFeatures(panels[..half], parts / 2), .. FindFeatures(panels[half..], parts / 2)];
    }
}
