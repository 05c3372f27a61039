using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>The Prüfer angles θ = atan(F/G) of eight solutions, each with its own κ and energy.</summary>
/// <remarks>
/// The equation for θ itself, in <see cref="Winding"/>, needs a sine at every point. So the linear equation for
/// (G, F) is integrated, by <see cref="BulirschStoer"/>. Its direction gives θ up to a multiple of π, and counting the
/// zeros of G gives that multiple. The fields cost more than the arithmetic and are shared, so eight solutions take
/// little longer than one.
/// </remarks>
internal sealed partial class PruferAngles(Func<double, Fields> fields, Particle particle, Lanes kappas, Lanes energies)
{
    private const int MaxSteps = 2_000_000;
    private const int StepsBetweenStopChecks = 16;

    /// <summary>No step may be able to turn a solution by more than this. While it is below π, no turn is lost.</summary>
    private const double MaxRadians = 3;

    /// <summary>A step is planned to use this share of that, since the fields change on the way.</summary>
    private const double PlannedShare = 0.8;

    /// <summary>
    /// The length of (G, F) is thrown away. Its error counts a little, in case that of the angle vanishes by chance.
    /// </summary>
    private const double WeightOfLength = 1e-3;

    private readonly double _overHbarC = 1 / particle.HbarC;
    private readonly double _twoMass = 2 * particle.Mass;
    private double _plannedStep;
    private int _steps;
    private State _state;

    public double R { get; private set; }

    public Lanes G => _state.G;

    public Lanes F => _state.F;

    /// <summary>The zeros of G passed, counted backwards where θ rises. So θ = atan(F/G) − π·ZerosOfG.</summary>
    public Lanes ZerosOfG => _state.Zeros;

    /// <summary>Starts near the origin on the regular solution.</summary>
    /// <remarks>θ is within π/2 of 0 if w &lt; 0, where G is the larger, and within π/2 of π/2 if w &gt; 0.</remarks>
    /// <param name="r">The radius.</param>
    /// <param name="skew">See <see cref="RadialEquation.Growing"/>.</param>
    /// <param name="halfTurns">The multiple of π that θ has gained on the way here.</param>
    public PruferAngles FromOrigin(double r, double skew = 0, int halfTurns = 0)
    {
        Fields here = StartGrowing(r, direction: +1, skew);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double w = kappas[lane] / r + here.Tensor * _overHbarC + skew / r;
            bool isPastRightAngle = w > 0 && F[lane] < 0;
            _state.Zeros = ZerosOfG.WithElement(lane, (isPastRightAngle ? -1 : 0) - halfTurns);
        }

        return this;
    }

    /// <summary>Starts far away on the decaying solution.</summary>
    /// <remarks>
    /// θ is between −π/2 and 0 if the mass there is positive. In any case it is within π/2 of 0 if w &gt; 0, and within
    /// π/2 of −π/2 if w &lt; 0.
    /// </remarks>
    /// <param name="r">The radius.</param>
    /// <param name="signOfW">The sign of w there.</param>
    /// <param name="halfTurns">The multiple of π that θ gains from here to infinity.</param>
    public PruferAngles FromInfinity(double r, int signOfW, int halfTurns)
    {
        StartGrowing(r, direction: -1, skew: 0);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            bool isPastRightAngle = signOfW < 0 && F[lane] > 0;
            _state.Zeros = ZerosOfG.WithElement(lane, (isPastRightAngle ? 1 : 0) + halfTurns);
        }

        return this;
    }

    /// <summary>Starts from the same point in every lane.</summary>
    public PruferAngles From(double r, double g, double f, int zeros)
    {
        const double FirstStep = 1 / 8.0; // Of r. The control soon corrects it.
        R = r;
        _state.G = Vector512.Create(g);
        _state.F = Vector512.Create(f);
        _state.Zeros = Vector512.Create((double)zeros);
        _plannedStep = FirstStep * r;
        return this;
    }

    /// <summary>θ/π in one lane, with F divided by a positive scale.</summary>
    public double HalfTurns(int lane, double scale)
    {
        double f = G[lane] < 0 ? -F[lane] : F[lane];
        return Math.Atan2(f, scale * Math.Abs(G[lane])) / Math.PI - ZerosOfG[lane];
    }

    /// <summary>The ratio of F to G at which θ turns evenly here.</summary>
    public Lanes NaturalScale() => NaturalScale(TermsAt(R), R);

    /// <summary>Moves on to a radius, in either direction.</summary>
    /// <param name="to">The radius.</param>
    /// <param name="edges">Ascending radii that no step may straddle.</param>
    /// <param name="tolerance">The error allowed in the angle of one step.</param>
    public PruferAngles Advance(double to, double[] edges, double tolerance)
    {
        // The equation at each point that a step needs, and then at its end.
        using var buffer = new LaneBuffer(Terms.Count * (BulirschStoer.Fractions.Length + 1));
        Span<Terms> scratch = MemoryMarshal.Cast<Lanes, Terms>(buffer.Span);
        scratch[0] = TermsAt(R);
        foreach (double stop in BulirschStoer.Stops(R, to, edges))
        {
            while (R != stop)
                AttemptStep(stop, tolerance, scratch);
        }

        if (InPairs)
            FillRepeatedLanes();
        return this;
    }

    private static double Largest(Lanes values)
    {
        var four = Vector256.Max(values.GetLower(), values.GetUpper());
        var two = Vector128.Max(four.GetLower(), four.GetUpper());
        return Math.Max(two[0], two[1]);
    }

    /// <summary>
    /// Puts each lane on the solution that grows in a direction, with G ≥ 0. Returns the fields there.
    /// </summary>
    private Fields StartGrowing(double r, int direction, double skew)
    {
        const double FirstStep = 1 / 4.0; // Of r. The control soon corrects it.
        R = r;
        _plannedStep = FirstStep * r;

        Fields here = fields(r);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var equation = new RadialEquation(_ => here, particle, (int)kappas[lane], energies[lane]);
            Spinor start = equation.Growing(r, direction, skew);
            double g = Math.Abs(start.G.Real);
            double f = start.G.Real < 0 ? -start.F.Real : start.F.Real;
            double size = g + Math.Abs(f);
            _state.G = G.WithElement(lane, g / size);
            _state.F = F.WithElement(lane, f / size);
        }

        return here;
    }

    /// <summary>
    /// Tries one step towards a stop. It moves on if the error allows, and plans the next step either way.
    /// </summary>
    /// <param name="stop">The radius that it must not pass.</param>
    /// <param name="tolerance">The error allowed in the angle.</param>
    /// <param name="terms">Scratch space, whose first entry holds the equation at the present radius.</param>
    [MethodImpl(LaneBuffer.HotLoop)]
    private void AttemptStep(double stop, double tolerance, Span<Terms> terms)
    {
        if (_steps % StepsBetweenStopChecks == 0)
            CallScope.ThrowIfStopped();
        _steps++;

        double rateHere = InPairs ? FastestTurningInPairs(terms[..1]) : FastestTurning(terms[..1]);
        double size = Math.Min(_plannedStep, PlannedShare * MaxRadians / rateHere);
        if (_steps > MaxSteps || !(size > 0))
            throw BulirschStoer.Failure(R, energies[0], _steps);

        double next = BulirschStoer.Next(R, stop, size);
        double length = Math.Abs(next - R);
        if (InPairs)
            SampleInPairs(next, terms);
        else
            Sample(next, terms);

        // A step into a well starts slowly and ends fast, so the bound must hold at every point of it.
        double rate = InPairs ? FastestTurningInPairs(terms) : FastestTurning(terms);
        if (length * rate > MaxRadians)
        {
            _plannedStep = Math.Max(PlannedShare * MaxRadians / rate, length / 4);
            return;
        }

        double error = InPairs ? TryInPairs(next - R, terms, out State moved) : Try(next - R, terms, out moved);
        (bool accepted, _plannedStep) = BulirschStoer.ControlStep(error, tolerance, length, _plannedStep, next, stop);
        if (!accepted)
            return;

        R = next;
        _state = moved;
        terms[0] = terms[^1];
    }

    /// <summary>The state after a step, and the step's error. Nothing has moved yet.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private double Try(double length, Span<Terms> terms, out State next)
    {
        var (g, f, errorG, errorF) = Step(length, terms);
        Lanes scale = NaturalScale(terms[0], R);

        // The turn is less than π, so the cross product of the old and new vectors tells which way it went.
        Lanes passedZero = Vector512.LessThan(G, Lanes.Zero) ^ Vector512.LessThan(g, Lanes.Zero);
        Lanes angleFell = Vector512.LessThan(G * f, F * g);
        next.Zeros = ZerosOfG + (passedZero & Vector512.ConditionalSelect(angleFell, Lanes.One, -Lanes.One));

        Lanes shrink = Lanes.One / (Vector512.Abs(g) + Vector512.Abs(f));
        next.G = g * shrink;
        next.F = f * shrink;

        // For the vector v = (G√scale, F/√scale), an error δ turns it by v × δ/|v|², and stretches it by v·δ/|v|².
        Lanes turning = Vector512.Abs(g * errorF - f * errorG);
        Lanes stretching = Vector512.Abs(g * errorG * scale + f * errorF / scale);
        Lanes lengthSquared = g * g * scale + f * f / scale;
        return Largest((turning + WeightOfLength * stretching) / lengthSquared);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Terms TermsAt(double r)
    {
        Fields here = fields(r);
        Lanes w = kappas * (1 / r) + Vector512.Create(here.Tensor * _overHbarC);
        Lanes a = (energies + Vector512.Create(_twoMass - here.Difference)) * _overHbarC;
        Lanes b = (energies - Vector512.Create(here.Sum)) * _overHbarC;
        return new Terms(w, a, b);
    }

    /// <summary>Fills in the equation at all points of a step but the first.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private void Sample(double end, Span<Terms> terms)
    {
        double[] fractions = BulirschStoer.Fractions;
        double length = end - R;
        for (int i = 1; i < fractions.Length; i++)
            terms[i] = TermsAt(R + length * fractions[i]);
        terms[^1] = TermsAt(end);
    }

    /// <summary>A bound on |θ′| in any lane, at any of some points: |w| + √|ab|, from the largest of each.</summary>
    /// <remarks>
    /// With F divided by a constant s, θ′ = w sin 2θ − (b/s) cos²θ − as sin²θ. So |θ′| ≤ |w| + max(|b|/s, |a|s), which is
    /// least for s² = |b/a|. A turn of less than π in that angle is less than π in the unscaled one too.
    /// </remarks>
    [MethodImpl(LaneBuffer.HotLoop)]
    private static double FastestTurning(ReadOnlySpan<Terms> terms)
    {
        Lanes w = Lanes.Zero;
        Lanes a = Lanes.Zero;
        Lanes b = Lanes.Zero;
        foreach (ref readonly Terms here in terms)
        {
            w = Vector512.MaxNative(w, Vector512.Abs(here.W));
            a = Vector512.MaxNative(a, Vector512.Abs(here.A));
            b = Vector512.MaxNative(b, Vector512.Abs(here.B));
        }

        return Largest(w + Vector512.Sqrt(a * b));
    }

    /// <summary>In a moving wave |F/G| is about k/a = b/k. Elsewhere the rate √(w² + |ab| + 1/r²) stands in for k.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private static Lanes NaturalScale(in Terms here, double r)
    {
        Lanes square = here.W * here.W + Vector512.Abs(here.A * here.B);
        Lanes rate = Vector512.Sqrt(square + Vector512.Create(1 / (r * r)));
        Lanes a = Vector512.Max(Vector512.Abs(here.A), rate);
        Lanes b = Vector512.Max(Vector512.Abs(here.B), rate);
        return b / a;
    }

    /// <summary>One extrapolated step: the new values, and the estimate of their errors.</summary>
    [MethodImpl(LaneBuffer.HotLoop)]
    private (Lanes G, Lanes F, Lanes ErrorG, Lanes ErrorF) Step(double length, Span<Terms> terms)
    {
        Lanes startG = G;
        Lanes startF = F;
        ref Terms first = ref terms[0];
        Lanes slopeG = first.A * startF - first.W * startG;
        Lanes slopeF = first.W * startF - first.B * startG;

        Lanes sumG = Lanes.Zero;
        Lanes sumF = Lanes.Zero;
        Lanes errorG = Lanes.Zero;
        Lanes errorF = Lanes.Zero;
        foreach (var crossing in BulirschStoer.Crossings)
        {
            // Only the change since the start is carried, which keeps rounding small. Euler's rule begins it.
            double h = length / (crossing.Points.Length + 1);
            Lanes twoH = Vector512.Create(2 * h);
            Lanes olderG = Lanes.Zero;
            Lanes olderF = Lanes.Zero;
            Lanes changeG = slopeG * h;
            Lanes changeF = slopeF * h;
            foreach (int point in crossing.Points)
            {
                // yₖ₊₁ = yₖ₋₁ + 2h·y′ₖ.
                ref Terms here = ref terms[point];
                Lanes g = startG + changeG;
                Lanes f = startF + changeF;
                Lanes newerG = Vector512.MultiplyAddEstimate(twoH, here.A * f - here.W * g, olderG);
                Lanes newerF = Vector512.MultiplyAddEstimate(twoH, here.W * f - here.B * g, olderF);
                (olderG, changeG) = (changeG, newerG);
                (olderF, changeF) = (changeF, newerF);
            }

            sumG += crossing.Weight * changeG;
            sumF += crossing.Weight * changeF;
            errorG += crossing.ErrorWeight * changeG;
            errorF += crossing.ErrorWeight * changeF;
        }

        return (startG + sumG, startF + sumF, errorG, errorF);
    }

    /// <summary>Where the solutions are, and how many zeros of G each has passed.</summary>
    private struct State
    {
        public Lanes G;
        public Lanes F;
        public Lanes Zeros;
    }

    /// <summary>The paper's Eq. (4) at one radius: G′ = aF − wG and F′ = wF − bG.</summary>
    private readonly struct Terms(Lanes w, Lanes a, Lanes b)
    {
        public const int Count = 3;

        public readonly Lanes W = w;
        public readonly Lanes A = a;
        public readonly Lanes B = b;
    }
}
