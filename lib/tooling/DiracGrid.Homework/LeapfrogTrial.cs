global using LeapfrogStep = System.Func<
    System.Numerics.Complex[],
    System.Numerics.Complex[],
    System.Func<double, double>,
    double,
    double,
    double,
    (System.Numerics.Complex[] G, System.Numerics.Complex[] F)
>;
using System.Numerics;

namespace DiracGrid.Homework;

/// <summary>One step of a random wave by the student's function, put back into the difference equations.</summary>
internal sealed class LeapfrogTrial
{
    private const double Rounding = 1e-9;

    private readonly double _mass;
    private readonly Func<double, double> _potential;

    public LeapfrogTrial(Stage stage, LeapfrogStep step)
    {
        int points = stage.Whole(9, 16);
        double height = stage.Between(1, 2);
        double phase = stage.Between(0, Math.PI);
        _potential = x => height * Math.Sin(x + phase);
        _mass = stage.Between(0.5, 2);
        H = stage.Between(0.2, 0.4);
        Tau = H * stage.Between(0.5, 0.9);
        Before = RingWave.Draw(stage, points);

        var given = Before.Copy();
        After = RingWave.Checked(stage.Call(() => step(given.G, given.F, _potential, _mass, H, Tau)), points);
        Stage.Expect(
            given.G.SequenceEqual(Before.G) && given.F.SequenceEqual(Before.F),
            "The step changes the arrays that it is given. Return new ones."
        );
    }

    public double H { get; }

    public double Tau { get; }

    public RingWave Before { get; }

    public RingWave After { get; }

    /// <summary>Fails unless the step obeys Eqs. (3) and (4) of the handout.</summary>
    public void ExpectStaggered() => Expect(ahead: 1, behind: 0, shiftOfF: 0.5, "the difference of its two neighbours");

    /// <summary>Fails unless it obeys them with central differences.</summary>
    public void ExpectShared() => Expect(ahead: 1, behind: 1, shiftOfF: 0, "the central difference, over 2h");

    /// <summary>G's equation takes F from j − behind to j + ahead, and F's equation takes the mirror image.</summary>
    private void Expect(int ahead, int behind, double shiftOfF, string difference)
    {
        Complex Slope(Complex[] f, int to, int from) =>
            (RingWave.Round(f, to) - RingWave.Round(f, from)) / ((to - from) * H);
        Complex FromF(int j) => -Slope(Before.F, j + ahead, j - behind);
        Complex FromG(int j) => Slope(After.G, j + behind, j - ahead);
        Complex FromOldG(int j) => Slope(Before.G, j + behind, j - ahead);

        var large = new Equation(Before.G, After.G, j => _potential(j * H) + _mass, FromF);
        Diagnose("G", large, "V + m", difference);

        var small = new Equation(Before.F, After.F, j => _potential((j - shiftOfF) * H) - _mass, FromG);
        Stage.Expect(
            !Holds(small with { Coupling = FromOldG }),
            "F is advanced with the old G. It must leap over the new one."
        );
        Stage.Expect(
            !Holds(small with { Diagonal = j => _potential((j - (0.5 - shiftOfF)) * H) - _mass }),
            "F takes V at a place half a cell from its own."
        );
        Diagnose("F", small, "V − m", difference);
    }

    private void Diagnose(string name, Equation equation, string diagonal, string difference)
    {
        if (Holds(equation))
            return;
        Stage.Expect(
            !Holds(equation, margin: 1),
            $"The new {name} is wrong only at an end. Close the ring, and take V at the stated place."
        );
        Stage.Expect(
            !Holds(equation with { NewShare = 0 }),
            $"{diagonal} acts on the old {name} alone, which is first order and unstable. Take the mean of old and new."
        );
        Stage.Expect(
            !Holds(equation with { Coupling = j => -equation.Coupling(j) }),
            $"The derivative in the equation of {name} has the wrong sign."
        );
        Stage.Expect(
            false,
            $"The new {name} does not obey its equation. Look at the factor i, at {diagonal}, and at {difference}."
        );
    }

    /// <summary>Whether i(y′ − y)/τ = a·mean + b at each node that is not within the margin of an end.</summary>
    private bool Holds(Equation equation, int margin = 0) =>
        Enumerable
            .Range(margin, equation.Old.Length - 2 * margin)
            .All(j =>
            {
                Complex change = equation.New[j] - equation.Old[j];
                Complex mean = equation.Old[j] + equation.NewShare * change;
                Complex right = equation.Diagonal(j) * mean + equation.Coupling(j);
                return (Complex.ImaginaryOne * change / Tau - right).Magnitude < Rounding;
            });

    private sealed record Equation(
        Complex[] Old,
        Complex[] New,
        Func<int, double> Diagonal,
        Func<int, Complex> Coupling,
        double NewShare = 0.5
    );
}
