using MathNet.Numerics.Interpolation;

namespace DiracGrid;

/// <summary>One field from a table: a cubic spline of V or of r·V between the rows, and the table's own trend at both ends.</summary>
internal sealed class TabulatedField
{
    /// <summary>A field has decayed when it is below this share of its peak.</summary>
    public const double Decayed = 1e-5;

    /// <summary>So must r times the field be, below this share. An atom's peak, in its nucleus, says nothing about its tail.</summary>
    private const double DecayedTimesR = 2e-4;

    private readonly double[] _r, _y;
    private readonly (double End, IInterpolation Spline)[] _pieces;
    private readonly PointCharge? _charge;
    private readonly double _last, _decayRate;
    private readonly bool _isTimesR;

    /// <param name="r">The radii, ascending. One that is given twice marks a step.</param>
    /// <param name="values">The field there. At r = 0 it may be anything, if the other rows show a point charge.</param>
    public TabulatedField(double[] r, double[] values)
    {
        int skip = r[0] == 0 ? 1 : 0;
        _charge = PointCharge.Find(r[skip..], values[skip..]);
        if (_charge is not null || !double.IsFinite(values[0])) (r, values) = (r[skip..], values[skip..]);
        double[] timesR = [.. values.Zip(r, (value, radius) => value * radius)];
        _isTimesR = _charge is not null || Roughness(r, timesR, _ => 1) < Roughness(r, values, radius => radius) / 2;
        (_r, _y, _last) = (r, _isTimesR ? timesR : values, values[^1]);

        int[] cuts = [0, .. Enumerable.Range(1, r.Length - 1).Where(i => r[i] == r[i - 1]), r.Length];
        _pieces = [.. cuts.Zip(cuts.Skip(1), (from, to) => (r[to - 1], Spline(r[from..to], _y[from..to])))];

        // The trend of the tail is read over its last 5%. A remainder that is only rounding has none, and is faded out.
        const double TailStart = 0.95, CoulombSlack = 0.02, SlowestFade = 5, DefaultFade = 50;
        int back = Math.Clamp(Array.FindLastIndex(r, radius => radius <= TailStart * r[^1] && radius < r[^1]), 1, r.Length - 2);
        double peakTimesR = timesR.Max(Math.Abs), rate = Math.Log(values[back] / _last) / (r[^1] - r[back]);
        HasCoulombTail = Math.Abs(timesR[^1]) > Decayed * peakTimesR
            && Math.Abs(timesR[back] / timesR[^1] - 1) < CoulombSlack * (1 - r[back] / r[^1]);
        _decayRate = double.IsFinite(rate) && rate > SlowestFade / r[^1] ? rate : DefaultFade / r[^1];
        double left = Math.Max(Math.Abs(_last), Math.Abs(values[^2]) / 2);
        HasEnded = HasCoulombTail || (left <= Decayed * values.Max(Math.Abs) && left * r[^1] <= DecayedTimesR * peakTimesR);
        IsConstantAtEnd = Math.Abs(values[back] / _last - 1) < CoulombSlack * (1 - r[back] / r[^1]);
    }

    /// <summary>Whether the field has decayed by the last row, or falls as 1/r there.</summary>
    public bool HasEnded { get; }

    public bool HasCoulombTail { get; }

    public bool IsConstantAtEnd { get; }

    public double At(double r)
    {
        if (r > _r[^1]) return _last * (HasCoulombTail ? _r[^1] / r : Math.Exp(-_decayRate * (r - _r[^1])));
        if (r < _r[0]) return _charge is null ? Flattened(r) : _charge.TimesR(r) / r;
        int piece = 0;
        while (_pieces[piece].End < r) piece++;
        var spline = _pieces[piece].Spline;
        return !_isTimesR ? spline.Interpolate(r) : r == 0 ? spline.Differentiate(0) : spline.Interpolate(r) / r;
    }

    /// <summary>The error of the spline between two rows, judged by the polynomial through the six nearest.</summary>
    public double Doubt(double r)
    {
        const int Rows = 6;
        if (r < _r[0]) return _charge?.Doubt(r) / r ?? 0;
        int from = Sorted.CountUpTo(_r, r), to = from;
        while (to - from < Rows)
        {
            bool canGrowDown = from > 0 && (from == to || _r[from - 1] < _r[from]);
            bool canGrowUp = to < _r.Length && (from == to || _r[to] > _r[to - 1]);
            if (!canGrowDown && !canGrowUp) break;
            (from, to) = (canGrowDown ? from - 1 : from, canGrowUp ? to + 1 : to);
        }

        return NevillePolynomialInterpolation.InterpolateSorted(_r[from..to], _y[from..to]).Interpolate(r) / (_isTimesR ? r : 1) - At(r);
    }

    /// <summary>How badly each row is foretold by the cubic through its neighbours, summed with a weight that is r for V itself.</summary>
    private static double Roughness(double[] r, double[] y, Func<double, double> weight) => Enumerable.Range(2, r.Length - 4).Sum(i =>
    {
        double[] around = [r[i - 2], r[i - 1], r[i + 1], r[i + 2]];
        if (around.Append(r[i]).Distinct().Count() < 5) return 0;
        double foretold = NevillePolynomialInterpolation.InterpolateSorted(around, [y[i - 2], y[i - 1], y[i + 1], y[i + 2]]).Interpolate(r[i]);
        return Math.Abs(foretold - y[i]) * weight(r[i]) * (r[i + 1] - r[i - 1]);
    });

    private static IInterpolation Spline(double[] r, double[] y)
    {
        const int EndRows = 5;
        static IInterpolation Polynomial(double[] r, double[] y) => NevillePolynomialInterpolation.InterpolateSorted(r, y);
        return r.Length <= EndRows ? Polynomial(r, y) : CubicSpline.InterpolateBoundariesSorted(r, y,
            SplineBoundaryCondition.FirstDerivative, Polynomial(r[..EndRows], y[..EndRows]).Differentiate(r[0]),
            SplineBoundaryCondition.FirstDerivative, Polynomial(r[^EndRows..], y[^EndRows..]).Differentiate(r[^1]));
    }

    /// <summary>Before the first row: the parabola that is flat at the origin and meets the table smoothly.</summary>
    private double Flattened(double r)
    {
        double first = _r[0], value = At(first), slope = _pieces[0].Spline.Differentiate(first);
        if (_isTimesR) slope = (slope - value) / first;
        return value + slope * (r * r - first * first) / (2 * first);
    }
}
