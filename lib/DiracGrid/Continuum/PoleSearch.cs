using System.Numerics;

namespace DiracGrid;

/// <summary>Resonances as the zeros of the <see cref="JostFunction"/> at complex energies E − iΓ/2.</summary>
/// <remarks>
/// The search runs in ln E, where a wedge of Γ/E is a strip. The strip extends as far above the real axis, where
/// there are no zeros, so that its edge stays clear of the narrowest resonances. The <see cref="PhaseWitness"/> must
/// agree with what is found.
/// </remarks>
internal sealed class PoleSearch
{
    /// <summary>ln E has no lower end, so the search starts at this share of the mass.</summary>
    private const double MinShareOfMass = 1e-9;

    /// <summary>A mass below this share of the energies of the problem counts as none.</summary>
    private const double NegligibleMass = 1e-30;

    /// <summary>The search is made this many times at most, each time along another contour.</summary>
    private const int MaxSearches = 3;

    /// <summary>An energy this many times below the highest one stands for the slow waves of the search.</summary>
    private const double HighestOverLowEnergy = 1000;

    /// <summary>
    /// Below this Γ/E the zero's position holds few digits of Γ, which is taken from the current instead.
    /// </summary>
    private const double NarrowWidth = 1e-6;

    /// <summary>The strip is this much wider than asked, so that no wanted pole lies on its edge.</summary>
    private const double WidthMargin = 1.02;

    /// <summary>For the same reason it is this much longer, in ln E.</summary>
    private const double LengthMargin = 0.01;

    private readonly FarField _far;
    private readonly int _kappa;
    private readonly double _maxEnergy;
    private readonly double _maxRelativeWidth;

    /// <summary>The strip reaches this far each side of the real axis.</summary>
    private readonly double _halfWidth;

    /// <summary>The real part of ln E at which the strip ends.</summary>
    private readonly double _top;

    private readonly double _range;
    private readonly JostFunction _jost;
    private readonly PhaseWitness _witness;

    public PoleSearch(FarField far, int kappa, double maxEnergy, double maxRelativeWidth)
    {
        Require.Positive(maxEnergy);
        if (maxRelativeWidth is not (>= 0.001 and <= 1))
            throw Require.Refusal(nameof(maxRelativeWidth), maxRelativeWidth, "from 0.001 to 1");

        _far = far;
        _kappa = kappa;
        _maxEnergy = maxEnergy;
        _maxRelativeWidth = maxRelativeWidth;

        // ln(E − iΓ/2) = ln(E/cos α) − iα, with tan α = Γ/2E.
        _halfWidth = WidthMargin * Math.Atan(maxRelativeWidth / 2);
        _top = Math.Log(maxEnergy / Math.Cos(_halfWidth)) + LengthMargin;

        var channel = new Channel(far.Survey, kappa);
        _range = FindRange(maxEnergy);
        _jost = new JostFunction(far, channel, channel.StartRadius(maxEnergy, _range), _range);
        var phase = new RealAxisPhase(far, channel, _range);
        _witness = new PhaseWitness(phase.At, MaxStepOfPhase, far.Survey.EnergyScale);
    }

    public List<Resonance> Find() => Find(ZerosIn);

    /// <summary>Searches until the phase shift agrees with the zeros that are proposed, or else throws.</summary>
    /// <param name="propose">Gives the zeros in a strip, with steps that are so many times shorter than usual.</param>
    internal List<Resonance> Find(Func<Strip, int, List<Complex>> propose)
    {
        double lowest = Math.Log(LowestEnergy());
        double highest = Math.Log(_maxEnergy);
        for (int search = 1; ; search++)
        {
            // A longer strip is cut at other places.
            var strip = new Strip(lowest - search * LengthMargin, _top + (search - 1) * LengthMargin, _halfWidth);
            try
            {
                List<Complex> zeros = propose(strip, search * search);
                if (_witness.FindContradiction(zeros, strip, lowest, highest) is double place)
                    throw Unconfirmed(Math.Exp(place));

                List<Resonance> poles = zeros.ConvertAll(logEnergy => ToResonance(Complex.Exp(logEnergy)));
                return [.. poles.Where(IsWanted).OrderBy(pole => pole.Energy)];
            }
            catch (ConvergenceException) when (search < MaxSearches)
            {
                // Go on along the next contour.
            }
        }
    }

    /// <summary>The logarithms of the poles in a strip, by the argument principle.</summary>
    internal List<Complex> ZerosIn(Strip strip, int shortening)
    {
        // Under the barrier the outgoing wave is scaled to 1 at the range. Near the barrier's top that would divide by
        // its zeros, so the strip is searched in two parts that meet near half that height.
        double halfBarrier = Math.Max(0, _jost.Barrier(_range) / 2);
        double split = Math.Clamp(Math.Log(halfBarrier) - (strip.Top - _top), strip.Bottom, strip.Top);
        List<Complex> zeros = Search(strip with { Top = split }, isUnderBarrier: true, shortening);
        zeros.AddRange(Search(strip with { Bottom = split }, isUnderBarrier: false, shortening));
        return zeros;
    }

    private static ConvergenceException Unconfirmed(double energy) =>
        new(Invariant($"The poles found near E = {energy:G6} do not account for the rise of the phase shift there."));

    /// <summary>10⁻⁹M. With no mass, the lesser of the highest energy and the fields' own scale stands for M.</summary>
    private double LowestEnergy()
    {
        var (mass, hbarC) = _far.Particle;
        double scale = Math.Min(_maxEnergy, hbarC / Scale.Length(_far.Survey.Potential));
        double lowest = MinShareOfMass * (mass > NegligibleMass * scale ? mass : scale);
        return Math.Min(lowest, _maxEnergy / HighestOverLowEnergy);
    }

    private bool IsWanted(Resonance pole) => pole.Energy <= _maxEnergy && pole.Width <= _maxRelativeWidth * pole.Energy;

    /// <summary>
    /// The radius past which the tail moves no pole. The outgoing wave grows, so the tail must fall faster.
    /// </summary>
    private double FindRange(double maxEnergy)
    {
        // The well ends, and the tail ends, where the phase that is still to come is this many radians.
        const double PhasePastWell = 0.1;
        const double PhasePastTail = 1e-8;

        // The outgoing wave may grow by this many factors of e, in the square, before it swamps the incoming one.
        const double MaxGrowth = 20;

        // |e^(ikr)|² = e^(−2 Im k r) grows fastest at the strip's lower right corner.
        Complex corner = Complex.Exp(new Complex(_top, -_halfWidth));
        double growth = -2 * WaveNumber(corner).Imaginary;

        double wellRadius = _far.Range(maxEnergy, PhasePastWell);
        double forFastWaves = _far.Range(maxEnergy, PhasePastTail, growth, wellRadius);
        double forSlowWaves = _far.Range(maxEnergy / HighestOverLowEnergy, PhasePastTail / 10);
        double range = Math.Max(forFastWaves, forSlowWaves);
        if (growth * (range - wellRadius) > MaxGrowth)
        {
            const string Allowed =
                "lower for this potential: at such energies a broad resonance's outgoing wave grows about as fast as "
                + "the tail of the potential falls, and its pole cannot be located. "
                + "To look for narrower ones only, lower maxRelativeWidth. "
                + "A tail that falls as a power of r, other than 1/r, must be faded out";
            throw Require.Refusal(nameof(maxEnergy), maxEnergy, Allowed);
        }

        return range;
    }

    private List<Complex> Search(Strip part, bool isUnderBarrier, int shortening)
    {
        if (part.Bottom >= part.Top)
            return [];

        var finder = new ZeroFinder(
            logEnergy => _jost.At(Complex.Exp(logEnergy), isUnderBarrier),
            logEnergy => MaxStep(logEnergy) / shortening
        );
        return finder.Inside(new Complex(part.Bottom, -part.HalfWidth), new Complex(part.Top, part.HalfWidth));
    }

    /// <summary>
    /// The Jost function can turn as fast as e^(2ikR). A step of 2/kR in ln E is then less than a turn.
    /// </summary>
    private double MaxStep(Complex logEnergy)
    {
        const double MaxStepForSlowWaves = 1;
        double k = WaveNumber(Math.Exp(logEnergy.Real)).Real;
        return Math.Min(MaxStepForSlowWaves, 2 / (_range * k));
    }

    /// <summary>
    /// No wave can leave before it has arrived, so δ falls no faster than about −kR. And k grows no faster than E, so a
    /// step of ln(1 + 1/kR) in ln E lets δ fall by a radian at most.
    /// </summary>
    private double MaxStepOfPhase(double logEnergy)
    {
        const double MaxStepForSlowWaves = 2;
        double k = WaveNumber(Math.Exp(logEnergy)).Real;
        return Math.Min(MaxStepForSlowWaves, Math.Log(1 + 1 / (_range * k)));
    }

    private Complex WaveNumber(Complex energy) => new CoulombWave(_far.Particle, _far.Charge, energy).K;

    private Resonance ToResonance(Complex pole)
    {
        double energy = pole.Real;
        double width = -2 * pole.Imaginary;
        double logWidth = width > NarrowWidth * energy ? Math.Log(width) : _jost.LogWidthFromCurrent(energy);
        return new Resonance(_far.Particle, _kappa, energy, logWidth);
    }
}
