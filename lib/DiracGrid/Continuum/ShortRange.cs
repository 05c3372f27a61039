namespace DiracGrid;

/// <summary>Decides where a potential ends, and refuses one that does not.</summary>
internal static class ShortRange
{
    /// <summary>The survey of a potential whose fields all vanish faster than 1/r².</summary>
    public static Survey Survey(Potential potential)
    {
        ArgumentNullException.ThrowIfNull(potential);
        var survey = new Survey(potential, 1e-14 * potential.Particle.Mass);
        double Strength(int i) => survey.Samples[i].Strength;
        int far = survey.Radii.Length - 1, near = far - 4 * Panel.Degree;
        if (Strength(far) == 0) return survey;

        double power = Math.Log(Strength(near) / Strength(far)) / Math.Log(survey.Radii[far] / survey.Radii[near]);
        string tail = Math.Abs(power - 1) < 0.01 ? "has a Coulomb tail, 1/r, which shifts the phase at every distance" : power < 0.01 ? "does not vanish far away" : Invariant($"falls only as 1/r^{power:F1}");
        return power > 2.01 ? survey : throw new ArgumentException($"The potential {tail}. Phase shifts and resonances are for short-range potentials, which can be matched to free waves.", nameof(potential));
    }

    /// <summary>
    /// The radius past which the fields change the wave by less than <paramref name="accuracy"/>, in first order.
    /// An outgoing wave of complex energy grows by e^(growth·r) in the square, counted from <paramref name="from"/>.
    /// </summary>
    public static double Radius(Survey survey, double energy, double accuracy, double growth = 0, double from = 0)
    {
        var (mass, hbarC) = survey.Particle;
        double ratio = Math.Sqrt(energy / (energy + 2 * mass)), sum = 0; // F/G in a free wave.
        for (int i = survey.Radii.Length - 2; i > 0; i--)
        {
            var (sigma, difference, tensor) = survey.Samples[i];
            double strength = Math.Abs(sigma) / ratio + Math.Abs(difference) * Math.Max(ratio, hbarC / (mass * survey.Radii[i])) + Math.Abs(tensor) / ratio;
            if (strength > 0) sum += Math.Exp(Math.Log(strength) + growth * (survey.Radii[i] - from)) * (survey.Radii[i + 1] - survey.Radii[i]) / hbarC;
            if (sum > accuracy) return Math.Max(survey.Radii[i + 1], hbarC / mass);
        }

        return hbarC / mass;
    }
}
