using Deedle;
using Plotly.NET;

namespace DiracGrid.Notebooks;

/// <summary>
/// How a scheme does on one potential: its measured order, its dispersion, its ghosts, and its error against its cost.
/// </summary>
/// <remarks>Errors are those of the lowest physical level of a κ, against the level in infinite space.</remarks>
public sealed class ReportCard
{
    /// <summary>
    /// Below this share of a level's energy, its error is too near that of the reference to measure an order.
    /// </summary>
    private const double MinMeasurableError = 1e-9;

    /// <summary>The tolerance of the reference levels, as a share of the mass.</summary>
    private const double ReferenceTolerance = 1e-12;

    private const int MaxKappa = 4;
    private const int GhostPoints = 400;

    /// <summary>Each grid has twice the points of the one before.</summary>
    private static readonly int[] PointCounts = [50, 100, 200, 400, 800];
    private static readonly Scheme[] PapersSchemes = [Scheme.Sgm3, Scheme.Sgm5, Scheme.Adf3, Scheme.Adf5];

    private readonly Potential _potential;
    private readonly double _box;

    /// <summary>The lowest level of each κ in infinite space, or NaN if the potential binds none.</summary>
    private readonly Dictionary<int, double> _reference;

    private ReportCard(Scheme scheme, Potential potential, double box)
    {
        Scheme = scheme;
        _potential = potential;
        _box = Require.Positive(box);
        _reference = Kappas.ToDictionary(kappa => kappa, ReferenceLevel);
    }

    /// <summary>The κ that are graded: −4 to 4.</summary>
    public static IReadOnlyList<int> Kappas { get; } =
    [.. Enumerable.Range(-MaxKappa, 2 * MaxKappa + 1).Where(kappa => kappa != 0)];

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The number of nodes from the first of its stencil to the last.</summary>
    public int Width => Scheme.Width;

    /// <summary>Whether G and F have different nodes.</summary>
    public bool IsStaggered => Scheme.IsStaggered;

    /// <summary>Whether the scheme was made by <see cref="Scheme.FromStencil"/>.</summary>
    public bool IsOwn => Scheme.IsOwn;

    private string EnergyUnit => _potential.Particle.EnergyUnit;

    /// <summary>Grades a scheme. As the last value of a cell, the card is drawn.</summary>
    /// <param name="scheme">Any scheme.</param>
    /// <param name="potential">By default the paper's, for neutrons in 132Sn.</param>
    /// <param name="box">The size of the box.</param>
    public static ReportCard For(Scheme scheme, Potential? potential = null, double box = 20)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        potential ??= WoodsSaxon.KoepfRing(new Nucleus(50, 132), Nucleon.Neutron);
        return new ReportCard(scheme, potential, box);
    }

    /// <summary>
    /// The momentum that the stencil sees in a wave e^(ikr), times the step. A true derivative would give kh.
    /// </summary>
    public double Momentum(double kh) => Scheme.StencilFor(-1).Momentum(Require.Finite(kh));

    /// <summary>The number of spurious states below threshold, with 400 points.</summary>
    public int Ghosts(int kappa) => States(Scheme, kappa, GhostPoints).Count(state => state.IsSpurious);

    /// <summary>
    /// The size of the error with so many points, or NaN if the potential or the matrix has no such level.
    /// </summary>
    public double Error(int kappa, int points) => Error(Scheme, kappa, points);

    /// <summary>
    /// log₂ of what the error gains when the points are doubled, on the finest grids up to 800 where it can be
    /// measured.
    /// </summary>
    public double Order(int kappa)
    {
        List<double> errors = [];
        foreach (int points in PointCounts)
        {
            double error = Error(kappa, points);
            if (!double.IsFinite(error))
                continue;
            if (error <= MinMeasurableError * Math.Abs(_reference[kappa]))
                break;
            errors.Add(error);
        }

        // An error that goes as h^p falls by 2^p when h is halved.
        List<double> orders = [];
        for (int i = 1; i < errors.Count; i++)
            orders.Add(Math.Log2(errors[i - 1] / errors[i]));

        // Two errors of opposite sign can cancel on one grid, so the lesser of the last two orders counts.
        return orders.Count == 0 ? double.NaN : orders.TakeLast(2).Min();
    }

    /// <summary>One row for each κ.</summary>
    public Frame<int, string> ToFrame() =>
        Table.Of(
            Kappas,
            ("κ", kappa => kappa),
            ("ghosts", kappa => Ghosts(kappa)),
            ("order:F1", kappa => Order(kappa)),
            ($"error with {GhostPoints} points ({EnergyUnit}):0.0e0", kappa => Error(kappa, GhostPoints))
        );

    /// <summary>
    /// The whole card as a chart, beside the paper's schemes. The cost is that of one factorisation: rows ×
    /// (half-bandwidth + 1)².
    /// </summary>
    public GenericChart ToChart()
    {
        Scheme[] schemes = [.. PapersSchemes.Where(other => other != Scheme), Scheme];
        Curve orders = Styled(Scheme, OrderByKappa()).Labelled(i => GhostNote(Kappas[i]));
        Curve exact = Dispersion("exact", kh => kh).Guide();
        Curve[] dispersions = [exact, .. schemes.Select(DispersionOf)];
        Curve[] costs = [.. schemes.Select(ErrorAgainstCost)];

        GenericChart chart = Plot.Stack(
            $"Report card of {Scheme}, in black, beside the paper's schemes",
            ("κ", Axis.Linear("measured order", 0, MaxOrderShown(orders)), [orders]),
            ("true momentum kh", Axis.Linear("momentum seen", 0, 4), dispersions),
            (Axis.Log("cost (multiplications)"), Axis.Log($"worst error ({EnergyUnit})"), costs)
        );

        // The legend belongs to the two lower panels.
        GenericChart.getLayout(chart).With("legend", new { y = 0.3, yanchor = "middle" });
        return chart;
    }

    private Curve OrderByKappa() => Curve.Dots("", Kappas.Select(kappa => ((double)kappa, Order(kappa))));

    /// <summary>The axis leaves room for a note above the highest dot.</summary>
    private static double MaxOrderShown(Curve orders) =>
        Math.Round(orders.Y.Where(double.IsFinite).DefaultIfEmpty(0).Max()) + 2;

    private string GhostNote(int kappa) =>
        Ghosts(kappa) switch
        {
            0 => "no ghost",
            1 => "1 ghost",
            int count => $"{count} ghosts",
        };

    /// <summary>A momentum from kh = 0 to π, which is the shortest wave that a grid holds.</summary>
    private static Curve Dispersion(string name, Func<double, double> momentum)
    {
        const int Intervals = 60;
        var kh = Enumerable.Range(0, Intervals + 1).Select(i => Math.PI * i / Intervals);
        return Curve.Line(name, kh, momentum);
    }

    private Curve DispersionOf(Scheme scheme) =>
        Styled(scheme, Dispersion($"{scheme}", scheme.StencilFor(-1).Momentum));

    private Curve ErrorAgainstCost(Scheme scheme)
    {
        var dots = PointCounts.Select(points => (Cost(scheme, points), WorstError(scheme, points)));
        return Styled(scheme, Curve.Dots($"{scheme}", dots).Joined());
    }

    /// <summary>The scheme that is graded is black, and the others are dashed.</summary>
    private Curve Styled(Scheme scheme, Curve curve) =>
        scheme == Scheme ? curve.Coloured(Palette.Black) : curve.Dashed();

    private double Cost(Scheme scheme, int points)
    {
        BandMatrix matrix = Hamiltonian.Build(_potential, -1, scheme, Grid.Uniform(_box, points)).Matrix;
        return matrix.Size * Math.Pow(matrix.HalfBandwidth + 1, 2);
    }

    private double WorstError(Scheme scheme, int points)
    {
        var boundKappas = Kappas.Where(kappa => double.IsFinite(_reference[kappa]));
        var errors = boundKappas.Select(kappa => Error(scheme, kappa, points));
        return errors.DefaultIfEmpty(double.NaN).Max();
    }

    private double ReferenceLevel(int kappa)
    {
        double tolerance = ReferenceTolerance * _potential.Particle.Mass;
        var levels = Dirac.BoundStates(_potential, kappa, tolerance, count: 1);
        return levels.Count == 1 ? levels[0].Energy : double.NaN;
    }

    private IReadOnlyList<BoundState> States(Scheme scheme, int kappa, int points) =>
        Dirac.BoundStates(_potential, kappa, scheme, Grid.Uniform(_box, points));

    private double Error(Scheme scheme, int kappa, int points)
    {
        if (!_reference.TryGetValue(kappa, out double reference))
            throw Require.Refusal(nameof(kappa), kappa, $"from -{MaxKappa} to {MaxKappa}, and not 0");

        BoundState? lowest = States(scheme, kappa, points).FirstOrDefault(state => !state.IsSpurious);
        if (lowest is null || double.IsNaN(reference))
            return double.NaN;
        return Math.Abs(lowest.Energy - reference);
    }
}
