using System.Numerics;

namespace DiracGrid;

/// <summary>The partial-wave series for the scattering amplitudes f and g at one angle.</summary>
/// <remarks>
/// The series is infinite, and cutting it off sharply would spread its forward peak to every angle, as a sharp edge
/// diffracts light. So two things are faded out smoothly instead:
/// <code>
///   l = 0 ... last feature ............. known ........... past the orbit ........... last
///       | integrated δ    | δ fades to its    | WKB δ                    | whole terms   |
///       |                 | WKB value         |                          | fade to 0     |
/// </code>
/// The first fade is for a tail so long that not all its phase shifts δ are integrated. The second is for terms that
/// go on for long: those of a charge, or of that tail. A short-range potential needs neither.
/// </remarks>
internal sealed class PartialWaveSum
{
    /// <summary>
    /// A fade of width σ in l leaks e^(−σ²θ²/4) of the forward peak to the angle θ. This is σθ, and the leak is 4e-19.
    /// </summary>
    private const double FadeWidthTimesAngle = 13;

    /// <summary>
    /// The Rutherford orbit with l = |η| cot(θ/2) scatters to θ. Past this many times |η|/sin(θ/2), which is a little
    /// more, the terms only oscillate and may be faded.
    /// </summary>
    private const double PastRutherfordOrbit = 8;

    /// <summary>The error of a typical phase shift is taken to be this many times below its tolerance.</summary>
    public const double ToleranceOverTypicalError = 100;

    private const int MaxTerms = 2_000_000;
    private const int TermsBetweenStopChecks = 4096;

    private readonly PartialWaves _waves;
    private readonly double _theta;

    /// <summary>The largest |κ| whose δ has been integrated.</summary>
    private readonly int _known;

    /// <summary>The weight of the integrated δ.</summary>
    private readonly SmoothCutoff _integratedWeight;

    /// <summary>What stands in for it. There is nothing if the tail is not smooth.</summary>
    private readonly WkbPhases? _wkb;

    /// <summary>The weight of whole terms.</summary>
    private readonly SmoothCutoff _fade;

    /// <summary>The l at which the series ends.</summary>
    private readonly double _last;

    /// <param name="waves">The phases.</param>
    /// <param name="known">The largest |κ| whose integrated δ is used.</param>
    /// <param name="theta">The angle.</param>
    /// <param name="share">The share of a long tail's integrated phase shifts to use: 1, or less for a check.</param>
    public PartialWaveSum(PartialWaves waves, int known, double theta, double share)
    {
        _waves = waves;
        _theta = theta;
        _known = known;
        _integratedWeight = waves.IntegratedWeight(known, share);
        _wkb = known < waves.LargestNeeded && waves.UncoveredDetail is null ? waves.Wkb : null;

        double fadeStart = PastOrbitsInTail() + 1;
        double fadeLength = 2 * SmoothCutoff.Reach * FadeWidthTimesAngle / theta;
        if (waves.HasCharge)
        {
            fadeStart += PastRutherfordOrbit * Math.Abs(waves.Eta) / Math.Sin(theta / 2);
            _fade = new SmoothCutoff(fadeStart, fadeStart + fadeLength);
            _last = _fade.To;
        }
        else if (_wkb is null)
        {
            _fade = SmoothCutoff.None;
            _last = known;
        }
        else if (Math.Min(fadeStart + fadeLength, waves.LargestNeeded) <= MaxTerms)
        {
            _fade = theta == 0 ? SmoothCutoff.None : new SmoothCutoff(fadeStart, fadeStart + fadeLength);
            _last = Math.Min(_fade.To, waves.LargestNeeded);
        }
        else
        {
            // Without a charge the series may converge even at θ = 0. The check cuts it shorter, and so will tell.
            _last = share * MaxTerms;
            _fade = new SmoothCutoff(_last / 2, _last);
        }

        if (_last > MaxTerms)
        {
            throw new ConvergenceException(
                Invariant($"The angle {theta} is too small: with this charge it needs more than {MaxTerms} ")
                    + "partial waves."
            );
        }
    }

    /// <summary>
    /// With the partial amplitudes a = (S − 1)/2i, "up" for j = l + ½ (κ = −l − 1) and "down" for j = l − ½ (κ = l):
    /// <code>
    ///   f = (1/k) Σ [(l + 1) a_up + l a_down] Pₗ(cos θ)
    ///   g = (1/k) Σ [a_down − a_up] sin θ Pₗ′(cos θ)
    /// </code>
    /// </summary>
    /// <returns>f, g, and the noise in them that the errors of the phase shifts cause.</returns>
    public (Complex F, Complex G, double Noise) Sum()
    {
        var (sin, cos) = Math.SinCos(_theta);
        Complex f = 0;
        Complex g = 0;
        var legendre = new LegendreRecurrence(cos);
        for (int l = 0; l <= _last; l++)
        {
            if (l % TermsBetweenStopChecks == 0)
                CallScope.ThrowIfStopped();

            double integratedWeight = _integratedWeight.At(l);
            Complex up = PartialAmplitude(-l - 1, integratedWeight);
            Complex down = l == 0 ? 0 : PartialAmplitude(l, integratedWeight);

            double fade = _fade.At(l);
            f += fade * legendre.Value * ((l + 1) * up + l * down);
            g += fade * sin * legendre.Derivative * (down - up);
            legendre.Advance();
        }

        return (f / _waves.WaveNumber, g / _waves.WaveNumber, Noise(cos));
    }

    /// <summary>
    /// The wave l is deflected by 2 dδ/dl. This is an l past which the tail deflects every wave by far less than θ.
    /// </summary>
    private double PastOrbitsInTail()
    {
        const double Spacing = 1.2;
        const double MaxDeflectionShare = 1.0 / 16;
        const double MaxSlope = 10;
        double past = _known;
        if (_wkb is null)
            return past;

        // No deflection is above about 10|δ|/l, so the tail need not be looked at where even its whole phase is small.
        double end = Math.Min(_waves.LargestNeeded, MaxSlope * _waves.Strength / (MaxDeflectionShare * _theta));
        for (double l = _known; l < end && _theta > 0; l *= Spacing)
        {
            double deflection = 2 * (_wkb.At(Spacing * l) - _wkb.At(l)) / ((Spacing - 1) * l);
            if (Math.Abs(deflection) > MaxDeflectionShare * _theta)
                past = Spacing * l;
        }

        return past;
    }

    private Complex PartialAmplitude(int kappa, double integratedWeight) =>
        _waves.Amplitude(kappa, _waves.JoinedPhase(kappa, integratedWeight, _wkb));

    /// <summary>
    /// Independent errors ε of the integrated δ add in quadrature, to (ε/k) √Σ [(l + 1) Pₗ]². An error d that they
    /// share adds (d/k) |Σ (2l + 1) Pₗ|, which is large only at small angles.
    /// </summary>
    private double Noise(double cos)
    {
        if (_known == 0)
            return 0;

        double sum = 0;
        double sumOfSquares = 0;
        var legendre = new LegendreRecurrence(cos);
        for (int l = 0; l <= _known; l++)
        {
            sum += (2 * l + 1) * legendre.Value;
            sumOfSquares += Math.Pow((l + 1) * legendre.Value, 2);
            legendre.Advance();
        }

        double typicalError = _waves.PhaseTolerance / ToleranceOverTypicalError + PartialWaves.Drift(_known);
        double independent = typicalError * Math.Sqrt(sumOfSquares);
        double shared = PartialWaves.Drift(_known) * Math.Abs(sum);
        return (independent + shared) / _waves.WaveNumber;
    }
}
