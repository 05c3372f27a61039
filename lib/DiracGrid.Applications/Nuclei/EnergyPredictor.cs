namespace DiracGrid.Applications;

/// <summary>Predicts the energies of the fillings near one that has been converged.</summary>
/// <remarks>
/// By Janak's theorem (Phys. Rev. B 18, 7165) ∂E/∂nᵢ is the level's energy εᵢ. So when δᵢ nucleons join each level,
/// <code>ΔE ≈ Σ εᵢ δᵢ + ½ Σ Hᵢⱼ δᵢ δⱼ,   with Hᵢⱼ = ∂εᵢ/∂nⱼ</code>
/// A level mostly deepens as it fills. Then E is least at a corner, where each kind has at most one part-filled level.
/// All corners are therefore looked at, and single nucleons are moved from the best of them.
/// </remarks>
/// <param name="levels">The levels whose occupations may change.</param>
/// <param name="curvature">H, for moves that keep N and Z.</param>
internal sealed class EnergyPredictor(OpenLevel[] levels, double[,] curvature)
{
    /// <summary>The second-order term is trusted to this share of itself.</summary>
    private const double RelativeUncertainty = 0.25;

    // Single nucleons are moved from at least and at most so many fillings.
    private const int MinExpanded = 30;
    private const int MaxExpanded = 300;

    /// <summary>The changes δ that promise most, each with the least ΔE that it may have, ascending.</summary>
    /// <param name="wanted">Those that may be below this ΔE are all wanted.</param>
    public List<(int[] Change, double LowerBound)> Best(double wanted)
    {
        var queue = new PriorityQueue<int[], double>();
        List<int[]> ofProtons = Corners(Nucleon.Proton);
        foreach (int[] neutrons in Corners(Nucleon.Neutron))
        {
            foreach (int[] protons in ofProtons)
            {
                int[] change = [.. neutrons];
                for (int i = 0; i < change.Length; i++)
                    change[i] += protons[i];
                queue.Enqueue(change, LowerBound(change));
            }
        }

        queue.Enqueue(new int[levels.Length], 0);
        var best = new List<(int[] Change, double LowerBound)>();
        while (best.Count < MaxExpanded && queue.TryDequeue(out int[]? change, out double lowerBound))
        {
            if (best.Count >= MinExpanded && lowerBound > wanted)
                break;
            if (best.Exists(known => known.Change.AsSpan().SequenceEqual(change)))
                continue;
            best.Add((change, lowerBound));
            foreach (int[] neighbour in Neighbours(change))
                queue.Enqueue(neighbour, LowerBound(neighbour));
        }

        return [.. best.OrderBy(prediction => prediction.LowerBound)];
    }

    private double LowerBound(int[] change)
    {
        double first = 0;
        double second = 0;
        for (int i = 0; i < change.Length; i++)
        {
            if (change[i] == 0)
                continue;
            first += levels[i].Energy * change[i];
            for (int j = 0; j < change.Length; j++)
                second += curvature[i, j] * change[i] * change[j] / 2;
        }

        return first + second - RelativeUncertainty * Math.Abs(second);
    }

    /// <summary>The changes of one kind that leave every level full or empty, but for one at most.</summary>
    private List<int[]> Corners(Nucleon kind)
    {
        int[] own = [.. Enumerable.Range(0, levels.Length).Where(i => levels[i].Kind == kind)];
        int nucleons = own.Sum(i => levels[i].Held);
        var corners = new List<int[]>();

        // Each bit says whether a level is full.
        for (int bits = 0; bits < 1 << own.Length; bits++)
        {
            var change = new int[levels.Length];
            int left = nucleons;
            foreach (var (bit, i) in own.Index())
            {
                int held = (bits >> bit & 1) * levels[i].QuantumNumbers.Capacity;
                change[i] = held - levels[i].Held;
                left -= held;
            }

            if (left == 0)
                corners.Add(change);
            foreach (int i in own)
            {
                bool isEmpty = levels[i].Held + change[i] == 0;
                if (!isEmpty || left <= 0 || left >= levels[i].QuantumNumbers.Capacity)
                    continue;
                int[] partFilled = [.. change];
                partFilled[i] += left;
                corners.Add(partFilled);
            }
        }

        return corners;
    }

    /// <summary>The changes that move one more nucleon.</summary>
    private IEnumerable<int[]> Neighbours(int[] change)
    {
        for (int from = 0; from < levels.Length; from++)
        {
            for (int to = 0; to < levels.Length; to++)
            {
                bool hasNucleon = levels[from].Held + change[from] > 0;
                bool hasRoom = levels[to].Held + change[to] < levels[to].QuantumNumbers.Capacity;
                if (from == to || levels[from].Kind != levels[to].Kind || !hasNucleon || !hasRoom)
                    continue;
                int[] moved = [.. change];
                moved[from]--;
                moved[to]++;
                yield return moved;
            }
        }
    }
}
