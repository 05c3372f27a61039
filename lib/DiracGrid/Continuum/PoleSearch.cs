using System.Numerics;

namespace DiracGrid;

/// <summary>Resonances as zeros of the Jost function, the weight of the incoming wave in the regular solution.</summary>
/// <remarks>
/// The search runs in ln E, where a wedge of Γ/E is a strip. The strip extends as far above the real axis, where
/// there are no zeros, so that its edge stays clear of the narrowest resonances.
/// </remarks>
internal sealed class PoleSearch
{
    private const double LowestShareOfMass = 1e-9;

    private readonly Channel _channel;
    private readonly double _maxEnergy, _widest, _halfStrip, _start, _range;
    private readonly CancellationToken _cancellation;

    public PoleSearch(Potential potential, int kappa, double maxEnergy, double maxRelativeWidth, CancellationToken cancellation)
    {
        (_maxEnergy, _cancellation) = (Require.Positive(maxEnergy), cancellation);
        _widest = maxRelativeWidth is >= 0.001 and <= 1 ? maxRelativeWidth : throw Require.Refusal(nameof(maxRelativeWidth), maxRelativeWidth, "from 0.001 to 1");
        _halfStrip = 1.02 * Math.Atan(_widest / 2);
        var survey = ShortRange.Survey(potential);
        _channel = new Channel(survey, kappa);

        // The outgoing wave grows with r. The tail must fall faster, and the growth must not swamp the digits of the incoming wave.
        double growth = -2 * new FreeWaves(survey.Particle, kappa, Complex.Exp(new Complex(Top, -_halfStrip))).K.Imaginary;
        double well = ShortRange.Radius(survey, maxEnergy, 0.1);
        _range = Math.Max(ShortRange.Radius(survey, maxEnergy, 1e-8, growth, well), ShortRange.Radius(survey, maxEnergy / 1000, 1e-9));
        if (growth * (_range - well) > 20)
        {
            throw Require.Refusal(nameof(maxEnergy), maxEnergy,
                "lower for this potential: at such energies a broad resonance's outgoing wave grows about as fast as the tail of the potential falls, "
                + "and its pole cannot be located. To look for narrower ones only, lower maxRelativeWidth");
        }

        _start = _channel.StartRadius(maxEnergy, _range);
    }

    private double Top => Math.Log(_maxEnergy / Math.Cos(_halfStrip)) + 0.01;

    public List<Resonance> Find()
    {
        double bottom = Math.Log(Math.Min(LowestShareOfMass * _channel.Survey.Particle.Mass, _maxEnergy / 1000));
        var zeros = new ZeroFinder(LogJost, LongestStep).Inside(new Complex(bottom, -_halfStrip), new Complex(Top, _halfStrip));
        return
        [
            .. zeros.Select(Complex.Exp).Select(pole => new Resonance(_channel.Kappa, pole.Real, -2 * pole.Imaginary))
                .Where(pole => pole.Energy <= _maxEnergy && pole.Width <= _widest * pole.Energy).OrderBy(pole => pole.Energy),
        ];
    }

    /// <summary>The Jost function can turn as fast as e^(2ikR).</summary>
    private double LongestStep(Complex logEnergy) =>
        Math.Min(0.4, 2 / (_range * new FreeWaves(_channel.Survey.Particle, _channel.Kappa, Math.Exp(logEnergy.Real)).K.Real));

    /// <summary>The function as a value and the logarithm of a positive factor.</summary>
    private (Complex Value, double Log) LogJost(Complex logEnergy)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (survey, energy) = (_channel.Survey, Complex.Exp(logEnergy));
        var equation = new RadialEquation(survey.Potential.At, survey.Particle, _channel.Kappa, energy);
        var end = new Trajectory(equation, (equation with { Energy = 0 }).Growing(_start, +1), _range, survey.Edges).End;
        var free = new FreeWaves(survey.Particle, _channel.Kappa, energy);
        var (sine, cosine) = free.Decompose(_range, end.G, _range, end.F);

        // The factor k^(l+1) has no zero, and makes the function constant at low energy.
        var power = (AngularMomentum.Orbital(_channel.Kappa) + 1) * Complex.Log(free.K);
        return ((sine - Complex.ImaginaryOne * cosine) * Complex.FromPolarCoordinates(1, power.Imaginary), end.Log + power.Real);
    }
}
