using MathNet.Numerics.Integration;

namespace DiracGrid;

/// <summary>One end of a wave, integrated towards its middle and scaled to meet it there.</summary>
/// <remarks>
/// A grid holds a tail only to a small absolute error. Integration holds it to a small relative one, down to the
/// smallest double.
/// </remarks>
internal sealed class Tail
{
    /// <summary>The direction in which the end at the origin is integrated.</summary>
    public const int Outwards = +1;

    /// <summary>The direction in which the far end is integrated.</summary>
    public const int Inwards = -1;

    /// <summary>
    /// How far down the tail each integration serves, in e-folds. The long ones run only if asked for.
    /// e^−745 is the smallest double, and the peak may be well above 1.
    /// </summary>
    private static readonly double[] Depths = [12, 40, 150, 800];

    /// <summary>The quadrature rule for one step. Its order, 16, is above that of the integrator.</summary>
    private static readonly GaussLegendreRule StepRule = new(0, 1, 8);

    private readonly Shot _shot;
    private readonly int _direction;
    private readonly Spinor? _wall;
    private readonly Func<double, (double G, double F)> _valueAt;
    private readonly OnDemand<Piece>[] _pieces;

    /// <param name="shot">The equation.</param>
    /// <param name="direction"><see cref="Outwards"/> or <see cref="Inwards"/>.</param>
    /// <param name="wall">The condition at the far end, if it is not to decay.</param>
    /// <param name="join">Where the tail meets the rest.</param>
    /// <param name="valueAt">Gives G and F there.</param>
    public Tail(Shot shot, int direction, Spinor? wall, double join, Func<double, (double G, double F)> valueAt)
    {
        _shot = shot;
        _direction = direction;
        _wall = wall;
        _valueAt = valueAt;
        Join = join;
        _pieces = Array.ConvertAll(Depths, depth => new OnDemand<Piece>(() => PieceTo(depth)));
    }

    public double Join { get; }

    /// <summary>The sign of G at the origin, for the end that lies there.</summary>
    public double Sign
    {
        get
        {
            Piece piece = _pieces[0].Value;
            return Math.CopySign(1, piece.Scale) * _shot.SignAtOrigin(piece.Path);
        }
    }

    public (double G, double F) At(double r)
    {
        if (_direction == Outwards && r < _shot.PowerLawRadius)
            return PowerLaw(r);

        Piece piece = PieceFor(r);
        bool isPastStart = (r - piece.Path.Points[0].R) * _direction < 0;
        return isPastStart ? (0, 0) : piece.At(r);
    }

    /// <summary>∫(G² + F²)dr, by a Gauss–Legendre rule on each step.</summary>
    public double Probability()
    {
        const double NegligibleDepth = 20;
        Piece piece = _pieces[0].Value;
        var points = piece.Path.Points;
        double sum = 0;
        for (int i = 1; i < points.Count; i++)
        {
            if (points[i].Log < piece.Path.End.Log - NegligibleDepth)
                continue;

            CallScope.ThrowIfStopped();
            double step = points[i].R - points[i - 1].R;
            for (int k = 0; k < StepRule.Order; k++)
            {
                var (g, f) = piece.At(points[i - 1].R + step * StepRule.GetAbscissa(k));
                sum += Math.Abs(step) * StepRule.GetWeight(k) * (g * g + f * f);
            }
        }

        return sum;
    }

    /// <summary>Each component goes on with its own power, rG′/G = r(aF/G − w) or rF′/F = r(w − bG/F).</summary>
    private (double G, double F) PowerLaw(double r)
    {
        double from = _shot.PowerLawRadius;
        var (g, f) = At(from);
        var (w, a, b) = _shot.Equation.At(from);

        // Where one component has underflowed, the other is about to, and its term in the power does not count.
        double powerOfG = from * (a.Real * (f / g) - w);
        double powerOfF = from * (w - b.Real * (g / f));
        double logRatio = Math.Log(r) - Math.Log(from);
        double Continued(double value, double power) => value == 0 ? 0 : value * Math.Exp(power * logRatio);
        return (Continued(g, powerOfG), Continued(f, powerOfF));
    }

    /// <summary>The shortest integration that serves a radius. One from a wall serves all.</summary>
    private Piece PieceFor(double r)
    {
        foreach (OnDemand<Piece> piece in _pieces.AsSpan(..^1))
        {
            if (_wall is not null || (r - piece.Value.ServesFrom) * _direction >= 0)
                return piece.Value;
        }

        return _pieces[^1].Value;
    }

    private Piece PieceTo(double depth)
    {
        bool isInner = _direction == Outwards;
        Trajectory path = isInner ? _shot.Outwards(Join, depth) : _shot.Inwards(_wall, Join, depth);
        double servesFrom = isInner ? _shot.InnerRadius(depth) : _shot.Channel.OuterRadius(_shot.Energy, depth);

        // The scale that fits both components best, by least squares.
        var wanted = _valueAt(Join);
        double g = path.End.G.Real;
        double f = path.End.F.Real;
        double scale = (wanted.G * g + wanted.F * f) / (g * g + f * f);
        return new Piece(path, servesFrom, scale);
    }

    /// <param name="Path">An integration that ends at the join.</param>
    /// <param name="ServesFrom">The radius from which it is accurate.</param>
    /// <param name="Scale">What its end is multiplied by, to meet the rest of the wave.</param>
    private sealed record Piece(Trajectory Path, double ServesFrom, double Scale)
    {
        public (double G, double F) At(double r) => Path.RealAt(r, Scale);
    }
}
