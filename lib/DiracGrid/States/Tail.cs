namespace DiracGrid;

/// <summary>One end of a bound state, from integrating the equation towards its middle and scaling to meet it there.</summary>
/// <remarks>A grid holds a tail only to a small absolute error. Integration holds it to a small relative one, down to the smallest double.</remarks>
internal sealed class Tail
{
    /// <summary>A rough start is forgotten after this many factors of e.</summary>
    private const double Settling = 12;

    private const double StepError = 1e-9;

    /// <summary>How far down the tail each integration serves, in factors of e. The long ones are run only if asked for.</summary>
    private static readonly double[] Depths = [12, 40, 150, 745];

    private readonly Channel _channel;
    private readonly int _direction;
    private readonly Spinor? _wall;
    private readonly Lazy<(Trajectory Path, double Reach, double Scale, double Log)>[] _stages;

    /// <param name="channel">The channel.</param>
    /// <param name="energy">The level.</param>
    /// <param name="direction">+1 for the end at the origin, which is integrated outwards, and −1 for the far end.</param>
    /// <param name="wall">The condition at the far end, if it is not to decay.</param>
    /// <param name="join">Where the tail meets the rest.</param>
    /// <param name="value">G and F there.</param>
    public Tail(Channel channel, double energy, int direction, Spinor? wall, double join, Func<double, (double G, double F)> value)
    {
        (_channel, _direction, _wall, Join) = (channel, direction, wall, join);
        _stages = Array.ConvertAll(Depths, depth => new Lazy<(Trajectory, double, double, double)>(() =>
        {
            var path = Integrate(channel, energy, direction, wall, join, depth);
            var ((_, g, f, log), (large, small)) = (path.End, value(join));
            return (path, wall?.R ?? RadiusAt(channel, energy, direction, depth), (large * g.Real + small * f.Real) / (g.Real * g.Real + f.Real * f.Real), log);
        }));
    }

    public double Join { get; }

    /// <summary>The radius of the wall, or infinity if there is none.</summary>
    public double WallRadius => _wall?.R ?? double.PositiveInfinity;

    /// <summary>The sign of G at the very end.</summary>
    public double Sign => Math.CopySign(1, _stages[0].Value.Scale * _stages[0].Value.Path.Points[0].G.Real);

    /// <summary>The solution from one end to a radius, in the fields as they were surveyed.</summary>
    public static Trajectory Integrate(Channel channel, double energy, int direction, Spinor? wall, double to, double depth = 0)
    {
        var equation = new RadialEquation(channel.Survey.Snapshot, channel.Survey.Particle, channel.Kappa, energy);
        double from = RadiusAt(channel, energy, direction, depth + Settling);
        var start = direction > 0 ? equation.Growing(Math.Min(from, to), +1, channel.Skew) : equation.Growing(Math.Max(from, to), -1);
        return new Trajectory(equation, wall ?? start, to, channel.Survey.Edges, StepError);
    }

    public (double G, double F) At(double r)
    {
        int stage = 0;
        while (stage < Depths.Length - 1 && _wall is null && (_stages[stage].Value.Reach - r) * _direction > 0) stage++;
        var (path, _, scale, logAtJoin) = _stages[stage].Value;

        // Past the start there is nothing far out, and only the power law at the origin.
        double start = path.Points[0].R;
        if (_direction < 0 && r > start) return (0, 0);
        var (_, g, f, log) = path.At(_direction > 0 ? Math.Max(r, start) : r);
        scale *= Math.Exp(log - logAtJoin + (r < start && _direction > 0 ? _channel.Exponent * Math.Log(r / start) : 0));
        return (scale * g.Real, scale * f.Real);
    }

    private static double RadiusAt(Channel channel, double energy, int direction, double depth) =>
        direction > 0 ? channel.InnerRadius(energy, depth) : channel.OuterRadius(energy, depth);
}
