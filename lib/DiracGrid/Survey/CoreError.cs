namespace DiracGrid;

/// <summary>How far a level moves if a grid leaves all inside some radius unresolved.</summary>
/// <remarks>
/// In first-order perturbation theory: the change of the fields inside r, times the chance of being there.
/// </remarks>
internal sealed class CoreError
{
    /// <summary>The estimate stops where the density has fallen by this many e-folds.</summary>
    private const double MaxDepth = 100;

    private readonly Channel _channel;

    /// <summary>From the inner turning point inwards.</summary>
    private readonly List<(double Radius, double Error)> _errors = [];

    /// <param name="channel">The channel.</param>
    /// <param name="turningPoint">The innermost sample at which a wave can move.</param>
    /// <param name="energy">The highest energy, whose wave reaches in furthest.</param>
    public CoreError(Channel channel, int turningPoint, double energy)
    {
        _channel = channel;
        double[] radii = channel.Survey.Radii;
        Fields[] samples = channel.Survey.Samples;
        Fields anOctaveOut = channel.Survey.Snapshot(2 * radii[0]);
        double sumAtOrigin = FinitePart(samples[0].Sum, anOctaveOut.Sum);
        double differenceAtOrigin = FinitePart(samples[0].Difference, anOctaveOut.Difference);

        double decay = 0;
        for (int i = turningPoint; i >= 0 && decay < MaxDepth; i--)
        {
            double change = Change(samples[i].Sum, sumAtOrigin);
            change += Change(samples[i].Difference, differenceAtOrigin);
            change += Math.Abs(samples[i].Tensor);
            _errors.Add((radii[i], change * radii[i] / radii[turningPoint] * Math.Exp(-decay)));
            decay += 2 * channel.Decay(i, energy);
        }
    }

    /// <summary>The largest radius that may be left unresolved.</summary>
    public double RadiusFor(double allowedError)
    {
        const double MinShrinkFactor = 1e-30;
        int lastTooLarge = _errors.FindLastIndex(point => point.Error > allowedError);
        if (lastTooLarge < _errors.Count - 1)
            return Math.Min(_errors[lastTooLarge + 1].Radius, _errors[0].Radius / 2);

        // A point charge is still felt inside the survey, where the error goes as r^2γ.
        var (radius, error) = _errors[^1];
        double shrinking = _channel.Skew == 0 ? Math.Pow(allowedError / error, 0.5 / _channel.Exponent) : 1;
        return radius * Math.Max(shrinking, MinShrinkFactor);
    }

    /// <summary>
    /// A field's value at the origin. It is 0 for a singular field, which then changes by all of itself.
    /// </summary>
    private static double FinitePart(double innermost, double anOctaveOut)
    {
        const double StillGrowing = 1.001;
        return Math.Abs(innermost) > StillGrowing * Math.Abs(anOctaveOut) ? 0 : innermost;
    }

    private static double Change(double value, double atOrigin) =>
        Math.Min(Math.Abs(value - atOrigin), Math.Abs(value));
}
