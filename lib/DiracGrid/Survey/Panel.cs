namespace DiracGrid;

/// <summary>The fields on one interval of r, as the polynomial through their values at 17 Chebyshev points.</summary>
/// <remarks>See Trefethen, Approximation Theory and Approximation Practice, chapters 3 and 5.</remarks>
internal sealed class Panel
{
    public const int Degree = 16;

    private static readonly double[] Points = [.. Enumerable.Range(0, Degree + 1).Select(j => (1 - Math.Cos(Math.PI * j / Degree)) / 2)];

    public Panel(Potential potential, double from, double to)
    {
        (From, To) = (from, to);
        for (int j = 0; j <= Degree; j++) Values[j] = potential.At(Radius(j));
        double unresolved = Unresolved(f => f.Sum) + Unresolved(f => f.Difference) + Unresolved(f => f.Tensor);
        Doubt = unresolved == 0 ? 0 : unresolved * Width / to * MostProbability(potential.Particle);
    }

    public double From { get; }

    public double To { get; }

    public double Width => To - From;

    public Fields[] Values { get; } = new Fields[Degree + 1];

    /// <summary>About how far the detail that the polynomial misses could move a level.</summary>
    public double Doubt { get; }

    public double Radius(int j) => j == Degree ? To : From + Width * Points[j];

    public Fields At(double r)
    {
        double t = (r - From) / Width, sum = 0, difference = 0, tensor = 0, total = 0;
        for (int j = 0; j <= Degree; j++)
        {
            if (t == Points[j]) return Values[j];
            double weight = Weight(j) / (t - Points[j]);
            sum += weight * Values[j].Sum;
            difference += weight * Values[j].Difference;
            tensor += weight * Values[j].Tensor;
            total += weight;
        }

        return new Fields(sum / total, difference / total, tensor / total);
    }

    private static double Weight(int j) => (j % 2 == 0 ? 1 : -1) * (j is 0 or Degree ? 0.5 : 1);

    /// <summary>
    /// Well inside a Compton wavelength the probability falls as r^(1+2γ), unless the field is strong enough to hold a particle there.
    /// This keeps the rounding noise of a formula such as 1/(eʳ − 1) from passing for detail.
    /// </summary>
    private double MostProbability(Particle particle)
    {
        double coupling = Values.Max(fields => fields.Strength) / 2 * To / particle.HbarC;
        return coupling >= 1 ? 1 : Math.Pow(Math.Min(1, 4 * To * particle.Mass / particle.HbarC), 1 + 2 * Math.Sqrt(1 - coupling * coupling));
    }

    /// <summary>The size of the last two Chebyshev coefficients, or 0 if they are near the rounding of the values.</summary>
    private double Unresolved(Func<Fields, double> field)
    {
        double last = 0, previous = 0, largest = 0;
        for (int j = 0; j <= Degree; j++)
        {
            double value = field(Values[j]);
            last += Weight(j) * value;
            previous += Weight(j) * value * (1 - 2 * Points[j]);
            largest = Math.Max(largest, Math.Abs(value));
        }

        double tail = (Math.Abs(last) + 2 * Math.Abs(previous)) / Degree;
        return tail > 2e-11 * largest ? tail : 0;
    }
}
