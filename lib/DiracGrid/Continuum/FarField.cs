using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace DiracGrid;

/// <summary>
/// How a potential ends: a point charge V = ζħc/r, and a remainder that dies faster. Neither depends on κ or E, so one
/// split serves every wave.
/// </summary>
internal sealed class FarField
{
    /// <summary>The remainder must fall at least as this power of 1/r. It admits 1/r², read off roughly.</summary>
    private const double MinDecayPower = 1.9;

    /// <summary>A remainder below this share of the point charge's field is the rounding of the subtraction.</summary>
    private const double Rounding = 1e-13;

    private static readonly ConditionalWeakTable<Survey, FarField> Cache = [];
    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    /// <summary>The remainder at each radius of the survey.</summary>
    private readonly Fields[] _remainder;

    /// <summary>For each panel of the survey, how much of the remainder its samples do not resolve.</summary>
    private readonly Fields[] _unresolved;

    private FarField(Survey survey)
    {
        Survey = survey;
        Charge = survey.FarOctaves.CoulombStrength(fields => fields.Vector) / Particle.HbarC;
        _remainder = [.. survey.Samples.Select((fields, i) => Remainder(fields, survey.Radii[i]))];
        _unresolved = [.. Enumerable.Range(0, _remainder.Length / Panel.Degree - 1).Select(UnresolvedIn)];
        RefuseSlowRemainder();
    }

    public Survey Survey { get; }

    public Particle Particle => Survey.Particle;

    /// <summary>ζ, which is above 0 for a tail that repels.</summary>
    public double Charge { get; }

    /// <summary>Whether there is nothing but the point charge.</summary>
    public bool IsPoint => Array.TrueForAll(_remainder, fields => fields == default);

    /// <summary>The far field of a potential, for waves up to a kinetic energy.</summary>
    public static FarField Of(Potential potential, double energy) =>
        Cache.GetValue(Survey.Finest(potential, energy), survey => new FarField(survey));

    /// <summary>The fields of the point charge alone.</summary>
    public Fields PointCharge(double r) => Charge * Particle.HbarC / r * new Fields(1, 1, 0);

    /// <summary>The fields minus the point charge, as they were when surveyed.</summary>
    public Fields RemainderAt(double r) => Remainder(Survey.Snapshot(r), r);

    /// <summary>The radius past which the remainder hardly changes a wave, in the Born approximation.</summary>
    /// <param name="energy">The energy of the wave.</param>
    /// <param name="accuracy">The phase that may be left out, in radians.</param>
    /// <param name="growth">An outgoing wave of complex energy grows as e^(growth·r), in the square.</param>
    /// <param name="from">The radius from which that growth is counted.</param>
    public double Range(double energy, double accuracy, double growth = 0, double from = 0)
    {
        double[] r = Survey.Radii;
        double phaseBeyond = 0;
        for (int i = r.Length - 2; i > 0; i--)
        {
            if (_remainder[i] == default)
                continue;

            // The growth alone may overflow, so it is added as a logarithm.
            double rate = BornPhaseRate(i, energy);
            if (growth != 0)
                rate = Math.Exp(Math.Log(rate) + growth * (r[i] - from));

            phaseBeyond += rate * (r[i + 1] - r[i]);
            if (phaseBeyond > accuracy)
                return r[i + 1];
        }

        return Survey.Length;
    }

    /// <summary>The phase that the remainder gives a wave in the Born approximation, if nothing cancels.</summary>
    public double Strength(double energy)
    {
        // The core is left out, as a singular field would make the integral diverge there.
        double coreRadius = Survey.Length / 1000;
        double[] r = Survey.Radii;
        double phase = 0;
        for (int i = 0; i < _remainder.Length - 1; i++)
        {
            if (r[i] > coreRadius)
                phase += BornPhaseRate(i, energy) * (r[i + 1] - r[i]);
        }

        return phase;
    }

    /// <summary>
    /// The radius past which the remainder reflects less than <paramref name="accuracy"/> of a wave, and only delays
    /// it.
    /// </summary>
    /// <remarks>
    /// The reflected amplitude is about ∫ δk e^(2ikr) dr, where δk is the change in the local wave number. Integrating
    /// by parts bounds it by the total variation of δk/2k. Where a tail oscillates faster than it is sampled, the
    /// samples show neither that variation nor the mean that <see cref="TailPhase"/> needs, so all of it counts.
    /// </remarks>
    public double SmoothFrom(double energy, double waveNumber, double accuracy) =>
        Math.Max(LastReflection(energy, waveNumber, accuracy), LastUnresolved(energy, accuracy));

    /// <summary>The radius past which what the samples do not resolve adds less phase than the accuracy.</summary>
    public double LastUnresolved(double energy, double accuracy)
    {
        double phaseBeyond = 0;
        for (int panel = _unresolved.Length - 1; panel >= 0; panel--)
        {
            if (_unresolved[panel] == default)
                continue;

            double from = Survey.Radii[panel * Panel.Degree];
            double to = Survey.Radii[(panel + 1) * Panel.Degree];
            phaseBeyond += BornPhaseRate(_unresolved[panel], from, energy) * (to - from);
            if (phaseBeyond > accuracy)
                return to;
        }

        return 0;
    }

    /// <summary>
    /// The WKB phase ∫ δk dr that a smooth remainder adds between two radii well outside the turning point, by a
    /// Gauss–Legendre rule on each of the survey's panels.
    /// </summary>
    public double TailPhase(int kappa, double energy, double from, double to)
    {
        if (from >= to)
            return 0;

        double phase = 0;
        double panelStart = from;
        foreach (double panelEnd in BulirschStoer.Stops(from, to, Survey.Edges))
        {
            double width = panelEnd - panelStart;
            for (int k = 0; k < Rule.Order; k++)
            {
                double r = panelStart + width * Rule.GetAbscissa(k);
                phase += width * Rule.GetWeight(k) * WaveNumberChange(kappa, energy, r);
            }

            panelStart = panelEnd;
        }

        return phase;
    }

    /// <summary>
    /// The most phase per unit length that some fields can add at a radius, in the Born approximation:
    /// [(|V + S| + |U|)/s + |V − S| s]/ħc, where s is the size of F/G.
    /// </summary>
    public double BornPhaseRate(Fields fields, double r, double energy)
    {
        var (mass, hbarC) = Particle;
        var (sum, difference, tensor) = fields;

        // Close to the origin F/G can be larger than in a free wave.
        double freeRatio = Math.Sqrt(energy / (energy + 2 * mass));
        double closeRatio = Math.Min(1, 2 * hbarC / ((energy + 2 * mass) * r));
        double throughG = (Math.Abs(sum) + Math.Abs(tensor)) / freeRatio;
        double throughF = Math.Abs(difference) * Math.Max(freeRatio, closeRatio);
        return (throughG + throughF) / hbarC;
    }

    /// <summary>
    /// The most phase per unit length that the remainder can add at a sample, in the Born approximation.
    /// </summary>
    public double BornPhaseRate(int i, double energy) => BornPhaseRate(_remainder[i], Survey.Radii[i], energy);

    private static string DescribeSlowTail(double power)
    {
        const double PowerTolerance = 0.01;
        if (Math.Abs(power - 1) < PowerTolerance)
            return "has a Coulomb tail in its scalar or tensor field";
        if (power < PowerTolerance)
            return "does not vanish far away";
        return Invariant($"falls only as 1/r^{power:F1}");
    }

    private void RefuseSlowRemainder()
    {
        double power = Survey.FarOctaves.PowerOfFall((fields, r) => Remainder(fields, r).Strength);
        if (power > MinDecayPower)
            return;

        throw new ArgumentException(
            $"The potential {DescribeSlowTail(power)}. Scattering needs fields that fall as 1/r² or faster, "
                + "apart from a Coulomb tail in the vector field."
        );
    }

    /// <summary>δk, the change that the remainder makes in the local wave number.</summary>
    /// <remarks>
    /// With the point charge alone (ħck)² = ab − w(w + ħc/r), where b = E − V, a = b + 2M and w = κħc/r. The remainder
    /// lowers b by its V + S, lowers a by its V − S, and raises w by its U. Here all three are energies.
    /// </remarks>
    private double WaveNumberChange(int kappa, double energy, double r)
    {
        var (mass, hbarC) = Particle;
        var (sum, difference, tensor) = RemainderAt(r);
        double b = energy - PointCharge(r).Sum;
        double a = b + 2 * mass;
        double w = kappa * hbarC / r;
        double square = a * b - w * (w + hbarC / r);
        double change = sum * difference - a * sum - b * difference - tensor * (2 * w + tensor);

        // √(x + c) − √x = c/(√(x + c) + √x), in which nothing cancels.
        return change / (Math.Sqrt(square + change) + Math.Sqrt(square)) / hbarC;
    }

    /// <summary>The radius past which the total variation of δk/2k is less than the accuracy.</summary>
    private double LastReflection(double energy, double waveNumber, double accuracy)
    {
        double variation = 0;
        double previous = 0;
        for (int i = _remainder.Length - 2; i > 0; i--)
        {
            double reflection = _remainder[i] == default ? 0 : BornPhaseRate(i, energy) / (2 * waveNumber);
            variation += Math.Abs(reflection - previous);
            previous = reflection;
            if (variation > accuracy)
                return Survey.Radii[i + 1];
        }

        return Survey.Length;
    }

    /// <summary>The size of what a panel's polynomial misses, from its last two Chebyshev coefficients.</summary>
    private Fields UnresolvedIn(int panel)
    {
        const double Safety = 8; // Samples of an oscillation give coefficients of about a third of its height.
        const double Resolved = 1e-9; // A smooth power of r leaves less than this share of itself.
        const double Noise = 100 * Rounding;

        int first = panel * Panel.Degree;
        double from = Survey.Radii[first];
        double width = Survey.Radii[first + Panel.Degree] - from;
        Fields last = default;
        Fields lastButOne = default;
        double largest = 0;
        for (int j = 0; j <= Panel.Degree; j++)
        {
            // c₁₆ = Σ wⱼfⱼ/16 and c₁₅ = 2Σ wⱼxⱼfⱼ/16, with x from 1 to −1.
            double weight = (j % 2 == 0 ? 1 : -1) * (j is 0 or Panel.Degree ? 0.5 : 1);
            double x = 1 - 2 * (Survey.Radii[first + j] - from) / width;
            Fields value = _remainder[first + j];
            last += weight * value;
            lastButOne += 2 * weight * x * value;
            largest = Math.Max(largest, value.Strength);
        }

        Fields misfit = 1.0 / Panel.Degree * Fields.Larger(last, lastButOne);
        double floor = Resolved * largest + Noise * PointCharge(from).Strength;
        return misfit.Strength > floor ? Safety * misfit : default;
    }

    private Fields Remainder(Fields fields, double r)
    {
        Fields point = PointCharge(r);
        Fields rest = fields + -1 * point;
        return rest.Strength <= Rounding * point.Strength ? default : rest;
    }
}
