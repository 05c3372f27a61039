namespace DiracGrid;

/// <summary>Integrals over the half line of functions that may be singular at the origin or have steps.</summary>
internal static class Quadrature
{
    private const int MostOctaves = 200, Deepest = 40;
    private const double Accuracy = 1e-11;

    /// <summary>The five-point Gauss–Lobatto rule on [0, 1]. It samples both ends, so no step can hide beside one.</summary>
    private static readonly (double Point, double Weight)[] Rule =
        [(0, 9 / 180.0), (0.5 - Math.Sqrt(3 / 28.0), 49 / 180.0), (0.5, 64 / 180.0), (0.5 + Math.Sqrt(3 / 28.0), 49 / 180.0), (1, 9 / 180.0)];

    /// <summary>∫ f dr from 0 to <paramref name="end"/>: first from <paramref name="from"/> to <paramref name="to"/>, then outwards and inwards for as long as that adds anything.</summary>
    public static double FromOrigin(Func<double, double> f, double from, double to, double end)
    {
        int count = (int)Math.Ceiling(8 * Math.Log2(to / from));
        double[] edges = [.. Enumerable.Range(0, count).Select(i => from * Math.Pow(to / from, (double)i / count)), to];
        double[] rough = [.. Enumerable.Range(0, count).Select(i => Panel(f, edges[i], edges[i + 1]))];
        double size = rough.Sum(Math.Abs), total = Enumerable.Range(0, count).Sum(i => Refine(f, edges[i], edges[i + 1], rough[i], size, 0));

        bool Adds(double a, double b)
        {
            double guess = Panel(f, a, b), part = Refine(f, a, b, guess, size + Math.Abs(guess), 0);
            (total, size) = (total + part, size + Math.Abs(part));
            return Math.Abs(part) >= 1e-3 * Accuracy * size;
        }

        while (to < end && Adds(to, Math.Min(end, 1.5 * to))) to *= 1.5;
        for (int octave = 0; Adds(from / 2, from) && size > 0; octave++, from /= 2)
        {
            if (octave == MostOctaves) throw new ConvergenceException(Invariant($"The expectation does not converge at the origin: it was still growing at r = {from:G2}, where it had reached {total:G6}."));
        }

        return total;
    }

    private static double Panel(Func<double, double> f, double a, double b) => (b - a) * Rule.Sum(node => node.Weight * f(node.Point == 1 ? b : a + (b - a) * node.Point));

    private static double Refine(Func<double, double> f, double a, double b, double whole, double size, int depth)
    {
        double middle = (a + b) / 2, left = Panel(f, a, middle), right = Panel(f, middle, b);
        return depth == Deepest || Math.Abs(left + right - whole) <= Accuracy * Math.Max(size, Math.Abs(left) + Math.Abs(right))
            ? left + right
            : Refine(f, a, middle, left, size, depth + 1) + Refine(f, middle, b, right, size, depth + 1);
    }
}
