namespace DiracGrid;

public abstract partial class CellScenarios
{
    [Theory]
    [InlineData("double V§() => depth§;", "V§()")]
    [InlineData("Func<double> f§ = () => depth§;", "f§()")]
    [InlineData("var copy§ = new List<double> { depth§ };", "copy§[0]")]
    [InlineData("double Inner§() => depth§; double Outer§() => Inner§();", "Outer§()")]
    [InlineData("var lazy§ = new[] { 1 }.Select(i => i * depth§);", "lazy§.Sum()")]
    [InlineData("var (a§, b§) = (depth§, 0);", "a§")]
    [InlineData("double sum§ = 0; for (int i = 0; i < 2; i++) sum§ += depth§ / 2;", "sum§")]
    [InlineData("double P§ => depth§;", "P§")]
    public async Task Whatever_holds_an_old_value_is_marked_until_it_is_rerun(string maker, string reader)
    {
        await FreshAsync("double depth§ = 50;");
        await FreshAsync(maker);
        Assert.Equal("50", await FreshAsync(reader));
        await FreshAsync("double depth§ = 70;");
        await AssertStaleAsync(
            reader,
            $@"\w+§ is out of date: it uses an old depth§\. Rerun \[\d+\] ""{maker[..3]}[^""]*"", then"
        );
        await FreshAsync(maker);
        Assert.Equal("70", await FreshAsync(reader));
    }

    [Fact]
    public async Task Only_what_depends_on_the_changed_parameter_is_marked_and_the_cells_are_named_in_order()
    {
        await AllFreshAsync(
            "p: int n§ = 5, m§ = 7;",
            "a: var a§ = new List<int> { n§ }; var b§ = new List<int> { m§ };",
            "c: int c§ = a§[0];",
            "p: int n§ = 6, m§ = 7;"
        );
        Assert.Equal("7", await FreshAsync("b§[0]", "b"));
        await AssertStaleAsync("c§", @"c§ is out of date: .* n§\. Rerun \[\d+\] ""var a.*"", \[\d+\], then", "d");
    }

    [Fact]
    public async Task A_change_goes_no_further_than_a_number_that_comes_out_the_same()
    {
        await AllFreshAsync("n: int n§ = 4;", "k: int k§ = n§ / 2;", "l: List<int> l§ = [k§];", "n: int n§ = 5;");
        await AssertStaleAsync("l§[0]", "l§ is out of date: it uses an old n§", "look");
        Assert.Equal("2", await AllFreshAsync("k: int k§ = n§ / 2;", "look: l§[0]"));
    }

    [Fact]
    public async Task A_long_way_back_is_named_by_its_first_cell()
    {
        await FreshAsync("int x0§ = 1;");
        for (int i = 1; i <= 7; i++)
            await FreshAsync($"int x{i}§ = x{i - 1}§ + 1;");
        await FreshAsync("int x0§ = 2;");
        await AssertStaleAsync("x7§", @"x7§ .* old x0§\. Rerun from \[\d+\] ""int x1§.*"" down to this cell");
    }

    [Fact]
    public async Task One_parameter_of_several_may_be_declared_again()
    {
        await AllFreshAsync(": double box§ = 20; int n§ = 500;", ": double h§ = box§ / n§;", ": double box§ = 10;");
        await AssertStaleAsync("h§", "h§ is out of date");
        Assert.Equal("500", await FreshAsync("n§"));
    }

    [Theory]
    [InlineData("int F§() => 1;", "int F§() => 2;", "F§()")]
    [InlineData("class K§ { public int X = 1; }", "class K§ { public int X = 2; }", "new K§().X")]
    public async Task An_edited_function_or_class_marks_what_was_made_with_it(string old, string edited, string use)
    {
        await AllFreshAsync($": {old}", $": int y§ = {use};", $": {old} // a comment", ": y§", $": {edited}");
        await AssertStaleAsync("y§", "y§ is out of date");
    }

    [Fact]
    public async Task A_name_that_a_later_cell_reuses_is_marked_only_when_going_back()
    {
        string[] cells = ["a: int x§ = 1;", "b: int y§ = 2 * x§;", "c: int x§ = 5;", "d: x§ + y§"];
        Assert.Equal("7", await AllFreshAsync(cells));
        Assert.Equal("7", await AllFreshAsync(cells));
        await AssertStaleAsync(
            "int y§ = 2 * x§;",
            @"x§ is out of date: a later cell has changed it\. Rerun \[\d+\] ""int x§ = 1;""",
            "b"
        );
    }

    [Fact]
    public async Task A_list_that_is_filled_twice_or_not_at_all_is_marked()
    {
        Assert.Equal("1", await AllFreshAsync("a: var list§ = new List<int>();", "b: list§.Add(1);", "c: list§.Count"));
        await AssertStaleAsync("list§.Add(1);", "list§ is out of date: an earlier run of this cell", "b");
        await AssertStaleAsync("list§.Count", @"list§ .* Rerun \[\d+\] ""var list.*"", \[\d+\], then", "c");
        await FreshAsync("var list§ = new List<int>();", "a");
        await AssertStaleAsync("list§.Count", @"list§ .* Rerun \[\d+\] ""list§.Add\(1\);"", then", "c");
        Assert.Equal("1", await AllFreshAsync("b: list§.Add(1);", "c: list§.Count"));
    }

    [Fact]
    public async Task A_function_that_holds_an_equal_list_will_do_until_the_list_is_changed()
    {
        string[] cells = ["l: List<int> l§ = [1];", "f: int Sum§() => l§.Sum();"];
        Assert.Equal("1", await AllFreshAsync([.. cells, cells[0], "look: Sum§()"]));
        await AssertStaleAsync("l§.Add(2); Sum§()", "Sum§ is out of date: it uses an old l§", "look");
        Assert.Equal("3", await AllFreshAsync([.. cells, "look: l§.Add(2); Sum§()"]));
    }

    [Fact]
    public async Task A_second_look_at_a_value_is_no_rerun() =>
        Assert.Equal(
            "2",
            await AllFreshAsync(
                ": var l§ = new List<int>();",
                ": l§.Add(1);",
                ": l§.Count",
                ": l§.Add(2);",
                ": l§.Count"
            )
        );

    [Fact]
    public async Task A_cell_that_first_failed_keeps_its_place()
    {
        await FreshAsync("var l§ = new List<int>();", "a");
        Assert.NotNull((await RunAsync("l§.Add(typo);", "b")).Error);
        Assert.Equal("1", await AllFreshAsync("c: l§.Count", "b: l§.Add(2);", "c: l§.Count"));
    }

    [Fact]
    public async Task An_inserted_cell_is_named_in_its_place()
    {
        await AllFreshAsync(
            "a: int a§ = 1;",
            "b: int b§ = a§;",
            "c: int c§ = a§;",
            "b: int b§ = c§;",
            "a: int a§ = 2;"
        );
        await AssertStaleAsync("b§", @"b§ .* Rerun \[\d+\] ""int c.*"", \[\d+\], then", "d");
    }

    [Theory]
    [InlineData(
        "class Sum§ { public int S; public void Step(int d) { S += d; } } var x§ = new Sum§();",
        "x§.Step(d§);",
        "x§.S"
    )]
    [InlineData("int[][] x§ = [[0]];", "foreach (var row in x§) row[0] = d§;", "x§[0][0]")]
    public async Task A_change_inside_an_object_is_followed_and_redone_from_its_declaration(
        string start,
        string change,
        string look
    )
    {
        await AllFreshAsync("a: int d§ = 1;", $"b: {start}", $"c: {change}", "a: int d§ = 5;");
        await AssertStaleAsync(look, @"x§ .* Rerun \[\d+\] ""[^""]*"", \[\d+\], then", "d");
        Assert.Equal("5", await AllFreshAsync($"b: {start}", $"c: {change}", $"d: {look}"));
    }

    [Fact]
    public async Task Overloads_that_the_compiler_mixes_up_are_marked()
    {
        await AllFreshAsync("a: double Half§(int x) => x / 2;", "a: double Half§(double x) => x / 2;");
        await AssertStaleAsync("Half§(1)", @"Half§\(int\) is out of date: it is left from before your edit", "b");
        await AllFreshAsync(
            "c: double w§ = 3; double W§(double x) => x * w§;",
            "d: double u§ = 100; double W§(double x, double y) => x * y;"
        );
        await AssertStaleAsync("W§(1)", @"W§\(double\) may read the wrong variables", "e");
    }

    [Fact]
    public async Task A_declaration_that_was_deleted_is_marked()
    {
        await AllFreshAsync("a: int gone§ = 1;", "a: int renamed§ = 1;");
        await AssertStaleAsync(
            "gone§",
            "gone§ is out of date: its cell no longer gives it. Declare it again above",
            "b"
        );
    }
}
