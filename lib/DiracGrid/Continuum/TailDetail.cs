using System.Numerics;
using MathNet.Numerics.Integration;

namespace DiracGrid;

/// <summary>Where the field is more than a weak, smooth tail, and what it could scatter from there.</summary>
/// <remarks>
/// A smooth tail deflects high partial waves only a little, and the WKB method knows by how much. A step, a bump or a
/// ripple reflects them to any angle, however far out it lies, and no sum that stops short of it can tell. So this is
/// read from the field: it is smooth in a shell r … 1.2r if one polynomial fits all the survey's samples there.
/// </remarks>
internal sealed class TailDetail
{
    private const double ShellRatio = 1.2;

    /// <summary>A misfit below this share of the field is its rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A tail is weak while it changes k² by less than this share.</summary>
    private const double Weak = 0.05;

    /// <summary>A misfit that has been sampled may be this many times larger between the samples.</summary>
    private const double Safety = 4;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    private readonly FarField _far;
    private readonly double _energy;
    private readonly double _waveNumber;
    private readonly double _range;
    private readonly List<Shell> _roughShells = [];

    /// <param name="far">The field.</param>
    /// <param name="energy">The kinetic energy.</param>
    /// <param name="phases">The waves' range and wave number.</param>
    /// <param name="tolerance">Detail that adds less phase than this is ignored.</param>
    public TailDetail(FarField far, double energy, PhaseShifts phases, double tolerance)
    {
        _far = far;
        _energy = energy;
        _waveNumber = phases.Outgoing.K.Real;
        _range = phases.Range;

        // What lies within a wavelength of the origin is touched only by the first few waves.
        for (double r = 1 / _waveNumber; r < _range; r *= ShellRatio)
        {
            Shell shell = Inspect(r, ShellRatio * r);
            if (shell.Phase <= tolerance)
                continue;
            _roughShells.Add(shell);
            Radius = shell.To;
        }
    }

    /// <summary>Past this radius the field is weak and smooth.</summary>
    public double Radius { get; }

    /// <summary>Whether the detail is a faint ripple with no gap, from a given kr to several times that.</summary>
    /// <remarks>Such is a tail that oscillates, or a table. Few angles need all the waves that touch it.</remarks>
    public bool IsRippleFrom(double kr)
    {
        const int MinShells = 6; // A factor of 3 in r.
        const double Faint = 1e-2; // Radians in one shell.
        Shell[] shells = [.. _roughShells.Where(shell => _waveNumber * shell.To > kr)];
        if (shells.Length < MinShells || shells.Any(shell => shell.Phase > Faint))
            return false;
        return _waveNumber * shells[MinShells - 1].From <= kr * Math.Pow(ShellRatio, MinShells - 1);
    }

    /// <summary>The size of the amplitude that the field scatters from outside a soft edge.</summary>
    /// <remarks>
    /// In the Born approximation |f| ≤ (k/q)|∫ r ρ e^(iqr) dr|, where ρ is the phase per length that the field adds,
    /// and q = 2k sin(θ/2). The integral is taken over some thousands of periods, and bounded by parts beyond them.
    /// </remarks>
    /// <param name="edge">The edge, as a fade in kr.</param>
    /// <param name="theta">The angle.</param>
    public double AmplitudeOutside(SmoothCutoff edge, double theta)
    {
        const double MaxRadians = 1.2e5;
        if (theta == 0)
            return double.PositiveInfinity;

        double q = 2 * _waveNumber * Math.Sin(theta / 2);
        var end = new SmoothCutoff(MaxRadians / (2 * q), MaxRadians / q);
        double Weight(double r) => r * (1 - edge.At(_waveNumber * r)) * end.At(r);
        double near = Transform(Weight, q, edge.From / _waveNumber, Math.Min(end.To, _range));

        // By parts, an edge adds its height over q. A bump has two, and so has the misfit that it leaves.
        const double Edges = 4;
        var farShells = _roughShells.Where(shell => shell.To > end.From);
        double beyond = farShells.Sum(shell => shell.To * Edges * shell.Rate / q);
        return _waveNumber / q * (near + beyond);
    }

    /// <summary>A bound on how far the detail could move Σ |κ| sin²δ, through the waves past a given one.</summary>
    /// <remarks>
    /// A wave that grazes a shell stays in it longest. An error ε in δ moves sin²δ by ε(2|δ| + ε) at most, and up to
    /// kr the |κ| of both signs add up to (kr)².
    /// </remarks>
    public double ErrorOfTotal(double after, WkbPhases smooth)
    {
        const double GrazingPath = 3; // In widths of the shell: √(1.2² − 1)/0.2.
        double sum = 0;
        foreach (Shell shell in _roughShells.Where(shell => _waveNumber * shell.To > after))
        {
            double kr = _waveNumber * shell.To;
            double error = GrazingPath * shell.Phase;
            double phase = Math.Abs(smooth.At(kr / ShellRatio));
            sum += (kr * kr - after * after) * error * (2 * phase + error);
        }

        return sum;
    }

    /// <summary>A generous estimate of all that the waves past a given one add to Σ |κ| sin²δ.</summary>
    /// <remarks>
    /// It is ∫ 2l δ² dl with the eikonal δ, the phase gathered along a straight line. That counts every transfer of
    /// momentum, where the true sum counts only those below 2k. Unlike a bound, it lets a ripple cancel itself.
    /// </remarks>
    public double TotalPast(double after)
    {
        const double Spacing = 1.1;
        double sum = 0;
        for (double l = after; l < _waveNumber * _range; l *= Spacing)
            sum += 2 * l * (Spacing - 1) * l * Math.Pow(EikonalPhase(l / _waveNumber), 2);
        return Safety * sum;
    }

    /// <summary>½∫ρ dz from the point of closest approach outwards, panel by panel.</summary>
    private double EikonalPhase(double impact)
    {
        CallScope.ThrowIfStopped();
        Fields integral = default;
        double start = 0;
        foreach (double stop in BulirschStoer.Stops(impact, 2 * _range, _far.Survey.Edges))
        {
            double end = Math.Sqrt((stop - impact) * (stop + impact));
            for (int i = 0; i < Rule.Order; i++)
            {
                double z = double.Lerp(start, end, Rule.GetAbscissa(i));
                integral += (end - start) * Rule.GetWeight(i) * _far.RemainderAt(double.Hypot(impact, z));
            }

            start = end;
        }

        return _far.BornPhaseRate(integral, impact, _energy) / 2;
    }

    /// <summary>The shell's misfit, or the whole of its field where that is not weak.</summary>
    private Shell Inspect(double from, double to)
    {
        Survey survey = _far.Survey;
        var polynomial = new Panel(survey.Potential, from, to, survey.Length);
        double rate = 0;
        for (int i = Sorted.CountUpTo(survey.Radii, from); i < Sorted.CountUpTo(survey.Radii, to); i++)
        {
            double r = survey.Radii[i];
            Fields sample = survey.Samples[i];
            Fields misfit = sample + -1 * polynomial.At(r);
            if (misfit.Strength > Rounding * sample.Strength)
                rate = Math.Max(rate, Safety * _far.BornPhaseRate(misfit, r, _energy));

            // The Born rate is the change in k² over k.
            double wholeRate = _far.BornPhaseRate(i, _energy);
            if (wholeRate > Weak * _waveNumber)
                rate = Math.Max(rate, wholeRate);
        }

        return new Shell(from, to, rate);
    }

    /// <summary>|∫ weight ρ e^(iqr) dr|, for each of the three fields apart so that they cannot cancel.</summary>
    private double Transform(Func<double, double> weight, double q, double from, double to)
    {
        const double RadiansPerRule = 3;
        const double MaxRelativeWidth = 0.05; // Of r, so that the rule follows the weight too.
        if (from >= to)
            return 0;

        Complex sum = 0;
        Complex difference = 0;
        Complex tensor = 0;
        double start = from;
        foreach (double stop in BulirschStoer.Stops(from, to, _far.Survey.Edges))
        {
            while (start < stop)
            {
                CallScope.ThrowIfStopped();
                double next = Math.Min(stop, start + Math.Min(RadiansPerRule / q, MaxRelativeWidth * start));
                for (int i = 0; i < Rule.Order; i++)
                {
                    double r = double.Lerp(start, next, Rule.GetAbscissa(i));
                    double size = (next - start) * Rule.GetWeight(i) * weight(r);
                    var wave = Complex.FromPolarCoordinates(size, q * r);
                    Fields fields = _far.RemainderAt(r);
                    sum += fields.Sum * wave;
                    difference += fields.Difference * wave;
                    tensor += fields.Tensor * wave;
                }

                start = next;
            }
        }

        return _far.BornPhaseRate(new Fields(sum.Magnitude, difference.Magnitude, tensor.Magnitude), from, _energy);
    }

    /// <summary>Two radii, and the most phase per length that the detail between them adds.</summary>
    private readonly record struct Shell(double From, double To, double Rate)
    {
        public double Phase => Rate * (To - From);
    }
}
