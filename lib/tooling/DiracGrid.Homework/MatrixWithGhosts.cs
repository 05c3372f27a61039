using static System.Math;

namespace DiracGrid.Homework;

/// <summary>One of the library's matrices that has ghosts of one kind, and no eigenvector of doubtful shape.</summary>
/// <param name="Hamiltonian">The matrix.</param>
/// <param name="States">Its states in (−M, 0), each with the raw values of G and the word for its kind.</param>
internal sealed record MatrixWithGhosts(
    Hamiltonian Hamiltonian,
    List<(BoundState State, double[] G, string Kind)> States
)
{
    public const string Physical = "physical";
    public const string Origin = "origin";
    public const string Sawtooth = "sawtooth";
    public const string Wall = "wall";

    /// <summary>Draws wells and grids until the library finds a ghost, and every shape is clear.</summary>
    public static MatrixWithGhosts Draw(Stage stage, Scheme scheme, int kappa, string ghost)
    {
        const int MaxDraws = 200;
        for (int draw = 0; draw < MaxDraws; draw++)
        {
            var well = DrawnWells.Any(stage, 100, 200);
            var grid = Grid.Uniform(stage.Between(19, 21), stage.Whole(200, 300));
            var hamiltonian = Hamiltonian.Build(well, kappa, scheme, grid);
            var states = Dirac.BoundStates(well, kappa, scheme, grid);
            var pairs = Eigensolver.Solve(hamiltonian.Matrix, -well.Particle.Mass, 0);
            if (pairs.Count != states.Count || !states.Any(state => state.IsSpurious))
                continue;

            var judged = states.Zip(pairs, (state, pair) => (state, G: LargePart(pair), Kind: KindOf(state))).ToList();
            if (judged.TrueForAll(x => IsUnambiguous(x.G, x.Kind)))
                return new MatrixWithGhosts(hamiltonian, judged);
        }

        throw new InvalidOperationException($"The check found no clear ghost of {scheme}. Run it again.");

        string KindOf(BoundState state) => state.IsSpurious ? ghost : Physical;
    }

    private static double[] LargePart(Eigenpair pair) =>
        [.. pair.Components.Where((_, row) => row % 2 == Hamiltonian.Large)];

    /// <summary>Whether a wave is so plainly of its kind that any sensible threshold tells it.</summary>
    private static bool IsUnambiguous(double[] g, string kind)
    {
        const double MinClearShare = 0.85;
        const double MaxFaintShare = 0.15;
        double norm = g.Sum(x => x * x);
        double inner = g.Take(g.Length / 20).Sum(x => x * x) / norm;
        double outer = g.TakeLast(g.Length / 4).Sum(x => x * x) / norm;
        double smoothness = g.Zip(g.Skip(1), (a, b) => a * b).Sum() / norm;
        bool isInWell = Max(inner, outer) < MaxFaintShare;
        return kind switch
        {
            Origin => inner > MinClearShare,
            Wall => outer > MinClearShare && smoothness > MinClearShare,
            Sawtooth => isInWell && smoothness < -MinClearShare,
            _ => isInWell && smoothness > MinClearShare,
        };
    }
}
