using Microsoft.AspNetCore.Html;
using Microsoft.DotNet.Interactive.Formatting;

namespace DiracGrid.Live;

/// <summary>What a cell can call by these names in .NET Interactive. It is public only so that cells can reach it.</summary>
public static class KernelFunctions
{
    public static DisplayedValue display(object value, params string[] mimeTypes) => value.Display(mimeTypes);

    public static IHtmlContent HTML(string content) => new HtmlString(content);
}
