namespace DiracGrid;

/// <summary>Finds the length on which a problem lives, which is the Compton wavelength only while the mass rules.</summary>
internal static class Scale
{
    /// <summary>The search goes on for this many octaves inside the best length so far, and inside the unit of length.</summary>
    private const int OctavesSearched = 30;

    private const double LargestLength = 1e30, SmallestLength = 1e-60;

    /// <summary>A field is not just a 1/r singularity where r times it has grown by this factor over two octaves.</summary>
    private const double Rising = 1.5;

    /// <summary>The least radius at which a field is stronger than the mass and has become strong enough to turn a wave.</summary>
    public static double Length(Potential potential)
    {
        var (mass, hbarC) = potential.Particle;
        double Coupling(double r) => potential.Unchecked(r).Largest * r / hbarC;

        double compton = hbarC / mass, length = Math.Min(compton, LargestLength);
        double here = Coupling(length), half = Coupling(length / 2);
        bool found = compton <= LargestLength;
        for (double r = length; r > Math.Max(SmallestLength, Math.ScaleB(Math.Min(length, 1), -OctavesSearched)); r /= 2)
        {
            double quarter = Coupling(r / 4);
            if (here >= 1 && here > Rising * quarter) (length, found) = (r, true);
            (here, half) = (half, quarter);
        }

        return found ? length : 1;
    }
}
