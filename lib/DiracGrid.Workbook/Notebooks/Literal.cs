using System.Globalization;
using System.Text.RegularExpressions;

namespace DiracGrid.Workbook;

/// <summary>Turns a value from the command line into C# source. Text can never become code.</summary>
/// <remarks>A live page has its twin in Page/literals.js. The tests' literals.json holds the cases for both.</remarks>
internal static partial class Literal
{
    private const string ArraySuffix = "[]";

    private static readonly string[] Types = ["int", "long", "double", "bool", "string"];

    public static bool Knows(string type) => Types.Any(known => type == known || type == known + ArraySuffix);

    /// <summary>Null if the value is not of that type.</summary>
    public static string? Of(string type, string value) =>
        type switch
        {
            _ when HasDecimalComma(type, value) => null,
            "int" => OfInt(Plain(value)),
            "long" => OfLong(Plain(value)),
            "double" => OfDouble(Plain(value)),
            "bool" => OfBool(value),
            "string" => OfString(value),
            _ => OfArray(type[..^ArraySuffix.Length], value),
        };

    /// <summary>Whether it has a comma as in 0,001, which is more likely one number than the list of 0 and 1.</summary>
    public static bool HasDecimalComma(string type, string value) =>
        type.TrimEnd('[', ']') is "int" or "long" or "double" && CommaBeforeLeadingZero().IsMatch(value);

    /// <summary>A number that is copied from a table or a paper may have a true minus sign.</summary>
    private static string Plain(string number) => number.Trim().Replace('−', '-');

    private static string? OfInt(string value)
    {
        if (!int.TryParse(value, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number))
            return null;
        return number.ToString(CultureInfo.InvariantCulture);
    }

    private static string? OfLong(string value)
    {
        if (!long.TryParse(value, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number))
            return null;
        return number.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The fewest digits that give the number, laid out as the page does: 0.00001, 1e-7 and 5e+9.</summary>
    private static string? OfDouble(string value)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (!double.TryParse(value, NumberStyles.Float, invariant, out double number) || !double.IsFinite(number))
            return null;

        string shortest = number.ToString(invariant);
        if (Math.Abs(number) is 0 or (>= 1e-6 and < 1e9))
            return decimal.Parse(shortest, NumberStyles.Float, invariant).ToString(invariant);

        // C# would take a long run of digits for a whole number that is too large.
        int digits = shortest.Split('E')[0].Replace(".", "", StringComparison.Ordinal).Trim('-', '0').Length;
        return ZerosOfExponent().Replace(number.ToString($"e{digits - 1}", invariant), "");
    }

    private static string? OfBool(string value)
    {
        if (!bool.TryParse(value, out bool isTrue))
            return null;
        return isTrue ? "true" : "false";
    }

    /// <summary>Every character that could end the string or start a directive is written as an escape.</summary>
    private static string OfString(string value)
    {
        string escaped = Unsafe().Replace(value, match => $"\\u{(int)match.Value[0]:X4}");
        return $"\"{escaped}\"";
    }

    private static string? OfArray(string itemType, string value)
    {
        string list = value.Trim() is ['[', .. var inside, ']'] ? inside : value;
        string[] items = list.Split(',', StringSplitOptions.TrimEntries);
        var literals = items.Select(item => Of(itemType, item)).ToList();
        return literals.Contains(null) ? null : $"[{string.Join(", ", literals)}]";
    }

    [GeneratedRegex("[^A-Za-z0-9 ./_-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(",0[0-9]")]
    private static partial Regex CommaBeforeLeadingZero();

    [GeneratedRegex("(?<=e[-+])0+")]
    private static partial Regex ZerosOfExponent();
}
