using System.Numerics;

namespace DiracGrid;

/// <summary>
/// The phases of all partial waves at one energy: Δ of the point charge, and the inner phase shifts δ as far as they
/// matter.
/// </summary>
/// <remarks>
/// Every wave that can touch a feature of the field is integrated at once. If a long, smooth tail reaches further, a
/// few hundred more are, and the WKB method gives the rest. A sum may then ask for more, which are integrated from the
/// survey's snapshot. The lists only grow, and each sum says how much of them it uses. So its result does not depend
/// on what was asked before, or on what other threads do.
/// </remarks>
internal sealed class PartialWaves
{
    /// <summary>The largest |κ| whose δ is ever integrated.</summary>
    public const int MaxIntegrated = 8192;

    /// <summary>A sum is checked by one that uses only this share of the overlap of integrated and WKB phases.</summary>
    public const double ShareForCheck = 0.7;

    /// <summary>This many waves past the last feature are integrated at first, to join the WKB phases to.</summary>
    private const int FirstOverlap = 256;

    /// <summary>What may be left out of a long, rough tail, as a share of the potential's strength up to 1 rad.</summary>
    private const double RoughTailTolerance = 1e-7;

    /// <summary>The integrated δ start to give way this early in the overlap, since a slow fade leaks the least.</summary>
    private const double ShareBeforeFade = 1.0 / 8;

    /// <summary>The error allowed in one δ, as a share of the potential's strength up to 1 rad.</summary>
    private const double RelativeTolerance = 1e-10;

    /// <summary>What rounding leaves in a δ however weak the potential is, in radians.</summary>
    public const double Rounding = 1e-13;

    private readonly PhaseShifts _phases;
    private readonly IProgress<double>? _progress;

    /// <summary>The largest |κ| that can touch a feature, or 0 if the first waves do not cover all.</summary>
    private readonly int _lastAtFeature;

    /// <summary>The largest |κ| that was integrated at once.</summary>
    private readonly int _first;
    private readonly Lock _extending = new();

    /// <summary>δ for κ = −1, 1, −2, 2, ….</summary>
    private volatile double[] _innerPhases = [];

    /// <summary>Δ in the same order, as far as any angle has needed it.</summary>
    private volatile double[] _coulombPhases = [];

    /// <param name="far">The field.</param>
    /// <param name="energy">The kinetic energy.</param>
    /// <param name="progress">Told the fraction done of the first waves.</param>
    /// <param name="laterProgress">Told that of each later set.</param>
    public PartialWaves(FarField far, double energy, IProgress<double>? progress, IProgress<double>? laterProgress)
    {
        Require.Positive(energy);
        Strength = far.Strength(energy);
        double tolerance = Rounding + RelativeTolerance * Math.Min(1, Strength);
        double roughTolerance = Rounding + RoughTailTolerance * Math.Min(1, Strength);
        HasCharge = far.Charge != 0;
        _progress = laterProgress;
        _phases = new PhaseShifts(far, energy, tolerance, roughTolerance);
        _phases.CheckCharge(-1);
        PhaseTolerance = _phases.HasLongRoughTail ? roughTolerance : tolerance;

        LargestNeeded = far.IsPoint ? 0 : LargestKappaAt(_phases.Range);
        double first = LargestNeeded;
        if (LargestNeeded > 2 * FirstOverlap)
        {
            var detail = new TailDetail(far, energy, _phases, tolerance);
            double lastAtFeature = LargestKappaAt(detail.Radius);
            bool isInReach = Math.Min(lastAtFeature + FirstOverlap, LargestNeeded) <= MaxIntegrated;
            bool coversDetail = isInReach && !detail.IsRippleFrom(FirstOverlap);
            UncoveredDetail = coversDetail ? null : detail;
            Wkb = new WkbPhases(far, energy, _phases);
            _lastAtFeature = coversDetail ? (int)lastAtFeature : 0;
            first = Math.Min(_lastAtFeature + FirstOverlap, LargestNeeded);
        }

        _first = (int)first;
        Integrate(_first, _phases.ByShooting, progress);
    }

    public bool HasCharge { get; }

    /// <summary>The most phase that the field can give a wave, in the Born approximation.</summary>
    public double Strength { get; }

    public double WaveNumber => _phases.Outgoing.K.Real;

    /// <summary>Sommerfeld's parameter η.</summary>
    public double Eta => _phases.Outgoing.Eta;

    /// <summary>The error allowed in each δ, in radians.</summary>
    public double PhaseTolerance { get; }

    /// <summary>The largest |κ| whose δ is known.</summary>
    public int LargestKnown => _innerPhases.Length / 2;

    /// <summary>Past this |κ| every δ vanishes. A tail that falls as a power makes it huge.</summary>
    public double LargestNeeded { get; }

    /// <summary>Whether the attempts end with every wave integrated.</summary>
    public bool CanComplete => LargestNeeded <= MaxIntegrated;

    /// <summary>The phases of a long tail, or null if all waves were integrated at once.</summary>
    public WkbPhases? Wkb { get; }

    /// <summary>The field's detail if the first waves do not cover it, or else null. Each sum must then weigh it.</summary>
    public TailDetail? UncoveredDetail { get; }

    /// <summary>The error that all δ up to a largest |κ| share. It grows with the radians that the waves cross.</summary>
    public static double Drift(int largest)
    {
        // In fields too weak to shift a phase, the mean δ was up to 2e-16 for each wave, and the scatter 1e-15.
        const double PerWave = 1e-15;
        return Math.Max(Rounding, PerWave * largest);
    }

    /// <summary>The largest |κ| for each attempt at a sum. Each doubles the overlap, and integrates what is new.</summary>
    public IEnumerable<int> Attempts()
    {
        int largest = _first;
        yield return largest;

        int limit = (int)Math.Min(LargestNeeded, MaxIntegrated);
        while (largest < limit)
        {
            largest = Math.Min(2 * largest - _lastAtFeature, limit);
            Extend(largest);
            yield return largest;
        }
    }

    /// <summary>The weight of the integrated δ against its WKB value, as a function of l.</summary>
    /// <param name="largest">The largest |κ| of this attempt.</param>
    /// <param name="share">The share of the overlap to use: 1, or less for a check.</param>
    public SmoothCutoff IntegratedWeight(int largest, double share)
    {
        if (largest >= LargestNeeded)
            return SmoothCutoff.None;

        double overlap = share * (largest - _lastAtFeature);
        return new SmoothCutoff(_lastAtFeature + ShareBeforeFade * overlap, _lastAtFeature + overlap);
    }

    /// <summary>δ for any κ, with its multiple of π.</summary>
    public double PhaseShift(int kappa)
    {
        double size = Math.Abs((double)kappa);
        if (size <= _first)
            return _innerPhases[IndexOf(kappa)];
        if (size > LargestNeeded)
            return 0;
        if (size <= MaxIntegrated)
            return _phases.FromSnapshot([kappa])[0];
        if (UncoveredDetail is null)
            return Wkb!.At(kappa);

        throw new ConvergenceException(
            Invariant($"The wave of κ = {kappa} meets a field that is strong or not smooth, and waves are integrated ")
                + Invariant($"only up to |κ| = {MaxIntegrated}.")
        );
    }

    /// <summary>trust × (the integrated δ) + (1 − trust) × (the WKB δ, or 0 if there is none), modulo π.</summary>
    public double JoinedPhase(int kappa, double integratedWeight, WkbPhases? wkb)
    {
        if (Math.Abs(kappa) > LargestNeeded)
            return 0;

        double smooth = integratedWeight < 1 && wkb is not null ? wkb.At(kappa) : 0;
        if (integratedWeight == 0)
            return smooth;
        return smooth + integratedWeight * Math.IEEERemainder(_innerPhases[IndexOf(kappa)] - smooth, Math.PI);
    }

    /// <summary>(S − 1)/2i = sin φ cos φ + i sin²φ, with φ = Δ + δ. In this form a small φ keeps its digits.</summary>
    public Complex Amplitude(int kappa, double innerPhase)
    {
        double coulombPhase = HasCharge ? CoulombPhase(kappa) : 0;
        var (sin, cos) = Math.SinCos(innerPhase + coulombPhase);
        return new Complex(sin * cos, sin * sin);
    }

    private static int IndexOf(int kappa) => 2 * Math.Abs(kappa) - (kappa < 0 ? 2 : 1);

    /// <summary>Every κ with after &lt; |κ| ≤ largest, in the order of the lists.</summary>
    private static IEnumerable<int> Kappas(int after, int largest)
    {
        for (int size = after + 1; size <= largest; size++)
        {
            yield return -size;
            yield return size;
        }
    }

    /// <summary>
    /// A wave whose turning point lies outside a radius R does not feel what is inside. The wave that grazes R has
    /// l² = x(x − 2η), with x = kR. Higher ones still tunnel in, over a spread in l that grows as x^⅓.
    /// </summary>
    private double LargestKappaAt(double radius)
    {
        const int Margin = 4;

        double x = WaveNumber * radius;
        double grazing = Math.Sqrt(Math.Max(0, x * (x - 2 * Eta)));
        return Math.Floor(grazing + Margin * Math.Cbrt(x) + Margin);
    }

    private double CoulombPhase(int kappa)
    {
        double[] known = _coulombPhases;
        int index = IndexOf(kappa);
        while (index >= known.Length)
        {
            // Doubling keeps the copying rare, and the limit keeps cancellation prompt.
            const int MaxAtOnce = 1 << 15;
            CallScope.ThrowIfStopped();
            int after = known.Length / 2;
            var newKappas = Kappas(after, largest: after + Math.Min(Math.Abs(kappa), MaxAtOnce));
            double[] added = [.. newKappas.Select(_phases.Outgoing.PointPhase)];
            known = [.. known, .. added];
            _coulombPhases = known;
        }

        return known[index];
    }

    /// <summary>Integrates up to a largest |κ|. A thread that waits for another to do so can still be stopped.</summary>
    private void Extend(int largest)
    {
        const int MillisecondsBetweenStopChecks = 20;
        while (LargestKnown < largest)
        {
            CallScope.ThrowIfStopped();
            if (!_extending.TryEnter(MillisecondsBetweenStopChecks))
                continue;

            try
            {
                int Work(IProgress<double>? bar) => Integrate(largest, _phases.FromSnapshot, bar);
                if (LargestKnown < largest)
                    CallScope.WithProgress("Scattering", _progress, Work, CancellationToken.None);
            }
            finally
            {
                _extending.Exit();
            }
        }
    }

    /// <summary>Adds to the list only when all is done, so cancelling leaves it whole. Returns the largest |κ| in it.</summary>
    private int Integrate(int largest, Func<int[], double[]> shoot, IProgress<double>? progress)
    {
        int[][] groups = [.. Kappas(after: LargestKnown, largest).Chunk(Lanes.Count)];
        double[][] phases = Parallelism.Map(groups, shoot, progress);
        _innerPhases = [.. _innerPhases, .. phases.SelectMany(group => group)];
        return LargestKnown;
    }
}
