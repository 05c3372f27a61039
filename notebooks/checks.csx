// The checks of the computer exercises. They are kept here so that a lesson shows neither answer nor hint too early.
static class Check
{
    static WoodsSaxon Neutron(int z, int a, Particle particle = null) => WoodsSaxon.KoepfRing(new Nucleus(z, a), Nucleon.Neutron, particle: particle);

    static readonly WoodsSaxon Tin = Neutron(50, 132);
    static readonly Grid PaperGrid = Grid.Uniform(20, 500);

    // Lesson 2
    public static string OrbitalL(Func<int, double> l) => Exercise.CheckAll(
        () => new[] { -1, 1, -2, 2, -3 }.Select(l), () => [0, 1, 1, 2, 2], 0,
        "the check tries κ = −1, 1, −2, 2, −3. The two signs need different formulas; see the table of levels.");

    public static string DepthInLead(double depth) => Exercise.Check(
        depth, () => Neutron(82, 208).Sigma(0), 0.05,
        "change the nucleus in the parameters cell, or use the formula for V₀ with N = 126 and Z = 82.");

    // Lesson 3
    public static string BigEnough(double box) => Exercise.Check(
        box, () => Enumerable.Range(20, 40).First(R => Shooting.BoundStates(Tin, 1, OuterBoundary.WallOnG(R))[2].Energy - Dirac.BoundStates(Tin, 1)[2].Energy < 0.001), 0,
        "raise the box in the parameters cell, and compare the column G(R) = 0 with the column without a wall.");

    // Lesson 4
    public static string GhostDetector(Func<double[], double> isGhost)
    {
        var matrix = Hamiltonian.Build(Tin, 1, Scheme.Cdf5, PaperGrid);
        var states = Dirac.States(matrix, maxEnergy: 0);
        return Exercise.CheckAll(
            () => states.Select(s => isGhost([.. matrix.GNodes.Select(s.G)])), () => states.Select(s => s.IsSpurious ? 1.0 : 0), 0,
            "the check tries the κ = +1 states of CDF5. Real states change sign too, but seldom. What is the sign of the sum of G[i]·G[i+1]?");
    }

    public static string LowestOfPlusTwo(double energy, Potential potential, Grid grid) => Exercise.Check(
        energy, () => Dirac.BoundStates(potential, 2, Scheme.Cdf3, grid)[0].Energy, 0.1,
        "the matrix also holds the true levels of κ = −2. Ask Shooting for them.");

    // Lessons 5 and 6
    public static string ForwardStencil(double[] weights) => Stencil(weights, first: 0,
        "the numbers are your stencil's slopes for 1, x, x², x³. They must be 0, 1, 0, 0: four linear equations for four weights.");

    public static string StaggeredStencil(double[] weights) => Stencil(weights, first: -1.5,
        "the numbers are your stencil's slopes for 1, x, x², x³. By symmetry the weights are (−b, −a, a, b); they must give 1 for x, and 0 for x³.");

    static string Stencil(double[] weights, double first, string hint) => Exercise.CheckAll(
        () => weights.Length == 0 ? [] : Enumerable.Range(0, 4).Select(p => weights.Select((w, k) => w * Pow(first + k, p)).Sum()), () => [0, 1, 0, 0], 1e-3, hint);

    // Lesson 7
    public static string Twin(Func<int, int, double> twin, BandMatrix skew)
    {
        IEnumerable<double> LevelsOf(BandMatrix H) => Eigensolver.Solve(H, -100, 0).Select(pair => pair.Value);
        return Exercise.CheckAll(
            () => double.IsNaN(twin(0, 0)) ? [] : LevelsOf(BandMatrix.Create(skew.Size, 1, (i, j) => twin(Min(i, j), Max(i, j)))), () => LevelsOf(skew), 1e-8,
            "keep the diagonal, and keep the product of each pair of opposite entries.");
    }

    public static string Survivors(double count) => Exercise.Check(
        count, () => Paper.TableII(Neutron(50, 132, Particle.Nucleon with { Mass = 939 }), PaperGrid).Count(e => Abs(e.Difference) <= 0.001), 0,
        "KoepfRing takes a particle as its last argument. Pass the new potential to Paper.TableII.");

    // Lesson 8
    public static string Overbinding(double keV) => Exercise.Check(
        keV, () => 1000 * (Dirac.BoundStates(Tin, -2)[2].Energy - Dirac.BoundStates(Tin, -2, Scheme.Sgm3, PaperGrid)[2].Energy), 0.5,
        "set kappa to −2 in the parameters cell, and subtract the first energy in the table from the last.");

    // Lesson 9
    public static string Extrapolation(Func<double, double, double> extrapolate)
    {
        double Ground(int points) => Dirac.BoundStates(Tin, -1, Scheme.Sgm3, Grid.Uniform(20, points))[0].Energy;
        return Exercise.CheckAll(
            () => [extrapolate(Ground(250), Ground(500))], () => [Dirac.BoundStates(Tin, -1)[0].Energy], 1e-5,
            "the check tries the 1s1/2 level. Write E(h) = E + Ch² and E(h/2) = E + Ch²/4, and eliminate C.");
    }

    // Lesson 10
    public static string Dispersion(Func<double, double> seen) => Exercise.CheckAll(
        () => LinearSpaced(5, 0, PI).Select(seen), () => LinearSpaced(5, 0, PI).Select(kh => Sqrt(2 - 2 * Cos(kh))), 1e-9,
        "the check tries kh = 0, π/4, …, π. The two nodes are at ±h/2, so the sum is exp(ikh/2) − exp(−ikh/2).");

    public static string SmallestWilson(double strength, Potential potential, Grid grid)
    {
        double h = grid.Radius / grid.Points;
        bool HasGhost(double w) => Dirac.BoundStates(potential, 1, Scheme.Cdf3.WithWilson(w), grid).Any(s => s.IsSpurious);
        return Exercise.Check(
            strength, () => LinearSpaced(500, 0, 0.5 * h).First(w => !HasGhost(w)), 0.007 * h,
            "the deepest ghost is a copy of 1s1/2. It must be lifted to 0, and it gains 2wħc/h.");
    }

    // Lesson 11
    public static string LightestTin(double a) => Exercise.Check(
        a, () => Enumerable.Range(100, 40).First(A => Shooting.BoundStates(Neutron(50, A), 1).Count == 3), 0,
        "try Dirac.Sweep over A from 100, with new Nucleus(50, A), and count the levels of κ = 1.");

    // Lesson 12
    public static string Inside(double probability, BoundState muon, double surface) => Exercise.Check(
        probability, () => MathNet.Numerics.Integrate.OnClosedInterval(r => Pow(muon.G(r), 2) + Pow(muon.F(r), 2), 0, surface / 52917.72), 1e-3,
        "take the expectation of a function that is 1 inside and 0 outside, and mind the unit of r.");

    // Lesson 13
    public static string BoxStates(double count, BandMatrix H) => Exercise.Check(
        count, () => Eigensolver.Solve(H, 0, 50).Count, 0, "take the difference of two counts.");

    public static string LogDeterminant(Func<double, double> logDeterminant, BandMatrix H) => Exercise.CheckAll(
        () => [logDeterminant(-20)], () => [(H.ToDense() + 20 * Matrix<double>.Build.DenseIdentity(H.Size)).LU().U.Diagonal().Sum(u => Log(Abs(u)))], 1e-6,
        "L has ones on its diagonal, so the determinant is the product of the pivots. Add their logarithms.");

    // Lesson 14
    public static string Width(double width) => Exercise.Check(
        width, () => Dirac.Resonances(Tin, -8, maxEnergy: 12)[0].Width, 0.01,
        "take a central difference of Dirac.PhaseShift, with a step much smaller than the width.");

    // Lesson 15
    public static string NeutronMap(ColumnMap map, string path, Potential expected) => Exercise.CheckAll(
        () => map is null ? [] : [Dirac.BoundStates(PotentialFile.Read(path, expected.Particle, map), -1, count: 1)[0].Energy], () => [Dirac.BoundStates(expected, -1)[0].Energy], 1e-4,
        "the check compares the lowest level. The vector field is the sum of columns 3 and 4, and a neutron feels no Coulomb field.");

    public static string CriticalDepth(double depth)
    {
        bool Binds(double d) => Dirac.BoundStates(Potential.FromFields(Particle.Nucleon, r => r < 5 ? -d / 2 : 0, r => r < 5 ? -d / 2 : 0), -1).Count > 0;
        return Exercise.Check(
            depth, () => LinearSpaced(101, 2, 3).First(Binds), 0.02,
            "at threshold the wave is flat outside, so a quarter of a wavelength must fit inside.");
    }

    // Lesson 16
    public static string BackwardOrder(double order) => Exercise.Check(
        order, () => ReportCard.For(Scheme.FromStencil("backward", [-1, 0], [-1, 1], [0, 1])).Order(-2), 0.1,
        "the slope is [-1, 1] and the value [0, 1]. A card has a method Order.");

    public static string ThirdOrderProject(Scheme scheme) => Project(scheme,
        ("at most five nodes wide", card => card.Width <= 5),
        ("an order of at least 2.8 for every κ", card => ReportCard.Kappas.All(kappa => card.Order(kappa) >= 2.8)),
        ("errors below 5 keV with 100 points", card => ReportCard.Kappas.All(kappa => card.Error(kappa, 100) < 0.005)));

    public static string SharedNodesProject(Scheme scheme) => Project(scheme,
        ("whole offsets", card => !card.IsStaggered),
        ("an order of at least 1.8 for every κ", card => ReportCard.Kappas.All(kappa => card.Order(kappa) >= 1.8)));

    public static string ShortWavesProject(Scheme scheme) => Project(scheme,
        ("at most six nodes wide", card => card.Width <= 6),
        ("the momentum within 0.1% up to kh = π/2", card => LinearSpaced(100, 0.01, PI / 2).All(kh => Abs(card.Momentum(kh) / kh - 1) <= 0.001)));

    static string Project(Scheme scheme, params (string Name, Func<ReportCard, bool> Holds)[] criteria)
    {
        if (scheme is null) return "○ Not answered yet.";
        var card = ReportCard.For(scheme);
        var missing = criteria.Where(criterion => !criterion.Holds(card)).Select(criterion => criterion.Name).ToList();
        if (!card.IsOwn) missing.Add("a scheme made by Scheme.FromStencil");
        if (ReportCard.Kappas.Any(kappa => card.Ghosts(kappa) > 0)) missing.Add("no ghost for any κ");
        return missing.Count == 0 ? "✓ Every criterion is met." : $"✗ Still missing: {string.Join("; ", missing)}.";
    }

    // Lesson 17
    public static string TotalCrossSection(double total, Scattering beam) => Exercise.Check(
        total, () => beam.TotalCrossSection, 0.01, "k is the beam's WaveNumber, and f is Amplitudes(0).F, a complex number.");

    // Lesson 18
    public static string SkinWithoutRho(double skin) => Exercise.Check(skin, () =>
    {
        var lead = MeanField.Solve(new Nucleus(82, 208), Force.NL3 with { GRho = 0 });
        return lead.NeutronRadius - lead.ProtonRadius;
    }, 0.002, "a changed copy is Force.NL3 with { GRho = 0 }, and the lesson has a function Skin.");

    // Lesson 19
    public static string SodiumIonisation(double energy) => Exercise.Check(
        energy, () => 27.211386 * (KohnSham.Solve(11, options: new() { Charge = 1 }).Energy - KohnSham.Solve(11).Energy), 0.02,
        "subtract the atom's Energy from the ion's, and turn hartree into eV.");

    // Lesson 20
    public static string DotGap(double gap, double hbarV) => Exercise.Check(
        gap, () => 2 * 1.4346957 * hbarV / 10, 0.5, "the lowest electron has j = ½, and the highest hole j = −½.");

    // Lesson 21
    public static string ShareOfOrbit(double share) => Exercise.Check(
        share, () => AxialPotential.KoepfRing(new Nucleus(12, 24), Nucleon.Neutron, 0.4).Levels(0.5, -1, -5)[0].MakeUp[0].Share, 0.01,
        "take the first level of Levels(0.5, -1, maxEnergy: -5).");
}
