using System.Text.Json;

namespace DiracGrid.Workbook.Tests;

/// <summary>A live client and the stored notebook are told the same.</summary>
public class CellOutputsTests
{
    private readonly CellOutputs _outputs = new();

    private IEnumerable<string> Stored => _outputs.ToResult(error: null).Outputs.Select(output => output.Text);

    [Fact]
    public void An_update_replaces_the_display_of_its_id_and_a_progress_bar_is_not_stored()
    {
        Add("DisplayedValueProduced", "old", id: "mine");
        Add("DisplayedValueProduced", "other", id: "other");
        var bar = Add("DisplayedValueProduced", "half way", id: "bar", alsoAs: DiracGrid.Notebooks.MediaTypes.Progress);
        Assert.Equal("""{"text/plain":"half way"}""", bar.Display.ToJsonString());
        var update = Add("DisplayedValueUpdated", "new", id: "mine");
        Assert.True(update.IsUpdate);
        Assert.Equal("mine", update.DisplayId);
        Assert.Equal(["new", "other"], Stored);
    }

    [Fact]
    public void A_readers_own_hourglass_is_a_result_and_a_bar_that_an_editor_has_saved_is_none()
    {
        Add("DisplayedValueProduced", "⏳ 3 days to go");
        Assert.True(Assert.Single(_outputs.ToResult(error: null).Outputs).IsResult);

        // As versions 0.1 and 0.3 have drawn it.
        Assert.False(Output.Stream("stdout", "⏳ █████░░░░░ 50% after 2 s\n").IsResult);
        Assert.False(Output.Display(new() { ["text/plain"] = "⏳ Sweep ████████████████████ 100% after 3 s" }).IsResult);
    }

    [Fact]
    public void A_carriage_return_writes_over_its_line()
    {
        Add("StandardOutputValueProduced", "step 10\r");
        Add("StandardOutputValueProduced", "done\r\nnext");
        Assert.Equal(["done 10\nnext"], Stored);
    }

    [Fact]
    public void Printed_pieces_are_joined_and_a_flood_is_cut_off()
    {
        const string Print = "StandardOutputValueProduced";
        Add(Print, "a");
        string last = Add(Print, new string('b', 1 << 20)).Text;
        Assert.EndsWith("(The rest is left out.)\n", last);
        Assert.Null(Add(Print, "c"));
        Assert.Equal(["a" + last], Stored);
    }

    private KernelEvent Add(string kind, string value, string id = null, string alsoAs = "text/plain")
    {
        string[] types = ["text/plain", alsoAs];
        var body = new { valueId = id, formattedValues = types.Distinct().Select(mimeType => new { mimeType, value }) };
        return _outputs.Add(kind, JsonSerializer.SerializeToNode(body));
    }
}
