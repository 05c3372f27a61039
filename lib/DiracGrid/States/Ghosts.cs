namespace DiracGrid;

/// <summary>An eigenpair of a matrix, once it is known whether it is physical.</summary>
/// <param name="Pair">The eigenpair.</param>
/// <param name="Vector">Its vector, minus any part of a doubler that was mixed into it.</param>
/// <param name="Winding">Its place among the physical states, from 0, or null for a ghost.</param>
internal readonly record struct ClassifiedState(Eigenpair Pair, double[] Vector, int? Winding);

/// <summary>Tells the ghosts of a matrix, the paper's spurious states, from physical states.</summary>
/// <remarks>
/// A ghost does one of three things that no bound solution of the differential equation does:
///
/// 1. It changes sign from node to node. This is the paper's kind, which CDF makes. See <see cref="Doublers"/>.
/// 2. It peaks at the origin, under the centrifugal barrier. ADF can make one, and so can a folded stencil of high
///    order. See <see cref="OriginGhost"/>.
/// 3. It rises towards the wall, where it should decay. SGM can make one. See <see cref="WallGhost"/>.
/// </remarks>
internal static class Ghosts
{
    /// <summary>Judges the ascending eigenpairs of a matrix, which start with its lowest particle state.</summary>
    public static List<ClassifiedState> Classify(Hamiltonian hamiltonian, IReadOnlyList<Eigenpair> pairs)
    {
        double[][] vectors = [.. pairs.Select(pair => pair.Components)];
        double? doublerThreshold = hamiltonian.Scheme.DoublerThreshold;
        if (doublerThreshold is not null)
            Doublers.Unmix(vectors);

        // The count is slow beside the rest, and few matrices need it.
        var trueLevels = new OnDemand<int>(() => CountTrueLevels(hamiltonian));
        int physical = 0;

        bool IsGhost(Eigenpair pair, double[] vector)
        {
            if (doublerThreshold is not null && Doublers.Smoothness(vector) < doublerThreshold.Value)
                return true;
            if (OriginGhost.Matches(hamiltonian, pair))
                return true;

            // A true halo state may lean on the wall too. So the shape condemns only a state that is one too many.
            return WallGhost.Matches(hamiltonian, pair) && physical >= trueLevels.Value;
        }

        var states = new List<ClassifiedState>(pairs.Count);
        for (int i = 0; i < pairs.Count; i++)
        {
            bool isGhost = IsGhost(pairs[i], vectors[i]);
            states.Add(new ClassifiedState(pairs[i], vectors[i], isGhost ? null : physical));
            if (!isGhost)
                physical++;
        }

        return states;
    }

    /// <summary>The number of levels in infinite space, by the winding count.</summary>
    private static int CountTrueLevels(Hamiltonian hamiltonian)
    {
        try
        {
            return CountLevels(hamiltonian.Potential, hamiltonian.Kappa);
        }
        catch (ArgumentException)
        {
            // The fields are refused somewhere outside the box, where the matrix never looks.
            var inBox = new FieldsInBox(hamiltonian.Potential, hamiltonian.Grid.Radius);
            return CountLevels(inBox, hamiltonian.Kappa);
        }
    }

    private static int CountLevels(Potential potential, int kappa)
    {
        var survey = Survey.Finest(potential);
        if (Channel.FallsToCentre(survey, kappa))
            return int.MaxValue;

        var channel = new Channel(survey, kappa);
        var gap = new EnergyGap(survey);
        if (gap.IsClosed)
            return 0;
        if (channel.IsEndless(gap.Threshold, side: +1))
            return int.MaxValue;
        return new LevelCounter(channel, gap).FirstAbove(gap.Highest);
    }

    /// <summary>The fields of a potential up to a radius, and none beyond.</summary>
    private sealed class FieldsInBox(Potential whole, double radius) : Potential(whole.Particle)
    {
        internal override bool MayHideDetail => true;

        private protected override string Description => Invariant($"{whole}, up to r = {radius}");

        internal override Fields At(double r) => r <= radius ? whole.At(r) : default;
    }
}
