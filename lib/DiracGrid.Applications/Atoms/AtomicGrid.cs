namespace DiracGrid.Applications;

/// <summary>The grids of an atom. Refinement 0 is the rough grid that gives the start.</summary>
internal static class AtomicGrid
{
    /// <summary>The rough grid has this many nodes for each factor e in r.</summary>
    private const double NodesPerEFold = 1.8;

    /// <summary>
    /// The rough grid has this many further nodes for each shell, spaced as √r like the zeros of a Coulomb wave.
    /// </summary>
    private const double NodesPerShell = 1.4;

    /// <summary>Shells are counted up to the highest n, and this many more.</summary>
    private const double ShellsAdded = 3;

    /// <summary>
    /// The rough grid has this many further nodes for the inner shells, which hold most of the energy.
    /// </summary>
    private const double InnerShellNodes = 10;

    /// <summary>The nodes for the inner shells lie around this radius over Z, in bohr.</summary>
    private const double InnerShellRadius = 16;

    /// <summary>The first fine grid has this many times the nodes of the rough one.</summary>
    private const double FirstGrowth = 2;

    /// <summary>Each later one has this many times the nodes of the last.</summary>
    private const double Growth = 1.25;

    /// <summary>The unresolved core may cost this much on the rough grid, in hartree.</summary>
    private const double RoughCoreError = 1e-2;

    /// <summary>On the first fine grid it may cost a tenth of the default tolerance.</summary>
    private const double FineCoreError = 1e-7;

    /// <summary>On each later grid it may cost this share of the last.</summary>
    private const double CoreErrorRatio = 0.1;

    /// <summary>The rough grid would have this many nodes for each factor e in the distance to a dip.</summary>
    private const double NodesPerDipEFold = 0.8;

    /// <summary>A dip that is wider than this share of a cell of the rough grid needs no nodes of its own.</summary>
    private const double WideDip = 0.6;

    /// <summary>The first fine grid closes in on a dip down to this share of such a cell.</summary>
    private const double MinDipWidth = 0.03;

    /// <summary>Each later one goes down to this share of the last, which cuts the error of a cusp tenfold.</summary>
    private const double DipRatio = 0.4;

    /// <summary>A grid for a nuclear charge and the highest n, in a box, that closes in on the density's dips.</summary>
    public static FieldGrid Create(
        int z,
        int highestN,
        Particle particle,
        int refinement,
        double box,
        List<Feature> dips
    )
    {
        double density = 1;
        double coreError = RoughCoreError;
        if (refinement > 0)
        {
            density = FirstGrowth * Math.Pow(Growth, refinement - 1);
            coreError = FineCoreError * Math.Pow(CoreErrorRatio, refinement - 1);
        }

        // Leaving out all inside r costs about Z²(2Zr)^2γ, with γ = √(1 − (Z/c)²).
        double gamma = Math.Sqrt(1 - Math.Pow(z / particle.HbarC, 2));
        double coreRadius = Math.Pow(coreError / (z * z), 0.5 / gamma) / (2 * z);

        double outerNodes = NodesPerShell * (ShellsAdded + highestN);
        var map = new RadialMap(density * NodesPerEFold, coreRadius)
        {
            Root = density * outerNodes / Math.Sqrt(box),
            Well = density * InnerShellNodes,
            WellRadius = InnerShellRadius / z,
        };

        double RoughCell(Feature dip) => density / map.Density(dip.Radius);
        double narrowest = MinDipWidth * Math.Pow(DipRatio, refinement - 1);
        var narrowDips = dips.Where(dip => dip.Width < WideDip * RoughCell(dip))
            .Select(dip => dip with { Width = Math.Max(dip.Width, narrowest * RoughCell(dip)) });
        var withDips = map with { Features = [.. narrowDips], PerFeatureEFold = density * NodesPerDipEFold };
        return new FieldGrid(Grid.Fitted(withDips, box));
    }
}
