using DiracGrid.Cells;
using DiracGrid.Notebooks;

namespace DiracGrid.Workbook;

/// <summary>
/// Gets the compiler and the library's common paths compiled while the reader reads. It declares nothing and shows
/// nothing.
/// </summary>
internal static class WarmUp
{
    private const string Well = "WoodsSaxon.KoepfRing(Nucleus.Parse(\"16O\"), Nucleon.Neutron)";
    private const string Format = "Microsoft.DotNet.Interactive.Formatting.Formatter.ToDisplayString";

    private static readonly string[] Steps =
    [
        $$"""
            {
                var dots = Curve.Dots("", LinearSpaced(3, 0, 1).Select(x => (x, x)));
                {{Format}}(Plot.Of($"{1.0:F1}", "", "", dots), "{{MediaTypes.Figure}}");
            }
            """,
        $$"""{ {{Format}}(Dirac.BoundStates({{Well}}, 1, Scheme.Cdf3, Grid.Uniform(20, 200)), "text/html"); }""",
        $$"""{ {{Format}}(Dirac.Spectrum({{Well}}).ToFrame(), "text/html"); }""",
        $$"""{ Paper.TableII({{Well}}, Grid.Uniform(20, 100)); Shooting.BoundStates({{Well}}, -1)[0].G(1); }""",
    ];

    /// <summary>Gives way, between steps, as soon as the kernel is wanted.</summary>
    public static async Task RunAsync(LibraryKernel kernel, Func<bool> isWanted)
    {
        if (await kernel.Loaded is not null)
            return;

        await kernel.Session.SubmitAsync($"{typeof(KernelMiddleware)}.{nameof(KernelMiddleware.WarmUpCompletion)}();");
        foreach (string step in Steps)
        {
            if (isWanted())
                return;
            await kernel.Session.SubmitAsync(step);
        }
    }
}
