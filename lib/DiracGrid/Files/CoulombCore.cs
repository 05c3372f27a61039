using MathNet.Numerics.Interpolation;

namespace DiracGrid;

/// <summary>
/// A field that goes as 1/r at the origin, continued inside the first row of its table by a polynomial for r·V
/// (Neville's algorithm).
/// </summary>
internal sealed class CoulombCore
{
    // The polynomial is a parabola at least, and of the fourth degree at most.
    private const int MinRows = 3;
    private const int MaxRows = 5;

    /// <summary>
    /// Rows much closer to each other than to the origin would magnify their rounding. This is a share of r₀.
    /// </summary>
    private const double MinSpacing = 0.45;

    /// <summary>r·V at the origin is a charge only if it is this many times its own extrapolation error.</summary>
    private const double Significance = 10;

    /// <summary>r·V at the origin is a charge only if it is at least this share of r·V in the first row.</summary>
    private const double MinShare = 0.01;

    private readonly NevillePolynomialInterpolation _polynomial;
    private readonly NevillePolynomialInterpolation _withoutLastRow;

    private CoulombCore(double[] r, double[] timesR)
    {
        _polynomial = new(r, timesR);
        _withoutLastRow = new(r[..^1], timesR[..^1]);
    }

    /// <summary>The continuation, or null if the field is finite at the origin.</summary>
    /// <param name="r">The radii, ascending from above 0.</param>
    /// <param name="values">The field there.</param>
    public static CoulombCore? Find(double[] r, double[] values)
    {
        List<int> rows = WellSpacedRows(r);
        if (rows.Count < MinRows)
            return null;

        double[] radii = [.. rows.Select(i => r[i])];
        double[] timesR = [.. rows.Select(i => r[i] * values[i])];
        var core = new CoulombCore(radii, timesR);
        double charge = Math.Abs(core.TimesR(0));
        bool isSignificant = charge > Significance * Math.Abs(core.ErrorOfTimesR(0));
        return isSignificant && charge > MinShare * Math.Abs(timesR[0]) ? core : null;
    }

    public double TimesR(double r) => _polynomial.Interpolate(r);

    /// <summary>How much the last row that was used has changed r·V.</summary>
    public double ErrorOfTimesR(double r) => _polynomial.Interpolate(r) - _withoutLastRow.Interpolate(r);

    private static List<int> WellSpacedRows(double[] r)
    {
        List<int> rows = [0];
        for (int i = 1; i < r.Length && rows.Count < MaxRows; i++)
        {
            // A radius given twice marks a step, which no polynomial crosses.
            if (r[i] <= r[i - 1])
                break;
            if (r[i] - r[rows[^1]] >= MinSpacing * r[0])
                rows.Add(i);
        }

        return rows;
    }
}
