using System.Runtime.Intrinsics;

namespace DiracGrid;

/// <summary>
/// Bisection on the Sturm count, with eight shifts a pass, until each eigenvalue has its own bracket.
/// </summary>
/// <remarks>
/// The counts are kept in one list, by ascending shift. Wherever the count rises from one entry to the next, those two
/// shifts bracket that many eigenvalues. To split a bracket is to add counts inside it.
/// </remarks>
internal sealed class Multisection(BandMatrix matrix) : IDisposable
{
    private readonly LaneFactors _factors = new(matrix, keepAllRows: false);

    /// <summary>The count at the shift, or else at the nearest trusted point towards shift + leeway.</summary>
    public SturmCount CountNear(double shift, double leeway)
    {
        // However narrow the window, the search must be able to leave a pivot that vanishes.
        const double MinLeeway = 1e-4;
        const double Growth = 100;
        double distance = Math.Max(Math.Abs(leeway), MinLeeway * matrix.WeakestRow);

        // Ever larger steps away from the shift, none of them a round number.
        Lanes fractions = Vector512.Create(0, 1.1e-12, 1.2e-9, 1.3e-7, 1.4e-5, 1.5e-3, 1.6e-2, 0.17);

        // On a fine grid pivots cancel by up to about n² at every shift. More than that is an accident of this one.
        const double Allowance = 1e3;
        double naturalCancellation = Allowance * matrix.Size * matrix.Size;
        while (true)
        {
            Lanes shifts = Vector512.Create(shift) + Math.CopySign(distance, leeway) * fractions;
            Lanes below = _factors.Factor(shifts);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (below[lane] != LaneFactors.Untrusted)
                    return new SturmCount(shifts[lane], (int)below[lane]);
            }

            // Far enough outside the spectrum nothing cancels, so this ends.
            if (_factors.MaxCancellation >= naturalCancellation || !TryTrustMore())
                distance *= Growth;
        }
    }

    /// <summary>The number of eigenvalues in the window, or in one slightly wider.</summary>
    public int CountBetween(double lower, double upper)
    {
        double width = upper - lower;
        return CountNear(upper, width).Below - CountNear(lower, -width).Below;
    }

    /// <summary>Ascending brackets for all eigenvalues in a window, from its <see cref="FirstCounts"/>.</summary>
    /// <remarks>
    /// Each is <paramref name="sharpness"/> times narrower than its separation from the next, or else as narrow as
    /// rounding allows. A split fails if none of its counts can be trusted. The same bracket then turns up in the next
    /// pass, where it is known by its middle. It gets a second try with all eight lanes, and is then given up.
    /// </remarks>
    public List<Bracket> Isolate(List<SturmCount> counts, double windowWidth, double sharpness)
    {
        var triedOnce = new HashSet<double>();
        var triedTwice = new HashSet<double>();
        bool IsNew(Bracket bracket) => !triedOnce.Contains(bracket.Middle);
        bool IsGivenUp(Bracket bracket) => triedTwice.Contains(bracket.Middle);
        bool IsGivenUpTooSoon(Bracket bracket) => IsGivenUp(bracket) && IsWide(bracket, windowWidth);
        bool NeedsSplitting(Bracket bracket) =>
            !IsIsolated(bracket, sharpness) && IsWiderThanRounding(bracket) && !IsGivenUp(bracket);

        while (true)
        {
            CallScope.ThrowIfStopped();
            List<Bracket> brackets = BracketsOf(counts);

            // A wide bracket that resists splitting shows that the test of trust is too strict for this matrix.
            if (brackets.Exists(IsGivenUpTooSoon) && TryTrustMore())
                triedTwice.Clear();

            List<Bracket> unfinished = brackets.FindAll(NeedsSplitting);
            if (unfinished.Count == 0)
                return brackets;

            // Second tries have the lanes to themselves, and first tries share them.
            var firstTries = new List<Bracket>();
            foreach (Bracket bracket in unfinished)
            {
                if (IsNew(bracket))
                {
                    triedOnce.Add(bracket.Middle);
                    firstTries.Add(bracket);
                }
                else
                {
                    triedTwice.Add(bracket.Middle);
                    Split([bracket], counts);
                }
            }

            foreach (Bracket[] group in firstTries.Chunk(Lanes.Count))
                Split(group, counts);
        }
    }

    public void Dispose() => _factors.Dispose();

    private static bool IsIsolated(Bracket bracket, double sharpness) =>
        bracket.Count == 1 && bracket.Width * sharpness <= bracket.Separation;

    /// <summary>Whether the bracket spans more than some fifty rounding errors of an eigenvalue in it.</summary>
    private bool IsWiderThanRounding(Bracket bracket)
    {
        const double RelativeResolution = 1e-14;
        const double ResolutionNearZero = 1e-15;
        return bracket.Width > RelativeResolution * Math.Abs(bracket.Middle) + ResolutionNearZero * matrix.WeakestRow;
    }

    /// <summary>Whether the bracket is wider than the range of shifts that an accidental cancellation spoils.</summary>
    private bool IsWide(Bracket bracket, double windowWidth)
    {
        const double ShareOfWindow = 1e-2;
        const double ShareOfEigenvalue = 1e-6;
        double size = Math.Abs(bracket.Middle) + matrix.WeakestRow;
        return bracket.Width > Math.Min(ShareOfWindow * windowWidth, ShareOfEigenvalue * size);
    }

    /// <summary>Lets pivots lose three more digits. False once they would have none left.</summary>
    /// <remarks>On a very fine grid the pivots cancel over a whole range of shifts, and not by accident.</remarks>
    private bool TryTrustMore()
    {
        const double ThreeDigits = 1e3;
        const double AllDigits = 1e17;
        _factors.MaxCancellation *= ThreeDigits;
        return _factors.MaxCancellation < AllDigits;
    }

    /// <summary>Counts at both ends of the window, and at six shifts between them.</summary>
    public List<SturmCount> FirstCounts(double lower, double upper)
    {
        // A little over 7, to miss the round numbers at which pivots vanish.
        const double Intervals = 7.0183;
        int lastLane = Lanes.Count - 1;
        double width = upper - lower;
        Lanes shifts = Vector512.Create(lower) + width / Intervals * Lanes.Indices;
        shifts = shifts.WithElement(lastLane, upper);
        Lanes below = _factors.Factor(shifts);

        // An end whose count is not trusted moves outwards.
        var first = new SturmCount(lower, (int)below[0]);
        if (first.Below == LaneFactors.Untrusted)
            first = CountNear(lower, -width);
        var last = new SturmCount(upper, (int)below[lastLane]);
        if (last.Below == LaneFactors.Untrusted)
            last = CountNear(upper, width);

        List<SturmCount> counts = [first, last with { Below = Math.Max(first.Below, last.Below) }];
        Insert(counts, shifts, below);
        return counts;
    }

    /// <summary>Deals the lanes out among up to eight brackets, and adds their counts to the list.</summary>
    private void Split(Bracket[] brackets, List<SturmCount> counts)
    {
        // A little under 1, to miss the round numbers at which pivots vanish.
        const double FirstPlace = 0.9817;
        Lanes shifts = Lanes.Zero;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            // A bracket that is dealt m lanes is cut into m + 1 nearly equal parts.
            var (turn, owner) = Math.DivRem(lane, brackets.Length);
            int lanesDealt = (Lanes.Count - 1 - owner) / brackets.Length + 1;
            Bracket bracket = brackets[owner];
            double shift = bracket.Lower + bracket.Width * (turn + FirstPlace) / (lanesDealt + 1);
            shifts = shifts.WithElement(lane, shift);
        }

        Insert(counts, shifts, _factors.Factor(shifts));
    }

    /// <summary>Adds each trusted count whose shift is new and inside the window.</summary>
    private static void Insert(List<SturmCount> counts, Lanes shifts, Lanes below)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            // The search gives the complement of the place for a new shift, so one already there comes out negative.
            int place = ~counts.BinarySearch(new SturmCount(shifts[lane], 0));
            bool isNewAndInside = place > 0 && place < counts.Count;
            if (below[lane] == LaneFactors.Untrusted || !isNewAndInside)
                continue;

            // Within rounding of an eigenvalue a count may be off by one; it must still not decrease.
            int count = Math.Clamp((int)below[lane], counts[place - 1].Below, counts[place].Below);
            counts.Insert(place, new SturmCount(shifts[lane], count));
        }
    }

    /// <summary>A bracket for each rise of the count.</summary>
    private static List<Bracket> BracketsOf(List<SturmCount> counts)
    {
        var brackets = new List<Bracket>();
        double previousUpper = counts[0].Shift;
        for (int i = 1; i < counts.Count; i++)
        {
            SturmCount left = counts[i - 1];
            SturmCount right = counts[i];
            if (right.Below == left.Below)
                continue;

            // The next bracket starts at the last shift that still has this count.
            int next = i;
            while (next + 1 < counts.Count && counts[next + 1].Below == right.Below)
                next++;

            double separation = Math.Min(left.Shift - previousUpper, counts[next].Shift - right.Shift);
            brackets.Add(new Bracket(left.Shift, right.Shift, right.Below - left.Below, separation));
            previousUpper = right.Shift;
        }

        return brackets;
    }
}
