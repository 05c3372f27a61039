using MathNet.Numerics.Interpolation;

namespace DiracGrid;

/// <summary>One field from a table: a cubic spline between the rows, and the table's own trend beyond the last.</summary>
internal sealed class TabulatedField
{
    /// <summary>A field has decayed when it is below this share of its peak.</summary>
    public const double Decayed = 1e-5;

    private readonly CubicSpline _spline;
    private readonly double _firstRadius, _lastRadius, _last, _decayRate;
    private readonly bool _isPointCharge, _hasCoulombTail;

    /// <param name="r">The radii, ascending.</param>
    /// <param name="values">The field there.</param>
    public TabulatedField(double[] r, double[] values)
    {
        (_firstRadius, _lastRadius, _last) = (r[0], r[^1], values[^1]);
        bool IsCoulomb(int i, int j) => values[i] != 0 && Math.Abs(r[j] * values[j] / (r[i] * values[i]) - 1) < 0.02 * Math.Abs(r[j] / r[i] - 1);

        // Near a point charge it is r times the field that is smooth.
        _isPointCharge = r[0] > 0 && IsCoulomb(0, 1);
        double[] y = _isPointCharge ? [.. values.Zip(r, (value, radius) => value * radius)] : values;
        _spline = CubicSpline.InterpolateBoundariesSorted(
            r, y, SplineBoundaryCondition.FirstDerivative, Slope(r[..5], y[..5], r[0]), SplineBoundaryCondition.FirstDerivative, Slope(r[^5..], y[^5..], r[^1]));

        int back = Math.Clamp(Array.FindLastIndex(r, radius => radius <= 0.95 * r[^1]), 1, r.Length - 2);
        _hasCoulombTail = IsCoulomb(r.Length - 1, back);

        // A remainder that is only rounding shows no rate of its own, and is faded out.
        _decayRate = Math.Log(values[back] / _last) / (r[^1] - r[back]) is var rate && double.IsFinite(rate) && rate > 5 / r[^1] ? rate : 50 / r[^1];
        double peak = _isPointCharge ? Math.Abs(y[0]) / r[r.Length / 2] : values.Max(Math.Abs);
        Remainder = _hasCoulombTail || peak == 0 ? 0 : Math.Max(Math.Abs(_last), Math.Abs(values[^2]) / 2) / peak;
    }

    /// <summary>The share of its peak at which the field is cut off, or 0 if it ends as 1/r.</summary>
    public double Remainder { get; }

    public double At(double r)
    {
        if (r > _lastRadius) return _last * (_hasCoulombTail ? _lastRadius / r : Math.Exp(-_decayRate * (r - _lastRadius)));
        if (_isPointCharge) return (r < _firstRadius ? _spline.Interpolate(_firstRadius) + _spline.Differentiate(_firstRadius) * (r - _firstRadius) : _spline.Interpolate(r)) / r;

        // Before the first row: the parabola that is flat at the origin and meets the table smoothly.
        return r < _firstRadius
            ? _spline.Interpolate(_firstRadius) + _spline.Differentiate(_firstRadius) * (r * r - _firstRadius * _firstRadius) / (2 * _firstRadius)
            : _spline.Interpolate(r);
    }

    private static double Slope(double[] r, double[] y, double at) => NevillePolynomialInterpolation.InterpolateSorted(r, y).Differentiate(at);
}
