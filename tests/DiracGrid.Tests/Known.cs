using System.Globalization;
using CsCheck;

namespace DiracGrid.Tests;

/// <summary>Potentials, exact formulas and reference files that the tests share.</summary>
internal static class Known
{
    public const double C = 137.035999084;
    public const double M = 938;
    public const double HbarC = 197.327;

    public static readonly WoodsSaxon Sn132 = Nuclear("132Sn");
    public static readonly Potential Cored = Potential.FromFields(
        Particle.Nucleon,
        r => -100 * Fermi(r, 4, 0.5),
        r => 100 * Math.Exp(-4 * r) / r
    );
    public static readonly Grid PaperGrid = Grid.Uniform(radius: 20, points: 500);

    public static readonly Scheme[] PaperSchemes =
    [
        Scheme.Sgm3,
        Scheme.Sgm5,
        Scheme.NonHermitianSgm3,
        Scheme.NonHermitianSgm5,
        Scheme.Adf3,
        Scheme.Adf5,
        Scheme.Cdf3,
        Scheme.Cdf5,
    ];

    public static WoodsSaxon Nuclear(string nucleus, Nucleon nucleon = Nucleon.Neutron) =>
        WoodsSaxon.KoepfRing(Nucleus.Parse(nucleus), nucleon);

    public static Scheme SchemeNamed(string name) => (Scheme)typeof(Scheme).GetProperty(name).GetValue(null);

    /// <summary>V = S = Σ/2, so that Δ = −2M and G obeys a Schrödinger equation with the mass M + E/2.</summary>
    public static Potential SpinSymmetric(Func<double, double> sigma) =>
        Potential.FromFields(Particle.Nucleon, r => sigma(r) / 2, r => sigma(r) / 2);

    public static double Fermi(double r, double radius, double diffuseness) =>
        1 / (1 + Math.Exp((r - radius) / diffuseness));

    /// <summary>Sommerfeld's formula in hartree, arranged so that the rest energy never has to be subtracted.</summary>
    public static double Sommerfeld(double z, int n, int kappa, double mass = 1)
    {
        double x = Math.Pow(z / C / (n - Math.Abs(kappa) + Math.Sqrt(kappa * kappa - z * z / (C * C))), 2);
        return -mass * C * C * x / (Math.Sqrt(1 + x) * (1 + Math.Sqrt(1 + x)));
    }

    public static double Root(Func<double, double> f, double low, double high)
    {
        double atLow = f(low);
        Assert.True(atLow * f(high) < 0);
        for (int i = 0; i < 52; i++)
        {
            double middle = (low + high) / 2;
            if (f(middle) * atLow > 0)
                low = middle;
            else
                high = middle;
        }

        return low;
    }

    public static double Simpson(Func<double, double> f, double from, double to, int steps = 4000) =>
        (to - from)
        / steps
        / 3
        * Enumerable
            .Range(0, steps + 1)
            .Sum(i => f(from + (to - from) * i / steps) * (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2)));

    public static string DataFile(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public static string[][] Rows(string name)
    {
        string[][] rows = [.. File.ReadLines(DataFile(name)).Skip(1).Select(line => line.Split(','))];
        Assert.NotEmpty(rows);
        return rows;
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Compares two lists of numbers, which must not be empty.</summary>
    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.True(CountClose(expected, actual, tolerance) > 0, "Both lists are empty, so nothing was compared.");

    /// <summary>
    /// Compares two lists that may both be empty, and returns their length. Some other check must find it above 0.
    /// </summary>
    public static int CountClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] numbers = [.. expected];
        Assert.Equal(numbers, actual, (x, y) => Math.Abs(x - y) <= tolerance);
        return numbers.Length;
    }

    /// <summary>Checks every item and that there is one, since Assert.All passes on an empty list.</summary>
    public static void AssertEach<T>(IEnumerable<T> items, Action<T> check)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        Assert.All(all, check);
    }

    public static double[] Energies(this IEnumerable<BoundState> states) => [.. states.Select(state => state.Energy)];

    /// <summary>
    /// CsCheck's own seed fixes only the first sample, so every sample here is drawn from one seeded stream.
    /// </summary>
    public static void ForAll<T>(Gen<T> generator, int samples, Action<T> check)
    {
        var random = new PCG(1, 20_251_019);
        for (int i = 0; i < samples; i++)
        {
            var sample = generator.Generate(random, null, out _);
            try
            {
                check(sample);
            }
            catch (Exception failure)
            {
                Assert.Fail($"Sample {i}, {sample}: {failure}");
            }
        }
    }

    /// <summary>Runs a check that returns how many levels it compared, and requires that some sample had one.</summary>
    public static void ForAllLevels<T>(Gen<T> generator, int samples, Func<T, int> check)
    {
        int levels = 0;
        ForAll(generator, samples, sample => levels += check(sample));
        Assert.True(levels > 0, "No sample has a level, so nothing was compared.");
    }

    /// <summary>Evenly spread, where CsCheck's doubles favour round and extreme values.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_000].Select(i => low + (high - low) * i / 1e6);
}
