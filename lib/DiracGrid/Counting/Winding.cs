using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>
/// Prüfer's method: the winding count W(E), which says how many levels lie below an energy, and which.
/// </summary>
/// <remarks>
/// Write G = ρ cos θ and F = ρ sin θ in the paper's Eq. (4). The amplitude ρ drops out, and the Prüfer angle θ obeys
///
///     θ′ = w sin 2θ − b cos²θ − a sin²θ,      w = κ/r + U/ħc,   a = (E − Δ)/ħc,   b = (E − Σ)/ħc.
///
/// Both a and b rise with E, so at every radius θ falls faster at a higher energy. Carry one angle out from the origin
/// on the regular solution, and one in from far away on the decaying solution. Where they meet,
///
///     W(E) = (θ_in − θ_out)/π
///
/// rises with E. It is a whole number exactly when the two solutions are one, and then E is a level. That whole number
/// is the level's winding number n. It is 0 for 1s1/2 and 1 for 2s1/2, and in an ordinary well it counts the zeros of
/// G. Antiparticle levels have n = −1, −2, …. The multiple of π is fixed at the origin, where θ starts near 0 for
/// κ &lt; 0 and near π/2 for κ &gt; 0. That gives the lowest level of every κ the number 0.
///
/// So W at the two ends of a window tells how many levels the window holds. And if W(E − ε) &lt; n &lt; W(E + ε), then
/// level n is within ε of E. Neither needs a matrix, and both hold in fields of any strength.
/// The angle is named after H. Prüfer. For the theory behind the count, see G. Teschl, "Renormalized oscillation
/// theory for Dirac operators", Proc. Amer. Math. Soc. 126, 1685 (1998).
/// </remarks>
internal static class Winding
{
    /// <summary>The largest error that a step of the count may ever make in θ.</summary>
    public const double MaxTolerance = 1e-6;

    /// <summary>W at eight energies, which should be close enough to share a route.</summary>
    /// <param name="potential">The potential.</param>
    /// <param name="kappa">κ.</param>
    /// <param name="energies">The energies.</param>
    /// <param name="route">Where the two angles start and meet.</param>
    /// <param name="tolerance">The error allowed in θ in one step.</param>
    public static Lanes At(Potential potential, int kappa, Lanes energies, Route route, double tolerance)
    {
        Lanes kappas = Vector512.Create((double)kappa);

        var outward = new PruferAngles(potential.At, potential.Particle, kappas, energies);
        outward.FromOrigin(route.Outwards[0].R, route.Skew, route.InnerHalfTurns);
        Follow(outward, route.Outwards, route.Edges, tolerance);

        var inward = new PruferAngles(potential.At, potential.Particle, kappas, energies);
        double far = route.Inwards[0].R;
        if (route.Wall is not { } ratio)
            inward.FromInfinity(far, route.FarSignOfW, route.OuterHalfTurns);
        else if (double.IsNegativeInfinity(ratio))
            inward.From(far, g: 0, f: -1, zeros: 0);
        else
            inward.From(far, g: 1, f: ratio, zeros: 0);
        Follow(inward, route.Inwards, route.Edges, tolerance);

        // Scaling F changes W between the levels, but not where it is whole. This scale makes it rise most evenly.
        Lanes scale = outward.NaturalScale();
        Lanes winding = Lanes.Zero;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double difference = inward.HalfTurns(lane, scale[lane]) - outward.HalfTurns(lane, scale[lane]);
            winding = winding.WithElement(lane, difference);
        }

        return winding;
    }

    private static void Follow(PruferAngles angles, Waypoint[] waypoints, double[] edges, double tolerance)
    {
        foreach (Waypoint waypoint in waypoints.AsSpan(1))
            angles.Advance(waypoint.R, edges, Math.Min(MaxTolerance, tolerance * waypoint.Damping));
    }
}
