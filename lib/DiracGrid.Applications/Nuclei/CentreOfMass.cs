namespace DiracGrid.Applications;

/// <summary>⟨P²⟩ of one kind of nucleon in a spherical Hartree or BCS state (Bender et al., Eur. Phys. J. A 7, 467).</summary>
/// <remarks>
/// ⟨P²⟩ = Σ n ∫(g² + f²)dr − Σ (v²v′² + u v u′v′) A I², where g = G′ + κG/r and f = F′ − κF/r come from the Dirac
/// equation itself, I is the radial integral of the gradient between two levels, and A its angular weight.
/// </remarks>
internal static class CentreOfMass
{
    /// <summary>In 1/fm². All integrals use the midpoint rule, on the nodes of F of a uniform grid.</summary>
    public static double MomentumSquared(Nodes nodes, List<Occupied> levels, Potential potential)
    {
        int n = nodes.Count + 1;
        double[] r = Vectors.Of(n, nodes.RadiusOfF), sigma = Array.ConvertAll(r, potential.Sigma), delta = Array.ConvertAll(r, potential.Delta);
        var waves = levels.ConvertAll(level =>
        {
            var (energy, x) = level.Mode;
            double[] large = nodes.Carry(Vectors.Of(n - 1, i => x[2 * i + 1]), parity: AngularMomentum.Orbital(level.Kappa) % 2 == 0 ? -1 : 1);
            double[] small = Vectors.Of(n, i => x[2 * i]);
            return (level.Kappa, level.Number, V2: level.Number / (2 * Math.Abs(level.Kappa)), G: large, F: small,
                SlopeG: Vectors.Of(n, i => (energy - delta[i]) * small[i] / Force.HbarC), SlopeF: Vectors.Of(n, i => (sigma[i] - energy) * large[i] / Force.HbarC));
        });

        double sum = waves.Sum(wave => wave.Number * (Vectors.Dot(wave.SlopeG, wave.SlopeG) + Vectors.Dot(wave.SlopeF, wave.SlopeF)));
        foreach (var a in waves)
        {
            foreach (var b in waves)
            {
                int p = a.Kappa, q = b.Kappa;
                double angular = p == -q ? 2.0 * Math.Abs(q) / (4 * q * q - 1) : Math.Abs(p - q) == 1 ? 2.0 * p * q / Math.Abs(p + q) : 0;
                if (angular == 0) continue;
                double upper = (q * (q - 1) - p * (p + 1)) / 2.0, lower = (q * (q + 1) - p * (p - 1)) / 2.0, radial = 0;
                for (int i = 0; i < n; i++) radial += a.G[i] * (b.SlopeG[i] + upper * b.G[i] / r[i]) + a.F[i] * (b.SlopeF[i] + lower * b.F[i] / r[i]);
                double pairing = Math.Sqrt(a.V2 * (1 - a.V2) * b.V2 * (1 - b.V2));
                sum -= (a.V2 * b.V2 + pairing) * angular * radial * radial;
            }
        }

        return sum;
    }
}
