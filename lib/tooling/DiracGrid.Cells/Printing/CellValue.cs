using System.Reflection;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Cells;

/// <summary>How the values of a cell are shown.</summary>
internal static class CellValue
{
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
}
