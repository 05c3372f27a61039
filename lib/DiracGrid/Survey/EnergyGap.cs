namespace DiracGrid;

/// <summary>The energies between the Dirac sea and the continuum, where every level lies.</summary>
/// <remarks>Only the fields at infinity set its two edges.</remarks>
internal sealed class EnergyGap
{
    /// <summary>The weakest binding looked for is this share of the scale of energy.</summary>
    private const double MinBindingShareOfScale = 1e-13;

    /// <summary>The weakest binding looked for is at most this share of the survey's accuracy.</summary>
    private const double MinBindingShareOfAccuracy = 0.1;

    /// <summary>An edge of the gap is known to this share of itself.</summary>
    private const double EdgeRounding = 1e-12;

    private readonly double _mass;

    public EnergyGap(Survey survey)
    {
        _mass = survey.Particle.Mass;
        Scale = survey.EnergyScale;
        Sea = survey.FarOctaves.Limit(fields => BandEdge(fields, side: -1));
        Threshold = survey.FarOctaves.Limit(fields => BandEdge(fields, side: +1));
        if (double.IsInfinity(Sea) && Sea == Threshold)
        {
            throw new ArgumentException(
                "The potential has no gap between particle and antiparticle states: far away V grows faster than S. "
                    + "A particle tunnels out of such a field (the Klein paradox), so nothing is bound. "
                    + "A confining field needs |S| ≥ |V| far away."
            );
        }

        double weakest = MinBindingShareOfScale * Math.Min(Scale, Threshold - Sea);
        weakest = Math.Min(weakest, MinBindingShareOfAccuracy * survey.Accuracy);
        Lowest = double.IsInfinity(Sea) ? Sea : Sea + EdgeRounding * Math.Abs(Sea) + weakest;
        Highest = double.IsInfinity(Threshold) ? Threshold : Threshold - EdgeRounding * Math.Abs(Threshold) - weakest;

        MinSigma = double.PositiveInfinity;
        foreach (Fields fields in survey.Samples)
            MinSigma = Math.Min(MinSigma, fields.Sum);
        double farSigma = survey.FarOctaves.Limit(fields => fields.Sum);
        SigmaFalls = double.IsNegativeInfinity(farSigma) && double.IsFinite(Threshold);
    }

    /// <summary>The top of the lower continuum: −2M for fields that vanish far away, and −∞ if they confine.</summary>
    public double Sea { get; }

    /// <summary>The bottom of the upper continuum: 0 for fields that vanish far away, and +∞ if they confine.</summary>
    public double Threshold { get; }

    /// <summary>The closest that solvers come to <see cref="Sea"/>.</summary>
    public double Lowest { get; }

    /// <summary>The closest that solvers come to <see cref="Threshold"/>.</summary>
    public double Highest { get; }

    /// <summary>The least Σ that the survey saw. No particle level lies below the true one.</summary>
    public double MinSigma { get; }

    /// <summary>The problem's scale of energy.</summary>
    public double Scale { get; }

    /// <summary>Whether the two continua touch, as they do for a massless particle that nothing confines.</summary>
    public bool IsClosed => !(Lowest < Highest);

    /// <summary>Whether Σ falls without limit, so that the fields confine only antiparticles.</summary>
    public bool SigmaFalls { get; }

    /// <summary>The middle of the gap. Where an edge is infinite, it is an energy well inside.</summary>
    public double Centre
    {
        get
        {
            if (double.IsFinite(Sea))
                return double.IsFinite(Threshold) ? (Sea + Threshold) / 2 : Sea + Scale;
            return Math.Min(-_mass, Threshold - Scale);
        }
    }

    /// <summary>
    /// The distance from an energy to the nearer edge, at most the scale of the problem or that energy.
    /// </summary>
    public double DistanceToEdge(double energy)
    {
        double distance = Math.Min(energy - Sea, Threshold - energy);
        return Math.Min(distance, Scale + Math.Abs(energy));
    }

    /// <summary>
    /// Where to bisect. Levels crowd towards an edge, so near one the distances' geometric mean is taken.
    /// </summary>
    public double Middle(double lower, double upper)
    {
        const double NearEdgeRatio = 4; // The ratio of the two distances from which an edge counts as near.
        if (Threshold - lower > NearEdgeRatio * (Threshold - upper))
            return Threshold - Math.Sqrt((Threshold - lower) * (Threshold - upper));
        if (upper - Sea > NearEdgeRatio * (lower - Sea))
            return Sea + Math.Sqrt((upper - Sea) * (lower - Sea));
        return lower + (upper - lower) / 2;
    }

    /// <summary>About the lowest energy at which a rising estimate reaches a number of levels, by bisection.</summary>
    /// <param name="suffices">Whether the estimate has reached it at an energy.</param>
    /// <param name="start">An energy below all levels.</param>
    /// <param name="wanted">The number, which sets how closely the energy is needed.</param>
    public double EnergyFor(Func<double, bool> suffices, double start, double wanted)
    {
        const double ShareOfSpacing = 0.1;
        const double FirstStep = 1 / 64.0; // Of the distance to the edge.
        const double MaxStep = 1e12; // Of the scale.

        // In a field that confines there is no top, so one is found by doubling.
        double lower = start;
        double upper = Highest;
        for (double step = FirstStep * DistanceToEdge(start); double.IsInfinity(upper); step *= 2)
        {
            if (suffices(lower + step) || step > MaxStep * Scale)
                upper = lower + step;
            else
                lower += step;
        }

        while (upper - lower > ShareOfSpacing / wanted * Math.Min(DistanceToEdge(upper), upper - start))
        {
            double middle = Middle(lower, upper);
            if (!(lower < middle && middle < upper))
                break;
            if (suffices(middle))
                upper = middle;
            else
                lower = middle;
        }

        return upper;
    }

    /// <summary>The energy of a particle (+1) or antiparticle (−1) at rest in constant fields.</summary>
    /// <remarks>These are the roots of (E − Σ)(E − Δ) = U², written so that nothing cancels.</remarks>
    private double BandEdge(Fields fields, int side)
    {
        double sigma = fields.Sum;
        double delta = fields.Difference - 2 * _mass;
        double u = fields.Tensor;

        // U pushes the two roots apart.
        double split = Math.Abs(sigma - delta);
        double push = u == 0 ? 0 : 2 * u * u / (double.Hypot(split, 2 * u) + split);
        return side > 0 ? Math.Max(sigma, delta) + push : Math.Min(sigma, delta) - push;
    }
}
