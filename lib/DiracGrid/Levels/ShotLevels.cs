namespace DiracGrid;

/// <summary>Levels from the winding count alone, with no matrix.</summary>
internal static class ShotLevels
{
    /// <summary>Two levels are crowded if they are closer than this many times their error. Their waves then need care to stay orthogonal.</summary>
    private const double Crowding = 1e6;

    /// <summary>The levels where W runs from <paramref name="first"/> to <paramref name="last"/>, and the largest error among them.</summary>
    public static List<BoundState> Solve(LevelCounter counter, int first, int last, OuterBoundary boundary, out double reached)
    {
        var channel = counter.Channel;
        var states = new List<BoundState>();
        var cluster = new List<BoundState>();
        var previous = (Energy: double.NegativeInfinity, Error: 0.0);
        reached = 0;
        for (int n = first; n <= last; n++)
        {
            var (energy, error) = counter.Locate(n);
            energy = Math.Max(energy, previous.Energy);
            if (energy - previous.Energy > Crowding * error) cluster.Clear();
            BoundState[] others = [.. cluster];
            IWave Wave() => JoinedWave.FromShooting(channel, energy, boundary.Wall, [.. others.Select(other => other.Wave)]);
            states.Add(new BoundState(channel.Survey.Potential, channel.Kappa, boundary, energy, error + channel.Survey.Error, n, Wave));
            cluster.Add(states[^1]);
            (previous, reached) = ((energy, error), Math.Max(reached, error + channel.Survey.Error));
        }

        return states;
    }

    public static bool IsCrowded<T>(T[] levels, int i, Func<T, (double Energy, double Error)> read)
    {
        var (energy, error) = read(levels[i]);
        bool IsNear(int j) => j >= 0 && j < levels.Length && Math.Abs(read(levels[j]).Energy - energy) < Crowding * error;
        return IsNear(i - 1) || IsNear(i + 1);
    }
}
