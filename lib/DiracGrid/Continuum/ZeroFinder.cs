using System.Numerics;

namespace DiracGrid;

/// <summary>All zeros of an analytic function in a rectangle: the argument principle counts them, and the secant method finds each.</summary>
/// <param name="function">The function, as a value and the logarithm of a positive factor.</param>
/// <param name="longestStep">A distance over which it cannot turn full circle, unless a zero is near.</param>
/// <remarks>After Delves and Lyness, Math. Comp. 21, 543 (1967).</remarks>
internal sealed class ZeroFinder(Func<Complex, (Complex Value, double Log)> function, Func<Complex, double> longestStep)
{
    private readonly Dictionary<Complex, (Complex Value, double Log)> _known = [];

    public List<Complex> Inside(Complex low, Complex high)
    {
        Complex[] corners = [low, new(high.Real, low.Imaginary), high, new(low.Real, high.Imaginary)];
        Complex turn = 0, moment = 0;
        for (int side = 0; side < 4; side++) Walk(corners[side], corners[(side + 1) % 4], ref turn, ref moment);
        int count = (int)Math.Round(turn.Imaginary / Math.Tau);
        if (count == 0) return [];

        // ∮ z d(ln f)/2πi is the sum of the zeros, and so a good start when there is one.
        if (count == 1 && Secant(moment / new Complex(0, Math.Tau), low, high) is { } zero) return [zero];
        var size = high - low;
        if (count < 0 || size.Magnitude < 1e-9)
            throw new ConvergenceException(Invariant($"The poles near E = {Math.Exp(low.Real):G6} could not be told apart."));

        // An uneven cut across the strip keeps off its middle, where narrow resonances lie.
        return size.Real > size.Imaginary
            ? [.. Inside(low, new(low.Real + size.Real / 2, high.Imaginary)), .. Inside(new(low.Real + size.Real / 2, low.Imaginary), high)]
            : [.. Inside(low, new(high.Real, low.Imaginary + 0.41 * size.Imaginary)), .. Inside(new(low.Real, low.Imaginary + 0.41 * size.Imaginary), high)];
    }

    private Complex Ratio(Complex to, Complex from)
    {
        var (top, bottom) = (At(to), At(from));
        return top.Value / bottom.Value * Math.Exp(top.Log - bottom.Log);
    }

    private (Complex Value, double Log) At(Complex z) => _known.TryGetValue(z, out var value) ? value : _known[z] = function(z);

    private void Walk(Complex from, Complex to, ref Complex turn, ref Complex moment)
    {
        var middle = (from + to) / 2;
        double length = (to - from).Magnitude;
        if (length <= Math.Min(longestStep(from), longestStep(to)) && Complex.Log(Ratio(to, from)) is var change && (change.Magnitude < 0.6 || length < 1e-13))
        {
            turn += change;
            moment += middle * change;
            return;
        }

        Walk(from, middle, ref turn, ref moment);
        Walk(middle, to, ref turn, ref moment);
    }

    private Complex? Secant(Complex start, Complex low, Complex high)
    {
        bool IsWithin(Complex z, double slack) => z.Real >= low.Real - slack && z.Real <= high.Real + slack && z.Imaginary >= low.Imaginary - slack && z.Imaginary <= high.Imaginary + slack;
        double size = Math.Min(0.1, (high - low).Magnitude);
        Complex previous = start + 1e-3 * size, z = start;
        for (int step = 0; step < 40 && IsWithin(z, size); step++)
        {
            (previous, z) = (z, z - (z - previous) / (1 - Ratio(previous, z)));
            if ((z - previous).Magnitude < 1e-9) return IsWithin(z, 0) ? Polish(z) : null;
        }

        return null;
    }

    /// <summary>A zero very near the real axis takes its imaginary part from values on the axis, where that part keeps its own digits.</summary>
    private Complex Polish(Complex zero)
    {
        const double Step = 1e-6;
        if (Math.Abs(zero.Imaginary) > Step) return zero;
        double x = zero.Real;
        return x - 2 * Step / (Ratio(x + Step, x) - Ratio(x - Step, x));
    }
}
