namespace DiracGrid;

/// <summary>The condition that shooting puts on a state far from the origin.</summary>
public sealed class OuterBoundary
{
    private OuterBoundary(Spinor? wall) => Wall = wall;

    /// <summary>No wall: the state decays as it would in infinite space.</summary>
    public static OuterBoundary DecayingTail { get; } = new(null);

    internal Spinor? Wall { get; }

    /// <summary>G(R) = 0, the usual hard wall.</summary>
    public static OuterBoundary WallOnG(double radius) => new(new Spinor(Require.Positive(radius), 0, -1, 0));

    /// <summary>F(R) = 0, the wall that the paper's staggered matrices have.</summary>
    public static OuterBoundary WallOnF(double radius) => new(new Spinor(Require.Positive(radius), 1, 0, 0));

    /// <inheritdoc/>
    public override string ToString() => Wall is { } wall ? Invariant($"{(wall.G == 0 ? 'G' : 'F')}({wall.R}) = 0") : "decaying tail";
}
