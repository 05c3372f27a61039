namespace DiracGrid.Applications;

/// <summary>A field or a density at any r, from its values at the nodes: r times it is a sine series in the grid's coordinate.</summary>
/// <remarks>The series has quarter waves, so that it is odd at the origin and flat at the last node, where a Coulomb tail takes over.</remarks>
internal sealed class Profile
{
    private readonly Nodes _nodes;
    private readonly double[] _coefficients;
    private readonly double _charge, _remainder;

    /// <param name="nodes">The grid.</param>
    /// <param name="values">The values at its nodes.</param>
    /// <param name="charge">What r times the field tends to far away.</param>
    public Profile(Nodes nodes, double[] values, double charge = 0)
    {
        int n = nodes.Count;
        double[] sines = Vectors.Of(4 * n, k => Math.Sin(Math.PI * k / (2 * n)));
        double[] u = Vectors.Of(n, i => nodes.Radius[i] * values[i] * (i == n - 1 ? 0.5 : 1));
        double Coefficient(int m)
        {
            double sum = 0;
            for (int i = 0, phase = 0; i < n; i++)
            {
                phase += 2 * m + 1;
                if (phase >= 4 * n) phase -= 4 * n;
                sum += u[i] * sines[phase];
            }

            return 2 * sum / n;
        }

        (_nodes, _coefficients, _charge, _remainder) = (nodes, Vectors.Of(n, Coefficient), charge, 2 * u[^1] - charge);
    }

    /// <summary>The last node, where the series ends.</summary>
    public double End => _nodes.Radius[^1];

    public double At(double r)
    {
        const double NearOrigin = 1e-9;
        if (r >= End) return (_charge + _remainder * Math.Exp(-Math.Pow((r - End) / _nodes.Step[^1], 2))) / r;
        r = Math.Max(r, NearOrigin * _nodes.Radius[0]);

        // Close to the origin the grid's own coordinate would lose digits, and is linear.
        const double Linear = 1e-4;
        double index = r < Linear * _nodes.Radius[0] ? r / _nodes.Mesh.Step[0] : _nodes.Grid.IndexAt(r);

        // Clenshaw's recurrence for Σ c sin (2m + 1)θ.
        double sine = Math.Sin(Math.PI / 2 * index / _nodes.Count), twiceCosine = 2 - 4 * sine * sine, next = 0, afterNext = 0;
        for (int m = _coefficients.Length - 1; m >= 0; m--) (next, afterNext) = (_coefficients[m] - afterNext + twiceCosine * next, next);
        return (next + afterNext) * sine / r;
    }
}
