using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>The fields in which waves are integrated: a survey's snapshot, continued to the origin.</summary>
internal sealed class WaveFields
{
    /// <summary>
    /// A wave is integrated from this many octaves inside the survey. By then only its leading power of r is left.
    /// </summary>
    public const int CoreOctaves = 96;

    private static readonly ConditionalWeakTable<Survey, WaveFields> Cache = [];

    private readonly Survey _survey;
    private readonly double _innermost;
    private readonly Fields _atInnermost;

    /// <summary>The power of r that each field follows inside the survey.</summary>
    private readonly Fields _powers;

    private readonly OnDemand<(Fields C15, Fields C16)[]> _lastCoefficients;

    private WaveFields(Survey survey)
    {
        _survey = survey;
        _innermost = survey.Radii[0];
        _atInnermost = survey.Samples[0];
        Fields anOctaveOut = survey.Snapshot(2 * _innermost);
        _powers = new Fields(
            Power(_atInnermost.Sum, anOctaveOut.Sum),
            Power(_atInnermost.Difference, anOctaveOut.Difference),
            Power(_atInnermost.Tensor, anOctaveOut.Tensor)
        );

        // Steps are judged by the larger component. Half an octave is short enough for the smaller one too.
        var core = Enumerable.Range(-2 * CoreOctaves, 2 * CoreOctaves).Select(i => _innermost * Math.Pow(2, i / 2.0));
        Edges = [.. core, .. survey.Edges];

        int wholePanels = (survey.Radii.Length - 1) / Panel.Degree;
        _lastCoefficients = new(() => [.. Enumerable.Range(0, wholePanels).Select(LastCoefficients)]);
    }

    /// <summary>Ascending radii that no step may straddle.</summary>
    public double[] Edges { get; }

    public static WaveFields Of(Survey survey) => Cache.GetValue(survey, key => new WaveFields(key));

    public Fields At(double r)
    {
        if (r >= _innermost)
            return _survey.Snapshot(r);

        double x = r / _innermost;
        return new Fields(
            _atInnermost.Sum * Math.Pow(x, _powers.Sum),
            _atInnermost.Difference * Math.Pow(x, _powers.Difference),
            _atInnermost.Tensor * Math.Pow(x, _powers.Tensor)
        );
    }

    /// <summary>The fields, moved by more than the snapshot of a formula can be wrong.</summary>
    /// <remarks>
    /// A panel's error is below its last two Chebyshev terms. With x = cos θ across it, these are added once more as
    /// c₁₅(T₁₃ − T₁₅) + c₁₆(T₁₄ − T₁₆) = 2 sin θ (c₁₅ sin 14θ + c₁₆ sin 15θ), which is 0 at both ends.
    /// A misplaced step is an error of one sign, so a bump as high as those terms is added too.
    /// </remarks>
    public Fields Blurred(double r)
    {
        if (!_survey.Potential.MayHideDetail || r < _innermost)
            return At(r);

        double[] radii = _survey.Radii;
        int panel = Sorted.LastUpTo(radii, r) / Panel.Degree;
        if (panel >= _lastCoefficients.Value.Length)
            return At(r);

        double from = radii[panel * Panel.Degree];
        double to = radii[(panel + 1) * Panel.Degree];
        double theta = Math.Acos(Math.Clamp(1 - 2 * (r - from) / (to - from), -1, 1));
        double envelope = 2 * Math.Sin(theta);

        var (c15, c16) = _lastCoefficients.Value[panel];
        Fields ripple = Math.Sin(14 * theta) * c15 + Math.Sin(15 * theta) * c16;
        Fields bump = envelope * Fields.Larger(c15, c16);
        return At(r) + envelope * (ripple + bump);
    }

    /// <summary>p in c·r^p, from the values at r and 2r.</summary>
    private static double Power(double inner, double outer)
    {
        // The next term of the field, or its rounding, moves a whole power by less than this.
        const double NearlyWhole = 1e-3;
        double power = Math.Log2(outer / inner);
        if (!double.IsFinite(power))
            return 0;
        double whole = Math.Round(power);
        return Math.Abs(power - whole) < NearlyWhole ? whole : power;
    }

    /// <summary>c₁₅ = Σ″ (−1)ʲfⱼ cos(πj/16)/8 and c₁₆ = Σ″ (−1)ʲfⱼ/16, where the end terms are halved.</summary>
    private (Fields C15, Fields C16) LastCoefficients(int panel)
    {
        Fields c15 = default;
        Fields c16 = default;
        for (int j = 0; j <= Panel.Degree; j++)
        {
            double sign = j % 2 == 0 ? 1 : -1;
            double share = j is 0 or Panel.Degree ? 0.5 : 1;
            Fields term = sign * share / Panel.Degree * _survey.Samples[panel * Panel.Degree + j];
            c15 += 2 * Math.Cos(Math.PI * j / Panel.Degree) * term;
            c16 += term;
        }

        return (c15, c16);
    }
}
