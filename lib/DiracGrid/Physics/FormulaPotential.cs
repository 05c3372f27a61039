namespace DiracGrid;

/// <summary>A potential made of a user's functions, each checked as it is called.</summary>
internal sealed class FormulaPotential(
    Particle particle, Func<double, double> scalar, Func<double, double> vector, Func<double, double>? tensor, double[] radii)
    : Potential(particle)
{
    /// <summary>A declared radius may be an edge of its feature, so landmarks close in on it from 2⁻⁸ to 2⁻⁴⁰ of r.</summary>
    private static readonly double[] Approach = [.. Enumerable.Range(8, 33).Select(power => Math.ScaleB(1, -power)), 0];

    private readonly Field _scalar = new(scalar, nameof(scalar), particle);
    private readonly Field _vector = new(vector, nameof(vector), particle);
    private readonly Field? _tensor = tensor is null ? null : new(tensor, nameof(tensor), particle);

    internal override bool MayHideDetail => true;

    internal override double[] Landmarks { get; } =
        [.. radii.SelectMany(r => Approach.SelectMany(share => new[] { r * (1 - share), r * (1 + share) })).Distinct().Order()];

    private protected override string Description =>
        _tensor is null ? "scalar and vector fields from formulas" : "scalar, vector and tensor fields from formulas";

    internal override Fields At(double r)
    {
        double s = _scalar.At(r), v = _vector.At(r);
        return new Fields(v + s, v - s, _tensor?.At(r) ?? 0);
    }

    internal override Fields Unchecked(double r)
    {
        double s = _scalar.Formula(r), v = _vector.Formula(r);
        return new Fields(v + s, v - s, _tensor?.Formula(r) ?? 0);
    }

    private sealed record Field(Func<double, double> Formula, string Name, Particle Particle)
    {
        private double _deadFrom = double.PositiveInfinity;

        public double At(double r)
        {
            double value = Formula(r);
            if (double.IsFinite(value)) return value;
            if (double.IsNaN(value) && HasDiedBefore(r)) return 0;
            throw new ArgumentException(
                Invariant($"The {Name} field is {value} at r = {r:G6} {Particle.LengthUnit}. A field must be finite at every r above 0."), Name);
        }

        /// <summary>
        /// A formula such as eˣ/(1 + eˣ)² overflows to ∞/∞ long after it has decayed. That NaN means 0. It is told from a
        /// real one by what comes before it: a long stretch of nothing, far out or at the end of a gradual fall.
        /// </summary>
        private bool HasDiedBefore(double r)
        {
            const double Inwards = 0.95, Nothing = 1e-60, FarInWavelengths = 300;
            const int StepsToHalve = 14, MostSteps = 3000;
            if (r >= _deadFrom) return true;
            var before = Enumerable.Range(1, MostSteps).Select(k => r * Math.Pow(Inwards, k)).SkipWhile(x => double.IsNaN(Formula(x)));
            double onset = before.FirstOrDefault() / Inwards;
            bool isQuiet = onset > 0 && before.Take(StepsToHalve).All(x => Math.Abs(Formula(x)) < Nothing);
            bool isFar = onset * Particle.Mass > FarInWavelengths * Particle.HbarC;
            if (!isQuiet || !(isFar || Math.Abs(before.Select(Formula).FirstOrDefault(value => value != 0, 1)) < Nothing)) return false;
            _deadFrom = onset;
            return true;
        }
    }
}
