using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid;

/// <summary>Which nucleon moves in a nuclear potential.</summary>
public enum Nucleon
{
    /// <summary>A neutron.</summary>
    Neutron,

    /// <summary>A proton, which also feels the Coulomb field.</summary>
    Proton,
}

/// <summary>A nucleus of Z protons and N neutrons.</summary>
public sealed partial record Nucleus
{
    private const int MaxA = 1000;

    /// <summary>
    /// The nucleus with charge <paramref name="z"/> and mass number <paramref name="a"/>, up to 1000.
    /// </summary>
    public Nucleus(int z, int a)
    {
        Z = Require.Between(z, 1, MaxA);
        A = Require.Between(a, z, MaxA);
    }

    /// <summary>The number of protons.</summary>
    public int Z { get; }

    /// <summary>The number of nucleons.</summary>
    public int A { get; }

    /// <summary>The number of neutrons.</summary>
    public int N => A - Z;

    /// <summary>Reads "132Sn", "¹³²Sn", "Sn132", "Sn-132" or "tin-132", in any letter case.</summary>
    public static Nucleus Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Match match = NamePattern().Match(NameText.Normalise(name));
        if (Elements.Find(match.Groups["element"].Value) is not { } z)
        {
            throw new ArgumentException(
                $"\"{name}\" is not a known nucleus. Write a mass number and an element from H to Og, "
                    + "such as \"132Sn\" or \"Pb-208\".",
                nameof(name)
            );
        }

        int a = int.Parse(match.Groups["a"].Value, CultureInfo.InvariantCulture);
        if (a < z || a > MaxA)
        {
            throw new ArgumentException(
                $"\"{name}\" is not a nucleus: the mass number of {Elements.Symbols[z - 1]} must be from {z} to {MaxA}.",
                nameof(name)
            );
        }

        return new Nucleus(z, a);
    }

    /// <inheritdoc/>
    public override string ToString() => Z <= Elements.Symbols.Length ? $"{A}{Elements.Symbols[Z - 1]}" : $"{A}(Z={Z})";

    /// <summary>
    /// A mass number and an element in either order, perhaps with a hyphen or a space: "132Sn", "Sn-132".
    /// </summary>
    [GeneratedRegex("^(?:(?<a>[0-9]{1,6})[- ]?(?<element>[a-z]+)|(?<element>[a-z]+)[- ]?(?<a>[0-9]{1,6}))$")]
    private static partial Regex NamePattern();
}
