namespace DiracGrid;

/// <summary>The series Σ |κ| sin²δ of the total cross section, and the checks on the waves not integrated.</summary>
/// <param name="waves">The phases, of a field with no charge.</param>
/// <param name="agreement">The error allowed, as a share of the sum.</param>
internal sealed class TotalSum(PartialWaves waves, double agreement)
{
    /// <summary>Sums with the integrated δ up to a largest |κ|, and tells whether those are enough.</summary>
    public bool TrySum(int known, out double sum)
    {
        double integrated = Integrated(known, SmoothCutoff.None);
        sum = integrated;
        if (known >= waves.LargestNeeded)
            return true;

        // In a tail that is not smooth the higher waves may not matter at all.
        TailDetail? detail = waves.UncoveredDetail;
        if (detail is not null && detail.TotalPast(known) <= agreement * integrated)
            return true;

        // Otherwise they need the WKB phases, which know nothing of the detail.
        sum = WithWkb(known, share: 1);
        double allowed = agreement * sum;
        if (Diverges(allowed) || !(ErrorFromDetail(known) <= allowed))
            return false;

        return Math.Abs(sum - WithWkb(known, PartialWaves.ShareForCheck)) <= allowed;
    }

    /// <summary>Whether a sum of about this size would fail with all the waves that can be integrated.</summary>
    public bool IsHopeless(double sum)
    {
        if (waves.CanComplete)
            return false;

        const int MaxKappa = PartialWaves.MaxIntegrated;
        double allowed = agreement * sum;
        if (waves.UncoveredDetail is not { } detail)
            return Diverges(allowed);
        return !(ErrorFromDetail(MaxKappa) <= allowed) && !(detail.TotalPast(MaxKappa) <= allowed);
    }

    /// <summary>What rounding can do to the sum. An error ε in δ moves sin²δ by ε(2|sin δ| + ε) at most.</summary>
    public double Noise(int known)
    {
        double error = PartialWaves.Drift(known);
        double Move(int kappa) =>
            error * (2 * Math.Abs(Math.Sin(waves.JoinedPhase(kappa, integratedWeight: 1, null))) + error);
        return Enumerable.Range(1, known).Sum(size => size * (Move(size) + Move(-size)));
    }

    private static double SquaredSines(double x, double y) => Math.Pow(Math.Sin(x), 2) + Math.Pow(Math.Sin(y), 2);

    /// <summary>The waves past l add about (lδ)². In a tail 1/r² that never falls.</summary>
    private bool Diverges(double allowed)
    {
        double l = waves.LargestNeeded / 2;
        return l > PartialWaves.MaxIntegrated && !(Math.Pow(l * waves.Wkb!.At(l), 2) <= allowed);
    }

    /// <summary>The WKB phases start to count about halfway through the integrated ones.</summary>
    private double ErrorFromDetail(int known) => waves.UncoveredDetail?.ErrorOfTotal(known / 2.0, waves.Wkb!) ?? 0;

    /// <summary>The terms up to a largest |κ|.</summary>
    private double Integrated(int known, SmoothCutoff integratedWeight)
    {
        double sum = 0;
        for (int size = 1; size <= known; size++)
        {
            double down = waves.JoinedPhase(size, integratedWeight.At(size), waves.Wkb);
            double up = waves.JoinedPhase(-size, integratedWeight.At(size), waves.Wkb);
            sum += size * SquaredSines(down, up);
        }

        return sum;
    }

    /// <summary>All terms. Among high waves, where δ changes slowly, one stands for its neighbours.</summary>
    private double WithWkb(int known, double share)
    {
        // The midpoint rule with steps of l/4096 is right to about 1e-7. A large δ changes faster, and needs more.
        const double StepsPerFold = 4096;
        const double LargePhase = 10;

        double sum = Integrated(known, waves.IntegratedWeight(known, share));
        double from = known + 1;
        double step = 1;
        while (from <= waves.LargestNeeded)
        {
            CallScope.ThrowIfStopped();
            double middle = from + (step - 1) / 2;
            double phase = waves.Wkb!.At(middle);
            sum += step * middle * SquaredSines(phase, waves.Wkb.At(-middle));
            from += step;
            step = Math.Ceiling(from / StepsPerFold / (1 + Math.Abs(phase) / LargePhase));
        }

        return sum;
    }
}
