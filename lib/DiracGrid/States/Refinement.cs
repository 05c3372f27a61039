namespace DiracGrid;

/// <summary>One way to make a wave again by shooting. Each errs differently, so together they show the error.</summary>
/// <param name="StepError">The relative error allowed in a step.</param>
/// <param name="IsBlurred">Whether the fields are moved by the error of their snapshot.</param>
/// <param name="Nudge">The energy is moved by this many times its own error.</param>
/// <param name="RulePoints">The number of points in the quadrature rule that goes with it.</param>
internal sealed record Refinement(double StepError, bool IsBlurred, int Nudge, int RulePoints)
{
    /// <summary>About two units in the last place.</summary>
    private const double Rounding = 4e-16;

    /// <summary>The quick check of a state's own wave.</summary>
    public static Refinement Check { get; } = new(1e-10, IsBlurred: true, Nudge: 1, Quadrature.UsualPoints);

    /// <summary>The best wave that a double can hold.</summary>
    public static Refinement Best { get; } = new(1e-14, IsBlurred: false, Nudge: 0, RulePoints: 14);

    /// <summary>
    /// Two refinements that are nearly as good as the best, as one alone might agree with it by chance.
    /// </summary>
    public static Refinement[] Witnesses { get; } =
    [new(3e-14, IsBlurred: true, Nudge: 1, RulePoints: 13), new(1e-13, IsBlurred: false, Nudge: -1, RulePoints: 12)];

    /// <summary>The equation at an energy.</summary>
    public Shot At(Channel channel, double energy)
    {
        var fields = WaveFields.Of(channel.Survey);
        return new Shot(channel, energy, IsBlurred ? fields.Blurred : fields.At, StepError);
    }

    public double Nudged(double energy, double error = 0) => energy + Nudge * (error + Rounding * Math.Abs(energy));
}
