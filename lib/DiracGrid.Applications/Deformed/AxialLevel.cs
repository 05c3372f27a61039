namespace DiracGrid.Applications;

/// <summary>One level of an axial potential.</summary>
public sealed class AxialLevel
{
    private readonly Orbits _orbits;
    private readonly Lazy<GridWave[]> _waves;
    private readonly double _nearOrigin;

    internal AxialLevel(AxialPotential potential, double omega, int parity, Mode mode, double error, Orbits orbits, Hamiltonian[] channels)
    {
        (Potential, Omega, Parity, Energy, ErrorEstimate, _orbits) = (potential, omega, parity, mode.Energy, error, orbits);
        double[][] parts = [.. channels.Select((channel, a) => Vectors.Of(channel.Matrix.Size, row => mode.Vector[row * orbits.Count + a]))];
        double[] shares = Array.ConvertAll(parts, part => Vectors.Dot(part, part));

        // A label's first digit counts radial nodes, which a mixed level does not have.
        string Name(int kappa) => AngularMomentum.Label(kappa, 0, atomic: false)[1..];
        MakeUp = [.. orbits.Kappas.Zip(shares, (kappa, share) => (Name(kappa), kappa, share)).OrderByDescending(orbit => orbit.share)];
        _nearOrigin = channels[0].RadiusOf(0) / 10;
        _waves = new(() => [.. channels.Zip(parts, (channel, part) => new GridWave(channel, part))]);
    }

    /// <summary>The potential that binds the level.</summary>
    public AxialPotential Potential { get; }

    /// <summary>Ω, the angular momentum along the axis.</summary>
    public double Omega { get; }

    /// <summary>+1 or −1.</summary>
    public int Parity { get; }

    /// <summary>The energy without the rest mass.</summary>
    public double Energy { get; }

    /// <summary>The most that a level of this block moved when orbits, nodes and box last grew.</summary>
    public double ErrorEstimate { get; }

    /// <summary>The spherical orbits, such as "h11/2", with the share of the level in each, the largest first. The shares add up to 1.</summary>
    public IReadOnlyList<(string Orbit, int Kappa, double Share)> MakeUp { get; }

    /// <summary>The probability per unit volume at a point, with θ in radians from the axis.</summary>
    public double Density(double r, double theta)
    {
        r = Math.Max(Require.NonNegative(r), _nearOrigin);
        double cosine = Math.Cos(Require.Finite(theta));
        var (large, small) = (_orbits.Spinors(cosine, +1), _orbits.Spinors(cosine, -1));
        Span<double> spinor = [0, 0, 0, 0];
        foreach (var (a, wave) in _waves.Value.Index())
        {
            // Each orbit's wave has been normalised by itself, which is undone here.
            if (!double.IsFinite(wave.Factor)) continue;
            var (g, f) = wave.At(r);
            Vectors.Add(spinor, 1 / (wave.Factor * r), [g * large[a].Up, g * large[a].Down, f * small[a].Up, f * small[a].Down]);
        }

        return Vectors.Dot(spinor, spinor);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"Ω = {2 * Omega}/2{(Parity > 0 ? "+" : "−")} at {Energy:F5} {Potential.Particle.EnergyUnit}, {100 * MakeUp[0].Share:F0}% {MakeUp[0].Orbit}");
}
