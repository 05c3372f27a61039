using System.Runtime.CompilerServices;

namespace DiracGrid;

/// <summary>
/// Samples of a survey: the first and last at which a wave can move, and the one with the largest kr.
/// </summary>
internal readonly record struct Region(int Inner, int Peak, int Outer);

/// <summary>The semiclassical (WKB) picture of one κ. It steers grids, and says where integrations start.</summary>
/// <remarks>
/// In constant fields the paper's Eq. (4) has waves with (ħck)² = (E − Σ)(E − Δ) − (ħcw)², where w = κ/r + U/ħc.
/// The last term is the barrier. A particle can move where k² &gt; 0. Elsewhere its wave decays, and ∫|k|dr is the
/// depth that it has reached in e-folds, or factors of e.
/// </remarks>
internal sealed class Channel
{
    /// <summary>Nothing is bound where even this share of the barrier forbids motion.</summary>
    /// <remarks>
    /// By Hardy's inequality ∫u′²dr ≥ ¼∫u²/r² dr, the kinetic energy is worth a barrier of (l + ½)²/r² in all. That is
    /// never less than a quarter of κ²/r².
    /// </remarks>
    public const double HardyShare = 0.25;

    private readonly double[] _r;
    private readonly Sample[] _samples;

    /// <summary>Where w or the mass M + S changes sign, and how large its square is nearby.</summary>
    /// <remarks>A state can cling to such a place although k² &lt; 0 all around it: a Jackiw–Rebbi mode.</remarks>
    private readonly List<(int Sample, double Square)> _signChanges = [];

    /// <summary>Where w changes sign while the mass is negative: +1 if it falls, and −1 if it rises.</summary>
    /// <remarks>
    /// Under a barrier θ follows half the angle of the point (M + S, ħcw). Here that angle passes ±π, so θ gains
    /// a π that the fields on either side do not show. This is a twist. It takes a tensor field; the paper has none.
    /// </remarks>
    private readonly List<(double Radius, int Turn)> _halfTurns = [];

    public Channel(Survey survey, int kappa)
        : this(survey, kappa, refuseFallToCentre: true) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Channel(Survey survey, int kappa, bool refuseFallToCentre)
    {
        Survey = survey;
        Kappa = kappa;
        _r = survey.Radii;
        _samples = GC.AllocateUninitializedArray<Sample>(_r.Length);

        var (mass, hbarC) = survey.Particle;
        double lastW = 0;
        double lastMass = 0;
        for (int i = 0; i < _r.Length; i++)
        {
            Fields fields = survey.Samples[i];
            double w = HbarCW(i);
            double span = _r[Math.Min(i + 1, _r.Length - 1)] - _r[Math.Max(i - 1, 0)];
            _samples[i] = new Sample(fields.Sum, fields.Difference - 2 * mass, w * w, span * (0.5 / hbarC));

            double localMass = LocalMass(i);
            if (w * lastW < 0)
                NoteSignChangeOfW(i);
            if (localMass * lastMass < 0)
                _signChanges.Add((i, LargestSquareNear(i, LocalMass)));
            if (w != 0)
                lastW = w;
            if (localMass != 0)
                lastMass = localMass;
        }

        Skew = FindSkew();
        Exponent = FindExponent(refuseFallToCentre);
    }

    public Survey Survey { get; }

    public int Kappa { get; }

    /// <summary>γ in G, F ∝ r^γ at the origin: |κ| for finite fields, and √(κ² − (Zα)²) for a point charge.</summary>
    public double Exponent { get; }

    /// <summary>See <see cref="RadialEquation.Growing"/>. It is 0 unless a field is steeper than 1/r.</summary>
    public double Skew { get; }

    /// <summary>Whether the centre is past the critical strength, so that endlessly many levels dive into it.</summary>
    public static bool FallsToCentre(Survey survey, int kappa) =>
        new Channel(survey, kappa, refuseFallToCentre: false).Exponent == 0;

    /// <summary>The sign of w at the last sample up to a radius.</summary>
    public int SignOfW(double r) => Math.Sign(HbarCW(Sorted.LastUpTo(_r, r)));

    /// <summary>The multiple of π that the Prüfer angle gains between two radii under a barrier.</summary>
    /// <remarks>An integration that starts past them would miss it.</remarks>
    public int HalfTurnsUnderBarrier(double from, double to) =>
        _halfTurns.Where(at => from < at.Radius && at.Radius <= to).Sum(at => at.Turn);

    /// <summary>Whether the tail is long enough to bind infinitely many levels at an edge of the gap.</summary>
    /// <remarks>
    /// It is if it attracts more strongly than (l + ½)²/r² repels, with the l of the larger component.
    /// </remarks>
    /// <param name="edge">The energy of the edge.</param>
    /// <param name="side">+1 for the threshold, and −1 for the top of the sea.</param>
    public bool IsEndless(double edge, int side)
    {
        if (double.IsInfinity(edge))
            return true;

        // A tail that oscillates attracts only here and there, so all of the last panel is looked at.
        for (int i = _r.Length - Panel.Degree; i < _r.Length; i++)
        {
            // (l + ½)² = κ² ± κ + ¼, and the κ² is in the momentum already.
            double unit = Survey.Particle.HbarC / _r[i];
            if (MomentumSquared(i, edge) <= (side * Kappa + 0.25) * unit * unit)
                return false;
        }

        return true;
    }

    /// <summary>The Bohr–Sommerfeld number of levels below an energy: ∫k dr/π plus a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double EstimateLevels(double energy)
    {
        // The constants are tuned to err on the low side.
        const double ForNegativeKappa = 0.5;
        const double ForPositiveKappa = -0.3;

        double phase = 0;
        for (int i = 0; i < _samples.Length; i++)
        {
            double square = MomentumSquared(i, energy);
            if (square > 0 && energy > _samples[i].Sigma)
                phase += Math.Sqrt(square) * _samples[i].Weight;
        }

        if (phase == 0)
            return 0;
        double constant = Kappa < 0 ? ForNegativeKappa : ForPositiveKappa;
        return Math.Max(0, Math.Floor(phase / Math.PI + constant));
    }

    /// <summary>Where a state of this energy can live, if only a share of the barrier counts.</summary>
    /// <remarks>With no such place, all three samples are the one that comes nearest.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Region Allowed(double energy, double barrierShare = 1)
    {
        // A state may cling to a change of sign unless |k| there is over four times the quantity that changes.
        const double MaxRatioSquared = 16;

        int inner = int.MaxValue;
        int outer = -1;
        int peak = 0;
        double largest = double.NegativeInfinity;
        for (int i = 0; i < _samples.Length; i++)
        {
            double total = TotalMomentumSquared(i, energy);
            double barrier = _samples[i].Barrier;
            double krSquared = (total - barrier) * _r[i] * _r[i];
            if (krSquared > largest)
            {
                largest = krSquared;
                peak = i;
            }

            if (total > barrierShare * barrier)
            {
                inner = Math.Min(inner, i);
                outer = i;
            }
        }

        foreach (var (i, square) in _signChanges)
        {
            if (-MomentumSquared(i, energy) > MaxRatioSquared * square)
                continue;
            inner = Math.Min(inner, i - 1);
            outer = Math.Max(outer, i);
        }

        if (outer < 0)
            return new Region(peak, peak, peak);
        return new Region(inner, Math.Clamp(peak, inner, outer), outer);
    }

    /// <summary>The radius inside the inner turning point at which the wave has fallen by so many e-folds.</summary>
    public double InnerRadius(double energy, double eFolds) => InnerRadius(Allowed(energy).Inner, energy, eFolds);

    /// <summary>
    /// The radius inside a sample at which the wave has fallen by so many e-folds, but never inside the survey's start.
    /// </summary>
    public double InnerRadius(int from, double energy, double eFolds)
    {
        // Beside a 1/r² core the wave falls as r^γ, which is slower than |k| says.
        double slowing = Skew == 0 ? 1 : Math.Min(1, Exponent / Math.Abs(Kappa));
        int i = from;
        while (i > 0 && eFolds > 0)
        {
            i--;
            eFolds -= Decay(i, energy) * slowing;
        }

        return _r[i];
    }

    /// <summary>
    /// Where to start integrating towards <paramref name="to"/>, so that a rough start leaves no trace.
    /// </summary>
    public double StartRadius(double energy, double to)
    {
        const double StartDepth = 20; // The irregular solution then shrinks by e⁴⁰ beside the regular one.
        int inner = Math.Min(Sorted.LastUpTo(_r, to), Allowed(energy, HardyShare).Inner);
        return InnerRadius(inner, energy, StartDepth);
    }

    /// <summary>A radius inside which the barrier dominates so completely that G has no zero.</summary>
    public double ZeroFreeRadius(double energy)
    {
        const double BarrierDominance = 8; // Times the rest of k².
        int i = 0;
        while (i < _r.Length - 1 && Math.Abs(TotalMomentumSquared(i, energy)) < _samples[i].Barrier / BarrierDominance)
            i++;
        return _r[i];
    }

    /// <summary>The radius past the outer turning point at which the wave has fallen by so many e-folds.</summary>
    public double OuterRadius(double energy, double eFolds) => OuterRadius(Allowed(energy).Outer, energy, eFolds);

    /// <summary>The radius past a sample at which the wave has fallen by so many e-folds.</summary>
    public double OuterRadius(int from, double energy, double eFolds)
    {
        for (int i = from + 1; i < _r.Length; i++)
        {
            // The slower end of an interval counts, so that a steep wall is not cut short.
            double square = Math.Min(-MomentumSquared(i - 1, energy), -MomentumSquared(i, energy));
            double rate = Math.Sqrt(Math.Max(0, square)) / Survey.Particle.HbarC;

            // A fall as 1/√r leaves as much probability in each e-fold of r, and so does not count.
            double width = _r[i] - _r[i - 1];
            double decay = (rate - 0.5 / _r[i]) * width;
            if (decay >= eFolds)
                return _r[i - 1] + width * eFolds / decay;
            eFolds -= Math.Max(0, decay);
        }

        return _r[^1];
    }

    /// <summary>|k|dr at a sample where motion is forbidden, and 0 elsewhere.</summary>
    public double Decay(int i, double energy) =>
        Math.Sqrt(Math.Max(0, -MomentumSquared(i, energy))) * _samples[i].Weight;

    /// <summary>The whole wave number at a sample, angular part included.</summary>
    public double WaveNumber(int i, double energy) =>
        Math.Sqrt(Math.Max(0, TotalMomentumSquared(i, energy))) / Survey.Particle.HbarC;

    /// <summary>(ħck)² at a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MomentumSquared(int i, double energy) => TotalMomentumSquared(i, energy) - _samples[i].Barrier;

    /// <summary>(E − Σ)(E − Δ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TotalMomentumSquared(int i, double energy) =>
        (energy - _samples[i].Sigma) * (energy - _samples[i].Delta);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HbarCW(int i) => Kappa * Survey.Particle.HbarC / _r[i] + Survey.Samples[i].Tensor;

    /// <summary>M + S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LocalMass(int i)
    {
        Fields fields = Survey.Samples[i];
        return Survey.Particle.Mass + (fields.Sum - fields.Difference) / 2;
    }

    private void NoteSignChangeOfW(int i)
    {
        _signChanges.Add((i, LargestSquareNear(i, HbarCW)));
        double shareToZero = HbarCW(i - 1) / (HbarCW(i - 1) - HbarCW(i));
        double massAtZero = double.Lerp(LocalMass(i - 1), LocalMass(i), shareToZero);
        if (massAtZero < 0)
            _halfTurns.Add((_r[i], HbarCW(i) < 0 ? 1 : -1));
    }

    /// <summary>Over one panel's worth of samples on each side.</summary>
    private double LargestSquareNear(int sample, Func<int, double> quantity)
    {
        int first = Math.Max(0, sample - Panel.Degree);
        int end = Math.Min(_r.Length, sample + Panel.Degree);
        return Enumerable.Range(first, end - first).Max(i => Math.Pow(quantity(i), 2));
    }

    /// <summary>A quarter of the power of r in Δ/Σ, over the innermost panel.</summary>
    private double FindSkew()
    {
        const double SteeperThanCoulomb = -1.1;
        double PowerOfR(double inner, double outer)
        {
            double power = Math.Log(outer / inner) / Math.Log(_r[Panel.Degree] / _r[0]);
            return double.IsFinite(power) ? power : 0;
        }

        double sigma = PowerOfR(_samples[0].Sigma, _samples[Panel.Degree].Sigma);
        double delta = PowerOfR(_samples[0].Delta, _samples[Panel.Degree].Delta);
        return Math.Min(sigma, delta) < SteeperThanCoulomb ? (delta - sigma) / 4 : 0;
    }

    /// <summary>Frobenius's indicial equation, γ² = (rw)² − r²ab, at the innermost sample.</summary>
    private double FindExponent(bool refuseFallToCentre)
    {
        double hbarC = Survey.Particle.HbarC;
        double rw = HbarCW(0) * _r[0] / hbarC + Skew;
        double square = rw * rw - TotalMomentumSquared(0, energy: 0) * Math.Pow(_r[0] / hbarC, 2);
        if (square > 0)
            return Math.Sqrt(square);
        if (!refuseFallToCentre)
            return 0;
        throw new ArgumentException(
            Invariant(
                $"The potential is too singular at the origin for κ = {Kappa}: it is past the critical strength, "
            ) + Invariant($"where G ∝ r^γ has γ² = {square:G3} and the particle falls to the centre.")
        );
    }

    /// <param name="Sigma">Σ.</param>
    /// <param name="Delta">Δ.</param>
    /// <param name="Barrier">(ħcw)².</param>
    /// <param name="Weight">dr/ħc in the trapezoidal rule.</param>
    private readonly record struct Sample(double Sigma, double Delta, double Barrier, double Weight);
}
