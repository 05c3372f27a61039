namespace DiracGrid.Applications;

/// <summary>What may be chosen about a nucleus's self-consistent loop.</summary>
public sealed record MeanFieldOptions
{
    /// <summary>
    /// The constant BCS pairing gap of the neutrons, in MeV. With 0, each level holds whole neutrons, spread evenly
    /// over its 2j + 1 states.
    /// </summary>
    /// <remarks>
    /// Levels below −2 MeV take part. A level near that ceiling makes results jump, so this is no model for the drip
    /// lines.
    /// </remarks>
    public double NeutronGap
    {
        get;
        init => field = Require.NonNegative(value, nameof(NeutronGap));
    }

    /// <summary>
    /// The constant BCS pairing gap of the protons, in MeV. With 0, each level holds whole protons, spread evenly over
    /// its 2j + 1 states. <see cref="NeutronGap"/> gives the model's limits.
    /// </summary>
    public double ProtonGap
    {
        get;
        init => field = Require.NonNegative(value, nameof(ProtonGap));
    }

    /// <summary>
    /// Fixes how many neutrons each level holds, as in "[20] 1f7/2:2". If null, the lowest filling is searched for.
    /// </summary>
    /// <remarks>
    /// A magic number in brackets, from 2 to 126, stands for its closed shells. Levels that are not named are empty.
    /// The numbers may be fractions, and must add up to N. The pairing gap must be 0.
    /// </remarks>
    public string? NeutronFilling
    {
        get;
        init => field = Checked(value, nameof(NeutronFilling));
    }

    /// <summary>
    /// Fixes how many protons each level holds, in the form of <see cref="NeutronFilling"/>. The numbers must add up to
    /// Z. If null, the lowest filling is searched for.
    /// </summary>
    public string? ProtonFilling
    {
        get;
        init => field = Checked(value, nameof(ProtonFilling));
    }

    /// <summary>The largest error allowed in the total energy and in each level, in MeV.</summary>
    public double Tolerance
    {
        get;
        init => field = Require.Positive(value, nameof(Tolerance));
    } = 1e-3;

    /// <summary>How each step's fields are made from the last ones. It changes the steps, and not the state.</summary>
    public Mixing Mixing
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Mixing));
            field = value;
        }
    } = Mixing.Anderson();

    /// <summary>The occupations that are fixed for one kind of nucleon, or null.</summary>
    internal Occupations? Given(Nucleon nucleon, Nucleus nucleus)
    {
        const double Rounding = 1e-9;
        var (text, name, gap, number) =
            nucleon == Nucleon.Neutron
                ? (NeutronFilling, nameof(NeutronFilling), NeutronGap, nucleus.N)
                : (ProtonFilling, nameof(ProtonFilling), ProtonGap, nucleus.Z);
        if (text is null)
            return null;

        ArgumentException Refusal(string fault) => new($"{name} is \"{text}\", but {fault}.", name);
        if (gap > 0)
            throw Refusal(
                Invariant($"must be null with a pairing gap of {gap} MeV, which sets the occupations itself")
            );
        Occupations given = Occupations.Parse(text, name).Trimmed();
        if (Math.Abs(given.Total - number) > Rounding)
            throw Refusal(Invariant($"must add up to {number} for {nucleus}, and not to {given.Total}"));
        return given;
    }

    private static string? Checked(string? filling, string name)
    {
        if (filling is not null)
            Occupations.Parse(filling, name);
        return filling;
    }
}
