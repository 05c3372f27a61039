namespace DiracGrid.Applications;

/// <summary>
/// The converged fields of a nucleus at any r: the loop's own inside, and a <see cref="NuclearTail"/> outside.
/// </summary>
internal sealed class NuclearFields
{
    // The tail takes over between these distances from the surface, in fm. Every box reaches well past the second.
    private const double TailFrom = 4;
    private const double TailTo = 9;

    // The tail's box, in factors of e by which the last level falls: up to where it is used, and from there to its
    // wall. The wall changes a density by twice e^(−2·depth).
    private const double UsedDepth = 14;
    private const double SpareDepth = 5;

    // The same two lengths are at least and at most so many fm. The least leaves room to interpolate.
    private const double MinLength = 10;
    private const double MaxLength = 300;

    /// <summary>Each step refines the eigenvectors, and after this many their far tails are clean.</summary>
    private const int PolishingSteps = 3;

    private readonly NuclearModel _model;
    private readonly (Profile Scalar, Profile NeutronVector, Profile ProtonVector) _inside;
    private readonly SmoothCutoff _insideShare;
    private readonly OnDemand<NuclearTail> _tail;
    private readonly double _end;

    public NuclearFields(NuclearModel model, StepResult outcome)
    {
        _model = model;
        _inside = model.Profiles(outcome.Input);
        _insideShare = new SmoothCutoff(model.Surface + TailFrom, model.Surface + TailTo);

        double k = model.SlowestDecay(outcome);
        double Length(double depth) => Math.Clamp(depth / k, MinLength, MaxLength);
        _end = model.Surface + Length(UsedDepth);
        _tail = new(() => TailOf(outcome, margin: Length(UsedDepth) + Length(SpareDepth), decay: 2 * k));
    }

    /// <summary>The field in infinite space.</summary>
    public Potential Whole(Nucleon nucleon) => PotentialOf(nucleon, r => At(r, nucleon));

    /// <summary>The field that made the levels of the loop's box.</summary>
    public Potential InBox(Nucleon nucleon) => PotentialOf(nucleon, r => Inside(r, nucleon));

    private static Fields FromScalarAndVector(double s, double v) => new(v + s, v - s, 0);

    private GivenFields PotentialOf(Nucleon nucleon, Func<double, Fields> fields)
    {
        string name = nucleon == Nucleon.Neutron ? "neutron" : "proton";
        string description = $"mean field of {_model.Force} for a {name} in {_model.Nucleus}";
        return new GivenFields(_model.ParticleOf(nucleon), description, fields) { Seams = [_end] };
    }

    private Fields Inside(double r, Nucleon nucleon)
    {
        Profile vector = nucleon == Nucleon.Neutron ? _inside.NeutronVector : _inside.ProtonVector;
        return FromScalarAndVector(_inside.Scalar.At(r), vector.At(r));
    }

    private Fields At(double r, Nucleon nucleon)
    {
        double share = _insideShare.At(r);
        if (share == 1)
            return Inside(r, nucleon);

        var (scalar, vector) = _tail.Value.At(r, nucleon);
        double pointCharge = nucleon == Nucleon.Proton ? _model.CoulombStrength / r : 0;
        Fields outside = FromScalarAndVector(scalar, vector + pointCharge);
        return share == 0 ? outside : share * Inside(r, nucleon) + (1 - share) * outside;
    }

    /// <summary>The levels of the converged fields in a wide box, and the fields that their densities make.</summary>
    private NuclearTail TailOf(StepResult outcome, double margin, double decay)
    {
        NuclearModel wide = _model.Widened(margin);
        double[] fields = wide.Resample(_model, outcome.Input);
        for (int step = 0; step < PolishingSteps; step++)
            wide.Step(fields);
        return new NuclearTail(wide.Grid, wide.ShortRangeFields(), _end, decay);
    }
}
