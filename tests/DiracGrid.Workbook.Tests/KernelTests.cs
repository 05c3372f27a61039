using System.Diagnostics;
using System.Text.Json.Nodes;

namespace DiracGrid.Workbook.Tests;

/// <summary>The kernel that an editor starts: the scenarios of the runner, and what only the front end does.</summary>
[Trait("Speed", "Slow")]
public sealed class KernelTests(JupyterClient client) : CellScenarios, IClassFixture<JupyterClient>
{
    [Fact]
    public async Task A_value_that_is_shared_with_F_sharp_is_marked()
    {
        await AllFreshAsync(": int n§ = 1;", ": int m§ = n§;", ": int n§ = 2;");
        await AssertStaleAsync("#!fsharp\n#!share --from csharp m§\nm§", "m§ is out of date");
    }

    [Fact]
    public void A_teachers_cell_runs_in_the_language_of_its_metadata()
    {
        var cells = new Notebook(BookTests.Own("polyglot")).Cells;
        var outputs = cells.ConvertAll(cell => client.Run(cell.Submission).Outputs);
        Assert.Contains("16", outputs[1][0]["data"].ToJsonString());
    }

    [Fact]
    public void Plotlys_and_Deedles_own_calls_work_in_both_languages_in_any_folder()
    {
        JsonNode Shown(string code, string type) => Assert.Single(client.Run(code).Outputs)["data"][type];
        const string Figure = "application/vnd.plotly.v1+json";
        const string Usings = "using Plotly.NET; using Plotly.NET.LayoutObjects; using Plotly.NET.TraceObjects;";
        Assert.NotNull(Shown(Usings + "Chart.Point<double, double, string>([1.0], [2.0])", Figure));
        Assert.Contains("<td>7</td>", $"{Shown("Frame.FromRecords(new[] { new { n = 7 } })", "text/html")}");
        const string OwnPlot = """
            var curve = Curve.Line("c", Table.Of([1], ("a", i => i))["a"].Values, Sin);
            Plot.Of($"{Grid.Uniform(1, 9)}", Axis.Log("x"), "y", curve)
            """;
        Assert.NotNull(Shown(OwnPlot, Figure));
        Assert.NotNull(Shown("#!fsharp\nopen Plotly.NET\nChart.Line([1; 2], [3; 4])", Figure));
        const string Frame = "#!fsharp\nopen Deedle\nframe [ \"Z\" => series [ 1 => DiracGrid.Nucleus(2, 4).Z - 4 ] ]";
        Assert.Contains("<td>-2</td>", $"{Shown(Frame, "text/html")}");
    }

    [Fact]
    public async Task A_piece_that_fails_undoes_the_pieces_of_its_cell_before_it()
    {
        await FreshAsync("int n§ = 1; List<int> l§ = [];");
        await ErrorAsync("n§ = 2; l§.Add(1);\n#!csharp\nthrow new Exception();");
        Assert.Equal("1", (await RunAsync("n§", "first")).Value);
        await AssertStaleAsync("l§.Count", "l§ is out of date");
    }

    [Fact]
    public async Task A_cell_keeps_its_place_when_a_directive_is_added_or_removed()
    {
        await AllFreshAsync("a: int n§ = 5;", "b: int twice§ = 2 * n§;", "a: int k§ = 0;\n#!csharp\nint n§ = 6;");
        await AssertStaleAsync("twice§", @"twice§ .* old n§\. Rerun \[\d+\] ""int twice[^""]*"", then", "c");
        Assert.Equal("12", await AllFreshAsync("b: int twice§ = 2 * n§;", "c: twice§"));

        await FreshAsync("int n§ = 7;", "a");
        await AssertStaleAsync("twice§", "twice§ .* old n§", "c");
        Assert.Equal("14", await AllFreshAsync("b: int twice§ = 2 * n§;", "c: twice§"));
    }

    [Fact]
    public async Task An_imported_file_that_throws_fails_its_cell()
    {
        await FreshAsync("""File.WriteAllText("bad.csx", "throw new Exception(\"no luck\");");""");
        Assert.Contains("no luck", await ErrorAsync("#!import bad.csx\nint after§ = 2;"));
        Assert.Contains("CS0103", await ErrorAsync("after§"));
    }

    [Theory]
    [InlineData("return null;")]
    [InlineData("(string)null")]
    public void A_null_result_is_shown(string code) =>
        Assert.Contains("null", Assert.Single(client.Run(code).Outputs)["data"].ToJsonString());

    [Fact]
    public void A_flood_comes_in_few_messages_and_is_cut_off()
    {
        var clock = Stopwatch.StartNew();
        var outputs = client.Run("for (int i = 0; i < 5_000_000; i++) Console.WriteLine(i);").Outputs;
        Assert.InRange(outputs.Count, 1, 2 + 11 * clock.Elapsed.TotalSeconds);
        Assert.Matches(@"(?s)\A0\n1\n2\n.*\(The rest is left out\.\)\n\z", Printed(outputs, "stdout"));
        Assert.Equal(501, client.Run("for (int i = 0; i < 2000; i++) display(i);").Outputs.Count);
    }

    [Fact]
    public void Text_keeps_its_returns_and_its_place_among_displays()
    {
        var outputs = client
            .Run("""Console.Write("1%\r"); Console.Write("2%\r"); display(3); Console.Write("4");""")
            .Outputs;
        Assert.Equal("1%\r2%\r4", Printed(outputs, "stdout"));
        Assert.Equal(["display_data", "stream"], outputs[^2..].Select(TypeOf));
    }

    [Fact]
    public void An_update_replaces_its_own_display_even_from_a_later_cell()
    {
        var outputs = client.Run(Own("""var a§ = display("a"); var b§ = "b".Display(); a§.Update("A");""")).Outputs;
        outputs.AddRange(client.Run(Own("""b§.Update("B");""")).Outputs);
        string[] ids = [.. outputs.Select(output => $"{output["transient"]["display_id"]}")];
        Assert.Equal(ids[..2], ids[2..]);
        Assert.NotEqual(ids[0], ids[1]);
        Assert.Equal(["update_display_data", "update_display_data"], outputs[2..].Select(TypeOf));
    }

    [Fact]
    public void A_bar_of_progress_reaches_the_editor_as_plain_text()
    {
        var bar = Assert.Single(
            client.Run("{ var bar = Notebook.Progress(); await Task.Delay(1100); bar.Report(0.5); }").Outputs
        );
        var (type, text) = Assert.Single(bar["data"].AsObject());
        Assert.Equal("text/plain", type);
        Assert.Contains("50%", $"{text}");
    }

    [Fact]
    public void A_chart_lets_the_editors_background_through()
    {
        var chart = Assert.Single(client.Run("""Plot.Of("t", "x", "y")""").Outputs);
        Assert.Equal("rgba(0,0,0,0)", $"{chart["data"]["application/vnd.plotly.v1+json"]["layout"]["paper_bgcolor"]}");
    }

    [Fact]
    public async Task Completion_knows_the_readers_names_and_help_the_librarys()
    {
        await FreshAsync("double wellDepth§ = 1; for (int i = 0; i < 2; i++) wellDepth§++;");
        var matches = client.Ask("complete_request", new { code = "wellDe", cursor_pos = 6 })["matches"];
        Assert.Contains(Own("wellDepth§"), matches.AsArray().Select(match => $"{match}"));

        var help = client.Ask("inspect_request", new { code = "Dirac.Spectrum", cursor_pos = 14 });
        Assert.Contains("every κ that binds", $"{help["data"]["text/plain"]}");
    }

    protected override Task<ShownCell> SendAsync(string code, string id, bool stopsWhenItPrints)
    {
        var (reply, outputs) = client.Run(code, id, stopsWhenItPrints);
        string value = (string)outputs.Find(output => TypeOf(output) == "execute_result")?["data"]["text/plain"];
        return Task.FromResult(
            new ShownCell((int)reply["execution_count"], value, Printed(outputs, "stderr"), (string)reply["evalue"])
        );
    }

    private static string TypeOf(JsonNode output) => $"{output["msg_type"]}";

    private static string Printed(List<JsonNode> outputs, string stream) =>
        string.Concat(outputs.Where(output => $"{output["name"]}" == stream).Select(output => $"{output["text"]}"));
}
