using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>Hands a cell of parameters its values as data, so that a new value needs no new compilation.</summary>
/// <remarks>It is public only so that cells can reach it.</remarks>
public static class Constants
{
    private static readonly Dictionary<SpecialType, Type> Types = new()
    {
        [SpecialType.System_Int32] = typeof(int),
        [SpecialType.System_Int64] = typeof(long),
        [SpecialType.System_Double] = typeof(double),
        [SpecialType.System_Boolean] = typeof(bool),
        [SpecialType.System_String] = typeof(string),
    };

    /// <summary>Those of the cell that is starting.</summary>
    internal static object[] Values { get; set; } = [];

    public static T Get<T>(int index) => (T)Values[index];

    /// <summary>Turns "int n = 500;" into "int n = Constants.Get&lt;int&gt;(0);" and the value 500.</summary>
    internal static (string Code, object[] Values) TakeOut(SemanticModel model)
    {
        var fields = model.SyntaxTree.GetCompilationUnitRoot().Members.OfType<FieldDeclarationSyntax>();
        var variables = fields
            .Where(field => field.Modifiers.Count == 0)
            .SelectMany(field => field.Declaration.Variables);
        string code = model.SyntaxTree.ToString();
        List<object> values = [];

        // From the end, so that the places of the others stay as they are.
        foreach (
            ExpressionSyntax start in variables.Select(v => v.Initializer?.Value).OfType<ExpressionSyntax>().Reverse()
        )
        {
            SpecialType kind = model.GetTypeInfo(start).ConvertedType?.SpecialType ?? SpecialType.None;
            bool isOneLine = !start.ToString().Contains('\n');
            if (
                !isOneLine
                || !Types.TryGetValue(kind, out Type? type)
                || model.GetConstantValue(start).Value is not { } value
            )
                continue;

            string call = $"global::{typeof(Constants)}.{nameof(Get)}<global::{type}>({values.Count})";
            code = code[..start.SpanStart] + call + code[start.Span.End..];
            values.Add(
                Convert.ChangeType(value is char letter ? (int)letter : value, type, CultureInfo.InvariantCulture)
            );
        }

        return (code, [.. values]);
    }
}
