using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>The parts of a cell that a new run of it would add to, and not replace.</summary>
internal static class Lasting
{
    /// <summary>Its usings, the files that it loads, and the heads of its functions, as one text.</summary>
    public static string In(string code)
    {
        CompilationUnitSyntax root = Chain.Parse(code).GetCompilationUnitRoot();
        var heads = root.Members.OfType<MethodDeclarationSyntax>().Select(f => $"{f.Identifier}{f.ParameterList}");
        return string.Concat(root.Usings) + string.Concat(root.GetLoadDirectives()) + string.Concat(heads);
    }
}
