using System.Globalization;

namespace DiracGrid.Applications;

/// <summary>How many nucleons of one kind each level holds, written as "[20] 1f7/2:2".</summary>
/// <remarks>A level may be listed with none, so that it is solved for. Those that are not listed are empty.</remarks>
internal sealed class Occupations(Dictionary<QuantumNumbers, double> held)
{
    /// <summary>No nucleus binds a level with more oscillator quanta.</summary>
    private const int MaxQuanta = 14;

    private static readonly int[] MagicNumbers = [2, 8, 20, 28, 50, 82, 126];

    /// <summary>The levels in the order of the shell model, as far as the last magic number.</summary>
    private static readonly QuantumNumbers[] ShellModel = Array.ConvertAll(
        (
            "1s1/2 1p3/2 1p1/2 1d5/2 2s1/2 1d3/2 1f7/2 2p3/2 1f5/2 2p1/2 1g9/2 "
            + "1g7/2 2d5/2 2d3/2 3s1/2 1h11/2 1h9/2 2f7/2 2f5/2 3p3/2 3p1/2 1i13/2"
        ).Split(' '),
        ParseLevel
    );

    public IReadOnlyCollection<QuantumNumbers> Levels => held.Keys;

    public double Total => held.Values.Sum();

    public double this[QuantumNumbers orbit] => held.GetValueOrDefault(orbit);

    public static Occupations Of(IEnumerable<OccupiedLevel> levels) =>
        new(levels.ToDictionary(QuantumNumbers.Of, level => level.Occupation));

    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    /// <param name="text">A magic number in brackets, if any, and then labels, each with a colon and a number.</param>
    /// <param name="name">The name of the option, for messages.</param>
    public static Occupations Parse(string text, string name)
    {
        ArgumentException Refusal(string fault) => new($"{name} is \"{text}\", but {fault}.", name);

        var held = new Dictionary<QuantumNumbers, double>();
        foreach (string word in text.Replace(',', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            foreach (var (orbit, count) in ReadWord(word, Refusal))
            {
                if (!held.TryAdd(orbit, count))
                    throw Refusal($"it must name {orbit} only once");
            }
        }

        return new Occupations(held);
    }

    /// <summary>A copy with so many more nucleons in one level.</summary>
    public Occupations Plus(QuantumNumbers orbit, double count) => new(new(held) { [orbit] = this[orbit] + count });

    /// <summary>A copy without the empty levels.</summary>
    public Occupations Trimmed() => new(held.Where(level => level.Value != 0).ToDictionary());

    /// <summary>The largest closed core, and then the other levels. Equal occupations give equal text.</summary>
    public override string ToString()
    {
        int magic = MagicNumbers.LastOrDefault(number => Core(number).All(orbit => this[orbit] == orbit.Capacity));
        var words = Levels
            .Except(Core(magic))
            .Where(orbit => this[orbit] != 0)
            .OrderBy(orbit => (orbit.Quanta, -orbit.Capacity, orbit.Index))
            .Select(orbit => Invariant($"{orbit}:{this[orbit]}"));
        return string.Join(' ', magic == 0 ? words : words.Prepend(Invariant($"[{magic}]")));
    }

    private static IEnumerable<(QuantumNumbers, double)> ReadWord(string word, Func<string, ArgumentException> refusal)
    {
        if (word.StartsWith('['))
        {
            int magic = Array.Find(MagicNumbers, number => word == Invariant($"[{number}]"));
            if (magic == 0)
                throw refusal($"a core must be one of [{string.Join("], [", MagicNumbers)}]");
            return Core(magic).Select(orbit => (orbit, (double)orbit.Capacity));
        }

        string[] parts = word.Split(':');
        double count = 0;
        if (
            parts.Length != 2
            || !double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out count)
        )
            throw refusal($"\"{word}\" must be a level, a colon and a number, as in \"[20] 1f7/2:2\"");

        QuantumNumbers level;
        try
        {
            level = ParseLevel(parts[0]);
        }
        catch (ArgumentException)
        {
            throw refusal($"\"{parts[0]}\" must be a number from 1, the letter of l, and j = l ± 1/2, as in \"2p3/2\"");
        }

        if (level.Index < 0 || level.Quanta > MaxQuanta)
            throw refusal($"{level} must be a nucleon's level with 2(n − 1) + l ≤ {MaxQuanta}");
        if (!(count >= 0 && count <= level.Capacity))
            throw refusal($"{level} must hold from 0 to {level.Capacity}");
        return [(level, count)];
    }

    private static QuantumNumbers ParseLevel(string label)
    {
        var (kappa, index) = AngularMomentum.Parse(label, atomic: false);
        return new QuantumNumbers(kappa, index);
    }

    /// <summary>The levels that a magic number of nucleons fills.</summary>
    private static IEnumerable<QuantumNumbers> Core(int magic)
    {
        int left = magic;
        for (int i = 0; left > 0; i++)
        {
            yield return ShellModel[i];
            left -= ShellModel[i].Capacity;
        }
    }
}
