using System.Globalization;
using Microsoft.CodeAnalysis.Scripting;

namespace DiracGrid.Cells;

/// <summary>The declarations of a kernel, and the value in each variable, before a cell runs.</summary>
internal sealed class Checkpoint(Engine engine)
{
    /// <summary>A longer array is known by how it was made, and not by its contents.</summary>
    private const int MaxItems = 1000;

    private readonly ScriptState _state = engine.State;
    private readonly (ScriptVariable Variable, object? Value)[] _values =
    [
        .. engine
            .State.Variables.Where(variable => !variable.IsReadOnly)
            .Select(variable => (variable, variable.Value)),
    ];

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

    /// <summary>Forgets what has been declared since, and undoes each assignment. An object keeps its changes.</summary>
    public void Restore()
    {
        engine.State = _state;
        foreach (var (variable, value) in _values)
            variable.Value = value;
    }
}
