namespace DiracGrid;

/// <summary>Levels and their waves by shooting alone, with no matrix.</summary>
internal static class ShotLevels
{
    /// <summary>The levels with winding numbers first … last, and the largest error among them.</summary>
    public static List<BoundState> Solve(
        LevelCounter counter,
        int first,
        int last,
        OuterBoundary boundary,
        out double reached
    )
    {
        Channel channel = counter.Channel;
        var locator = new LevelLocator(counter);
        var states = new List<BoundState>();
        string Method() => $"shooting, {boundary}";

        // The last few levels, if they are so close together that their waves must be made orthogonal.
        var cluster = new List<BoundState>();
        double previous = double.NegativeInfinity;
        reached = 0;
        for (int n = first; n <= last; n++)
        {
            var (energy, error) = locator.Locate(n);
            energy = Math.Max(energy, previous); // Rounding must not swap two levels.
            if (energy - previous > JoinedWave.NearDegeneracyRatio * error)
                cluster.Clear();

            BoundState[] others = [.. cluster];
            IWave Wave() =>
                JoinedWave.FromShooting(channel, energy, boundary.Wall, Array.ConvertAll(others, other => other.Wave));
            double totalError = error + channel.Survey.Error;
            var state = new BoundState(channel.Survey.Potential, channel.Kappa, Method, energy, totalError, n, Wave);

            states.Add(state);
            cluster.Add(state);
            previous = energy;
            reached = Math.Max(reached, totalError);
        }

        return states;
    }
}
