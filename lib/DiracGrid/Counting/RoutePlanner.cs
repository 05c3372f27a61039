namespace DiracGrid;

/// <summary>A wall at which states end.</summary>
/// <param name="Radius">Where it stands.</param>
/// <param name="Ratio">F/G there. It is −∞ for G = 0.</param>
internal readonly record struct Wall(double Radius, double Ratio);

/// <summary>Chooses the route of a winding count from the semiclassical picture of its channel.</summary>
/// <remarks>
/// Under a barrier one solution grows and the other dies. Across a depth of d e-folds their ratio changes by e^(2d).
/// So an angle that starts deep enough ends on the right solution, however rough its start and its first steps.
/// </remarks>
internal sealed class RoutePlanner(Channel channel, EnergyGap gap, Wall? wall)
{
    /// <summary>A start lies this many e-folds deeper than the tolerance needs.</summary>
    private const double SpareDepth = 1;

    /// <summary>The angles meet at least this factor inside a wall.</summary>
    private const double InsideWall = 1.1;

    /// <summary>Below this γ an error of the start, which dies as r^(2γ), outlives the whole survey.</summary>
    private const double NearCriticalExponent = 0.5;

    /// <summary>The start is exact at the origin, so it then moves in by this factor.</summary>
    private const double CloserToOrigin = 1e-5;

    /// <summary>The legs end this many e-folds from where a state can live.</summary>
    private static readonly double[] LegDepths = [8, 4, 2];

    /// <summary>A route that serves all energies between two.</summary>
    public Route For(double lowest, double highest, double tolerance)
    {
        double[] radii = channel.Survey.Radii;
        Region low = channel.Allowed(lowest, Channel.HardyShare);
        Region high = lowest == highest ? low : channel.Allowed(highest, Channel.HardyShare);

        // The angles meet in the middle of the well, so that each runs the way in which its solution grows.
        double meeting = radii[high.Peak];
        if (wall is not null)
            meeting = Math.Min(meeting, wall.Value.Radius / InsideWall);

        int inner = Math.Min(Math.Min(low.Inner, high.Inner), Sorted.LastUpTo(radii, meeting));
        int outer = Math.Max(low.Outer, high.Outer);
        double Inside(double depth) =>
            Math.Min(channel.InnerRadius(inner, lowest, depth), channel.InnerRadius(inner, highest, depth));
        double Outside(double depth) =>
            Math.Max(channel.OuterRadius(outer, lowest, depth), channel.OuterRadius(outer, highest, depth));

        Waypoint[] outwards = Legs(Inside, meeting, tolerance);
        if (channel.Exponent < NearCriticalExponent && outwards[0].R == radii[0])
            outwards[0] = new Waypoint(radii[0] * CloserToOrigin);

        Waypoint[] inwards = Legs(Outside, meeting, tolerance);
        double far = inwards[0].R;
        var route = new Route(outwards, inwards, channel.Survey.Edges)
        {
            Skew = channel.Skew,
            FarSignOfW = channel.SignOfW(far),
            InnerHalfTurns = channel.HalfTurnsUnderBarrier(0, outwards[0].R),
            OuterHalfTurns = channel.HalfTurnsUnderBarrier(far, double.PositiveInfinity),
        };

        // A wall beyond the outer start is too deep under the barrier to be felt.
        if (wall is not { } end || (end.Radius > far && highest < gap.Threshold))
            return route;
        return route with { Inwards = [new Waypoint(end.Radius), new Waypoint(meeting)], Wall = end.Ratio };
    }

    private static Waypoint[] Legs(Func<double, double> radiusAtDepth, double meeting, double tolerance)
    {
        // An error of order 1 at the start must shrink to the tolerance: e^(−2d) = tolerance.
        double startDepth = SpareDepth - Math.Log(tolerance) / 2;
        List<Waypoint> waypoints = [new(radiusAtDepth(startDepth))];
        foreach (double depth in LegDepths)
        {
            if (depth < startDepth)
                waypoints.Add(new Waypoint(radiusAtDepth(depth), Damping: Math.Exp(2 * depth - SpareDepth)));
        }

        waypoints.Add(new Waypoint(meeting));
        return [.. waypoints];
    }
}
