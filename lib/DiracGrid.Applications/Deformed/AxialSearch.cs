namespace DiracGrid.Applications;

/// <summary>Solves with more orbits, more nodes and a wider box, until two matrices agree on every level.</summary>
internal sealed class AxialSearch(AxialPotential potential, double omega, int parity, double maxEnergy, double tolerance, CancellationToken cancellation)
{
    /// <summary>The order of the scheme: low for the first guesses, whose band is then narrow.</summary>
    private const int RoughOrder = 4, Order = 8;

    /// <summary>Nodes per radian of the fastest wave, and the highest j per radian across the well, on the rough matrix and the first fine one.</summary>
    private const double RoughPerRadian = 1.5, PerRadian = 2.1, RoughOrbits = 0.8, FineOrbits = 1.05;

    /// <summary>Each further matrix has this many times the nodes and the orbits, and a tail this much longer.</summary>
    private const double Growth = 1.2, TailGrowth = 0.12;

    /// <summary>The grid is even out to about this many times the well's radius, and then widens.</summary>
    private const double EvenPart = 1.1;

    /// <summary>The rough matrix looks this share of the well's depth past the top, for levels that it places too high.</summary>
    private const double Overreach = 0.02;

    /// <summary>The most stored numbers that a factorisation may have: 64 bytes each.</summary>
    private const double MostNumbers = 5e6;

    private const int FewestOrbits = 4, LeastRadians = 7;
    private const double SettledAngle = 1e-5;

    public List<AxialLevel> Solve()
    {
        if (AxialExtent.Of(potential, maxEnergy) is not { } extent) return [];
        var (mass, hbarC) = potential.Particle;
        double depth = Math.Pow(extent.WaveNumber * hbarC, 2) / (2 * mass), error = double.PositiveInfinity;
        double overreach = Overreach * (maxEnergy < 0 ? Math.Min(depth, -maxEnergy / Overreach / 2) : depth);
        var modes = Search(Build(extent, stage: 0)!, maxEnergy + overreach);
        for (int stage = 1; Build(extent, stage) is { } matrix; stage++)
        {
            Host.ThrowIfStopped(cancellation);
            var before = modes;
            modes = Follower.TryFollow(matrix.Matrix, [.. before.Select(mode => new Mode(mode.Energy, []))], matrix.Sea, maxEnergy, SettledAngle)
                ?? Search(matrix, maxEnergy + overreach);

            // The first level above the top is compared too, if it is near enough to belong below.
            int count = modes.Count(mode => mode.Energy < maxEnergy), compared = Math.Max(count, before.Count(mode => mode.Energy < maxEnergy));
            if (stage == 1 || Math.Min(before.Length, modes.Length) < compared) continue;
            double[] moved = Vectors.Of(compared, i => Math.Abs(modes[i].Energy - before[i].Energy));
            error = moved.Append(0).Max();

            // One level's errors can cancel by chance, so each gets the largest.
            if (error <= tolerance) return [.. modes[..count].Select(mode => new AxialLevel(potential, omega, parity, mode, error, matrix.Orbits, matrix.Channels))];
        }

        throw TooLarge(Invariant($"did not reach the tolerance of {tolerance:G3} {potential.Particle.EnergyUnit}: the largest matrices differ by {error:G2}"));
    }

    private ConvergenceException TooLarge(string fault) => new(Invariant(
        $"The levels of Ω = {omega} {fault}. The fields are too sharp, too deformed or too wide; ask for a larger tolerance or a lower maxEnergy."));

    /// <summary>Null if it would be too large.</summary>
    private AxialMatrix? Build(AxialExtent extent, int stage)
    {
        double radians = Math.Max(LeastRadians, extent.WaveNumber * extent.Well), growth = Math.Pow(Growth, stage - 1);
        double highestJ = radians * (stage == 0 ? RoughOrbits : FineOrbits * growth);
        int orbits = (int)Math.Ceiling(Math.Max(highestJ - omega + 0.5, FewestOrbits + 2 * stage));

        double wall = extent.Well + (extent.Wall - extent.Well) * (1 + TailGrowth * Math.Max(0, stage - 1)), scale = EvenPart * extent.Well;
        double points = Math.Asinh(wall / scale) * EvenPart * radians * (stage == 0 ? RoughPerRadian : PerRadian * growth);
        int order = stage == 0 ? RoughOrder : Order;
        if (2 * points * orbits * orbits * order > MostNumbers) return stage > 1 ? null : throw TooLarge("need too large a matrix");
        return new AxialMatrix(potential, new Orbits(omega, parity, orbits), order, n => Grid.Mapped(wall, n, scale), Math.Max(2 * Order, (int)Math.Ceiling(points)));
    }

    private Mode[] Search(AxialMatrix matrix, double top)
    {
        double middle = -potential.Particle.Mass;
        if (Eigensolver.CountBelow(matrix.Matrix, middle) != matrix.Sea)
            throw new ArgumentException($"The fields are so strong that a level lies past the middle of the gap to the Dirac sea: {potential}.");
        return top > middle ? Follower.Search(matrix.Matrix, middle, top) : [];
    }
}
