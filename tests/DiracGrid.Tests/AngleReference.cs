namespace DiracGrid.Tests;

/// <summary>
/// The winding count for ħc = 1, from the angle equation itself by classical Runge–Kutta in ln r. It shares no code
/// with the library.
/// </summary>
internal sealed class AngleReference(
    double mass,
    int kappa,
    Func<double, double> scalar,
    Func<double, double> vector,
    Func<double, double> tensor,
    double core
)
{
    private const double Start = 1e-13;
    private const double MaxRadius = 1e12;
    private const double Meeting = 1.3;
    private const double StepError = 1e-12;

    public double Winding(double energy)
    {
        // Far enough out that a wave has fallen by e^25 since it last could move, and since the fields had any shape.
        double far = core;
        for (double r = core; r < MaxRadius; r *= 1.05)
        {
            var (w, a, b) = At(r, energy);
            if (w * w < 4 * a * b)
                far = r;
        }

        for (double decay = 0; decay < 25; far *= 1.01)
        {
            var (w, a, b) = At(far, energy);
            decay = w * w > a * b ? decay + 0.01 * Math.Max(0, far * Math.Sqrt(w * w - a * b) - 0.5) : 0;
        }

        return (Carry(-Math.PI / 4, far, energy) - Carry(kappa < 0 ? 0 : Math.PI / 2, Start, energy)) / Math.PI;
    }

    private (double W, double A, double B) At(double r, double energy) =>
        (kappa / r + tensor(r), energy + 2 * mass - vector(r) + scalar(r), energy - vector(r) - scalar(r));

    private double Carry(double angle, double from, double energy)
    {
        double Slope(double x, double theta)
        {
            double r = Math.Exp(x);
            var (w, a, b) = At(r, energy);
            var (sin, cos) = Math.SinCos(theta);
            return r * (2 * w * sin * cos - b * cos * cos - a * sin * sin);
        }

        double Step(double x, double theta, double h)
        {
            double k1 = Slope(x, theta);
            double k2 = Slope(x + h / 2, theta + h / 2 * k1);
            double k3 = Slope(x + h / 2, theta + h / 2 * k2);
            return theta + h / 6 * (k1 + 2 * k2 + 2 * k3 + Slope(x + h, theta + h * k3));
        }

        double at = Math.Log(from);
        double end = Math.Log(Meeting);
        double size = 1e-4;
        while (Math.Abs(end - at) > 1e-15)
        {
            double h = Math.CopySign(Math.Min(size, Math.Abs(end - at)), end - at);
            double whole = Step(at, angle, h);
            double halves = Step(at + h / 2, Step(at, angle, h / 2), h / 2);
            double error = Math.Abs(whole - halves) / 15;
            if (error < StepError)
            {
                at += h;
                angle = halves + (halves - whole) / 15;
            }

            size = Math.Min(0.1, Math.Abs(h) * Math.Clamp(0.8 * Math.Pow(StepError / error, 0.2), 0.2, 2));
        }

        return angle;
    }
}
