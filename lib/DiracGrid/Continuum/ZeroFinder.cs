using System.Numerics;

namespace DiracGrid;

/// <summary>
/// All zeros of an analytic function f in a rectangle: the argument principle counts them, and the secant method finds
/// each. A rectangle that holds several is cut in two.
/// </summary>
/// <param name="function">The function, as a value and the logarithm of a positive factor.</param>
/// <param name="longestStep">A distance over which it cannot turn full circle, unless a zero is near.</param>
/// <remarks>After Delves and Lyness, Math. Comp. 21, 543 (1967).</remarks>
internal sealed class ZeroFinder(Func<Complex, (Complex Value, double Log)> function, Func<Complex, double> longestStep)
{
    /// <summary>Zeros are located to this distance, and two that are closer cannot be told apart.</summary>
    private const double Resolution = 1e-9;

    /// <summary>Neighbouring rectangles share sides, and each value costs an integration.</summary>
    private readonly Dictionary<Complex, (Complex Value, double Log)> _known = [];

    /// <summary>The zeros in the rectangle with a lower left and an upper right corner.</summary>
    /// <remarks>Around it, ∮ d(ln f)/2πi is the number of zeros, and ∮ z d(ln f)/2πi is their sum.</remarks>
    public List<Complex> Inside(Complex low, Complex high)
    {
        ContourIntegrals integrals = IntegrateAround(low, high);
        int count = (int)Math.Round(integrals.ChangeOfLog.Imaginary / Math.Tau);
        if (count == 0)
            return [];

        Complex sumOfZeros = integrals.FirstMoment / new Complex(0, Math.Tau);
        if (count == 1 && TrySecant(sumOfZeros, low, high, out Complex zero))
            return [zero];

        if (count < 0 || (high - low).Magnitude < Resolution)
            throw Unresolved(low);

        return InsideBothParts(low, high);
    }

    private static ConvergenceException Unresolved(Complex logEnergy) =>
        new(Invariant($"The poles near E = {Math.Exp(logEnergy.Real):G6} could not be told apart."));

    private static bool IsWithin(Complex z, Complex low, Complex high, double slack) =>
        z.Real >= low.Real - slack
        && z.Real <= high.Real + slack
        && z.Imaginary >= low.Imaginary - slack
        && z.Imaginary <= high.Imaginary + slack;

    /// <summary>Cuts the longer sides of the rectangle, and searches each part.</summary>
    private List<Complex> InsideBothParts(Complex low, Complex high)
    {
        // A cut along the strip keeps off its middle, where narrow resonances lie.
        const double OffCentre = 0.41;

        Complex size = high - low;
        if (size.Real > size.Imaginary)
        {
            double x = low.Real + size.Real / 2;
            List<Complex> left = Inside(low, new Complex(x, high.Imaginary));
            List<Complex> right = Inside(new Complex(x, low.Imaginary), high);
            return [.. left, .. right];
        }

        double y = low.Imaginary + OffCentre * size.Imaginary;
        List<Complex> below = Inside(low, new Complex(high.Real, y));
        List<Complex> above = Inside(new Complex(low.Real, y), high);
        return [.. below, .. above];
    }

    private ContourIntegrals IntegrateAround(Complex lowerLeft, Complex upperRight)
    {
        var lowerRight = new Complex(upperRight.Real, lowerLeft.Imaginary);
        var upperLeft = new Complex(lowerLeft.Real, upperRight.Imaginary);

        var integrals = new ContourIntegrals();
        IntegrateAlong(lowerLeft, lowerRight, integrals);
        IntegrateAlong(lowerRight, upperRight, integrals);
        IntegrateAlong(upperRight, upperLeft, integrals);
        IntegrateAlong(upperLeft, lowerLeft, integrals);
        return integrals;
    }

    /// <summary>Integrates along a line, which is halved until ln f is nearly straight on each piece.</summary>
    /// <remarks>
    /// The values at the ends do not show a whole turn, which two zeros beside the piece would make. The slopes do.
    /// A zero at z₀ adds 1/(z − z₀) to (ln f)′, so on a piece from a to b, of length L, it bends ln f by
    /// L[(ln f)′(b) − (ln f)′(a)] = L²/[(b − z₀)(z₀ − a)]. That is 4 or more for a zero on the piece, and has a positive
    /// real part for any zero beside it. So the zeros of a pair add up, and cannot hide each other.
    /// </remarks>
    private void IntegrateAlong(Complex from, Complex to, ContourIntegrals integrals)
    {
        // This is well below π, so that the branch of the logarithm is certain.
        const double MaxChange = 1.5;

        // The tangent at either end must predict the change this well. The bend is then below 1.
        const double MaxPredictionError = 0.5;

        // A piece this short is near the rounding of z, and cannot be halved much further.
        const double MinStep = 1e-13;

        Complex middle = (from + to) / 2;
        Complex step = to - from;
        if (step.Magnitude <= Math.Min(longestStep(from), longestStep(to)))
        {
            Complex change = Complex.Log(Ratio(to, from));
            bool IsPredictedAt(Complex end) => (ChangeByTangent(end, step) - change).Magnitude < MaxPredictionError;
            if (change.Magnitude < MaxChange && IsPredictedAt(from) && IsPredictedAt(to))
            {
                // The midpoint rule, and its correction for a slope that changes evenly.
                Complex bend = ChangeByTangent(to, step) - ChangeByTangent(from, step);
                integrals.ChangeOfLog += change;
                integrals.FirstMoment += middle * change + step * bend / 12;
                return;
            }
        }

        if (step.Magnitude < MinStep)
            throw Unresolved(middle);
        IntegrateAlong(from, middle, integrals);
        IntegrateAlong(middle, to, integrals);
    }

    /// <summary>step × (ln f)′ at a point, from a difference along the step, which is parallel to an axis.</summary>
    private Complex ChangeByTangent(Complex z, Complex step)
    {
        // A probe of 2⁻⁴ of the step magnifies the noise of f little. As a power of 2, it serves the next piece too.
        const int Halvings = 4;
        double length = Math.ScaleB(1, Math.ILogB(step.Magnitude) - Halvings);
        Complex probe = step.Imaginary == 0 ? length : new Complex(0, length);
        return Complex.Log(Ratio(z + probe, z)) * step / probe;
    }

    /// <summary>
    /// The secant method, z₂ = z₁ − (z₁ − z₀)/(1 − f(z₀)/f(z₁)). It fails if it strays far from the rectangle, or ends
    /// at a zero outside it.
    /// </summary>
    private bool TrySecant(Complex start, Complex low, Complex high, out Complex z)
    {
        const int MaxSteps = 40;
        const double MaxStray = 0.1;
        const double FirstStepShare = 1e-3;

        double slack = Math.Min(MaxStray, (high - low).Magnitude);
        Complex previous = start + FirstStepShare * slack;
        z = start;
        for (int step = 0; step < MaxSteps && IsWithin(z, low, high, slack); step++)
        {
            Complex next = z - (z - previous) / (1 - Ratio(previous, z));
            previous = z;
            z = next;
            if ((z - previous).Magnitude < Resolution)
                return IsWithin(z, low, high, slack: 0);
        }

        return false;
    }

    /// <summary>f(to)/f(from), which does not overflow even where f does.</summary>
    private Complex Ratio(Complex to, Complex from)
    {
        var top = At(to);
        var bottom = At(from);
        return top.Value / bottom.Value * Math.Exp(top.Log - bottom.Log);
    }

    private (Complex Value, double Log) At(Complex z)
    {
        if (!_known.TryGetValue(z, out var value))
        {
            value = function(z);
            _known[z] = value;
        }

        return value;
    }

    private sealed class ContourIntegrals
    {
        /// <summary>∮ d(ln f).</summary>
        public Complex ChangeOfLog { get; set; }

        /// <summary>∮ z d(ln f).</summary>
        public Complex FirstMoment { get; set; }
    }
}
