using System.Globalization;
using System.Text;
using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Workbook;

/// <summary>The course's setup.csx as a browser gets it: pieces of plain C#, and the checks of the exercises compiled.</summary>
internal static class LiveSetUp
{
    private const string ChecksAssembly = "Checks";

    /// <summary>The files, by their paths in the course's archive. Bridge.cs reads them.</summary>
    /// <param name="references">The folder of the assemblies that cells can name.</param>
    public static Dictionary<string, byte[]> Files(string references)
    {
        List<string> pieces = [.. Directives.PiecesOfSetUp(Path.Combine(Course.Notebooks, Directives.SetUpScript))];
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

    /// <summary>A piece that holds only types, as a library in which they are public. Null for any other.</summary>
    private static byte[]? CompileApart(string piece, List<string> above, string references)
    {
        var root = SyntaxFactory.ParseCompilationUnit(piece);
        if (root.Usings.Count > 0 || !root.Members.All(member => member is BaseTypeDeclarationSyntax))
            return null;

        var defaults = Directives.DefaultUsings.Select(name => $"using {name};");
        var usings = above.SelectMany(code => SyntaxFactory.ParseCompilationUnit(code).Usings);
        var types = root.Members.Select(type =>
            type.Modifiers.Any(SyntaxKind.PublicKeyword) ? $"{type}" : $"public {type}"
        );
        var compilation = CSharpCompilation.Create(
            ChecksAssembly,
            [CSharpSyntaxTree.ParseText(string.Concat(defaults) + string.Concat(usings) + string.Concat(types))],
            Directory
                .GetFiles(references)
                .Order(StringComparer.Ordinal)
                .Select(file => MetadataReference.CreateFromFile(file)),
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, deterministic: true)
        );
        using var image = new MemoryStream();
        return compilation.Emit(image).Success ? image.ToArray() : null;
    }
}
