namespace DiracGrid.Applications;

/// <summary>The places where an atom's density nearly vanishes: at the zeros of an orbital that is alone there.</summary>
/// <remarks>
/// Near one, ρ ∝ (r − r₀)² + w². That is smooth, but the exchange field ρ^⅓ has a cusp of width w, and an even grid
/// converges only as h^(8/3) on it. So the next grid closes in on each dip.
/// </remarks>
internal static class DensityDips
{
    /// <summary>Where there are fewer electrons than this for each factor e in r, a dip may be noise.</summary>
    private const double MinElectronsPerEFold = 1e-12;

    /// <summary>Each step of the Gauss–Newton method doubles the digits of a narrow dip's place.</summary>
    private const int Steps = 5;

    /// <summary>Each dip, with its width w.</summary>
    /// <param name="grid">The grid of the orbitals.</param>
    /// <param name="levels">The orbitals.</param>
    /// <param name="c">The speed of light. F = G′/2c does not vanish with G, so w is at least 1/2c.</param>
    public static List<Feature> Of(FieldGrid grid, List<OccupiedLevel> levels, double c)
    {
        // √n G for each orbital, so that 4πr²ρ is the sum of their squares.
        double[] Wave(OccupiedLevel level) =>
            Vectors.Of(grid.Count, i => level.Vector[FieldGrid.RowOfG(i)] * Math.Sqrt(level.Occupation / grid.Step[i]));
        double[][] waves = [.. levels.Select(Wave)];

        double[] density = Vectors.Of(grid.Count, i => waves.Sum(wave => wave[i] * wave[i]));

        var dips = new List<Feature>();
        for (int i = FieldGrid.Order / 2; i < grid.Count - FieldGrid.Order / 2; i++)
        {
            // A grid that steps over a dip shows a change of sign, and one that resolves it a minimum.
            double cell = density[i] + density[i + 1];
            double changing = waves.Sum(wave =>
                wave[i] * wave[i + 1] < 0 ? wave[i] * wave[i] + wave[i + 1] * wave[i + 1] : 0
            );
            bool isMinimum = density[i] < density[i - 1] && density[i] <= density[i + 1];
            bool isCandidate = (changing > cell / 2 || isMinimum) && cell * grid.Radius[i] > MinElectronsPerEFold;
            if (!isCandidate || Locate(grid, waves, i) is not { } dip)
                continue;
            if (dips.Count == 0 || dip.Radius - dips[^1].Radius > grid.Step[i] / 2)
                dips.Add(dip with { Width = double.Hypot(dip.Width, 1 / (2 * c)) });
        }

        return dips;
    }

    /// <summary>The least of ΣG² near a cell: x ← x − ΣGG′/ΣG′². Its width is √(ΣG²/ΣG′²). Null if x leaves.</summary>
    private static Feature? Locate(FieldGrid grid, double[][] waves, int node)
    {
        // The slope is a central difference over this share of a step.
        const double DifferenceStep = 1e-3;
        const double MaxStepsAway = 1.5;

        // x counts steps from the first node that the interpolation uses.
        int first = node + 1 - FieldGrid.Order / 2;
        double middle = (FieldGrid.Order - 1) / 2.0;
        double x = middle;
        double width = 0;
        for (int step = 0; step < Steps; step++)
        {
            double[] before = LagrangeWeights(x - DifferenceStep);
            double[] after = LagrangeWeights(x + DifferenceStep);
            double values = 0;
            double products = 0;
            double slopes = 0;
            foreach (double[] wave in waves)
            {
                double left = Vectors.Dot(before, wave.AsSpan(first, FieldGrid.Order));
                double right = Vectors.Dot(after, wave.AsSpan(first, FieldGrid.Order));
                double value = (left + right) / 2;
                double slope = (right - left) / (2 * DifferenceStep);
                values += value * value;
                products += value * slope;
                slopes += slope * slope;
            }

            x -= products / slopes;
            width = Math.Sqrt(values / slopes);
            if (!(Math.Abs(x - middle) < MaxStepsAway))
                return null;
        }

        double[] weights = LagrangeWeights(x);
        double radius = Vectors.Dot(weights, grid.Radius.AsSpan(first, FieldGrid.Order));
        return new Feature(radius, width * grid.Step[node]);
    }

    /// <summary>Lagrange's weights Πₖ (x − k)/(j − k), for the values at j = 0, 1, ….</summary>
    private static double[] LagrangeWeights(double x)
    {
        var weights = new double[FieldGrid.Order];
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = 1;
            for (int k = 0; k < weights.Length; k++)
            {
                if (k != j)
                    weights[j] *= (x - k) / (j - k);
            }
        }

        return weights;
    }
}
