namespace DiracGrid;

/// <summary>An eigenvector as a function of r: its own values at the nodes, and a local polynomial between them.</summary>
internal sealed class GridWave : IWave
{
    private readonly Hamiltonian _hamiltonian;
    private readonly double[] _vector;
    private readonly double _peak;

    public GridWave(Hamiltonian hamiltonian, double[] vector)
    {
        (_hamiltonian, _vector) = (hamiltonian, vector);
        double peak = 0, norm = 0;
        for (int row = 0; row < vector.Length; row++) (peak, norm) = (Math.Max(peak, Math.Abs(hamiltonian.ValueOf(vector, row))), norm + Share(row));
        _peak = peak;

        // For high l the first few values are noise, so signs are read only where G is visible.
        int first = 0, last = 0;
        for (int row = Hamiltonian.Large; row < vector.Length; row += 2)
        {
            if (!IsAbove(row, 1e-3)) continue;
            int sign = Math.Sign(vector[row]);
            (first, last, VisibleNodes) = (first == 0 ? sign : first, sign, VisibleNodes + (sign == -last ? 1 : 0));
        }

        Factor = (first < 0 ? -1 : 1) / Math.Sqrt(norm);
    }

    /// <summary>How often G changes sign between lobes that are more than a thousandth of the peak.</summary>
    public int VisibleNodes { get; }

    /// <summary>What the vector is multiplied by, to give it its norm and sign.</summary>
    public double Factor { get; }

    public Extent Extent => new(Nodes[1] / 2, Nodes[1], Nodes[^1], Nodes[^1], Nodes);

    private double[] Nodes => _hamiltonian.Mesh.Radius;

    /// <summary>The first and last nodes at which the wave is above a fraction of its peak.</summary>
    public (double Inner, double Outer) Support(double fraction)
    {
        int first = 0, last = _vector.Length - 1;
        while (!IsAbove(first, fraction)) first++;
        while (!IsAbove(last, fraction)) last--;
        return (_hamiltonian.RadiusOf(first), _hamiltonian.RadiusOf(last));
    }

    public (double G, double F) At(double r)
    {
        if (r > _hamiltonian.Grid.Radius * (1 + 1e-14)) return (0, 0);
        double index = _hamiltonian.Grid.IndexAt(r);
        return (Interpolate(Hamiltonian.Large, index, _hamiltonian.Kappa), Interpolate(Hamiltonian.Small, index, -_hamiltonian.Kappa));
    }

    public double Expectation(Weight f) =>
        Factor * Factor * Enumerable.Range(0, _vector.Length).Sum(row => f.Times(_hamiltonian.RadiusOf(row), Share(row)));

    /// <summary>The trapezoidal rule: a node on the wall has half its cell inside the box.</summary>
    private double Share(int row) => _vector[row] * _vector[row] * (Assembler.HalfStep(_hamiltonian.Scheme, row) == 2 * _hamiltonian.Grid.Points ? 0.5 : 1);

    private bool IsAbove(int row, double fraction) => Math.Abs(_hamiltonian.ValueOf(_vector, row)) > fraction * _peak;

    /// <summary>Nodes left of the origin are mirror images: a component of orbital number l has the parity of r^(l+1).</summary>
    private double Interpolate(int component, double index, int kappa)
    {
        var (scheme, n) = (_hamiltonian.Scheme, _hamiltonian.Grid.Points);
        bool halfway = scheme.IsStaggered && component == Hamiltonian.Small;
        double at = halfway ? index + 0.5 : index, parity = AngularMomentum.Orbital(kappa) % 2 == 0 ? -1 : 1;
        int width = scheme.Folds ? scheme.Width + 2 : 4, last = Math.Min(n, (int)at + width / 2), first = last - width + 1;
        double[] weights = Stencil.Lagrange(first, last, at).Value;

        double sum = 0;
        for (int node = first; node <= last; node++)
        {
            int mirror = node > 0 ? node : halfway ? 1 - node : -node, row = 2 * (mirror - 1) + component;
            if (mirror > 0 && row < _vector.Length) sum += weights[node - first] * (node > 0 ? 1 : parity) * _hamiltonian.ValueOf(_vector, row);
        }

        return Factor * sum;
    }
}
