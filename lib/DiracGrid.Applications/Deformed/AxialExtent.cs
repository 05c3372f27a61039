namespace DiracGrid.Applications;

/// <summary>How far a level below some energy reaches, and how fast it can wave. These only steer the grid.</summary>
/// <param name="Well">The outermost radius at which it can move freely.</param>
/// <param name="Wall">Where its tail has died out.</param>
/// <param name="WaveNumber">The largest local wave number.</param>
internal sealed record AxialExtent(double Well, double Wall, double WaveNumber)
{
    /// <summary>Radii are tried from this many Compton wavelengths to that, each this many times the last.</summary>
    private const double Nearest = 0.02, Farthest = 1e6, Spacing = 1.04;

    /// <summary>At the wall a tail has fallen by this many factors of e. The wall may be this many times as far as the well's edge.</summary>
    private const double WallDepth = 7, LongestTail = 40;

    private static readonly double[] Cosines = [0, 0.2, 0.38, 0.56, 0.71, 0.83, 0.93, 1];

    /// <summary>Calls the fields out to where they are nothing or huge, so that a fault in them shows at once.</summary>
    public static void LookOver(AxialPotential potential)
    {
        const double Nothing = 1e-30, Huge = 1e3;
        bool hasBeenSomething = false;
        foreach (double r in Radii(potential.Particle))
        {
            double size = Cosines.Max(cosine => potential.At(r, cosine).Strength) / potential.Particle.Mass;
            if (hasBeenSomething && size is < Nothing or > Huge) return;
            hasBeenSomething |= size is > Nothing and < Huge;
        }
    }

    /// <summary>Null if a particle of this energy can be nowhere.</summary>
    public static AxialExtent? Of(AxialPotential potential, double energy)
    {
        var (mass, hbarC) = potential.Particle;
        double well = 0, wall = 0, depth = 0, fastest = 0;
        foreach (double r in Radii(potential.Particle).TakeWhile(r => well == 0 || r < LongestTail * well))
        {
            // Leaving a proton's repulsion out errs on the safe side.
            double Momentum2(Fields fields) => (energy - fields.Sum) * Math.Max(energy + 2 * mass - fields.Difference, 0);
            double square = Cosines.Max(cosine => Momentum2(potential.At(r, cosine))) / (hbarC * hbarC);
            if (square > 0) (well, wall, depth, fastest) = (r * Spacing, 0, 0, Math.Max(fastest, square));
            depth += Math.Sqrt(Math.Max(0, -square)) * r * (Spacing - 1);
            if (depth > WallDepth && wall == 0 && well > 0) wall = r * Spacing;

            // Nothing that lies this deep behind a barrier is looked for.
            if (well > 0 && depth > 10 * WallDepth) break;
        }

        return well == 0 ? null : wall > 0 ? new(well, wall, Math.Sqrt(fastest)) : throw Require.Refusal(
            "maxEnergy", energy, $"so far below threshold that a level's tail ends within {LongestTail} times the size of the well");
    }

    private static IEnumerable<double> Radii(Particle particle) =>
        Enumerable.Range(0, (int)Math.Log(Farthest / Nearest, Spacing)).Select(k => Nearest * Math.Pow(Spacing, k) * particle.HbarC / particle.Mass);
}
