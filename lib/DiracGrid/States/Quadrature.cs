namespace DiracGrid;

/// <summary>A sum, and the sum of the sizes of its parts. Their ratio shows how far it cancels.</summary>
internal readonly record struct Term(double Value, double Size);

/// <summary>Adaptive Gauss–Lobatto quadrature over the half line.</summary>
/// <remarks>
/// The integrand may be singular at the origin, have steps, or live in a small region. The interval whose two halves
/// differ most from its whole is halved, until none differs by more than the accuracy.
/// </remarks>
internal sealed class Quadrature
{
    public const int UsualPoints = 5;

    /// <summary>The error usually allowed in one interval, as a share of ∫|f|dr.</summary>
    public const double UsualAccuracy = 1e-11;

    /// <summary>The range grows until a new piece adds less than this share of the error allowed.</summary>
    private const double Negligible = 1e-3;

    /// <summary>Enough for some 100,000 oscillations. It ends the work on an integrand that is noise.</summary>
    private const int MaxHalvings = 200_000;

    private const int MaxOctavesInwards = 200;

    private readonly Func<double, Term> _f;
    private readonly (double Point, double Weight)[] _rule;
    private readonly double _accuracy;
    private readonly List<Interval> _intervals = [];
    private int _halvings;

    /// <summary>What rounding has dropped from the total so far (Neumaier's summation).</summary>
    private double _dropped;

    private double _total;

    /// <param name="f">The integrand.</param>
    /// <param name="extent">Where it lives.</param>
    /// <param name="edges">Its <see cref="FirstEdges"/>.</param>
    /// <param name="points">The number of points in the rule.</param>
    /// <param name="accuracy">The error allowed in one interval, as a share of ∫|f|dr.</param>
    public Quadrature(Func<double, Term> f, Extent extent, double[] edges, int points, double accuracy)
    {
        _f = f;
        _rule = LobattoRule.Of(points);
        _accuracy = accuracy;
        Add(edges);
        AddOuterTail(edges[^1], extent.End);
        AddInnerTail(extent.Innermost);
        if (!extent.EndsAtWall)
            CheckLastStretch(extent.End);
    }

    public double Value => _total + _dropped;

    /// <summary>∫|f|dr, with no term of f cancelling another.</summary>
    public double Size { get; private set; }

    /// <summary>The sum of the errors of the intervals that met the accuracy.</summary>
    public double Error { get; private set; }

    /// <summary>The error of those that did not, and of the two ends. Another rule may make the same error.</summary>
    public double Unresolved { get; private set; }

    /// <summary>The part of <see cref="Size"/> in the last stretch before the waves underflow.</summary>
    public double SizeAtEnd { get; private set; }

    /// <summary>The radius past which nothing mattered.</summary>
    public double Reach { get; private set; }

    /// <summary>∫ f dr over a wave, where f is that wave times some weights.</summary>
    public static double Of(Func<double, double> f, Extent extent, params Weight[] weights)
    {
        Term Integrand(double r)
        {
            double value = f(r);
            return new Term(value, Math.Abs(value));
        }

        return new Quadrature(Integrand, extent, FirstEdges.Of(extent, weights), UsualPoints, UsualAccuracy).Value;
    }

    /// <summary>Σ|∫(f − g)dr| over the intervals. Differences in separate intervals cannot cancel by chance.</summary>
    public double DistanceFrom(Func<double, Term> g)
    {
        double distance = 0;
        foreach (Interval interval in _intervals)
        {
            // An interval that is below the accuracy for f is so for any g that is not far from it.
            if (interval.Size > Negligible * _accuracy * Size)
                distance += Math.Abs(Estimate(g, interval.From, interval.To).Value - interval.Whole);
        }

        return distance;
    }

    /// <summary>Adds the integral from the first edge to the last, and returns it.</summary>
    private Term Add(params double[] edges)
    {
        var worstFirst = new PriorityQueue<Interval, double>();
        double size = 0;
        void Enqueue(double from, double to, double whole)
        {
            double middle = (from + to) / 2;
            var interval = new Interval(from, to, whole, Estimate(_f, from, middle), Estimate(_f, middle, to));
            worstFirst.Enqueue(interval, -interval.Error);
            size += interval.Size;
        }

        for (int i = 1; i < edges.Length; i++)
            Enqueue(edges[i - 1], edges[i], Estimate(_f, edges[i - 1], edges[i]).Value);

        double value = 0;
        while (worstFirst.TryDequeue(out Interval worst, out _))
        {
            CallScope.ThrowIfStopped();
            bool isAccurate = worst.Error <= _accuracy * (Size + size);
            if (isAccurate || !worst.CanBeHalved || _halvings == MaxHalvings)
            {
                Keep(worst, isAccurate);
                value += worst.Value;
                continue;
            }

            _halvings++;
            size -= worst.Size;
            double middle = (worst.From + worst.To) / 2;
            Enqueue(worst.From, middle, worst.Left.Value);
            Enqueue(middle, worst.To, worst.Right.Value);
        }

        Size += size;
        return new Term(value, size);
    }

    private void Keep(Interval interval, bool isAccurate)
    {
        _intervals.Add(interval);
        AddToTotal(interval.Value);

        // Where the rule has not converged, its halves may agree with its whole far better than with the truth.
        if (isAccurate)
            Error += interval.Error;
        else
            Unresolved += interval.CanBeHalved ? interval.Error : interval.Size;
    }

    private void AddToTotal(double value)
    {
        double sum = _total + value;
        _dropped += Math.Abs(_total) >= Math.Abs(value) ? _total - sum + value : value - sum + _total;
        _total = sum;
    }

    private bool IsSignificant(Term piece) => piece.Size > Negligible * _accuracy * Size;

    private void AddOuterTail(double from, double end)
    {
        const double Growth = 1.5;
        Reach = from;
        while (Reach < end)
        {
            double start = Reach;
            Reach = Math.Min(end, Growth * start);
            if (!IsSignificant(Add(start, Reach)))
                return;
        }
    }

    /// <summary>If the last stretch before the wave underflows still counts, the weight has outgrown it.</summary>
    private void CheckLastStretch(double end)
    {
        const double LastStretch = 0.9;
        SizeAtEnd = _intervals.Where(interval => interval.To > LastStretch * end).Sum(interval => interval.Size);
        Unresolved += SizeAtEnd;
    }

    /// <summary>
    /// Goes in by octaves. If f ∝ r^(p − 1), each is q = 2^(−p) times the last, and all that follow one add up to
    /// q/(1 − q) times it. That sum is made at two depths, and their difference is its error.
    /// </summary>
    private void AddInnerTail(double from)
    {
        // A ratio this close to 1 cannot be told from that of 1/r, which diverges.
        const double MaxRatio = 1 - 1e-4;

        double r = from;
        double last = 0;
        double rest = 0;
        double halfwayLimit = 0;
        for (int octave = 1; octave <= MaxOctavesInwards; octave++)
        {
            Term piece = Add(r / 2, r);
            if (!IsSignificant(piece))
                return;

            double ratio = piece.Value == 0 ? 0 : piece.Value / last;
            rest = Math.Abs(ratio) < MaxRatio ? piece.Value * ratio / (1 - ratio) : double.NaN;
            if (octave == MaxOctavesInwards / 2)
                halfwayLimit = Value + rest;
            last = piece.Value;
            r /= 2;
        }

        if (double.IsNaN(rest + halfwayLimit))
        {
            throw new ConvergenceException(
                Invariant($"The integral does not converge at the origin: it was still growing at r = {r:G2}, ")
                    + Invariant($"where it had reached {Value:G6}.")
            );
        }

        AddToTotal(rest);
        Size += Math.Abs(rest);
        Unresolved += Math.Abs(Value - halfwayLimit);
    }

    private Term Estimate(Func<double, Term> f, double a, double b)
    {
        CallScope.ThrowIfStopped();
        double value = 0;
        double size = 0;
        foreach (var (point, weight) in _rule)
        {
            Term term = f(point == 1 ? b : a + (b - a) * point);
            value += weight * term.Value;
            size += weight * term.Size;
        }

        return new Term((b - a) * value, (b - a) * size);
    }

    /// <summary>An interval, with the rule's result on the whole of it and on its halves.</summary>
    private readonly record struct Interval(double From, double To, double Whole, Term Left, Term Right)
    {
        /// <summary>Below this share of r, the points of a rule are no longer distinct.</summary>
        private const double MinRelativeWidth = 1e-15;

        public double Value => Left.Value + Right.Value;

        public double Size => Left.Size + Right.Size;

        public double Error => Math.Abs(Value - Whole);

        public bool CanBeHalved => To - From > MinRelativeWidth * To;
    }
}
