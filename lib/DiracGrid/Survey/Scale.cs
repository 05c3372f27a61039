namespace DiracGrid;

/// <summary>
/// Finds the length on which a problem lives. That is the Compton wavelength only while the mass rules.
/// </summary>
internal static class Scale
{
    /// <summary>
    /// The search goes this many octaves inside the best length so far, and inside the unit of length.
    /// </summary>
    private const int OctavesSearched = 30;

    private const double MaxLength = 1e30;
    private const double MinLength = 1e-60;

    /// <summary>
    /// A field is more than a 1/r singularity where r times it grows by this factor over two octaves.
    /// </summary>
    private const double Rising = 1.5;

    /// <summary>The least of three lengths, each of which a wave can have.</summary>
    /// <remarks>
    /// They are the Compton wavelength ħc/M, the wavelength ħc/E of a fast particle, and the radius at which a field
    /// has become strong enough to turn a wave.
    /// </remarks>
    /// <param name="potential">The potential.</param>
    /// <param name="energy">The kinetic energy far away, which is 0 for bound states.</param>
    public static double Length(Potential potential, double energy = 0)
    {
        var (mass, hbarC) = potential.Particle;

        // The radians by which the field turns a fast wave over the distance r. For a point charge it is Zα.
        double Coupling(double r) => potential.Unchecked(r).Largest * r / hbarC;

        // Rounded up to a power of 2, so that a sweep over energy can share its surveys.
        double fastest = energy > mass ? Math.ScaleB(2, Math.ILogB(energy)) : mass;
        double wavelength = hbarC / fastest;
        double length = Math.Min(wavelength, MaxLength);
        bool found = wavelength <= MaxLength;
        double atR = Coupling(length);
        double atHalf = Coupling(length / 2);
        for (double r = length; r > InnermostSearched(length); r /= 2)
        {
            double atQuarter = Coupling(r / 4);
            if (atR >= 1 && atR > Rising * atQuarter)
            {
                length = r;
                found = true;
            }

            atR = atHalf;
            atHalf = atQuarter;
        }

        return found ? length : 1;
    }

    private static double InnermostSearched(double length) =>
        Math.Max(MinLength, Math.ScaleB(Math.Min(length, 1), -OctavesSearched));
}
