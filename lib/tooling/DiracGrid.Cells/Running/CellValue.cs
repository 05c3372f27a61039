using System.Globalization;
using System.Reflection;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>How the values of a cell are shown and compared.</summary>
internal static class CellValue
{
    /// <summary>A longer array is known by how it was made, and not by its contents.</summary>
    private const int MaxItems = 1000;

    private static readonly FieldInfo IdField = typeof(DisplayedValue).GetField(
        "_displayId",
        BindingFlags.Instance | BindingFlags.NonPublic
    )!;

    /// <summary>Lets a display keep the id that it was first shown with. It would make up a new one for each update.</summary>
    public static void KeepId(object? shown, string? id)
    {
        if (shown is DisplayedValue display && IdField.GetValue(display) is null)
            IdField.SetValue(display, id);
    }

    public static void ShowNumbersAsText()
    {
        Type[] numbers = [typeof(int), typeof(long), typeof(double), typeof(float), typeof(decimal), typeof(bool)];
        foreach (Type type in numbers)
            Formatter.SetPreferredMimeTypesFor(type, PlainTextFormatter.MimeType);
    }

    /// <summary>The value in each of its media types.</summary>
    public static IReadOnlyList<FormattedValue> Formatted(object? value) =>
        value switch
        {
            FormattedValue one => [one],
            IEnumerable<FormattedValue> several => [.. several],
            _ => FormattedValue.CreateManyFromObject(value),
        };

    /// <summary>The text of a number, a string or a short array of them. Null for anything else.</summary>
    public static string? PlainText(object? value)
    {
        if (value is Array { Rank: 1, Length: <= MaxItems } items)
        {
            string?[] texts = [.. items.Cast<object>().Select(item => item is Array ? null : PlainText(item))];
            return texts.Contains(null) ? null : $"[{string.Join(", ", texts)}]";
        }

        return value is IConvertible plain
            ? $"{value.GetType().Name} {plain.ToString(CultureInfo.InvariantCulture)}"
            : null;
    }
}
