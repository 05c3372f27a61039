using System.Text.RegularExpressions;

namespace DiracGrid.Live;

/// <summary>The kernel's own lines, such as #!import, which are not C#.</summary>
internal static partial class Directives
{
    /// <summary>A cell as plain C#, with every line in its place. The set-up has run before any cell.</summary>
    public static string AsCSharp(string cell) => Import().Replace(NothingToDo().Replace(cell, ""), "#load \"$1\"");

    /// <summary>The error for a line that only the kernel can follow, or null if there is none.</summary>
    public static string? Refusal(string code) =>
        OfKernel().Match(code) is { Success: true } line
            ? $"{line.Value.Trim()}\nThis line needs the desktop kernel. Download the notebook, and open it in VS Code."
            : null;

    [GeneratedRegex(@"^#!(?:import (?:\.\./)?setup\.csx|csharp)[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex NothingToDo();

    [GeneratedRegex(@"^#!import ""?([^""\r\n]+\.csx?)""?[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^(?:#!|#[ri] ).*", RegexOptions.Multiline)]
    private static partial Regex OfKernel();
}
