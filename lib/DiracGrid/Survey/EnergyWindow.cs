namespace DiracGrid;

/// <summary>The energies between the Dirac sea and the continuum, where the bound levels of a potential lie.</summary>
internal sealed class EnergyWindow
{
    public const int MostLevels = 1000;

    public EnergyWindow(Survey survey)
    {
        var (mass, hbarC) = survey.Particle;
        double threshold = survey.Threshold, highest = double.NegativeInfinity, roomy = -mass;
        for (int i = 0; i < survey.Radii.Length; i++)
        {
            // A repulsive core lifts Δ, but holds no antiparticle if it is narrower than that one's wavelength.
            double delta = survey.Samples[i].Difference - 2 * mass;
            (highest, roomy) = (Math.Max(highest, delta), Math.Max(roomy, delta - hbarC / survey.Radii[i]));
        }

        double sea = Math.Min(highest, roomy), farDelta = survey.Samples[^1].Difference - 2 * mass;
        IsEmpty = double.IsFinite(threshold) && survey.Bottom >= threshold;
        if (!IsEmpty && (sea >= threshold || (double.IsInfinity(threshold) && farDelta > Math.Max(0, survey.Bottom))))
        {
            throw new ArgumentException(
                "The potential has no gap between particle and antiparticle states: Δ(r) rises to the energies where levels would lie, or Σ(r) falls without limit. "
                + "A particle tunnels out of such a field (the Klein paradox), so nothing is bound. A confining field needs S ≥ |V| far away.");
        }

        TouchesSea = survey.Bottom <= sea;
        Lower = Math.Max(survey.Bottom - 1e-6 * mass, sea + 1e-6 * mass);
        Upper = double.IsInfinity(threshold) ? threshold : threshold - 1e-12 * Math.Abs(threshold);
        Highest = Upper - Math.Min(survey.Accuracy / 10, 1e-13 * mass);
    }

    /// <summary>Whether the potential is nowhere attractive.</summary>
    public bool IsEmpty { get; }

    /// <summary>Whether Σ dips into the sea, so that the sea sets <see cref="Lower"/>.</summary>
    public bool TouchesSea { get; }

    public double Lower { get; }

    /// <summary>The threshold, less its own rounding.</summary>
    public double Upper { get; }

    /// <summary>The weakest binding that solvers make room for.</summary>
    public double Highest { get; }

    public static ArgumentException NeedsCount(string where) => new(
        $"The potential binds endlessly many levels {where}, as a Coulomb tail or a confining field does. Say how many you want with count, for example count: 5.");

    /// <summary>About the lowest energy at which counts of levels, one for each channel, add up to the number wanted, and at most <see cref="Highest"/>.</summary>
    public double EnergyFor(Func<double, IEnumerable<double>> levelsBelow, double wanted)
    {
        bool Suffices(double energy)
        {
            double total = 0;
            return levelsBelow(energy).Any(levels => (total += levels) >= wanted);
        }

        // Levels crowd towards a threshold, so bisect in the logarithm of the distance to it.
        bool confined = double.IsInfinity(Upper);
        double Energy(double t) => confined ? Lower + Math.Abs(Lower) * 1e-9 + Math.Exp(t) : Math.Min(Highest, Upper - Math.Exp(-t));
        double low = confined ? -60 : -Math.Log(Upper - Lower), high = confined ? 60 : -Math.Log(Upper - Highest + 1e-100);
        if (!confined && !Suffices(Highest)) return Highest;
        while (high - low > 0.2 / wanted)
        {
            double middle = (low + high) / 2;
            (low, high) = Suffices(Energy(middle)) ? (low, middle) : (middle, high);
        }

        return Energy(high);
    }
}
