using static System.Math;

namespace DiracGrid.Homework;

/// <summary>A coupled, nonlinear system y′ = f(x, y) that is made to have the solution u_i = sin(ω_i x + φ_i).</summary>
internal sealed class KnownSystem
{
    private readonly double[] _frequencies;
    private readonly double[] _phases;
    private readonly double _coupling;

    /// <summary>Draws a system whose components are coupled about this strongly.</summary>
    public KnownSystem(Stage stage, double coupling)
    {
        int size = stage.Whole(3, 5);
        _frequencies = [.. Enumerable.Range(0, size).Select(_ => stage.Between(1, 2))];
        _phases = [.. Enumerable.Range(0, size).Select(_ => stage.Between(0, Tau))];
        _coupling = coupling * stage.Between(0.8, 1.2);
    }

    public double[] Solution(double x) => [.. _frequencies.Select((omega, i) => Sin(omega * x + _phases[i]))];

    /// <summary>f_i = u_i′ + c (sin d_(i+1) − sin d_(i−1)), with d = y − u. An error turns, and never grows.</summary>
    public double[] Slope(double x, double[] y)
    {
        int size = _phases.Length;
        Stage.Expect(y.Length == size, $"The slope was given {y.Length} components, but the system has {size}.");
        double[] solution = Solution(x);
        double Pull(int i) => Sin(y[i % size] - solution[i % size]);

        var slope = new double[size];
        for (int i = 0; i < size; i++)
        {
            double along = _frequencies[i] * Cos(_frequencies[i] * x + _phases[i]);
            slope[i] = along + _coupling * (Pull(i + 1) - Pull(i + size - 1));
        }

        return slope;
    }

    /// <summary>The largest error in a student's value of the solution at x.</summary>
    public double Error(double x, double[] y)
    {
        int size = _phases.Length;
        Stage.Expect(y.Length == size, $"The result has {y.Length} components, but the system has {size}.");
        Stage.Expect(y.All(double.IsFinite), "The result holds NaN or infinity.");
        return Solution(x).Zip(y, (exact, found) => Abs(exact - found)).Max();
    }
}
