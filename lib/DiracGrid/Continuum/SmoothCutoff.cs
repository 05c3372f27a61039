using MathNet.Numerics;

namespace DiracGrid;

/// <summary>A smooth step: 1 up to <paramref name="From"/>, 0 from <paramref name="To"/>, and ½ erfc between.</summary>
internal readonly record struct SmoothCutoff(double From, double To)
{
    /// <summary>The step is complete within this many of its widths on each side: erfc 6 = 2e-17.</summary>
    public const double Reach = 6;

    /// <summary>1 everywhere.</summary>
    public static SmoothCutoff None => new(double.PositiveInfinity, double.PositiveInfinity);

    public double At(double x)
    {
        if (x <= From)
            return 1;
        if (x >= To)
            return 0;

        double widthsFromMiddle = Reach * (2 * x - From - To) / (To - From);
        return SpecialFunctions.Erfc(widthsFromMiddle) / 2;
    }
}
