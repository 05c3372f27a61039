using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Applications;

/// <summary>The text of a configuration, such as "[Ar] 3d6 4s2", cut into one word for each shell or core.</summary>
internal static partial class Configuration
{
    public const int MaxN = 12;

    /// <summary>The words in lower case. "[Ar].3d⁶4s²" and "[Ar]3d64s2" both give [ar], 3d6 and 4s2.</summary>
    public static IEnumerable<string> Words(string configuration)
    {
        string text = RaisedNumber().Replace(configuration, "$0 ");
        text = NameText.Normalise(text).Replace("]", "] ", StringComparison.Ordinal);
        text = StopBeforeShell().Replace(text, " ");
        text = DigitsBetweenLetters().Replace(text, match => SplitDigits(match, configuration));
        return text.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries);
    }

    public static ArgumentException Refusal(string configuration, string fault) =>
        new($"configuration is \"{configuration}\", but {fault}.", nameof(configuration));

    /// <summary>In "3d104s2", the digits 104 are the electrons of one shell and the n of the next.</summary>
    private static string SplitDigits(Match match, string configuration)
    {
        string digits = match.Value;
        int capacity = Shell.CapacityOf(Shell.Letters.IndexOf(match.Groups["letter"].Value[0]));

        bool IsReading(int cut)
        {
            bool hasLeadingZero = digits[cut] == '0' || (cut > 1 && digits[0] == '0');
            int electrons = int.Parse(digits[..cut], CultureInfo.InvariantCulture);
            int n = int.Parse(digits[cut..], CultureInfo.InvariantCulture);
            return !hasLeadingZero && electrons <= capacity && n <= MaxN;
        }

        int[] cuts = [.. Enumerable.Range(1, digits.Length - 1).Where(IsReading)];
        if (cuts is not [int only])
            throw Refusal(configuration, $"it is not clear where to part the digits {digits}; put a space there");
        return digits.Insert(only, " ");
    }

    /// <summary>"⁶" or TeX's "^{6}", either of which surely ends its shell.</summary>
    [GeneratedRegex(@"[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\^\{[0-9.]+\}")]
    private static partial Regex RaisedNumber();

    /// <summary>The full stops of "[Ar].3d6.4s2", but not that of "3d6.5".</summary>
    [GeneratedRegex(@"\.(?=[0-9]{1,2}[a-z])")]
    private static partial Regex StopBeforeShell();

    [GeneratedRegex("(?<=(?<letter>[spdfghiklmno]))[0-9]{2,4}(?=[spdfghiklmno])")]
    private static partial Regex DigitsBetweenLetters();
}
