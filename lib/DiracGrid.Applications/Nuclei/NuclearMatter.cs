using MathNet.Numerics.Differentiation;
using MathNet.Numerics.RootFinding;

namespace DiracGrid.Applications;

/// <summary>
/// Infinite matter with no Coulomb field, at the density where it is most bound. Energies are in MeV.
/// </summary>
public sealed class NuclearMatter
{
    // Saturation is looked for between these densities, in this step. Real nuclei have about 0.15 nucleons per fm³.
    private const double MinDensity = 0.04;
    private const double MaxDensity = 0.6;
    private const double DensityStep = 0.01;

    /// <summary>The accuracy of the saturation density, in nucleons per fm³.</summary>
    private const double DensityAccuracy = 1e-9;

    // The steps of the numerical derivatives.
    private const double DerivativeDensityStep = DensityStep / 5;
    private const double DerivativeAsymmetryStep = 0.02;

    internal NuclearMatter(Force force)
    {
        Force = force;
        var matter = new UniformMatter(force);
        NumericalDerivative byDensity = SevenPointRule(DerivativeDensityStep);
        NumericalDerivative byAsymmetry = SevenPointRule(DerivativeAsymmetryStep);
        double Energy(double density) => matter.Solve(density, asymmetry: 0).Energy;
        double Slope(double density) => byDensity.EvaluateDerivative(Energy, density, order: 1);
        double SymmetryEnergy(double density)
        {
            double EnergyAt(double asymmetry) => matter.Solve(density, asymmetry).Energy;
            return byAsymmetry.EvaluateDerivative(EnergyAt, 0, order: 2) / 2;
        }

        Density = FirstMinimum(Slope);
        var saturated = matter.Solve(Density, asymmetry: 0);
        EnergyPerNucleon = saturated.Energy;
        DiracMassRatio = 1 + 2 * saturated.Scalar / (force.NeutronMass + force.ProtonMass);
        K = 9 * Density * Density * byDensity.EvaluateDerivative(Energy, Density, order: 2);
        J = SymmetryEnergy(Density);
        L = 3 * Density * byDensity.EvaluateDerivative(SymmetryEnergy, Density, order: 1);
    }

    /// <summary>The force.</summary>
    public Force Force { get; }

    /// <summary>The saturation density, in nucleons per fm³.</summary>
    public double Density { get; }

    /// <summary>E/A without the rest mass.</summary>
    public double EnergyPerNucleon { get; }

    /// <summary>The incompressibility, 9ρ² ∂²(E/A)/∂ρ².</summary>
    public double K { get; }

    /// <summary>M*/M = 1 + S/M.</summary>
    public double DiracMassRatio { get; }

    /// <summary>The symmetry energy, ½ ∂²(E/A)/∂δ² with δ = (ρn − ρp)/ρ.</summary>
    public double J { get; }

    /// <summary>The slope of the symmetry energy, 3ρ ∂J/∂ρ.</summary>
    public double L { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Force}: ρ₀ = {Density:F4} fm⁻³, E/A = {EnergyPerNucleon:F3}, ")
        + Invariant($"K = {K:F1}, J = {J:F2}, L = {L:F1} MeV, M*/M = {DiracMassRatio:F3}");

    private static NumericalDerivative SevenPointRule(double step) =>
        new(points: 7, center: 3) { StepType = StepType.Absolute, StepSize = step };

    /// <summary>
    /// The lowest density at which the slope of E/A rises through 0, by a scan and then Brent's method.
    /// </summary>
    private double FirstMinimum(Func<double, double> slope)
    {
        for (double lower = MinDensity; lower <= MaxDensity; lower += DensityStep)
        {
            double upper = lower + DensityStep;
            if (slope(lower) < 0 && slope(upper) >= 0)
                return Brent.FindRoot(slope, lower, upper, DensityAccuracy);
        }

        throw new ConvergenceException(
            Invariant($"Matter does not saturate with {Force} below {MaxDensity} nucleons per fm³.")
        );
    }
}
