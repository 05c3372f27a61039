using System.Text.RegularExpressions;

namespace DiracGrid.Cells;

/// <summary>The kernel's own lines, such as #!import, which are not C#. Nothing else reads them.</summary>
internal static partial class Directives
{
    /// <summary>The script that loads the library. It has run before any cell.</summary>
    public const string SetUpScript = "setup.csx";

    /// <summary>What the kernel lets a cell name without a using.</summary>
    public static readonly string[] DefaultUsings =
    [
        "System",
        "System.Collections",
        "System.Collections.Generic",
        "System.Linq",
        "System.Text",
        "System.Threading.Tasks",
    ];

    /// <summary>The path by which a cell imports the set-up, or null if it does not.</summary>
    public static string? SetUpImportedBy(string cell) =>
        ImportOfSetUp().Match(cell) is { Success: true } line ? line.Groups["path"].Value : null;

    /// <summary>A cell without its import of the set-up. Every other line keeps its number.</summary>
    public static string WithoutSetUp(string cell) => ImportOfSetUp().Replace(cell, "");

    /// <summary>A cell as plain C#, for an engine that is not the kernel. Every line keeps its number.</summary>
    public static string AsCSharp(string cell) =>
        Import().Replace(BackToCSharp().Replace(WithoutSetUp(cell), ""), "#load \"${path}\"");

    /// <summary>The first line that only the kernel can follow, or null if there is none.</summary>
    public static string? FirstIn(string code) =>
        Any().Match(code) is { Success: true } line ? line.Value.Trim() : null;

    /// <summary>The C# of a set-up script and of all that it imports, in the pieces in which the kernel would run it.</summary>
    /// <remarks>All down to the import of load.csx only loads the library, and is left out.</remarks>
    public static IEnumerable<string> PiecesOfSetUp(string path)
    {
        string script = BackToCSharp().Replace(DownToLibrary().Replace(File.ReadAllText(path), ""), "");

        // The split keeps the imported paths, so the parts alternate: code, path, code.
        foreach (var (index, part) in Import().Split(script).Index())
        {
            bool isPath = index % 2 == 1;
            var pieces = isPath ? PiecesOfSetUp(Path.Combine(Path.GetDirectoryName(path)!, part)) : [part];
            foreach (string piece in pieces.Where(piece => !string.IsNullOrWhiteSpace(piece)))
                yield return piece;
        }
    }

    [GeneratedRegex(@"^#!import (?<path>(?:\.\./)?setup\.csx)[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex ImportOfSetUp();

    [GeneratedRegex(@"^#!import ""?(?<path>[^""\r\n]+\.csx?)""?[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"\A.*^#!import \S*/load\.csx", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex DownToLibrary();

    [GeneratedRegex(@"^#!csharp[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex BackToCSharp();

    [GeneratedRegex(@"^(?:#!|#[ri] ).*", RegexOptions.Multiline)]
    private static partial Regex Any();
}
