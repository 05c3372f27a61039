namespace DiracGrid;

/// <summary>A user's function for one field, which must be finite wherever it is asked.</summary>
/// <remarks>
/// There is one exception. A formula such as eˣ/(1 + eˣ)² overflows to ∞/∞ long after it has decayed, and that NaN
/// means 0. It is told from a real one by what comes before it: a long stretch of nothing, far out or after a gradual
/// fall.
/// </remarks>
internal sealed class FieldFormula(Func<double, double> formula, string name, Particle particle)
{
    /// <summary>A field below this is nothing, in any units.</summary>
    private const double Negligible = 1e-60;

    /// <summary>Each probe inwards from a NaN is at this share of the radius before.</summary>
    private const double ProbeRatio = 0.95;

    /// <summary>A long stretch is a factor of 2 in r: 0.95¹⁴ ≈ ½.</summary>
    private const int ProbesInLongStretch = 14;

    /// <summary>This many probes span 67 decades of r.</summary>
    private const int MaxProbes = 3000;

    /// <summary>Far out is this many Compton wavelengths ħc/M, or 63 fm for a nucleon.</summary>
    private const double FarInWavelengths = 300;

    /// <summary>From this radius on, a NaN is known to mean 0.</summary>
    private double _decayedFrom = double.PositiveInfinity;

    public double Unchecked(double r) => formula(r);

    public double At(double r)
    {
        double value = formula(r);
        if (double.IsFinite(value))
            return value;
        if (double.IsNaN(value) && HasDecayedBefore(r))
            return 0;
        throw NotFinite(value, r);
    }

    private bool HasDecayedBefore(double r)
    {
        if (r >= _decayedFrom)
            return true;

        double Probe(int k) => r * Math.Pow(ProbeRatio, k);

        // Walk inwards to where the NaNs begin.
        int first = 1;
        while (first <= MaxProbes && double.IsNaN(formula(Probe(first))))
            first++;
        if (first > MaxProbes || Probe(first) == 0)
            return false;

        double onset = Probe(first) / ProbeRatio;
        var probes = Enumerable.Range(first, MaxProbes - first + 1);
        var valuesInwards = probes.Select(k => formula(Probe(k)));
        if (!valuesInwards.Take(ProbesInLongStretch).All(IsNegligible))
            return false;

        bool isFarOut = onset * particle.Mass > FarInWavelengths * particle.HbarC;
        if (!isFarOut && !FadesGradually(valuesInwards))
            return false;

        _decayedFrom = onset;
        return true;
    }

    /// <summary>Whether the last value before the field became exactly 0 was already negligible.</summary>
    private static bool FadesGradually(IEnumerable<double> valuesInwards)
    {
        foreach (double value in valuesInwards)
        {
            if (value != 0)
                return IsNegligible(value);
        }

        return false;
    }

    private static bool IsNegligible(double value) => Math.Abs(value) < Negligible;

    private ArgumentException NotFinite(double value, double r) =>
        new(
            Invariant($"The {name} field is {value} at r = {r:G6} {particle.LengthUnit}. ")
                + "A field must be finite at every r above 0.",
            name
        );
}
