using System.Numerics;

namespace DiracGrid.Homework;

/// <summary>The two components of a wave on a ring, as the checks of the wave packet handle them.</summary>
internal sealed record RingWave(Complex[] G, Complex[] F)
{
    /// <summary>Σ(|G|² + |F|²).</summary>
    public double PlainSum => G.Concat(F).Sum(Square);

    /// <summary>A wave of random numbers, which holds every wave number.</summary>
    public static RingWave Draw(Stage stage, int points) => new(Noise(stage, points), Noise(stage, points));

    /// <summary>What the student's function returned, once it is known to be two arrays of numbers.</summary>
    public static RingWave Checked((Complex[]? G, Complex[]? F) wave, int points)
    {
        Stage.Expect(wave.G?.Length == points && wave.F?.Length == points, $"G and F must each have {points} entries.");
        Stage.Expect(wave.G.Concat(wave.F).All(Complex.IsFinite), "The wave holds NaN or an infinity.");
        return new RingWave(wave.G, wave.F);
    }

    public static Complex Phase(double angle) => Complex.FromPolarCoordinates(1, angle);

    public static double Square(Complex value) => value.Magnitude * value.Magnitude;

    /// <summary>The entry with any index, counted round the ring.</summary>
    public static Complex Round(Complex[] values, int j) => values[(j + values.Length) % values.Length];

    public static bool AreClose(IEnumerable<Complex> a, IEnumerable<Complex> b, double tolerance) =>
        a.Zip(b).All(pair => (pair.First - pair.Second).Magnitude < tolerance);

    public RingWave Copy() => new([.. G], [.. F]);

    private static Complex[] Noise(Stage stage, int points) =>
        [.. Enumerable.Range(0, points).Select(_ => new Complex(stage.Between(-1, 1), stage.Between(-1, 1)))];
}
