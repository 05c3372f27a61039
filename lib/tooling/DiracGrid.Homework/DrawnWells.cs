namespace DiracGrid.Homework;

/// <summary>Woods–Saxon wells for a neutron, drawn near those of real nuclei.</summary>
internal static class DrawnWells
{
    /// <summary>Z/A, roughly as in a stable nucleus.</summary>
    private const double ProtonShare = 0.42;

    /// <summary>A well with a mass number in this range.</summary>
    public static WoodsSaxon Any(Stage stage, int lightest, int heaviest, Particle? particle = null)
    {
        int massNumber = stage.Whole(lightest, heaviest);
        var nucleus = new Nucleus((int)(ProtonShare * massNumber), massNumber);
        var parameters = WoodsSaxonParameters.Neutron with { Depth = stage.Between(-73, -67) };
        return WoodsSaxon.KoepfRing(nucleus, Nucleon.Neutron, parameters, particle);
    }

    /// <summary>A well that is just wide enough for a 3s1/2 level, which is bound by some tens of keV.</summary>
    public static WoodsSaxon WithHalo(Stage stage)
    {
        const int SLevels = 3;
        const int Halvings = 7;
        WoodsSaxon well = Any(stage, 55, 65);

        // The stretch of the radii at which the level appears lies between these two.
        double without = 0.8;
        double with = 1.2;
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (without + with) / 2;
            if (Shooting.BoundStates(Stretched(well, middle), kappa: -1).Count >= SLevels)
                with = middle;
            else
                without = middle;
        }

        return Stretched(well, with + stage.Between(0.008, 0.012));
    }

    private static WoodsSaxon Stretched(WoodsSaxon well, double stretch)
    {
        var parameters = well.Parameters with
        {
            Radius = stretch * well.Parameters.Radius,
            SpinOrbitRadius = stretch * well.Parameters.SpinOrbitRadius,
        };
        return WoodsSaxon.KoepfRing(well.Nucleus, well.Nucleon, parameters);
    }
}
