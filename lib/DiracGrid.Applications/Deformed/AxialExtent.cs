namespace DiracGrid.Applications;

/// <summary>How far a level below some energy extends, and how fast it can wave. These only steer the grid.</summary>
/// <param name="Well">The outermost radius at which it can move freely.</param>
/// <param name="Wall">Where its tail has died out.</param>
/// <param name="WaveNumber">The largest local wave number.</param>
internal sealed record AxialExtent(double Well, double Wall, double WaveNumber)
{
    // Radii are tried from the nearest to the farthest, in Compton wavelengths, each this many times the last.
    private const double MinRadius = 0.02;
    private const double MaxRadius = 1e6;
    private const double Spacing = 1.04;

    /// <summary>At the wall a tail has fallen by this many factors of e.</summary>
    private const double WallDepth = 7;

    /// <summary>No further well is looked for behind a barrier of this many factors of e.</summary>
    private const double OpaqueDepth = 10 * WallDepth;

    /// <summary>The wall may be this many times as far as the well's edge.</summary>
    private const double MaxTailLength = 40;

    /// <summary>cos θ in the directions that are tried, from the equator to the axis.</summary>
    private static readonly double[] Cosines = [0, 0.2, 0.38, 0.56, 0.71, 0.83, 0.93, 1];

    /// <summary>
    /// Calls the fields out to where they are nothing or huge, so that a fault in them shows at once.
    /// </summary>
    public static void ProbeFields(AxialPotential potential)
    {
        // In units of the mass.
        const double Nothing = 1e-30;
        const double Huge = 1e3;

        bool hasBeenModerate = false;
        foreach (double r in Radii(potential.Particle))
        {
            double strength = Cosines.Max(cosine => potential.At(r, cosine).Strength);
            double size = strength / potential.Particle.Mass;
            if (hasBeenModerate && (size < Nothing || size > Huge))
                return;
            if (size > Nothing && size < Huge)
                hasBeenModerate = true;
        }
    }

    /// <summary>
    /// A WKB estimate: outside the well a tail falls as exp(−∫|k|dr). Null if there is no well at this energy.
    /// </summary>
    public static AxialExtent? Of(AxialPotential potential, double energy)
    {
        double? well = null;
        double? wall = null;
        double depth = 0; // ∫|k|dr from the well's edge
        double largestKSquared = 0;
        foreach (double r in Radii(potential.Particle))
        {
            if (well is not null && (r >= MaxTailLength * well.Value || depth > OpaqueDepth))
                break;

            double kSquared = WaveNumberSquared(potential, energy, r);
            if (kSquared > 0)
            {
                // The particle can be here, so the well goes on, and the tail starts anew.
                well = r * Spacing;
                wall = null;
                depth = 0;
                largestKSquared = Math.Max(largestKSquared, kSquared);
            }
            else if (well is not null)
            {
                depth += Math.Sqrt(-kSquared) * r * (Spacing - 1);
                if (depth > WallDepth)
                    wall ??= r * Spacing;
            }
        }

        if (well is null)
            return null;
        if (wall is null)
        {
            string allowed =
                $"so far below threshold that a level's tail ends within {MaxTailLength} times the size of the well";
            throw Require.Refusal("maxEnergy", energy, allowed);
        }

        return new AxialExtent(well.Value, wall.Value, Math.Sqrt(largestKSquared));
    }

    /// <summary>(ħck)² = (E − Σ)(E − Δ), in the direction in which it is largest.</summary>
    /// <remarks>Leaving a proton's repulsion out errs on the safe side.</remarks>
    private static double WaveNumberSquared(AxialPotential potential, double energy, double r)
    {
        var (mass, hbarC) = potential.Particle;
        double largest = double.NegativeInfinity;
        foreach (double cosine in Cosines)
        {
            Fields fields = potential.At(r, cosine);
            double aboveSea = Math.Max(energy + 2 * mass - fields.Difference, 0);
            largest = Math.Max(largest, (energy - fields.Sum) * aboveSea);
        }

        return largest / (hbarC * hbarC);
    }

    private static IEnumerable<double> Radii(Particle particle)
    {
        int count = (int)Math.Log(MaxRadius / MinRadius, Spacing);
        for (int k = 0; k < count; k++)
            yield return MinRadius * Math.Pow(Spacing, k) * particle.HbarC / particle.Mass;
    }
}
