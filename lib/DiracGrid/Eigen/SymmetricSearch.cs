namespace DiracGrid;

/// <summary>The eigenpairs of a symmetric band matrix in a window.</summary>
/// <remarks>
/// <see cref="Multisection"/> brackets the eigenvalues, and <see cref="RayleighIteration"/> solves eight brackets at a
/// time. It cannot pivot, so each of its results is checked, and <see cref="InverseIteration"/> repeats a bad one.
/// Where that fails too, <see cref="ClusterIteration"/> solves the whole cluster around it.
/// </remarks>
internal sealed class SymmetricSearch
{
    /// <summary>
    /// Past this many numbers a lane, eight factorisations leave the cache, and pay only if all are used.
    /// </summary>
    private const int CachedEntries = 1 << 15;

    /// <summary>Past this many numbers a lane, eight factorisations would take too much memory: 128 MB.</summary>
    private const int MaxEntriesPerLane = 1 << 21;

    /// <summary>Separation over width of a bracket. Rayleigh quotient iteration is cubic, so it needs little.</summary>
    private const double SharpnessForLanes = 6;

    /// <summary>Counts are cheap next to pivoted solves, so those start from much narrower brackets.</summary>
    private const double SharpnessForPivoting = 1e4;

    /// <summary>Two vectors count as orthogonal below this overlap.</summary>
    private const double MaxOverlap = 1e-10;

    /// <summary>With fewer groups of eight brackets, starting threads costs more than it saves.</summary>
    private const int GroupsWorthThreads = 8;

    private readonly BandMatrix _matrix;
    private readonly List<Bracket> _brackets;
    private readonly (double Lower, double Upper) _window;

    /// <summary>The orthonormal pairs found so far, bracket by bracket.</summary>
    private readonly List<Eigenpair> _pairs = [];

    private SymmetricSearch(BandMatrix matrix, List<Bracket> brackets, double lower, double upper)
    {
        _window = (lower, upper);
        _matrix = matrix;
        _brackets = brackets;
    }

    // These are made when first needed, which is seldom.
    private InverseIteration Pivoted => field ??= new(_matrix);
    private ClusterIteration Clusters => field ??= new(_matrix);

    public static List<Eigenpair> Solve(BandMatrix matrix, double lower, double upper)
    {
        using var counter = new Multisection(matrix);
        List<SturmCount> counts = counter.FirstCounts(lower, upper);
        int wanted = counts[^1].Below - counts[0].Below;
        VectorMemory.RequireRoomFor(wanted, matrix);

        long stored = (long)matrix.Size * (matrix.HalfBandwidth + 1);
        bool useLanes = stored <= CachedEntries || (stored <= MaxEntriesPerLane && wanted >= Lanes.Count);
        double sharpness = useLanes ? SharpnessForLanes : SharpnessForPivoting;
        List<Bracket> brackets = counter.Isolate(counts, upper - lower, sharpness);
        Eigenpair[] candidates = useLanes ? SolveInLanes(matrix, brackets) : [];
        return new SymmetricSearch(matrix, brackets, lower, upper).SolveAll(candidates);
    }

    /// <summary>One unchecked candidate for each bracket.</summary>
    private static Eigenpair[] SolveInLanes(BandMatrix matrix, List<Bracket> brackets)
    {
        Eigenpair[] SolveGroup(Bracket[] group) => RayleighIteration.Solve(matrix, group);

        Bracket[][] groups = [.. brackets.Chunk(Lanes.Count)];
        Eigenpair[][] solved =
            groups.Length < GroupsWorthThreads
                ? Array.ConvertAll(groups, SolveGroup)
                : Parallelism.Map(groups, SolveGroup);
        return [.. solved.SelectMany(group => group)];
    }

    private List<Eigenpair> SolveAll(Eigenpair[] candidates)
    {
        for (int index = 0; index < _brackets.Count; index++)
        {
            Bracket bracket = _brackets[index];
            for (int copy = 0; copy < bracket.Count; copy++)
            {
                CallScope.ThrowIfStopped();
                Eigenpair? candidate = copy == 0 ? candidates.ElementAtOrDefault(index) : null;
                if (!TryAddOne(bracket, candidate, out Eigenpair attempt))
                {
                    index = SolveClusterAround(index, attempt);
                    break;
                }
            }
        }

        return _pairs;
    }

    /// <summary>Adds the candidate if it passes, or else a pair from inverse iteration if that does.</summary>
    private bool TryAddOne(Bracket bracket, Eigenpair? candidate, out Eigenpair attempt)
    {
        attempt = candidate!;
        if (candidate is not null && TryAdd(candidate, bracket))
            return true;

        attempt = Pivoted.Attempt(bracket, _pairs.FindAll(pair => pair.IsCloseTo(bracket)));
        if (TryAdd(attempt, bracket))
            return true;
        if (!attempt.Solves(bracket))
            return false;

        // It overlaps a pair that was thought far enough away.
        Eigenpair first = attempt;
        attempt = Pivoted.Attempt(bracket, _pairs.FindAll(pair => pair.IsCloseTo(bracket) || MayOverlap(pair, first)));
        return TryAdd(attempt, bracket);
    }

    /// <summary>Adds a pair that solves its bracket and is orthogonal to all others.</summary>
    /// <remarks>It must also lie where the count was taken, or it would stand in for a neighbour that does.</remarks>
    private bool TryAdd(Eigenpair pair, Bracket bracket)
    {
        // A few rounding errors.
        const double Rounding = 1e-15;
        double slack = Rounding * pair.ResidualScale;
        bool isCounted = pair.Value >= _brackets[0].Lower - slack && pair.Value <= _brackets[^1].Upper + slack;
        if (!isCounted || !pair.Solves(bracket) || !IsOrthogonalToAll(pair))
            return false;

        _pairs.Add(pair);
        return true;
    }

    private bool IsOrthogonalToAll(Eigenpair pair)
    {
        foreach (Eigenpair other in _pairs)
        {
            if (!MayOverlap(pair, other))
                continue;
            CallScope.ThrowIfStopped();
            if (!(pair.Overlap(other) < MaxOverlap))
                return false;
        }

        return true;
    }

    /// <summary>For a symmetric matrix |λ − μ| |x·y| ≤ |Ax − λx| + |Ay − μy|, which clears most pairs.</summary>
    private static bool MayOverlap(Eigenpair x, Eigenpair y)
    {
        double residuals = x.PlainResidual + x.RoundingError + y.PlainResidual + y.RoundingError;
        return Math.Abs(x.Value - y.Value) * MaxOverlap <= residuals;
    }

    /// <summary>Solves together the run of close brackets around one that failed, and returns the last of them.</summary>
    /// <remarks>The run grows until its vectors are orthogonal to those before it. At worst it takes them all.</remarks>
    private int SolveClusterAround(int index, Eigenpair failed)
    {
        // As shares of the size of the terms: how far a count can misplace an eigenvalue, and the first gap that ends
        // a run. Rounding mixes two vectors across that gap by about 1e-11.
        const double CountError = 1e-8;
        const double FirstGap = 1e-5;
        const double Growth = 10;
        const int TriesForRun = 3;

        // An interval below this share of the norm would make the filter overflow.
        const double MinScale = 1e-60;

        double scale = double.MinNumber(failed.ResidualScale, _matrix.Norm);
        scale = Math.Max(scale, Math.Abs(_brackets[index].Middle) + MinScale * _matrix.Norm);
        int first = index;
        int last = index;
        for (double gap = FirstGap * scale; ; gap *= Growth)
        {
            while (first > 0 && _brackets[first].Lower - _brackets[first - 1].Upper < gap)
                first--;
            while (last + 1 < _brackets.Count && _brackets[last + 1].Lower - _brackets[last].Upper < gap)
                last++;

            double lower = _brackets[first].Lower - CountError * scale;
            double upper = _brackets[last].Upper + CountError * scale;
            int promised = _brackets[first..(last + 1)].Sum(bracket => bracket.Count);
            List<Eigenpair> cluster = Clusters.Between(lower, upper, promised, TriesForRun);

            // A count that promised too much has misplaced an eigenvalue, which may be anywhere in the window.
            bool isWholeWindow = first == 0 && last == _brackets.Count - 1;
            if (isWholeWindow && cluster.Count < promised)
            {
                lower = Math.Min(lower, _window.Lower);
                upper = Math.Max(upper, _window.Upper);
                cluster = Clusters.Between(lower, upper, promised, maxTries: int.MaxValue);
            }

            int before = _brackets[..first].Sum(bracket => bracket.Count);
            _pairs.RemoveAll(pair => first == 0 || pair.Value >= lower - gap / 2);
            bool isComplete = cluster.Count >= promised && _pairs.Count >= before;
            if (isWholeWindow || (isComplete && cluster.TrueForAll(IsOrthogonalToAll)))
            {
                _pairs.AddRange(cluster);
                return last;
            }
        }
    }
}
