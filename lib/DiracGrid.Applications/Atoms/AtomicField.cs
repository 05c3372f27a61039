namespace DiracGrid.Applications;

/// <summary>The converged field of an atom, at any r, with its true tail.</summary>
/// <remarks>
/// The wall spares the energies, as the density is only e⁻²² there. But the exchange field is the cube root of that,
/// and cutting it off would shift slow waves and make resonances. So past the outermost turning point the grid's
/// exchange and correlation give way smoothly to those of the orbitals in infinite space:
/// <code>
/// V = −Z/r + [(1 − w) V_grid + w V_Hartree] + w V_xc(ρ)
/// </code>
/// w rises from 0 to 1 before the wall. The part in brackets is then smooth, and ends as the electrons' charge over r.
/// </remarks>
internal sealed class AtomicField
{
    /// <summary>w is an error function, with this many widths on each side of its middle: 1e-7 is left.</summary>
    private const double Widths = 3.7;

    /// <summary>An orbital is left out of the tail if it changes the field by less than this, in hartree.</summary>
    private const double Negligible = 1e-11;

    private readonly AtomicModel _model;
    private readonly StepResult _outcome;
    private readonly double _start;
    private readonly double _middle;
    private readonly double _width;

    // These cost as much as the loop itself, and many results never use their field.
    private readonly OnDemand<Profile> _smoothPart;
    private readonly OnDemand<DensityTail> _density;

    private AtomicField(AtomicModel model, StepResult outcome)
    {
        _model = model;
        _outcome = outcome;
        _start = AtomicBox.TurningPoint(AtomicModel.OutermostBinding(outcome), model.Charge);
        _middle = (_start + End) / 2;
        _width = (End - _middle) / Widths;
        _smoothPart = new(SmoothPart);
        _density = new(() => new DensityTail(OuterOrbitals(), _start));
    }

    private FieldGrid Grid => _model.Grid;

    /// <summary>The last node.</summary>
    private double End => Grid.Radius[^1];

    public static Potential Of(AtomicModel model, StepResult outcome, string description)
    {
        var field = new AtomicField(model, outcome);
        return field.AsPotential(description, r => field.WithNucleus(field._smoothPart.Value, r) + field.Tail(r));
    }

    private GivenFields AsPotential(string description, Func<double, double> vector)
    {
        Fields FieldsAt(double r) => vector(r) * new Fields(1, 1, 0);
        return new GivenFields(_model.Particle, description, FieldsAt)
        {
            Seams = [.. _model.DipRadii.Append(_start).Append(End).Order()],
        };
    }

    /// <summary>Far out the two charges are subtracted first, so that a neutral atom keeps no tail of rounding.</summary>
    private double WithNucleus(Profile electrons, double r) =>
        r > End + Widths * _width ? -_model.Charge / r : electrons.At(r) - _model.Z / r;

    private double Weight(double r) => MathNet.Numerics.SpecialFunctions.Erfc((_middle - r) / _width) / 2;

    private Profile SmoothPart()
    {
        double[] hartree = _model.Hartree(_model.Density(_outcome.Levels[0]));
        double Blend(int i) => double.Lerp(_outcome.Input[i], hartree[i], Weight(Grid.Radius[i]));
        return new Profile(Grid, Vectors.Of(Grid.Count, Blend), _model.Electrons);
    }

    /// <summary>w V_xc(ρ).</summary>
    private double Tail(double r) => Weight(r) * ExchangeCorrelationAt(_density.Value.At(r));

    /// <summary>The orbitals that the tail needs. The field that ends at the wall is good enough to solve them in.</summary>
    private (double, BoundState)[] OuterOrbitals()
    {
        var electrons = new Profile(Grid, _outcome.Input, _model.Electrons);
        Potential cutOff = AsPotential("the field in its box", r => WithNucleus(electrons, r));
        List<OccupiedLevel> levels = _outcome.Levels[0];
        double[] density = _model.Density(levels);
        double[] tail = Vectors.Of(Grid.Count, i => Weight(Grid.Radius[i]) * ExchangeCorrelationAt(density[i]));

        bool Matters(OccupiedLevel level)
        {
            double[] own = _model.Density([level]);
            return Enumerable.Range(0, Grid.Count).Any(i => Math.Abs(tail[i] * own[i] / density[i]) > Negligible);
        }

        BoundState Solve(OccupiedLevel level) => Dirac.Level(cutOff, level.Label(atomic: true));
        var outer = levels.Where(level => level.Energy == -AtomicModel.OutermostBinding(_outcome) || Matters(level));
        return [.. outer.Select(level => (level.Occupation, Solve(level)))];
    }

    private double ExchangeCorrelationAt(double density) =>
        ExchangeCorrelation.At(density, _model.Particle.HbarC).Potential;
}
