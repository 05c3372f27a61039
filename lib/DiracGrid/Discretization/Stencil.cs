namespace DiracGrid;

/// <summary>How G is carried to the node of Fᵢ: the weights of G at i + First, i + First + 1, … for a unit step.</summary>
/// <param name="First">The offset of the first weight.</param>
/// <param name="Slope">The weights for dG/dr.</param>
/// <param name="Value">The weights for G itself, in the term κG/r.</param>
internal sealed record Stencil(int First, double[] Slope, double[] Value)
{
    public int Last => First + Slope.Length - 1;

    /// <summary>Differentiates and evaluates, at the offset <paramref name="at"/>, the polynomial through the nodes first … last.</summary>
    public static Stencil Lagrange(int first, int last, double at)
    {
        double[] slope = new double[last - first + 1], value = new double[last - first + 1];
        for (int node = first; node <= last; node++)
        {
            // The basis polynomial of this node, one factor at a time, and its derivative by the product rule.
            double basis = 1, derivative = 0;
            for (int other = first; other <= last; other++)
            {
                if (other == node) continue;
                derivative = (derivative * (at - other) + basis) / (node - other);
                basis *= (at - other) / (node - other);
            }

            (slope[node - first], value[node - first]) = (derivative, basis);
        }

        return new Stencil(first, slope, value);
    }

    /// <summary>The momentum that the stencil sees in the wave e^(ikr), times the step.</summary>
    public double Momentum(double kh) =>
        double.Hypot(Slope.Select((w, m) => w * Math.Cos(m * kh)).Sum(), Slope.Select((w, m) => w * Math.Sin(m * kh)).Sum());

    /// <summary>cos kh at the top of the dispersion curve, if that comes back down so that faster waves are doublers.</summary>
    public double? DoublerThreshold()
    {
        const int Steps = 180;
        const double ComesDown = 0.5;
        double[] seen = [.. Enumerable.Range(0, Steps + 1).Select(i => Momentum(Math.PI * i / Steps))];
        int top = 0;
        while (top < Steps && seen[top + 1] > seen[top]) top++;
        return seen[top..].Min() < ComesDown * seen[top] ? Math.Cos(Math.PI * top / Steps) : null;
    }

    /// <summary>A forward difference turned backward.</summary>
    public Stencil Mirrored() => new(-Last, [.. Enumerable.Reverse(Slope).Select(weight => -weight)], [.. Enumerable.Reverse(Value)]);
}
