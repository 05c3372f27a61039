using System.Collections.Concurrent;

namespace DiracGrid.Tests;

public class RandomFieldTests(ITestOutputHelper output)
{
    private const double Tolerance = 1e-7;
    private const double Slack = 3e-9;

    /// <summary>
    /// A change of sign of w under a barrier of negative mass, a count with large errors, and a level far out in a weak
    /// tail.
    /// </summary>
    private static readonly int[] HardSeeds = [1249, 3433, 3470];

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Size", "Random")]
    public void Random_fields_in_random_units_have_the_levels_of_an_independent_count()
    {
        int samples = Samples.Count(quick: 12, full: 120);
        int[] seeds = [.. Enumerable.Range(0, samples).Union(HardSeeds)];
        var outcomes = new ConcurrentBag<(string Kind, string Detail)>();
        Parallel.ForEach(seeds, seed => outcomes.Add(Try(seed)));
        output.WriteLine(
            string.Join(", ", outcomes.CountBy(outcome => outcome.Kind).Select(kind => $"{kind.Value} {kind.Key}"))
        );
        string[] faults =
        [
            .. outcomes.Where(outcome => outcome.Kind is "wrong" or "refused").Select(outcome => outcome.Detail),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults.Take(20)));
        Assert.InRange(outcomes.Count(outcome => outcome.Kind == "right"), (seeds.Length + 1) / 2, outcomes.Count);
    }

    private static (string Kind, string Detail) Try(int seed)
    {
        var random = new Random(seed);
        double Even(double low, double high) => low + (high - low) * random.NextDouble();
        double Decades(double low, double high) => Math.Pow(10, Even(low, high));
        double Maybe(double chance, double value) => random.NextDouble() < chance ? value : 0;
        Func<double, double> Field(double charge)
        {
            double well = Maybe(0.8, Even(-1, 0.4) * Decades(-1.5, 1.2));
            double radius = Even(0.3, 5);
            double skin = Decades(-1.5, -0.1);
            double screening = Maybe(0.7, Even(0.1, 1));
            double bump = Maybe(0.3, Even(-6, 6));
            double middle = Even(0.5, 9);
            double width = Even(0.1, 1);
            return r =>
                -charge * Math.Exp(-screening * r) / r
                + well * Fermi(r, radius, skin)
                + bump * Math.Exp(-Math.Pow((r - middle) / width, 2));
        }

        int kappa = random.Next(1, random.Next(2) == 0 ? 3 : 9) * (random.Next(2) == 0 ? -1 : 1);
        int count = random.Next(1, 7);
        double slope = Maybe(0.4, Decades(-1.5, 0.3));
        double power = Even(0.6, 2.5);
        double share = Maybe(0.4, Even(-0.8, 0.8));
        double spring = Maybe(0.1, Even(-1, 1));
        double mass = slope == 0 ? Decades(-1, 1.5) : Maybe(0.8, Decades(-9, 1));
        Func<double, double> s = Field(Maybe(0.4, Even(-0.5, 1.6)));
        Func<double, double> v = Field(Maybe(0.4, Even(-0.5, 0.85)));
        Func<double, double> u = random.Next(3) == 0 ? Field(0) : _ => 0;
        double Scalar(double r) => s(r) + slope * Math.Pow(r, power);
        double Vector(double r) => v(r) + share * slope * Math.Pow(r, power);
        double Tensor(double r) => u(r) + spring * r * (slope == 0 ? 1 : 0);

        // The library sees the same problem in other units of energy and length.
        double energy = Decades(-6, 6);
        double length = Decades(-6, 6);
        var potential = Potential.FromFields(
            new Particle(mass * energy, energy * length),
            r => energy * Scalar(r / length),
            r => energy * Vector(r / length),
            r => energy * Tensor(r / length)
        );
        var reference = new AngleReference(mass, kappa, Scalar, Vector, Tensor, core: 14);
        string name = FormattableString.Invariant(
            $"seed {seed}, κ = {kappa}, M = {mass:G3}, slope {slope:G3}, spring {spring:G3}"
        );
        try
        {
            var states = Dirac.BoundStates(potential, kappa, Tolerance * energy, count);
            foreach (var (n, state) in states.Index())
            {
                double level = state.Energy / energy;
                double error = state.ErrorEstimate / energy + Slack;
                bool isConfined = slope > 0 || spring != 0;
                if (
                    error > Tolerance + 2 * Slack
                    || reference.Winding(level - error) > n
                    || reference.Winding(isConfined ? level + error : Math.Min(level + error, level / 2)) < n
                )
                    return ("wrong", $"{name}: {state}, or {level} ± {error}");
            }

            if (states.Count < count && (slope > 0 || spring != 0 || reference.Winding(-1e-9 * mass) > states.Count))
                return ("wrong", $"{name}: only {states.Count} levels");
            return (
                states.Any(state => state.Method.StartsWith("shooting", StringComparison.Ordinal))
                    ? "right by the count alone"
                    : "right",
                ""
            );
        }
        catch (ArgumentException refusal) when (refusal.Message.Contains("sunk", StringComparison.Ordinal))
        {
            return (
                reference.Winding(-2 * mass * (1 - 1e-9)) > 0 ? "truly supercritical" : "wrong",
                $"{name}: {refusal.Message}"
            );
        }
        catch (Exception refusal) when (refusal is ArgumentException or ConvergenceException)
        {
            return ("refused", $"{name}: {refusal.Message}");
        }
    }
}
