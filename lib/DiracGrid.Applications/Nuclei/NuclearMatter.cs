using MathNet.Numerics.Differentiation;
using MathNet.Numerics.RootFinding;

namespace DiracGrid.Applications;

/// <summary>Infinite matter with no Coulomb field, at the density where it is most bound. Energies are in MeV.</summary>
public sealed class NuclearMatter
{
    /// <summary>Saturation is looked for between these densities, in this step.</summary>
    private const double LowestDensity = 0.04, HighestDensity = 0.6, DensityStep = 0.01;

    internal NuclearMatter(Force force)
    {
        Force = force;
        var byDensity = new NumericalDerivative(points: 7, center: 3) { StepType = StepType.Absolute, StepSize = DensityStep / 5 };
        var byAsymmetry = new NumericalDerivative(points: 7, center: 3) { StepType = StepType.Absolute, StepSize = 0.02 };
        double Symmetric(double density) => Solve(density, 0).Energy;
        double Slope(double density) => byDensity.EvaluateDerivative(Symmetric, density, 1);
        double SymmetryEnergy(double density) => byAsymmetry.EvaluateDerivative(delta => Solve(density, delta).Energy, 0, 2) / 2;

        double below = LowestDensity;
        while (!(Slope(below) < 0 && Slope(below + DensityStep) >= 0))
        {
            below += DensityStep;
            if (below > HighestDensity) throw new ConvergenceException(Invariant($"Matter does not saturate with {force} below {HighestDensity} nucleons per fm³."));
        }

        Density = Brent.FindRoot(Slope, below, below + DensityStep, accuracy: 1e-9);
        (EnergyPerNucleon, double scalar) = Solve(Density, 0);
        DiracMassRatio = 1 + 2 * scalar / (force.NeutronMass + force.ProtonMass);
        K = 9 * Density * Density * byDensity.EvaluateDerivative(Symmetric, Density, 2);
        J = SymmetryEnergy(Density);
        L = 3 * Density * byDensity.EvaluateDerivative(SymmetryEnergy, Density, 1);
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
    public override string ToString() => Invariant(
        $"{Force}: ρ₀ = {Density:F4} fm⁻³, E/A = {EnergyPerNucleon:F3}, K = {K:F1}, J = {J:F2}, L = {L:F1} MeV, M*/M = {DiracMassRatio:F3}");

    /// <summary>The energy density and scalar density of a Fermi gas of one kind, in powers of 1/fm.</summary>
    private static (double Energy, double Scalar) FermiGas(double density, double mass)
    {
        double k = Math.Cbrt(3 * Math.PI * Math.PI * density), top = double.Hypot(k, mass);
        double scalar = mass / (2 * Math.PI * Math.PI) * (k * top - mass * mass * Math.Asinh(k / mass));
        return ((3 * top * density + mass * scalar) / 4, scalar);
    }

    /// <summary>E/A and the scalar field S at a density and an asymmetry.</summary>
    private (double Energy, double Scalar) Solve(double density, double delta)
    {
        const int SigmaSteps = 50, NewtonSteps = 40;
        var (coupling, square) = (Force.Couplings(density).Value, Force.MassesSquared());
        double neutrons = density * (1 + delta) / 2, protons = density - neutrons;
        double neutronMass = Force.NeutronMass / Force.HbarC, protonMass = Force.ProtonMass / Force.HbarC;
        (double Energy, double Scalar) Gas(double sigma)
        {
            var (n, p) = (FermiGas(neutrons, neutronMass + coupling.Sigma * sigma), FermiGas(protons, protonMass + coupling.Sigma * sigma));
            return (n.Energy + p.Energy - neutrons * neutronMass - protons * protonMass, n.Scalar + p.Scalar);
        }

        // The first root on the way down from σ = 0, before the Dirac mass vanishes.
        double Miss(double sigma) => square.Sigma * sigma + Force.SelfCoupling(new(sigma, 0, 0)).Sigma + coupling.Sigma * Gas(sigma).Scalar;
        double step = Math.Min(neutronMass, protonMass) / coupling.Sigma / (SigmaSteps + 0.01);
        int past = Enumerable.Range(1, SigmaSteps).FirstOrDefault(k => Miss(-k * step) < 0);
        if (past == 0) throw new ConvergenceException(Invariant($"Matter does not saturate with {Force}: its σ field runs away at {density:G3} nucleons per fm³."));
        var field = new Mesons(Brent.FindRoot(Miss, -past * step, (1 - past) * step, accuracy: 1e-13), 0, 0);

        var source = new Mesons(0, coupling.Omega * density, coupling.Rho * (protons - neutrons));
        double Newton(int meson) => field[meson]
            - (square[meson] * field[meson] + Force.SelfCoupling(field)[meson] - source[meson]) / (square[meson] + Force.Stiffness(field)[meson]);
        for (int i = 0; i < NewtonSteps; i++) field = new(field.Sigma, Newton(1), Newton(2));
        if (!(Math.Abs(Newton(1) - field.Omega) + Math.Abs(Newton(2) - field.Rho) < 1e-12))
            throw new ConvergenceException(Invariant($"Matter does not saturate with {Force}: its vector fields run away at {density:G3} nucleons per fm³."));

        var gas = Gas(field.Sigma);
        double mesons = (source.Omega * field.Omega + source.Rho * field.Rho - coupling.Sigma * field.Sigma * gas.Scalar) / 2 + Force.SelfEnergy(field);
        return (Force.HbarC * (gas.Energy + mesons) / density, Force.HbarC * coupling.Sigma * field.Sigma);
    }
}
