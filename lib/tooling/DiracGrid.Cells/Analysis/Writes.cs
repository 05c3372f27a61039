using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Cells;

/// <summary>Whether a use of a variable writes to it, or to the object that it holds.</summary>
internal static class Writes
{
    /// <summary>An object is followed through so many functions and second names. A function may hand it to itself.</summary>
    private const int MaxDepth = 3;

    // Nothing says whether a library's method changes its object, so that goes by the usual verbs. Those of the second
    // list count only if their result is unused: a string's Replace or a sequence's Reverse makes a new value.
    private static readonly string[] AlwaysChange = ["Pop", "Dequeue", "Next", "TryAdd"];

    // csharpier-ignore
    private static readonly string[] MayChange =
    [
        "Add", "Insert", "Remove", "Clear", "Sort", "Reverse", "Set", "Fill",
        "Append", "Push", "Enqueue", "Drop", "Replace", "Rename", "Union",
    ];

    private static readonly string[] WriteElsewhere =
    [
        "Save",
        "Write",
        "Print",
        "Show",
        "Report",
        "Copy",
        "Wait",
        "Throw",
    ];

    /// <summary>What .NET and MathNet call an argument into which they write.</summary>
    private static readonly string[] Filled = ["destination", "destinationArray", "result", "target"];

    /// <summary>For the y of x.y, that whole expression.</summary>
    public static ExpressionSyntax Whole(SimpleNameSyntax name) =>
        name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : name;

    /// <summary>x = …, x += …, x++, ref x, out x, or (x, y) = ….</summary>
    public static bool IsTarget(ExpressionSyntax value) =>
        value.Parent switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left == value,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsTarget(tuple),
            ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
            PrefixUnaryExpressionSyntax unary => unary.OperatorToken.Text is "++" or "--",
            PostfixUnaryExpressionSyntax unary => unary.OperatorToken.Text is "++" or "--",
            _ => false,
        };

    /// <summary>The statement x = …; at the top of a cell, after which nothing of the old value is left.</summary>
    public static bool IsOverwritten(SimpleNameSyntax name) =>
        name.Parent
            is AssignmentExpressionSyntax { OperatorToken.Text: "=", Parent.Parent: GlobalStatementSyntax } assignment
        && assignment.Left == name;

    /// <summary>
    /// x[i] = …, x.Y = …, a call such as x.Add(…) or Array.Sort(x), a loop that does so to x's items, or a function of the
    /// reader's that does so to its parameter.
    /// </summary>
    public static bool IsContentChanged(SimpleNameSyntax name, SemanticModel model) =>
        IsContentChanged(name, model, depth: 0);

    private static bool IsContentChanged(SimpleNameSyntax name, SemanticModel model, int depth)
    {
        if (name.Parent is ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call } argument)
        {
            bool isOfArray = call.Expression.GetFirstToken().Text == nameof(Array);
            return (isOfArray && HasChangingVerb(call)) || IsChangedByFunction(argument, model, depth);
        }

        if (name.Parent is ForEachStatementSyntax loop)
            return IsChangedIn(loop.Statement, loop.Identifier.Text, model, depth);

        // { var p = psi; p[0] = 1; }
        if (name.Parent?.Parent is VariableDeclaratorSyntax { Parent.Parent.Parent: BlockSyntax scope } second)
        {
            bool isShared = model.GetTypeInfo(name).Type is { IsReferenceType: true };
            return isShared && depth < MaxDepth && IsChangedIn(scope, second.Identifier.Text, model, depth + 1);
        }

        ExpressionSyntax part = name;
        while (part.Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax || IsView(part.Parent))
            part = (ExpressionSyntax)part.Parent!;
        if (part == name)
            return false;
        if (part.Parent is not InvocationExpressionSyntax method)
            return IsTarget(part);

        // The source of a reader's own method shows what it does.
        ISymbol? called = model.GetSymbolInfo(method).Symbol;
        if (called is { DeclaringSyntaxReferences: [var source, ..] } own)
            return ChangesAMember(source.GetSyntax(), own.ContainingType);
        if (called?.Name == "ForEach")
            return method.ArgumentList.Arguments is [{ Expression: SimpleLambdaExpressionSyntax each }]
                && IsChangedIn(each.Body, each.Parameter.Identifier.Text, model, depth);
        return HasChangingVerb(method) || (called is IMethodSymbol function && IsThereToChange(function));
    }

    /// <summary>A call whose result is a part of the same array.</summary>
    private static bool IsView(SyntaxNode? node) =>
        node is InvocationExpressionSyntax call && call.Expression.GetLastToken().Text is "AsSpan" or "Slice";

    /// <summary>A method that returns nothing changes its object, unless it is there to write somewhere else.</summary>
    private static bool IsThereToChange(IMethodSymbol method) =>
        method.ReturnsVoid
        && !WriteElsewhere.Any(verb => method.Name.StartsWith(verb, StringComparison.Ordinal))
        && !method.Parameters.Any(parameter => Filled.Contains(parameter.Name));

    private static bool IsChangedIn(SyntaxNode code, string name, SemanticModel model, int depth)
    {
        var uses = code.DescendantNodesAndSelf().OfType<SimpleNameSyntax>().Where(use => use.Identifier.Text == name);
        return uses.Any(use => IsContentChanged(use, model, depth));
    }

    private static bool IsChangedByFunction(ArgumentSyntax argument, SemanticModel model, int depth)
    {
        var list = (ArgumentListSyntax)argument.Parent!;
        if (depth == MaxDepth || model.GetSymbolInfo(list.Parent!).Symbol is not IMethodSymbol function)
            return false;

        IParameterSymbol? parameter = argument.NameColon is { } named
            ? function.Parameters.FirstOrDefault(one => one.Name == named.Name.Identifier.Text)
            : function.Parameters.ElementAtOrDefault(list.Arguments.IndexOf(argument));
        if (parameter is null)
            return false;
        if (function.DeclaringSyntaxReferences is not [var source, ..])
            return function.ReturnsVoid
                && (
                    Filled.Contains(parameter.Name)
                    || (parameter.Ordinal == 0 && function.Name is "CopyTo" or "Shuffle")
                );

        // The function may be in an earlier cell.
        Compilation? home = model.Compilation;
        while (home is not null && !home.ContainsSyntaxTree(source.SyntaxTree))
            home = home.ScriptCompilationInfo?.PreviousScriptCompilation;
        return home is not null
            && IsChangedIn(source.GetSyntax(), parameter.Name, home.GetSemanticModel(source.SyntaxTree), depth + 1);
    }

    private static bool ChangesAMember(SyntaxNode method, INamedTypeSymbol type)
    {
        bool IsChanged(SimpleNameSyntax name)
        {
            ExpressionSyntax part = name;
            while (part.Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax)
                part = (ExpressionSyntax)part.Parent;
            bool setsUpNewObject = part.Parent?.Parent is InitializerExpressionSyntax;
            return (IsTarget(part) && !setsUpNewObject)
                || (part.Parent is InvocationExpressionSyntax call && HasChangingVerb(call));
        }

        var names = method.DescendantNodes().OfType<SimpleNameSyntax>();
        return names.Any(name =>
            type.GetMembers(name.Identifier.Text) is [IFieldSymbol or IPropertySymbol] && IsChanged(name)
        );
    }

    private static bool HasChangingVerb(InvocationExpressionSyntax call)
    {
        string method = (call.Expression as MemberAccessExpressionSyntax)?.Name.Identifier.Text ?? "";
        bool StartsWith(string verb) => method.StartsWith(verb, StringComparison.Ordinal);
        bool isResultUnused = call.Parent is ExpressionStatementSyntax or ArrowExpressionClauseSyntax;
        return AlwaysChange.Any(StartsWith) || (isResultUnused && MayChange.Any(StartsWith));
    }
}
