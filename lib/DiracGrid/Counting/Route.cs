namespace DiracGrid;

/// <summary>A radius on the way of a Prüfer angle.</summary>
/// <param name="R">The radius.</param>
/// <param name="Damping">
/// How many times an error made before this radius shrinks before it reaches the state. The steps up to here may be
/// that much looser.
/// </param>
internal readonly record struct Waypoint(double R, double Damping = 1);

/// <summary>Where the two angles of a winding count start, and where they meet.</summary>
/// <param name="Outwards">The start near the origin, and then the end of each leg.</param>
/// <param name="Inwards">The start far away, and then the end of each leg. Both end at one radius.</param>
/// <param name="Edges">Ascending radii that no step may straddle.</param>
internal sealed record Route(Waypoint[] Outwards, Waypoint[] Inwards, double[] Edges)
{
    /// <summary>See <see cref="RadialEquation.Growing"/>.</summary>
    public double Skew { get; init; }

    /// <summary>The sign of w at the outer start.</summary>
    public int FarSignOfW { get; init; }

    /// <summary>The multiple of π that θ gains from the origin to the inner start.</summary>
    public int InnerHalfTurns { get; init; }

    /// <summary>The multiple of π that θ gains from the outer start to infinity.</summary>
    public int OuterHalfTurns { get; init; }

    /// <summary>F/G at the outer start, if a wall stands there. It is −∞ for G = 0.</summary>
    public double? Wall { get; init; }
}
