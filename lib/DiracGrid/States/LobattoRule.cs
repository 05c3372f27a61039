using System.Collections.Concurrent;

namespace DiracGrid;

/// <summary>The Gauss–Lobatto rules on [0, 1]. They sample both ends, so no step can hide beside one.</summary>
internal static class LobattoRule
{
    private static readonly ConcurrentDictionary<int, (double Point, double Weight)[]> Cache = [];

    public static (double Point, double Weight)[] Of(int points) =>
        Cache.GetOrAdd(points, count => [.. Enumerable.Range(0, count).Select(j => Node(count - 1, j))]);

    /// <summary>
    /// On [−1, 1] the n + 1 points are the zeros of xPₙ − Pₙ₋₁, whose slope is (n + 1)Pₙ. The weights are
    /// 2/[n(n + 1)Pₙ²]. Newton's method starts from Chebyshev's points.
    /// </summary>
    private static (double Point, double Weight) Node(int n, int j)
    {
        const int Iterations = 8; // Each doubles the digits.
        double x = -Math.Cos(Math.PI * j / n);
        for (int i = 0; i < Iterations; i++)
            x -= (x * Legendre(n, x) - Legendre(n - 1, x)) / ((n + 1) * Legendre(n, x));
        return ((1 + x) / 2, 1 / (n * (n + 1) * Math.Pow(Legendre(n, x), 2)));
    }

    /// <summary>Bonnet's recurrence: kPₖ = (2k − 1)xPₖ₋₁ − (k − 1)Pₖ₋₂.</summary>
    private static double Legendre(int n, double x)
    {
        double older = 0;
        double p = 1;
        for (int k = 1; k <= n; k++)
            (older, p) = (p, ((2 * k - 1) * x * p - (k - 1) * older) / k);
        return p;
    }
}
