using static System.Math;
using static DiracGrid.Homework.Stage;

namespace DiracGrid.Homework;

// The stages that return a value with an estimate of its error.
public static partial class ConvergenceCheck
{
    private const int MaxOrder = 4;
    private const int StudySolves = 14;
    private const int MaxDivision = 32;
    private const int MaxBox = 4;

    /// <summary>By how much a model's error may exceed its estimate, in MeV.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A tolerance that no budget can meet, in MeV.</summary>
    private const double OutOfReach = 1e-18;

    /// <summary>Checks the limit of the step, as a function of the solver, the first step, a tolerance and a budget.</summary>
    public static string StepLimit(
        Func<Func<double, double>, double, double, int, (double Value, double Estimate)> stepLimit
    ) =>
        Check(stage =>
        {
            const double Gain = 1e-6;
            const int AmpleBudget = 7;

            foreach (bool isInReach in (bool[])[true, false])
            {
                for (int order = 1; order <= MaxOrder; order++)
                {
                    double h = stage.Between(0.1, 0.4);
                    double limit = DrawLimit(stage);
                    var error = DrawSeries(stage, order, h, DrawScale(stage));
                    double start = Abs(error(h));
                    double tolerance = isInReach ? Gain * start : OutOfReach;
                    int budget = isInReach ? AmpleBudget : 4 + order / 3;

                    var solves = new SolveBudget(stage, budget, h / Pow(2, budget - 1), h);
                    var lent = solves.Lend(step => limit + error(step));
                    var found = stage.Call(() => stepLimit(lent, h, tolerance, budget));

                    string solver = $"a solver of order {order} with a budget of {budget}";
                    string advice = isInReach
                        ? "Round the order, and remove every power from it upwards that the solves allow."
                        : "The tolerance is out of reach here, and the estimate must show that.";
                    ExpectErrorBound(found, limit, Rounding, solver, advice);
                    ExpectUseful(found.Estimate, isInReach ? tolerance : start, solver, advice);
                }
            }
        });

    /// <summary>Checks the limit of both, as a function of the solver, the first step and radius, and a tolerance.</summary>
    public static string Study(
        Func<Func<double, double, double>, double, double, double, (double Value, double Estimate)> study
    ) =>
        Check(stage =>
        {
            (double, double) Run(Func<double, double, double> energy, double h, double box, double tolerance)
            {
                var lent = new SolveBudget(stage, StudySolves, h / MaxDivision, h).Lend(energy, box, MaxBox * box);
                return stage.Call(() => study(lent, h, box, tolerance));
            }

            foreach (bool isInReach in (bool[])[true, false])
            {
                for (int order = 1; order <= MaxOrder; order++)
                    StudyModel(stage, Run, order, isInReach);
            }
            StudyNeutron(stage, Run);
        });

    /// <summary>The student's study, run on a solver within the budget.</summary>
    private delegate (double Value, double Estimate) StudyRun(
        Func<double, double, double> energy,
        double h,
        double box,
        double tolerance
    );

    private static void StudyModel(Stage stage, StudyRun run, int order, bool isInReach)
    {
        const double Gain = 1e-3;

        var (h, box) = DrawGrid(stage);
        double limit = DrawLimit(stage);
        double scale = DrawScale(stage);
        var stepError = DrawSeries(stage, order, h, scale * DrawError(stage));
        double fall = stage.Between(4, 6);
        double second = stage.OneOf(-1, 1) * stage.Between(0.04, 0.08);
        double sign = stage.OneOf(-1, 1);
        double BoxError(double radius)
        {
            double decay = Pow(fall, 1 - radius / box);
            return sign * scale * (decay + second * decay * decay);
        }

        double start = Max(Abs(stepError(h)), Abs(BoxError(box)));
        double tolerance = isInReach ? Gain * start : OutOfReach;
        var found = run((step, radius) => limit + stepError(step) + BoxError(radius), h, box, tolerance);

        double left = BoxError(MaxBox * box);
        bool keepsBox = Abs(found.Value - limit - left) < Abs(left) / 10;
        Expect(!keepsBox, "The value still holds the error of the largest box. Extrapolate the box as well.");

        string solver = $"a model of order {order}";
        ExpectErrorBound(found, limit, Rounding, solver, "Both extrapolations leave an error, and it must cover both.");
        ExpectUseful(
            found.Estimate,
            isInReach ? tolerance : start,
            solver,
            "Use boxes close to the largest: a small one spoils the estimate."
        );
    }

    /// <summary>The halo of the paper, 3p1/2 in ¹³²Sn, in a well that is up to 2% deeper.</summary>
    private static void StudyNeutron(Stage stage, StudyRun run)
    {
        const double Step = 0.2;
        const double Box = 16;
        const double Tolerance = 1e-5;
        const double Forgiven = 1e-7;
        const int Place = 2;

        var usual = WoodsSaxonParameters.Neutron;
        var deeper = usual with { Depth = usual.Depth * stage.Between(1, 1.02) };
        var potential = WoodsSaxon.KoepfRing(Nucleus.Parse("132Sn"), Nucleon.Neutron, deeper);
        double Energy(double step, double radius)
        {
            var grid = Grid.Uniform(radius, (int)Round(radius / step));
            var matrix = Hamiltonian.Build(potential, kappa: 1, Scheme.Sgm3, grid).Matrix;
            return Eigensolver.Solve(matrix, -potential.Particle.Mass, 0)[Place].Value;
        }

        var found = run(Energy, Step, Box, Tolerance);
        double limit = Dirac.Level(potential, "3p1/2", tolerance: Forgiven / 100).Energy;
        const string Solver = "the Dirac equation";
        const string Advice = "Its two errors do not quite add, so find the limit of the step in a large box.";
        ExpectErrorBound(found, limit, Forgiven, Solver, Advice);
        ExpectUseful(found.Estimate, Tolerance, Solver, Advice);
    }

    /// <summary>The size of an error, over enough powers of ten that no fixed estimate will do.</summary>
    private static double DrawScale(Stage stage) => Pow(10, stage.Between(-2, 0.5));

    /// <summary>An error with the powers p, p + 1, …, whose terms at h each fall by a factor of 5 to 10.</summary>
    private static Func<double, double> DrawSeries(Stage stage, int order, double h, double first)
    {
        const int Terms = 12;

        List<double> terms = [stage.OneOf(-1, 1) * first];
        while (terms.Count < Terms)
            terms.Add(terms[^1] * stage.OneOf(-1, 1) * stage.Between(0.1, 0.2));
        return step => terms.Select((term, j) => term * Pow(step / h, order + j)).Sum();
    }

    private static void ExpectErrorBound(
        (double Value, double Estimate) found,
        double limit,
        double forgiven,
        string solver,
        string advice
    )
    {
        Expect(double.IsFinite(found.Value), $"The value for {solver} is not finite. Was an order NaN?");
        Expect(found.Estimate >= 0, $"The estimate for {solver} is negative or NaN. It bounds the size of the error.");
        double error = Abs(found.Value - limit);
        Expect(
            error <= found.Estimate + forgiven,
            Invariant($"The estimate for {solver} is not honest: it is {found.Estimate:0.0e0} MeV, ")
                + Invariant($"and the value is off by {error:0.0e0}. {advice}")
        );
    }

    private static void ExpectUseful(double estimate, double largest, string solver, string advice) =>
        Expect(
            estimate <= largest,
            Invariant($"The estimate for {solver} is honest but too large: {estimate:0.0e0} MeV, ")
                + Invariant($"where {largest:0.0e0} is allowed. {advice}")
        );
}
