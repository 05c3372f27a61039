using System.Globalization;
using DiracGrid.Cells;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>What the editor shows while the reader types.</summary>
internal static class Hints
{
    public static string MessageOf(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>Each fault as "start length severity message". The start is an offset in <see cref="CellAnalysis.Code"/>.</summary>
    public static string[] Faults(BrowserAnalysis cell)
    {
        static string Describe(Diagnostic fault)
        {
            var (start, end) = (
                fault.Location.GetLineSpan().StartLinePosition,
                fault.Location.GetLineSpan().EndLinePosition
            );
            return $"{start.Line} {start.Character} {end.Line} {end.Character} {fault.Severity} {MessageOf(fault)} ({fault.Id})";
        }

        var own = cell.Diagnostics.Where(fault => fault.Location.SourceTree == cell.Model.SyntaxTree);
        return [.. own.Where(ErrorReport.IsWorthTelling).Select(Describe)];
    }

    /// <summary>Each name that may stand at a place, as "kind name signature". Lines and columns count from 0.</summary>
    public static string[] Names(BrowserAnalysis cell, int line, int column)
    {
        SemanticModel model = cell.Model;
        int position = Math.Min(model.SyntaxTree.GetText().Lines[line].Start + column, cell.Code.Length);
        SyntaxToken before = model.SyntaxTree.GetRoot().FindToken(Math.Max(0, position - 1));
        SyntaxToken dot = before.IsKind(SyntaxKind.IdentifierToken) ? before.GetPreviousToken() : before;
        ExpressionSyntax? owner = dot.Parent switch
        {
            MemberAccessExpressionSyntax access when access.OperatorToken == dot => access.Expression,
            QualifiedNameSyntax name when name.DotToken == dot => name.Left,
            _ => null,
        };

        var symbols = owner is null ? model.LookupSymbols(position) : MembersOf(owner, model, position);
        return [.. symbols.Where(symbol => symbol.CanBeReferencedByName).DistinctBy(s => s.Name).Select(Describe)];
    }

    private static IEnumerable<ISymbol> MembersOf(ExpressionSyntax owner, SemanticModel model, int position)
    {
        if (model.GetSymbolInfo(owner).Symbol is INamespaceOrTypeSymbol container)
            return model.LookupStaticMembers(position, container);
        if (model.GetTypeInfo(owner).Type is not { } type)
            return [];
        var members = model.LookupSymbols(position, type, includeReducedExtensionMethods: true);
        return members.Where(member => !member.IsStatic);
    }

    /// <summary>Spelling out a signature is slow, and a type needs none.</summary>
    private static string Describe(ISymbol symbol)
    {
        bool isOurs = symbol.ContainingAssembly?.Name.StartsWith("DiracGrid", StringComparison.Ordinal) ?? false;
        bool isWorthIt = isOurs && symbol is not INamespaceOrTypeSymbol;
        string signature = isWorthIt ? symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat) : "";
        return $"{symbol.Kind} {symbol.Name} {signature}";
    }
}
