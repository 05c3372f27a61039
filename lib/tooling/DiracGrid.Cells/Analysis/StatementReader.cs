using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Cells;

/// <summary>Finds what each statement of a cell declares, reads and changes.</summary>
internal static class StatementReader
{
    private static readonly string[] TypesOfTheWorld = ["File", "PotentialFile", "Random", "DateTime", "Stopwatch"];

    public static List<Statement> Read(SemanticModel model)
    {
        var members = model.SyntaxTree.GetCompilationUnitRoot().Members;

        // In "int n = 5, m = 7;" each variable counts as a statement, so that a change of n leaves m alone.
        var nodes = members.SelectMany<MemberDeclarationSyntax, SyntaxNode>(member =>
            member is FieldDeclarationSyntax fields ? fields.Declaration.Variables : [member]
        );
        return [.. nodes.Select(node => Read(model, node))];
    }

    private static Statement Read(SemanticModel model, SyntaxNode top)
    {
        var tokens = top.DescendantTokens();
        if (top.Parent is VariableDeclarationSyntax declaration)
            tokens = declaration.Type.DescendantTokens().Concat(tokens);
        var statement = new Statement(string.Join(' ', tokens.Select(token => token.Text)));

        foreach (SyntaxNode node in top.DescendantNodesAndSelf())
        {
            bool canDeclare = node == top || node is SingleVariableDesignationSyntax;
            if (canDeclare && model.GetDeclaredSymbol(node) is { ContainingType.IsScriptClass: true } declared)
            {
                if (declared is not ILocalSymbol && NameInNotebook(declared) is { } name)
                    statement.Declares.Add(name);
            }

            if (node is SimpleNameSyntax use && model.GetSymbolInfo(use) is var info)
            {
                foreach (ISymbol symbol in info.Symbol is null ? info.CandidateSymbols : [info.Symbol])
                    AddUse(statement, use, symbol, top, model);
            }
        }

        return statement;
    }

    private static void AddUse(
        Statement statement,
        SimpleNameSyntax use,
        ISymbol symbol,
        SyntaxNode top,
        SemanticModel model
    )
    {
        if (TypesOfTheWorld.Contains(symbol.ContainingType?.Name) || symbol.Name == "ReadCsv")
            statement.ReadsTheWorld = true;
        if (NameInNotebook(symbol) is not { } name)
            return;

        bool isInDefinition = top is not (GlobalStatementSyntax or VariableDeclaratorSyntax);
        bool isInLambda = use.Ancestors().Any(node => node is AnonymousFunctionExpressionSyntax or QueryBodySyntax);
        bool isVariable = symbol is IFieldSymbol or IPropertySymbol && symbol.ContainingType!.IsScriptClass;
        bool isAssigned = isVariable && Writes.IsTarget(use);
        bool isChanged =
            (isVariable && Writes.IsContentChanged(use, model))
            || (symbol is IFieldSymbol { IsStatic: true } && Writes.IsTarget(Writes.Whole(use)));

        // A function that is handed on, and not called, is like a lambda.
        bool isHandedOn = symbol is IMethodSymbol && use.Parent is not InvocationExpressionSyntax;
        if (isInDefinition || isInLambda || isHandedOn || symbol is INamedTypeSymbol)
            statement.Captures.Add(name);
        if ((isInDefinition || isInLambda) && (isAssigned || isChanged))
            statement.ChangesWhenCalled.Add(name);
        if (isInDefinition)
            return;

        // A lambda may be called at once, as in a sum.
        if (isAssigned)
            statement.Assigns.Add(name);
        else if (isChanged)
            statement.Changes.Add(name);
        if (!Writes.IsOverwritten(use))
            statement.Reads.Add(name);

        if (isChanged && FirstNameOf(symbol) is { } first)
        {
            statement.Changes.Add(first);
            statement.Reads.Add(first);
        }
    }

    /// <summary>For the p of "var p = psi;", where both then name one object, "psi".</summary>
    private static string? FirstNameOf(ISymbol symbol) =>
        symbol is IFieldSymbol { Type.IsReferenceType: true, DeclaringSyntaxReferences: [var source] }
        && source.GetSyntax() is VariableDeclaratorSyntax { Initializer.Value: IdentifierNameSyntax first }
            ? first.Identifier.Text
            : null;

    /// <summary>Null for a local or for anything of a library. A member of a cell's class stands for that class.</summary>
    private static string? NameInNotebook(ISymbol symbol)
    {
        if (symbol is not (IFieldSymbol or IPropertySymbol or IMethodSymbol or INamedTypeSymbol))
            return null;
        if (symbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction })
            return null;

        symbol = ((symbol as IMethodSymbol)?.ReducedFrom ?? symbol).OriginalDefinition;
        while (symbol.ContainingType is { IsScriptClass: false } outer)
            symbol = outer;
        if (symbol.ContainingType is null)
            return null;

        if (symbol is not IMethodSymbol function)
            return symbol.Name;
        var types = function.Parameters.Select(p =>
            p.Type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)
        );
        return $"{function.Name}({string.Join(", ", types)})";
    }
}
