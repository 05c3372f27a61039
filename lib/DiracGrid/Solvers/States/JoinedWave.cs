namespace DiracGrid;

/// <summary>
/// A wave whose two ends come from integrating the equation towards its middle. A grid holds a tail only to a small
/// absolute error; integration holds it to a small relative one, down to the smallest double.
/// </summary>
internal sealed class JoinedWave : IWave
{
    private const double EFoldsToUnderflow = 745;

    private readonly Channel _channel;
    private readonly double _energy;
    private readonly Piece _inner, _outer;
    private readonly IWave? _middle;
    private readonly double _factor;

    private JoinedWave(Channel channel, double energy, Piece inner, IWave? middle, Piece outer)
    {
        (_channel, _energy, _inner, _middle, _outer, _factor) = (channel, energy, inner, middle, outer, 1);

        _factor = Math.CopySign(middle is null ? 1 / Math.Sqrt(Expectation(_ => 1)) : 1, inner.Scale * inner.Path.Points[0].G.Real);
    }

    /// <summary>Keeps the grid's wave where it is above 1% of its peak.</summary>
    public static JoinedWave FromGrid(Channel channel, double energy, GridWave grid)
    {
        var (from, to) = grid.Support(0.01);
        return new JoinedWave(channel, energy, Piece.Fit(Outward(channel, energy, from), from, grid.At(from)), grid, Piece.Fit(Inward(channel, energy, null, to), to, grid.At(to)));
    }

    /// <summary>Joins the two solutions where their product is largest, which is where both are accurate.</summary>
    public static JoinedWave FromShooting(Channel channel, double energy, Spinor? wall)
    {
        var (first, _, last) = channel.Allowed(energy);
        double end = wall?.R ?? double.PositiveInfinity, to = Math.Min(channel.Survey.Radii[last], end), from = Math.Min(channel.Survey.Radii[first], to);
        Trajectory outward = Outward(channel, energy, to), inward = Inward(channel, energy, wall, from);
        var join = outward.Points.Where(point => point.R >= from).MaxBy(point => point.Log + inward.At(point.R).Log);
        var value = (join.G.Real, join.F.Real);
        return new JoinedWave(channel, energy, Piece.Fit(outward, join.R, value), null, Piece.Fit(inward, join.R, value));
    }

    public (double G, double F) At(double r)
    {
        // Inside the first point only the power law is left.
        double first = _inner.Path.Points[0].R, factor = r < first ? _factor * Math.Pow(r / first, _channel.Exponent) : _factor;
        var (g, f) = r <= _inner.Join ? _inner.At(Math.Max(r, first)) : r < _outer.Join ? _middle!.At(r) : r <= _outer.Path.Points[0].R ? _outer.At(r) : (0, 0);
        return (factor * g, factor * f);
    }

    public double Expectation(Func<double, double> f)
    {
        double end = _outer.Path.Points[0].R, to = Math.Min(end, _channel.OuterRadius(_energy, 20));
        double Integrand(double r) => At(r) is var (g, small) && g * g + small * small is var density and > 0 ? density * f(r) : 0;
        return Quadrature.FromOrigin(Integrand, Math.Min(_channel.InnerRadius(_energy, 5), to / 2), to, end);
    }

    private static RadialEquation Equation(Channel channel, double energy) => new(channel.Survey.Snapshot, channel.Survey.Particle, channel.Kappa, energy);

    private static Trajectory Outward(Channel channel, double energy, double to)
    {
        var equation = Equation(channel, energy);
        return new Trajectory(equation, equation.Growing(Math.Min(channel.InnerRadius(energy, EFoldsToUnderflow), to), +1), to, channel.Survey.Edges);
    }

    private static Trajectory Inward(Channel channel, double energy, Spinor? wall, double to)
    {
        var equation = Equation(channel, energy);
        return new Trajectory(equation, wall ?? equation.Growing(Math.Max(channel.OuterRadius(energy, EFoldsToUnderflow), to), -1), to, channel.Survey.Edges);
    }

    /// <summary>A trajectory scaled to meet a given value at a given radius.</summary>
    private sealed record Piece(Trajectory Path, double Join, double Scale, double Log)
    {
        public static Piece Fit(Trajectory path, double join, (double G, double F) value)
        {
            var (_, g, f, log) = path.At(join);
            return new Piece(path, join, (value.G * g.Real + value.F * f.Real) / (g.Real * g.Real + f.Real * f.Real), log);
        }

        public (double G, double F) At(double r)
        {
            var (_, g, f, log) = Path.At(r);
            double scale = Scale * Math.Exp(log - Log);
            return (scale * g.Real, scale * f.Real);
        }
    }
}
