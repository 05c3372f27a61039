using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiracGrid.Live;

/// <summary>Makes (int)x and (long)x in a cell stop at the ends of their range, and give 0 for NaN, as on a desktop.</summary>
/// <remarks>The browser's runtime gives the most negative number for all of those. This is public only for cells.</remarks>
public static class Casts
{
    public static int ToInt32(double x) => double.IsNaN(x) ? 0 : (int)Math.Clamp(x, int.MinValue, int.MaxValue);

    public static long ToInt64(double x)
    {
        // The largest long is no double, so it cannot be clamped to.
        if (x >= long.MaxValue)
            return long.MaxValue;
        return double.IsNaN(x) ? 0 : (long)Math.Max(x, long.MinValue);
    }

    /// <summary>The function to put around a cast's operand, or null if the node needs none.</summary>
    internal static string? FunctionFor(ExpressionSyntax operand, SemanticModel model)
    {
        if (
            operand.Parent is not CastExpressionSyntax { Type: PredefinedTypeSyntax type } cast
            || cast.Expression != operand
        )
            return null;

        bool isFloating =
            model.GetTypeInfo(operand).Type?.SpecialType is SpecialType.System_Double or SpecialType.System_Single;
        bool isChecked = cast.Ancestors()
            .Any(node => node.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement);
        if (!isFloating || isChecked || model.GetConstantValue(operand).HasValue)
            return null;

        return type.Keyword.Kind() switch
        {
            SyntaxKind.IntKeyword => $"global::{typeof(Casts)}.{nameof(ToInt32)}",
            SyntaxKind.LongKeyword => $"global::{typeof(Casts)}.{nameof(ToInt64)}",
            _ => null,
        };
    }
}
