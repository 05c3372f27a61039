namespace DiracGrid;

/// <summary>A wave made of two tails and, if it was found on a grid, that grid's wave between them.</summary>
internal sealed class JoinedWave : IWave
{
    private readonly Channel _channel;
    private readonly double _energy, _factor;
    private readonly Tail _inner, _outer;
    private readonly IWave? _middle;

    private JoinedWave(Channel channel, double energy, Tail inner, IWave? middle, Tail outer, double sign)
    {
        (_channel, _energy, _inner, _middle, _outer, _factor) = (channel, energy, inner, middle, outer, sign);
        if (middle is null) _factor /= Math.Sqrt(Expectation(_ => 1));
    }

    /// <summary>Keeps the grid's wave where it is above 1% of its peak.</summary>
    public static JoinedWave FromGrid(Channel channel, double energy, int nodes, GridWave grid)
    {
        var (from, to) = grid.Support(0.01);
        Tail inner = new(channel, energy, +1, null, from, grid.At), outer = new(channel, energy, -1, null, to, grid.At);

        // The grid made its first visible lobe positive. If a lobe is too faint to see, only the tail knows the sign.
        return new JoinedWave(channel, energy, inner, grid, outer, grid.VisibleNodes == nodes ? 1 : inner.Sign);
    }

    /// <summary>Joins the two solutions where their product is largest, which is where both are accurate.</summary>
    public static JoinedWave FromShooting(Channel channel, double energy, Spinor? wall)
    {
        var (first, _, last) = channel.Allowed(energy);
        double end = wall?.R ?? double.PositiveInfinity, to = Math.Min(channel.Survey.Radii[last], end), from = Math.Min(channel.Survey.Radii[first], to);
        var inward = Tail.Integrate(channel, energy, -1, wall, from);
        var join = Tail.Integrate(channel, energy, +1, null, to).Points.Where(point => point.R >= from).MaxBy(point => point.Log + inward.At(point.R).Log);
        (double, double) Value(double _) => (join.G.Real, join.F.Real);
        Tail inner = new(channel, energy, +1, null, join.R, Value), outer = new(channel, energy, -1, wall, join.R, Value);
        return new JoinedWave(channel, energy, inner, null, outer, inner.Sign);
    }

    public (double G, double F) At(double r)
    {
        var (g, f) = r <= _inner.Join ? _inner.At(r) : r < _outer.Join ? _middle!.At(r) : _outer.At(r);
        return (_factor * g, _factor * f);
    }

    public double Expectation(Func<double, double> f)
    {
        double end = _outer.WallRadius, to = Math.Min(end, _channel.OuterRadius(_energy, 20));
        double Integrand(double r) => At(r) is var (g, small) && g * g + small * small is var density and > 0 ? density * f(r) : 0;
        return Quadrature.FromOrigin(Integrand, Math.Min(_channel.InnerRadius(_energy, 5), to / 2), to, Math.Min(end, _channel.Survey.Radii[^1]));
    }

    /// <summary>For a function as smooth as r², the sum over the nodes is as accurate as the wave, and far quicker.</summary>
    public double MeanSquareRadius() => _middle?.MeanSquareRadius() ?? Expectation(r => r * r);
}
