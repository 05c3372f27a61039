namespace DiracGrid;

/// <summary>How a tabulated field goes on past its last row: as 1/r, or else as a decaying exponential.</summary>
internal sealed class TableTail
{
    /// <summary>A field has decayed when it is below this share of its peak.</summary>
    public const double Decayed = 1e-5;

    /// <summary>
    /// A field has decayed only if r times the field is below this share of its own peak too. An atom's peak, in its
    /// nucleus, says nothing about its tail.
    /// </summary>
    private const double DecayedTimesR = 2e-4;

    /// <summary>The trend is read from this share of the last radius on.</summary>
    private const double TrendStart = 0.95;

    /// <summary>A quantity is constant there if it goes as a smaller power of r than this.</summary>
    private const double FlatPower = 0.02;

    /// <summary>
    /// A fall slower than this, in factors of e over the table's length, is only rounding and has no trend.
    /// </summary>
    private const double MinDecay = 5;

    /// <summary>A tail with no trend is faded out at this rate, in factors of e over the table's length.</summary>
    private const double DefaultDecay = 50;

    private readonly double _lastRadius;
    private readonly double _lastValue;
    private readonly double _decayRate;

    /// <param name="r">The radii, ascending.</param>
    /// <param name="values">The field there.</param>
    /// <param name="timesR">r times the field.</param>
    public TableTail(double[] r, double[] values, double[] timesR)
    {
        _lastRadius = r[^1];
        _lastValue = values[^1];
        int start = Array.FindLastIndex(r, radius => radius <= TrendStart * _lastRadius && radius < _lastRadius);
        start = Math.Clamp(start, 1, r.Length - 2);

        double allowedChange = FlatPower * (1 - r[start] / _lastRadius);
        bool IsFlat(double[] y) => Math.Abs(y[start] / y[^1] - 1) < allowedChange;
        double peakTimesR = timesR.Max(Math.Abs);
        IsCoulomb = Math.Abs(timesR[^1]) > Decayed * peakTimesR && IsFlat(timesR);
        IsConstant = IsFlat(values);

        double rate = Math.Log(values[start] / _lastValue) / (_lastRadius - r[start]);
        bool hasTrend = double.IsFinite(rate) && rate > MinDecay / _lastRadius;
        _decayRate = hasTrend ? rate : DefaultDecay / _lastRadius;

        // The row before counts too, in case the last one happens to lie on a zero of the field.
        double remainder = Math.Max(Math.Abs(_lastValue), Math.Abs(values[^2]) / 2);
        bool isSmall = remainder <= Decayed * values.Max(Math.Abs);
        bool isSmallTimesR = remainder * _lastRadius <= DecayedTimesR * peakTimesR;
        CanBeContinued = IsCoulomb || (isSmall && isSmallTimesR);
    }

    /// <summary>Whether the field has decayed by the last row, or falls as 1/r there.</summary>
    public bool CanBeContinued { get; }

    public bool IsCoulomb { get; }

    public bool IsConstant { get; }

    public double At(double r)
    {
        double fall = IsCoulomb ? _lastRadius / r : Math.Exp(-_decayRate * (r - _lastRadius));
        return _lastValue * fall;
    }
}
