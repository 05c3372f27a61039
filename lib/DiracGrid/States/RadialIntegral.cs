using Wave = System.Func<double, (double G, double F)>;

namespace DiracGrid;

/// <summary>An integral over two states, with the errors of their waves carried into its own.</summary>
/// <remarks>
/// The states' own waves are tried first, and checked against waves made by shooting. If the integral cancels too far
/// for them, it is done three times with the best waves that a double can hold, and their spread gives the error.
/// </remarks>
internal sealed class RadialIntegral
{
    /// <summary>A distance between two calculations only estimates an error, and counts this many times.</summary>
    private const double Safety = 4;

    /// <summary>The share of ∫|f|dr that rounding costs, however well the calculations agree.</summary>
    private const double Rounding = 4e-15;

    /// <summary>With the best waves, the error allowed in one interval as a share of ∫|f|dr.</summary>
    private const double BestWaveTolerance = 1e-16;

    /// <summary>An integral is taken for 0 only if its error is below this share of ∫|f|dr.</summary>
    private const double ZeroShare = 1e-9;

    private readonly BoundState _first;
    private readonly RadialState _second;
    private readonly Weights _weights;
    private readonly Extent _extent;
    private readonly double[] _edges;

    public RadialIntegral(BoundState first, RadialState second, Weights weights)
    {
        _first = first;
        _second = second;
        _weights = weights;
        _extent = CommonExtent();
        _edges = FirstEdges.Of(_extent, weights.Given);
    }

    /// <summary>The integral, to a share of its own size.</summary>
    public double Within(double tolerance)
    {
        bool IsGood(double value, double error) => error <= tolerance * (Math.Abs(value) - error);

        Func<double, Term> own = Integrand(_first.At, _second.At);
        var quick = new Quadrature(own, _extent, _edges, Quadrature.UsualPoints, Quadrature.UsualAccuracy);
        if (quick.SizeAtEnd > tolerance * quick.Size)
        {
            throw new ConvergenceException(
                "The integral does not converge far out: the weight grows about as fast as the waves fall."
            );
        }

        // A continuum wave was checked when it was made.
        Wave secondCheck = _second is BoundState ? _second.Refined(Refinement.Check, quick.Reach) : _second.At;
        double distance = quick.DistanceFrom(Integrand(_first.Refined(Refinement.Check, quick.Reach), secondCheck));
        double unseen = (_second.HiddenError + Quadrature.UsualAccuracy) * quick.Size;
        double quickError = Safety * (distance + quick.Error + quick.Unresolved + unseen);
        if (IsGood(quick.Value, quickError))
            return quick.Value;
        if (IsOverlapOfOrthogonalStates(quick, quickError))
            return 0;

        var (value, error) = WithBestWaves(quick, distance);
        if (IsGood(value, error))
            return value;
        if (Math.Abs(value) <= error && error <= ZeroShare * quick.Size && !CancelsByOscillation())
            return 0;

        throw new ConvergenceException(
            Invariant($"The integral did not reach {tolerance:G3} of its own size: it is {value:G6} ± {error:G2}, ")
                + Invariant($"and would be {quick.Size:G3} if nothing cancelled. Ask for a larger tolerance. ")
                + "If the potential is a formula, levels found with a smaller tolerance may also help."
        );
    }

    private (double Value, double Error) WithBestWaves(Quadrature quick, double distance)
    {
        // Waves this far apart may be different mixtures of two degenerate levels, and then neither is the better.
        const double AnotherWave = 0.1;

        Quadrature With(Refinement refinement)
        {
            var f = Integrand(_first.Refined(refinement, quick.Reach), _second.Refined(refinement, quick.Reach));
            return new Quadrature(f, _extent, _edges, refinement.RulePoints, BestWaveTolerance);
        }

        Quadrature best = With(Refinement.Best);
        double spread = Refinement.Witnesses.Max(witness => Math.Abs(With(witness).Value - best.Value));
        if (distance > AnotherWave * quick.Size)
            spread = Math.Max(spread, Math.Abs(quick.Value - best.Value));

        // A refined continuum wave takes its amplitude from the state's own.
        double ofAmplitude = _second.HiddenError * Math.Abs(best.Value);
        return (best.Value, Safety * (spread + best.Unresolved + ofAmplitude) + Rounding * best.Size);
    }

    /// <summary>Two states of one κ and one boundary have an overlap of exactly 0 or 1.</summary>
    private bool IsOverlapOfOrthogonalStates(Quadrature quick, double error)
    {
        // Above this share the two are rather one level, whose wave is poorly known.
        const double MaxOverlap = 1e-3;

        WaveRefiner? mine = _first.Wave.Refiner;
        bool haveOneEquation = _second switch
        {
            BoundState { Wave.Refiner: { } theirs } bound => bound.Kappa == _first.Kappa && theirs.Wall == mine?.Wall,
            { FreeWave: { } free } => free.Kappa == _first.Kappa && mine?.Wall is null,
            _ => false,
        };
        if (mine is null || !haveOneEquation || _weights.OverlapFactor(_edges) is not { } factor)
            return false;

        double scale = Math.Max(Math.Abs(factor), quick.Size);
        return Math.Abs(quick.Value) <= Math.Min(error + ZeroShare * scale, MaxOverlap * scale);
    }

    /// <summary>Whether a fast continuum wave can make the integral tiny with no selection rule behind it.</summary>
    /// <remarks>
    /// The Fourier transform of a wave that falls by e²⁰ within R is down at most as a Gaussian's, by e^((kR)²/80).
    /// Up to kR = 40 that is e²⁰, which is still above <see cref="ZeroShare"/>.
    /// </remarks>
    private bool CancelsByOscillation()
    {
        const double MaxRadians = 40;
        return _second.FreeWave is { } free && free.WaveNumber * _extent.To > MaxRadians;
    }

    private Func<double, Term> Integrand(Wave first, Wave second) =>
        r =>
        {
            var mine = first(r);
            if (mine == (0, 0))
                return default;
            return _weights.Times(r, mine, _first == _second ? mine : second(r));
        };

    /// <summary>Where the product of the two waves lives. It ends with the shorter of them.</summary>
    private Extent CommonExtent()
    {
        Extent mine = _first.Wave.Extent;
        if (_second is not BoundState bound)
            return mine;
        Extent theirs = bound.Wave.Extent;
        return mine with
        {
            From = Math.Min(mine.From, theirs.From),
            To = Math.Min(mine.To, theirs.To),
            End = Math.Min(mine.End, theirs.End),
            EndsAtWall = mine.End <= theirs.End ? mine.EndsAtWall : theirs.EndsAtWall,
            Edges = mine.Edges == theirs.Edges ? mine.Edges : [.. mine.Edges, .. theirs.Edges],
        };
    }
}
