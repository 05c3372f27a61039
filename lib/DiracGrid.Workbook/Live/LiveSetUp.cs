using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Workbook;

/// <summary>The course's setup.csx as a browser gets it: pieces of plain C#, and the checks of the exercises compiled.</summary>
internal static partial class LiveSetUp
{
    private const string ChecksAssembly = "Checks";

    /// <summary>What the kernel lets a script name without a using.</summary>
    private const string KernelUsings =
        "using System; using System.Collections; using System.Collections.Generic; "
        + "using System.Linq; using System.Text; using System.Threading.Tasks;";

    /// <summary>The files, by their paths in the course's archive. Bridge.cs reads them.</summary>
    /// <param name="references">The folder of the assemblies that cells can name.</param>
    public static Dictionary<string, byte[]> Files(string references)
    {
        List<string> pieces = [.. PiecesOf(Path.Combine(Course.Notebooks, "setup.csx"))];
        var files = new Dictionary<string, byte[]>();

        // A browser would take seconds over the checks. If they cannot be compiled apart, it gets them as they are.
        if (pieces.Count > 0 && CompileApart(pieces[^1], above: pieces[..^1], references) is { } checks)
        {
            files[$"references/{ChecksAssembly}.dll"] = checks;
            pieces.RemoveAt(pieces.Count - 1);
        }

        foreach (var (index, piece) in pieces.Index())
            files[string.Create(CultureInfo.InvariantCulture, $"set-up/{index:000}.csx")] = Encoding.UTF8.GetBytes(
                piece
            );
        return files;
    }

    /// <summary>All down to the import of load.csx only loads the library, which a browser has already.</summary>
    private static IEnumerable<string> PiecesOf(string path)
    {
        string script = BackToCSharp().Replace(DownToLibrary().Replace(File.ReadAllText(path), ""), "");

        // The split keeps the imported names, so the parts alternate: code, name, code.
        foreach (var (index, part) in Import().Split(script).Index())
        {
            bool isName = index % 2 == 1;
            var pieces = isName ? PiecesOf(Path.Combine(Path.GetDirectoryName(path)!, part)) : [part];
            foreach (string piece in pieces.Where(piece => !string.IsNullOrWhiteSpace(piece)))
                yield return piece;
        }
    }

    /// <summary>A piece that holds only types, as a library in which they are public. Null for any other.</summary>
    private static byte[]? CompileApart(string piece, List<string> above, string references)
    {
        var root = SyntaxFactory.ParseCompilationUnit(piece);
        if (root.Usings.Count > 0 || !root.Members.All(member => member is BaseTypeDeclarationSyntax))
            return null;

        var usings = above.SelectMany(code => SyntaxFactory.ParseCompilationUnit(code).Usings);
        var types = root.Members.Select(type =>
            type.Modifiers.Any(SyntaxKind.PublicKeyword) ? $"{type}" : $"public {type}"
        );
        var compilation = CSharpCompilation.Create(
            ChecksAssembly,
            [CSharpSyntaxTree.ParseText(KernelUsings + string.Concat(usings) + string.Concat(types))],
            Directory
                .GetFiles(references)
                .Order(StringComparer.Ordinal)
                .Select(file => MetadataReference.CreateFromFile(file)),
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, deterministic: true)
        );
        using var image = new MemoryStream();
        return compilation.Emit(image).Success ? image.ToArray() : null;
    }

    [GeneratedRegex(@"\A.*^#!import \S*/load\.csx", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex DownToLibrary();

    [GeneratedRegex(@"^#!csharp[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex BackToCSharp();

    [GeneratedRegex(@"^#!import ""?([^""\r\n]+\.csx?)""?[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Import();
}
