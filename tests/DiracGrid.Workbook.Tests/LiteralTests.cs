using System.Text.Json.Nodes;

namespace DiracGrid.Workbook.Tests;

/// <summary>The cases in literals.json, which literals.test.mjs puts to the live page's parser too.</summary>
public sealed class LiteralTests
{
    public static TheoryData<string, string, string, bool> Cases()
    {
        string path = Path.Combine(Course.Root, "tests", "DiracGrid.Workbook.Tests", "literals.json");
        var cases = new TheoryData<string, string, string, bool>();
        foreach (var row in JsonNode.Parse(File.ReadAllText(path)).AsArray())
            cases.Add(
                (string)row["type"],
                (string)row["text"],
                (string)row["literal"],
                row["decimalComma"] is not null
            );
        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Text_becomes_its_literal_or_is_refused(string type, string text, string literal, bool hasDecimalComma)
    {
        Assert.Equal(literal, Literal.Of(type, text));
        Assert.Equal(hasDecimalComma, Literal.HasDecimalComma(type, text));
    }

    [Fact]
    public void A_setting_with_a_decimal_comma_is_refused_as_that()
    {
        var lesson = new Notebook(Path.Combine(Course.Notebooks, "10-doubling.ipynb"));
        var refusal = Assert.Throws<WorkbookException>(() => Parameters.Apply([lesson], ["strengths=0,001"]));
        Assert.EndsWith("This may have a decimal comma: write 0.001, not 0,001.", refusal.Message);
    }
}
