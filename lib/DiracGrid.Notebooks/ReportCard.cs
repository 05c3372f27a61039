using Deedle;
using Plotly.NET;

namespace DiracGrid.Notebooks;

/// <summary>How a scheme does on one potential: its measured order, its dispersion, its ghosts, and its error against its cost.</summary>
/// <remarks>Errors are those of the lowest physical level of a κ, against the level in infinite space.</remarks>
public sealed class ReportCard
{
    /// <summary>Below this share of a level's energy, its error is too near that of the reference to measure an order.</summary>
    private const double Floor = 1e-9;

    private const int LargestKappa = 4, GhostPoints = 400;
    private static readonly int[] Ladder = [50, 100, 200, 400, 800];
    private static readonly Scheme[] Papers = [Scheme.Sgm3, Scheme.Sgm5, Scheme.Adf3, Scheme.Adf5];

    private readonly Potential _potential;
    private readonly double _box;
    private readonly Dictionary<int, double> _truth;

    private ReportCard(Scheme scheme, Potential potential, double box)
    {
        (Scheme, _potential, _box) = (scheme, potential, Require.Positive(box));
        double Lowest(int kappa) => Dirac.BoundStates(potential, kappa, 1e-12 * potential.Particle.Mass, count: 1) is [var level] ? level.Energy : double.NaN;
        _truth = Kappas.ToDictionary(kappa => kappa, Lowest);
    }

    /// <summary>The κ that are graded: −4 to 4.</summary>
    public static IReadOnlyList<int> Kappas { get; } = [.. Enumerable.Range(-LargestKappa, 2 * LargestKappa + 1).Where(kappa => kappa != 0)];

    /// <summary>The scheme.</summary>
    public Scheme Scheme { get; }

    /// <summary>The number of nodes from the first of its stencil to the last.</summary>
    public int Width => Scheme.Width;

    /// <summary>Whether G and F have different nodes.</summary>
    public bool IsStaggered => Scheme.IsStaggered;

    /// <summary>Whether the scheme was made by <see cref="Scheme.FromStencil"/>.</summary>
    public bool IsOwn => Scheme.IsOwn;

    /// <summary>Grades a scheme. As the last value of a cell, the card is drawn.</summary>
    /// <param name="scheme">Any scheme.</param>
    /// <param name="potential">By default the paper's, for neutrons in 132Sn.</param>
    /// <param name="box">The size of the box.</param>
    public static ReportCard For(Scheme scheme, Potential? potential = null, double box = 20)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        return new ReportCard(scheme, potential ?? WoodsSaxon.KoepfRing(new Nucleus(50, 132), Nucleon.Neutron), box);
    }

    /// <summary>The momentum that the stencil sees in a wave e^(ikr), times the step. A true derivative would give kh.</summary>
    public double Momentum(double kh) => Scheme.StencilFor(-1).Momentum(Require.Finite(kh));

    /// <summary>The number of spurious states below threshold, with 400 points.</summary>
    public int Ghosts(int kappa) => States(Scheme, kappa, GhostPoints).Count(state => state.IsSpurious);

    /// <summary>The size of the error with so many points, or NaN if the potential or the matrix has no such level.</summary>
    public double Error(int kappa, int points) => Error(Scheme, kappa, points);

    /// <summary>log₂ of what the error gains when the points are doubled, on the finest grids up to 800 where it can be measured.</summary>
    public double Order(int kappa)
    {
        double[] errors = [.. Ladder.Select(points => Error(kappa, points)).Where(double.IsFinite).TakeWhile(error => error > Floor * Math.Abs(_truth[kappa]))];

        // Two errors of opposite sign can cancel on one grid, so the lesser of the last two gains counts.
        return errors.Zip(errors.Skip(1), (coarse, fine) => Math.Log2(coarse / fine)).TakeLast(2).DefaultIfEmpty(double.NaN).Min();
    }

    /// <summary>One row for each κ.</summary>
    public Frame<int, string> ToFrame() => Table.Of(
        Kappas,
        ("κ", kappa => kappa),
        ("ghosts", kappa => Ghosts(kappa)),
        ("order:F1", kappa => Order(kappa)),
        ($"error with {GhostPoints} points ({_potential.Particle.EnergyUnit}):0.0e0", kappa => Error(kappa, GhostPoints)));

    /// <summary>The whole card as a chart, beside the paper's schemes. The cost is that of one factorisation: rows × (half-bandwidth + 1)².</summary>
    public GenericChart ToChart()
    {
        const int Samples = 60;
        double[] waves = [.. Enumerable.Range(0, Samples + 1).Select(i => Math.PI * i / Samples)];
        Scheme[] all = [.. Papers.Where(paper => paper != Scheme), Scheme];
        double Cost(Scheme scheme, int points)
        {
            var matrix = Hamiltonian.Build(_potential, -1, scheme, Grid.Uniform(_box, points)).Matrix;
            return matrix.Size * Math.Pow(matrix.HalfBandwidth + 1, 2);
        }

        double Worst(Scheme scheme, int points) => Kappas.Where(kappa => double.IsFinite(_truth[kappa])).Select(kappa => Error(scheme, kappa, points)).DefaultIfEmpty(double.NaN).Max();
        static Curve Marks(string name, Func<int, double> mark) => Curve.Dots(name, Kappas.Select(kappa => ((double)kappa, mark(kappa))));
        Curve Styled(Scheme scheme, Curve curve) => scheme == Scheme ? curve.Coloured("#000000") : curve.Dashed();

        return Plot.Stack(
            $"Report card of {Scheme}",
            ("κ", "order, and ghosts", [Marks("measured order", Order), Marks("ghosts", kappa => Ghosts(kappa))]),
            ("true momentum kh", Axis.Linear("momentum seen", 0, 4),
                all.Select(s => Styled(s, Curve.Line($"{s}", waves, s.StencilFor(-1).Momentum))).Prepend(Curve.Line("exact", waves, kh => kh).Guide())),
            (Axis.Log("cost (multiplications)"), Axis.Log($"worst error ({_potential.Particle.EnergyUnit})"),
                all.Select(s => Styled(s, Curve.Dots($"{s}", Ladder.Select(n => (Cost(s, n), Worst(s, n)))).Joined()))));
    }

    private IReadOnlyList<BoundState> States(Scheme scheme, int kappa, int points) => Dirac.BoundStates(_potential, kappa, scheme, Grid.Uniform(_box, points));

    private double Error(Scheme scheme, int kappa, int points) => _truth.TryGetValue(kappa, out double truth)
        ? Math.Abs((States(scheme, kappa, points).FirstOrDefault(state => !state.IsSpurious)?.Energy ?? double.NaN) - truth)
        : throw Require.Refusal(nameof(kappa), kappa, $"from -{LargestKappa} to {LargestKappa}, and not 0");
}
