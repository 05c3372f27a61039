namespace DiracGrid.Applications;

/// <summary>The scales of a dot's waves in a window, and ever finer grids to hold them. These only steer.</summary>
/// <remarks>
/// The nodes close in on the centre and on the edge, so that what the stencil assumes past each end makes no
/// difference.
/// </remarks>
internal sealed class DotGrids
{
    /// <summary>The most radians that a wave may turn over the radius.</summary>
    public const double MaxRadians = 500;

    private const double MaxFluxQuanta = 5000;

    /// <summary>A Coulomb centre may have this share of the critical strength.</summary>
    private const double MaxCentralCoupling = 0.98;

    // Nodes on the first grid.
    private const double PerEFold = 2.5;
    private const double PerEFoldAndRootJ = 1.5;
    private const double PerRadian = 2.2;
    private const double PerMagneticLength = 2.5;
    private const double PerFeatureEFold = 3.5;

    private readonly QuantumDot _dot;
    private readonly double _j;
    private readonly double _tolerance;
    private readonly DotSurvey _survey;
    private readonly double _waveNumber;

    public DotGrids(QuantumDot dot, double j, double lower, double upper, double tolerance, DotSurvey survey)
    {
        _dot = dot;
        _j = j;
        _tolerance = tolerance;
        _survey = survey;

        // V → coupling·ħv/r at the centre.
        Panel innermost = survey.Panels[0];
        double coupling = innermost.Values[0].Sum * innermost.From / dot.HbarV;
        if (Math.Abs(coupling) > MaxCentralCoupling * Math.Abs(j))
        {
            throw new ArgumentException(
                Invariant($"The potential goes as {coupling:G3}·ħv/r at the centre, ")
                    + Invariant($"but must stay below {MaxCentralCoupling}|j| there. Past |j| a carrier falls in."),
                nameof(dot)
            );
        }

        _waveNumber = LargestWaveNumber(lower, upper, coupling);
        double radians = _waveNumber * dot.Radius;
        if (radians > MaxRadians)
        {
            throw new ArgumentOutOfRangeException(
                nameof(upper),
                Invariant($"The window from lower = {lower} to upper = {upper} meV is too large: ")
                    + Invariant($"(|E − V| + |M|)R/ħv reaches {radians:G4}, and may be at most {MaxRadians}.")
            );
        }

        double magnetic = Math.Abs(dot.MagneticSlope);
        if (magnetic * dot.Radius * dot.Radius > MaxFluxQuanta)
        {
            string allowed = $"small enough for at most {MaxFluxQuanta} flux quanta to pass through the dot";
            throw Require.Refusal(nameof(dot.MagneticField), dot.MagneticField, allowed);
        }

        Exponent = Math.Sqrt(j * j - coupling * coupling);
        EnergyScale = dot.HbarV * (_waveNumber + (1 + Math.Abs(j)) / dot.Radius + Math.Sqrt(magnetic));
    }

    /// <summary>γ in G, F ∝ r^γ at the centre.</summary>
    public double Exponent { get; }

    /// <summary>ħv times the fastest rate at which a wave changes.</summary>
    public double EnergyScale { get; }

    /// <summary>ħv over that energy.</summary>
    public double Length => _dot.HbarV / EnergyScale;

    public Grid Grid(int refinement)
    {
        const double MinInnerRadius = 1e-60; // Of the length.
        double density = Math.Pow(GridDesign.Growth, refinement);
        double inner = InnerRadius(refinement);

        // An unresolved layer at the edge moves a level by the square of the radians that a wave turns in it.
        double radiansAtEdge = 1 + _dot.Radius / Length + Math.Abs(_dot.W(_j, _dot.Radius)) * _dot.Radius;
        var edge = new Feature(_dot.Radius, _dot.Radius * Math.Sqrt(EndError(refinement)) / radiansAtEdge);

        double perEFold = PerEFold + PerEFoldAndRootJ * Math.Sqrt(Math.Abs(_j));
        double perLength = PerRadian * _waveNumber + PerMagneticLength * Math.Sqrt(2 * Math.Abs(_dot.MagneticSlope));
        var map = new RadialMap(density * perEFold, Math.Max(inner, MinInnerRadius * Length))
        {
            Even = density * perLength,
            Features = [.. _survey.Features.Where(feature => feature.Radius > inner), edge],
            PerFeatureEFold = density * PerFeatureEFold,
        };
        return DiracGrid.Grid.Fitted(map, _dot.Radius);
    }

    /// <summary>The radius inside which a grid's wave is not to be trusted.</summary>
    public double CoreRadius(int refinement) => Math.Sqrt(InnerRadius(refinement) * Length) / 10;

    /// <summary>An unresolved core of radius r moves a level by (r/length)^2γ of the scale.</summary>
    private double InnerRadius(int refinement) => Length * Math.Pow(EndError(refinement), 0.5 / Exponent);

    /// <summary>The share of the scale by which each unresolved end may move a level.</summary>
    private double EndError(int refinement)
    {
        const double MaxError = 1e-7;
        const double ShareOfTolerance = 0.03;
        const double Shrinking = 0.2; // With each refinement.
        return Math.Min(MaxError, ShareOfTolerance * _tolerance / EnergyScale) * Math.Pow(Shrinking, refinement);
    }

    /// <summary>The largest (|E − V| + |M|)/ħv. What the barrier j/r already hides needs no nodes of its own.</summary>
    private double LargestWaveNumber(double lower, double upper, double coupling)
    {
        const double NoticeableRadians = 0.1;
        double largest = 0;
        foreach (Panel panel in _survey.Panels)
        {
            for (int point = 0; point < Panel.Degree; point++)
            {
                double r = panel.Radius(point);
                double v = panel.Values[point].Sum;
                double kinetic = Math.Max(Math.Abs(lower - v), Math.Abs(upper - v));
                double k = (kinetic + Math.Abs(_dot.Mass)) / _dot.HbarV - Math.Abs(coupling) / r;
                if (k * r > NoticeableRadians)
                    largest = Math.Max(largest, k);
            }
        }

        return largest;
    }
}
