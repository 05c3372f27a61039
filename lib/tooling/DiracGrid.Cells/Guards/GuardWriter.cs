using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Cells;

/// <summary>Makes every loop and function of a cell look at Stop, and every recursion at the stack.</summary>
/// <remarks>It only adds text within lines, so each statement keeps its line number.</remarks>
internal sealed class GuardWriter
{
    private const string GuardClass = "global::DiracGrid.Cells.Guard";
    private const string CheckStop = $" if ({GuardClass}.IsStopping) {GuardClass}.Stop(); ";
    private const string CheckStack = $" {GuardClass}.CheckStack(); ";

    private const string CheckAsyncStack = $" {GuardClass}.CheckAsyncStack(); ";

    private readonly SemanticModel _model;
    private readonly Wrapper? _wrapper;

    /// <summary>In the order of the text. An outer construct opens before an inner one, and closes after it.</summary>
    private readonly List<(int Start, int Length, string Text)> _edits = [];

    private GuardWriter(SemanticModel model, Wrapper? wrapper) => (_model, _wrapper) = (model, wrapper);

    /// <summary>Names a function that a host wants around an expression, or gives null.</summary>
    public delegate string? Wrapper(ExpressionSyntax expression, SemanticModel model);

    /// <summary>The text of the cell with its guards.</summary>
    public static string Write(SemanticModel model, Wrapper? wrapper = null)
    {
        var writer = new GuardWriter(model, wrapper);
        writer.Visit(model.SyntaxTree.GetRoot());

        string source = model.SyntaxTree.ToString();
        var guarded = new System.Text.StringBuilder();
        int copied = 0;
        foreach (var (start, length, text) in writer._edits.OrderBy(edit => edit.Start))
        {
            guarded.Append(source, copied, start - copied).Append(text);
            copied = start + length;
        }

        return guarded.Append(source, copied, source.Length - copied).ToString();
    }

    private static bool IsLoop(SyntaxNode? node) =>
        node is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax;

    private static bool IsFunction(SyntaxNode? node) =>
        node
            is BaseMethodDeclarationSyntax
                or LocalFunctionStatementSyntax
                or AccessorDeclarationSyntax
                or AnonymousFunctionExpressionSyntax;

    private static bool IsOfMember(EqualsValueClauseSyntax start) =>
        start.FirstAncestorOrSelf<MemberDeclarationSyntax>()
            is (FieldDeclarationSyntax or PropertyDeclarationSyntax)
                and { Parent: ClassDeclarationSyntax }
        && !start.Ancestors().Any(IsFunction);

    private static bool ReturnsNothing(IMethodSymbol function) =>
        function.ReturnsVoid || (function.IsAsync && function.ReturnType is INamedTypeSymbol { Arity: 0 });

    private void Visit(SyntaxNode node)
    {
        if (node is LambdaExpressionSyntax && IsExpressionTree(node))
            return;

        var closing = Open(node);
        string? function = node is ExpressionSyntax expression ? _wrapper?.Invoke(expression, _model) : null;

        // Without the outer brackets, the colons of a full name would end a hole of an interpolated string.
        if (function is not null)
            Insert(node.SpanStart, $"({function}(");
        bool isWrapped = node is InvocationExpressionSyntax call && OpenCall(call);
        foreach (SyntaxNode child in node.ChildNodes())
            Visit(child);
        if (isWrapped)
            Insert(node.Span.End, ")");
        if (function is not null)
            Insert(node.Span.End, "))");
        if (closing is var (position, text))
            Insert(position, text);
    }

    /// <summary>Replaces a call that waits, and wraps one that displays. Returns whether a bracket is open.</summary>
    private bool OpenCall(InvocationExpressionSyntax call)
    {
        string name = call.Expression.GetLastToken().ValueText;
        if (name is not ("Sleep" or "Delay" or "display" or "Display" or "DisplayAs"))
            return false;
        if (_model.GetSymbolInfo(call).Symbol is not IMethodSymbol method)
            return false;

        bool isWait =
            method.ContainingType.ToDisplayString() is "System.Threading.Thread" or "System.Threading.Tasks.Task";
        if (isWait && method.Parameters.Length == 1)
            _edits.Add((call.Expression.SpanStart, call.Expression.Span.Length, $"{GuardClass}.{name}"));

        // The call of x?.Display() is no expression of its own.
        bool isWhole = call.GetFirstToken().Kind() is not (SyntaxKind.DotToken or SyntaxKind.OpenBracketToken);
        if (method.ReturnType.Name != "DisplayedValue" || !isWhole)
            return false;
        Insert(call.SpanStart, $"{GuardClass}.Shown(");
        return true;
    }

    /// <summary>Starts the guard that a node needs, and returns what must close it.</summary>
    private (int Position, string Text)? Open(SyntaxNode node)
    {
        switch (node)
        {
            // while (…) body;   →   while (…) { check; body; }
            case StatementSyntax when IsLoop(node.Parent):
            case GotoStatementSyntax:
                Insert(node.SpanStart, "{" + CheckStop);
                return (node.Span.End, "}");

            case BlockSyntax body when IsFunction(body.Parent):
                Insert(body.OpenBraceToken.Span.End, ChecksFor(body));
                return null;

            // x => value   →   x => { checks; return value; }
            case ExpressionSyntax body when body.Parent is LambdaExpressionSyntax lambda:
                if (_model.GetSymbolInfo(lambda).Symbol is not IMethodSymbol function)
                    return null;
                Insert(body.SpanStart, OpenBody(function, body));
                return (body.Span.End, "; }");

            case ArrowExpressionClauseSyntax arrow:
                return OpenArrow(arrow);

            // class Node { Node next = new Node(); } recurs through no function of the reader's.
            case BaseObjectCreationExpressionSyntax { Parent: EqualsValueClauseSyntax start } when IsOfMember(start):
                Insert(node.SpanStart, $"{GuardClass}.CheckStack() ? ");
                return (node.Span.End, " : default");

            default:
                return null;
        }
    }

    /// <summary>F() => value;   →   F() { checks; return value; }</summary>
    private (int Position, string Text)? OpenArrow(ArrowExpressionClauseSyntax arrow)
    {
        SyntaxNode owner = arrow.Parent!;
        ISymbol? declared = _model.GetDeclaredSymbol(owner);
        var function = declared as IMethodSymbol ?? (declared as IPropertySymbol)?.GetMethod;
        if (function is null)
            return null;

        bool isProperty = declared is IPropertySymbol;
        string opening = (isProperty ? "{ get " : "") + OpenBody(function, arrow.Expression);
        _edits.Add((arrow.ArrowToken.SpanStart, arrow.ArrowToken.Span.Length, opening));
        return (owner.Span.End, isProperty ? " } }" : " }");
    }

    private string OpenBody(IMethodSymbol function, ExpressionSyntax body)
    {
        bool isStatement = ReturnsNothing(function) || body is ThrowExpressionSyntax;
        return "{" + ChecksFor(body) + (isStatement ? "" : "return ");
    }

    /// <summary>Looking at the stack costs a call, so it is left out where a function cannot come back to itself.</summary>
    private string ChecksFor(SyntaxNode body)
    {
        // A member of a class can be called unseen: an operator, or ToString.
        bool mayRecur = body.Ancestors().Any(node => node is TypeDeclarationSyntax);
        mayRecur = mayRecur || body.DescendantNodesAndSelf().OfType<SimpleNameSyntax>().Any(MayLeadBack);
        if (!mayRecur)
            return CheckStop;

        SyntaxNode? function = body.Ancestors().FirstOrDefault(IsFunction);
        bool isAsync = function?.ChildTokens().Any(token => token.IsKind(SyntaxKind.AsyncKeyword)) ?? false;
        return CheckStop + (isAsync ? CheckAsyncStack : CheckStack);
    }

    /// <summary>A function of an earlier cell cannot name one of this cell, except through a delegate.</summary>
    private bool MayLeadBack(SimpleNameSyntax name)
    {
        ISymbol? symbol = _model.GetSymbolInfo(name).Symbol;
        if (symbol is IMethodSymbol or IPropertySymbol && symbol.Locations.Any(l => l.SourceTree == name.SyntaxTree))
            return true;

        // Such as functions[i](x), or f(x) for a Func.
        bool CallsDelegate(InvocationExpressionSyntax call) =>
            _model.GetSymbolInfo(call).Symbol is null or IMethodSymbol { MethodKind: MethodKind.DelegateInvoke };
        return _model.GetTypeInfo(name).Type?.TypeKind == TypeKind.Delegate
            || name.Ancestors()
                .TakeWhile(node => node is ExpressionSyntax)
                .OfType<InvocationExpressionSyntax>()
                .Any(CallsDelegate);
    }

    private bool IsExpressionTree(SyntaxNode lambda) =>
        _model.GetTypeInfo(lambda).ConvertedType?.TypeKind == TypeKind.Class
        && _model.GetTypeInfo(lambda).ConvertedType!.Name.EndsWith("Expression", StringComparison.Ordinal);

    private void Insert(int position, string text) => _edits.Add((position, 0, text));
}
