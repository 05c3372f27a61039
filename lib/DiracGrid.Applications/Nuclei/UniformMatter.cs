using MathNet.Numerics.RootFinding;

namespace DiracGrid.Applications;

/// <summary>
/// The mean-field equations of <see cref="Force"/> without ∇², in which the nucleons are two Fermi gases.
/// </summary>
/// <remarks>Masses, fields and densities are in powers of 1/fm.</remarks>
internal sealed class UniformMatter(Force force)
{
    private readonly Mesons _massSquared = force.MassesSquared();
    private readonly double _neutronMass = force.NeutronMass / Force.HbarC;
    private readonly double _protonMass = force.ProtonMass / Force.HbarC;

    /// <summary>E/A and the scalar field S in MeV, at a density ρ and an asymmetry (ρn − ρp)/ρ.</summary>
    /// <remarks>
    /// The energy density is that of the gases, plus ½(gω ω ρv + gρ b ρ₃ − gσ σ ρs) and the self-energy.
    /// </remarks>
    public (double Energy, double Scalar) Solve(double density, double asymmetry)
    {
        Mesons g = force.Couplings(density).Value;
        double neutrons = density * (1 + asymmetry) / 2;
        double protons = density - neutrons;
        double ScalarDensity(double sigma) => Nucleons(neutrons, protons, g.Sigma * sigma).Scalar;

        double sigma = SolveSigma(g.Sigma, ScalarDensity, density);
        var source = new Mesons(0, g.Omega * density, g.Rho * (protons - neutrons));
        Mesons field = SolveVectorFields(sigma, source, density);

        var gas = Nucleons(neutrons, protons, g.Sigma * sigma);
        double coupled = source.Omega * field.Omega + source.Rho * field.Rho - g.Sigma * sigma * gas.Scalar;
        double mesons = coupled / 2 + force.SelfEnergy(field);
        return (Force.HbarC * (gas.Energy + mesons) / density, Force.HbarC * g.Sigma * sigma);
    }

    /// <summary>The energy density and scalar density of a relativistic Fermi gas of one kind.</summary>
    /// <remarks>With k = (3π²ρ)^⅓ and E = √(k² + m²): ρs = m[kE − m² asinh(k/m)]/2π², and ε = (3Eρ + mρs)/4.</remarks>
    private static (double Energy, double Scalar) FermiGas(double density, double mass)
    {
        double k = Math.Cbrt(3 * Math.PI * Math.PI * density);
        double fermiEnergy = double.Hypot(k, mass);
        double integral = k * fermiEnergy - mass * mass * Math.Asinh(k / mass);
        double scalar = mass / (2 * Math.PI * Math.PI) * integral;
        return ((3 * fermiEnergy * density + mass * scalar) / 4, scalar);
    }

    /// <summary>
    /// The energy density minus the rest masses, and the scalar density, of neutrons and protons with Dirac masses M +
    /// S.
    /// </summary>
    private (double Energy, double Scalar) Nucleons(double neutrons, double protons, double scalarField)
    {
        var n = FermiGas(neutrons, _neutronMass + scalarField);
        var p = FermiGas(protons, _protonMass + scalarField);
        double energy = n.Energy + p.Energy - neutrons * _neutronMass - protons * _protonMass;
        return (energy, n.Scalar + p.Scalar);
    }

    /// <summary>The first root of mσ²σ + g₂σ² + g₃σ³ + gσ ρs(σ) on the way down from σ = 0.</summary>
    private double SolveSigma(double coupling, Func<double, double> scalarDensity, double density)
    {
        // The scan ends a hundredth of a step before the Dirac mass vanishes.
        const int Steps = 50;
        const double StepsToZeroMass = Steps + 0.01;
        const double Accuracy = 1e-13;

        double Residual(double sigma)
        {
            double nonlinear = force.SelfCoupling(new Mesons(sigma, 0, 0)).Sigma;
            return _massSquared.Sigma * sigma + nonlinear + coupling * scalarDensity(sigma);
        }

        double step = Math.Min(_neutronMass, _protonMass) / coupling / StepsToZeroMass;
        for (int k = 1; k <= Steps; k++)
        {
            if (Residual(-k * step) < 0)
                return Brent.FindRoot(Residual, -k * step, (1 - k) * step, Accuracy);
        }

        throw Runaway("σ field runs", density);
    }

    /// <summary>Newton's method for m²φ + (nonlinear terms) = source, for ω and for b, each in its own field.</summary>
    private Mesons SolveVectorFields(double sigma, Mesons source, double density)
    {
        // The number of steps is fixed, so that the result is smooth enough to be differentiated.
        const int Steps = 40;
        const double Accuracy = 1e-12;

        Mesons NewtonStep(Mesons field)
        {
            Mesons nonlinear = force.SelfCoupling(field);
            Mesons slope = force.SelfCouplingSlope(field);
            double omegaResidual = _massSquared.Omega * field.Omega + nonlinear.Omega - source.Omega;
            double rhoResidual = _massSquared.Rho * field.Rho + nonlinear.Rho - source.Rho;
            double omega = field.Omega - omegaResidual / (_massSquared.Omega + slope.Omega);
            double rho = field.Rho - rhoResidual / (_massSquared.Rho + slope.Rho);
            return new Mesons(sigma, omega, rho);
        }

        var solution = new Mesons(sigma, 0, 0);
        for (int step = 0; step < Steps; step++)
            solution = NewtonStep(solution);

        Mesons next = NewtonStep(solution);
        double moved = Math.Abs(next.Omega - solution.Omega) + Math.Abs(next.Rho - solution.Rho);
        if (!(moved < Accuracy))
            throw Runaway("vector fields run", density);
        return solution;
    }

    private ConvergenceException Runaway(string what, double density) =>
        new(Invariant($"Matter does not saturate with {force}: its {what} away at {density:G3} nucleons per fm³."));
}
