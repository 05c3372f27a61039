using MathNet.Numerics.LinearAlgebra;

namespace DiracGrid.Applications;

/// <summary>How a self-consistent loop makes its next fields from those that went in and came out.</summary>
public sealed class Mixing
{
    private const int LongestMemory = 50;

    private Mixing(double weight, int memory) =>
        (Weight, Memory) = (weight > 0 && weight <= 1 ? weight : throw Require.Refusal(nameof(weight), weight, "above 0 and at most 1"), memory);

    internal double Weight { get; }

    internal int Memory { get; }

    /// <summary>The next fields are (1 − weight)·in + weight·out.</summary>
    public static Mixing Linear(double weight) => new(weight, 0);

    /// <summary>The same, from the combination of recent steps whose out − in is least (D. G. Anderson, J. ACM 12, 547).</summary>
    public static Mixing Anderson(double weight = 0.5, int memory = 8) => new(weight, Require.Between(memory, 1, LongestMemory));

    /// <inheritdoc/>
    public override string ToString() => Memory == 0 ? Invariant($"linear, weight {Weight}") : Invariant($"Anderson, weight {Weight}, memory {Memory}");
}

/// <summary>One run of a <see cref="Mixing"/>, with the steps that it remembers.</summary>
/// <param name="mixing">The rule.</param>
/// <param name="importance">What each entry of out − in is multiplied by before it is squared.</param>
internal sealed class Mixer(Mixing mixing, double[] importance)
{
    /// <summary>Added to the diagonal of the normal equations, since late steps are nearly parallel.</summary>
    private const double Damping = 1e-10;

    /// <summary>The change from one step to the next: of the weighted residual, made a unit vector, and of the linear mix.</summary>
    private readonly List<(double[] Residual, double[] Mixed)> _changes = [];
    private (double[] Residual, double[] Mixed)? _last;

    public void Forget()
    {
        _changes.Clear();
        _last = null;
    }

    public double[] Next(double[] input, double[] output)
    {
        int n = input.Length;
        double[] residual = Vectors.Of(n, i => importance[i] * (output[i] - input[i]));
        double[] mixed = Vectors.Of(n, i => input[i] + mixing.Weight * (output[i] - input[i]));
        if (_last is var (oldResidual, oldMixed) && mixing.Memory > 0)
        {
            double[] change = Vectors.Of(n, i => residual[i] - oldResidual[i]);
            double size = Math.Sqrt(Vectors.Dot(change, change));
            if (size > 0) _changes.Add((Vectors.Of(n, i => change[i] / size), Vectors.Of(n, i => (mixed[i] - oldMixed[i]) / size)));
            if (_changes.Count > mixing.Memory) _changes.RemoveAt(0);
        }

        _last = (residual, [.. mixed]);
        if (_changes.Count == 0) return mixed;
        var overlaps = Matrix<double>.Build.Dense(_changes.Count, _changes.Count, (j, k) =>
            Vectors.Dot(_changes[j].Residual, _changes[k].Residual) + (j == k ? Damping : 0));
        var shares = overlaps.LU().Solve(Vector<double>.Build.Dense(_changes.Count, j => Vectors.Dot(_changes[j].Residual, residual)));
        for (int j = 0; j < _changes.Count; j++) Vectors.Add(mixed, -shares[j], _changes[j].Mixed);
        return mixed;
    }
}
