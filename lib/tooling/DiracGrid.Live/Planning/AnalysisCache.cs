namespace DiracGrid.Live;

/// <summary>Keeps each analysis for as long as its cell and the declarations above it stay the same.</summary>
/// <param name="setUp">What stands above every notebook.</param>
internal sealed class AnalysisCache(ScriptChain setUp)
{
    /// <summary>Every pause in typing makes one more. Then all are dropped, and made again as they are needed.</summary>
    private const int MaxKept = 400;

    private readonly Dictionary<(int Context, string Source), BrowserAnalysis> _analyses = [];

    /// <summary>A number for each different list of declarations that has stood above a cell.</summary>
    private readonly Dictionary<(int Context, string Signature), int> _contexts = [];

    /// <summary>The cells from the top, each analysed only when it is asked for.</summary>
    public IEnumerable<BrowserAnalysis> Of(IEnumerable<string> sources)
    {
        if (_analyses.Count > MaxKept)
            _analyses.Clear();

        ScriptChain above = setUp;
        int context = 0;
        foreach (string source in sources)
        {
            if (!_analyses.TryGetValue((context, source), out BrowserAnalysis? analysis))
                analysis = _analyses[(context, source)] = BrowserAnalysis.Below(above, source);
            yield return analysis;

            above = analysis.Chain;
            _contexts.TryAdd((context, analysis.Signature), _contexts.Count + 1);
            context = _contexts[(context, analysis.Signature)];
        }
    }
}
