namespace DiracGrid.Applications;

/// <summary>The box of an atom follows its outermost orbital.</summary>
internal static class AtomicBox
{
    /// <summary>An orbital that is not bound in a box of this radius, in bohr, counts as unbound.</summary>
    public const double MaxRadius = 1e5;

    /// <summary>At the wall the orbital has fallen by so many factors of e, and one more on each grid.</summary>
    private const double WallDepth = 9;

    /// <summary>A guess at the outermost orbital's binding, from Rydberg's formula (charge + 1)²/2(n − defect)².</summary>
    public static double GuessBinding(List<Shell> shells, double charge)
    {
        // Each full shell of the same l below an orbital adds about this much to its quantum defect.
        const double DefectPerShell = 0.85;

        // An electron repels itself here, so it is bound only about half as well as it should be.
        const double SelfRepulsion = 0.5;

        double EffectiveN(Shell shell)
        {
            double fullShells = shells.Where(s => s.L == shell.L && s.N < shell.N).Sum(s => s.Electrons / s.Capacity);
            return shell.N - DefectPerShell * fullShells;
        }

        return SelfRepulsion * Math.Pow((charge + 1) / shells.Max(EffectiveN), 2) / 2;
    }

    /// <summary>The radius at which an orbital of this binding has decayed enough.</summary>
    /// <remarks>
    /// In the Coulomb tail, past the turning point t, WKB gives the depth √(2·binding) [√(R(R − t)) − t acosh √(R/t)].
    /// </remarks>
    public static double For(double binding, double charge, int refinement)
    {
        const double Step = 1.01;

        // The wall costs about binding × e^(−2 depth), so an orbital that is bound by more than 1 Ha must fall further.
        double depth = WallDepth + refinement + Math.Log(Math.Max(1, binding)) / 2;
        double t = TurningPoint(binding, charge);
        double DepthAt(double r) =>
            Math.Sqrt(2 * binding) * (Math.Sqrt(r * (r - t)) - t * Math.Acosh(Math.Sqrt(r / t)));

        double radius = t + depth / Math.Sqrt(2 * binding);
        while (DepthAt(radius) < depth)
            radius *= Step;
        return radius;
    }

    /// <summary>Where the Coulomb tail of the ion that is left behind turns an electron back.</summary>
    public static double TurningPoint(double binding, double charge) => (charge + 1) / binding;
}
