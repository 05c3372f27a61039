namespace DiracGrid;

/// <summary>A potential made of a user's functions, each checked as it is called.</summary>
internal sealed class FormulaPotential(Particle particle, Func<double, double> scalar, Func<double, double> vector, Func<double, double>? tensor)
    : Potential(particle)
{
    private readonly Field _scalar = new(scalar, nameof(scalar), particle);
    private readonly Field _vector = new(vector, nameof(vector), particle);
    private readonly Field? _tensor = tensor is null ? null : new(tensor, nameof(tensor), particle);

    private protected override string Description => _tensor is null ? "scalar and vector fields from formulas" : "scalar, vector and tensor fields from formulas";

    internal override Fields At(double r)
    {
        double s = _scalar.At(r), v = _vector.At(r);
        return new Fields(v + s, v - s, _tensor?.At(r) ?? 0);
    }

    private sealed class Field(Func<double, double> formula, string name, Particle particle)
    {
        private double _deadFrom = double.PositiveInfinity;

        public double At(double r)
        {
            double value = formula(r);
            if (double.IsFinite(value)) return value;
            if (double.IsNaN(value) && HasDiedBefore(r)) return 0;
            throw new ArgumentException(Invariant($"The {name} field is {value} at r = {r:G6} {particle.LengthUnit}. A field must be finite at every r above 0."), name);
        }

        /// <summary>
        /// A formula such as eˣ/(1 + eˣ)² overflows to ∞/∞ long after it has decayed. That NaN means 0. It is told from a
        /// real one by where it starts: hundreds of Compton wavelengths out, after a long stretch of nothing.
        /// </summary>
        private bool HasDiedBefore(double r)
        {
            if (r >= _deadFrom) return true;
            double nearest = 300 * particle.HbarC / particle.Mass, onset = r;
            while (onset > nearest && double.IsNaN(formula(0.95 * onset))) onset *= 0.95;
            if (onset <= nearest || !Enumerable.Range(1, 14).All(k => Math.Abs(formula(onset * Math.Pow(0.95, k))) < 1e-60 * particle.Mass)) return false;
            _deadFrom = onset;
            return true;
        }
    }
}
