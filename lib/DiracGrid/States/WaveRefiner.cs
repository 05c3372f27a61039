using System.Collections.Concurrent;

namespace DiracGrid;

/// <summary>Makes a level's wave again by shooting, with its energy found anew, from the snapshot alone.</summary>
/// <remarks>
/// The outward and inward solutions are joined at the peak of the wave. If ∫(G² + F²)dr = 1, the kink between them
/// shows how far the level is: δE = ħc(G_in F_out − F_in G_out).
/// </remarks>
internal sealed class WaveRefiner
{
    /// <summary>The limit on iterations of the secant method, which takes about four.</summary>
    private const int MaxIterations = 20;

    private readonly IWave _wave;
    private readonly Channel _channel;
    private readonly double _energy;
    private readonly OnDemand<double> _peak;
    private readonly ConcurrentDictionary<Refinement, IWave> _known = [];

    /// <param name="wave">The state's own wave, which gives the peak and the sign.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="energy">The level.</param>
    /// <param name="wall">The condition at the far end, if it is not to decay.</param>
    public WaveRefiner(IWave wave, Channel channel, double energy, Spinor? wall)
    {
        _wave = wave;
        _channel = channel;
        _energy = energy;
        Wall = wall;
        _peak = new OnDemand<double>(FindPeak);
    }

    public Spinor? Wall { get; }

    /// <summary>A refiner for this level, with another wave as its own.</summary>
    public WaveRefiner For(IWave wave) => new(wave, _channel, _energy, Wall);

    public IWave Refined(Refinement refinement) => _known.GetOrAdd(refinement, Refine);

    private JoinedWave Refine(Refinement refinement)
    {
        var (energy, error) = FindLevel(refinement);
        Shot shot = refinement.At(_channel, refinement.Nudged(energy, error));
        var (inner, outer) = Tails(shot);
        return new JoinedWave(shot, Wall, inner, middle: null, outer, sign: 1);
    }

    /// <summary>The secant method on δE(E) = 0, until rounding ends its progress. The error is the δE left.</summary>
    private (double Energy, double Error) FindLevel(Refinement refinement)
    {
        double energy = _energy;
        double distance = DistanceToLevel(refinement.At(_channel, energy));
        double step = distance;
        for (int i = 0; i < MaxIterations && energy + step != energy; i++)
        {
            double next = energy + step;
            double nextDistance = DistanceToLevel(refinement.At(_channel, next));
            if (!(Math.Abs(nextDistance) < Math.Abs(distance)))
                break;

            step = nextDistance * (next - energy) / (distance - nextDistance);
            energy = next;
            distance = nextDistance;
        }

        return (energy, Math.Abs(distance));
    }

    private double DistanceToLevel(Shot shot)
    {
        var (inner, outer) = Tails(shot);
        var outwards = inner.At(inner.Join);
        var inwards = outer.At(inner.Join);
        return _channel.Survey.Particle.HbarC * (inwards.G * outwards.F - inwards.F * outwards.G);
    }

    private (Tail Inner, Tail Outer) Tails(Shot shot)
    {
        bool isInContinuum = _channel.Allowed(shot.Energy).Outer == _channel.Survey.Radii.Length - 1;
        if (isInContinuum && Wall is null)
        {
            throw new ConvergenceException(
                Invariant($"The level at E = {_energy:G6} is too close to the continuum for its wave to be checked. ")
                    + "Find it with a smaller tolerance."
            );
        }

        var inner = new Tail(shot, Tail.Outwards, wall: null, _peak.Value, _wave.At);
        return (inner, new Tail(shot, Tail.Inwards, Wall, _peak.Value, inner.At));
    }

    /// <summary>The survey's radius at which G² + F² is largest, among those where the particle can move.</summary>
    private double FindPeak()
    {
        double Size(double r)
        {
            var (g, f) = _wave.At(r);
            return g * g + f * f;
        }

        Region allowed = _channel.Allowed(_energy);
        double end = Wall?.R ?? double.PositiveInfinity;
        return _channel.Survey.Radii[allowed.Inner..(allowed.Outer + 1)].Select(r => Math.Min(r, end)).MaxBy(Size);
    }
}
