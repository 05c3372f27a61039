namespace DiracGrid.Cells.Tests;

/// <summary>Which cells a press of a button runs, and what they then show.</summary>
public class RequestTests
{
    private static readonly string[] Lesson =
    [
        "int n = 5;\ndouble box = 20;",
        "int Twice() => 2 * n;",
        "var edge = box + 1; edge",
        "Twice()",
        "Twice() + edge",
        "\"no parameter\"",
    ];

    [Fact]
    public async Task A_new_value_reruns_the_cells_that_depend_on_it_and_no_others()
    {
        using var page = new FakePage(Lesson);
        Assert.Equal([0, 1, 2, 3, 4, 5], await page.RunAsync());
        Assert.Equal([0, 1, 3, 4], await page.RunAsync(0, "int n = 6;\ndouble box = 20;"));
        Assert.Equal([0, 2, 4], await page.RunAsync(0, "int n = 6;\ndouble box = 0.5;"));
        Assert.Equal([0], await page.RunAsync(0, "int n = 6; // A comment\ndouble box = 0.5;"));
        Assert.Equal(["", "", "1.5", "12", "13.5", "no parameter"], page.Shown);
        Assert.DoesNotContain(false, page.IsCurrent);
    }

    [Fact]
    public async Task A_new_value_compiles_nothing()
    {
        using var page = new FakePage(Lesson);
        await page.RunAsync();
        int loaded = AppDomain.CurrentDomain.GetAssemblies().Length;
        await page.RunAsync(0, "int n = -7;\ndouble box = 1e3;");
        Assert.Equal("987", page.Shown[4]);
        Assert.Equal(loaded, AppDomain.CurrentDomain.GetAssemblies().Length);
    }

    [Fact]
    public async Task The_first_run_takes_only_what_is_needed_and_the_other_saved_outputs_stand()
    {
        using var page = new FakePage(Lesson);
        Assert.Equal([0, 1, 3], await page.RunAsync(3));
        Assert.Equal("10", page.Shown[3]);
        Assert.DoesNotContain(false, page.IsCurrent);
    }

    [Fact]
    public async Task An_edit_that_has_not_been_run_is_not_set_off_by_another_cell()
    {
        using var page = new FakePage(Lesson);
        page.Edit(2, "var edge = box + 2; edge");
        page.Edit(5, "throw new Exception();");
        Assert.Equal([0, 1, 3], await page.RunAsync(3));
        Assert.Equal([true, true, false, true, false, false], page.IsCurrent);
    }

    [Fact]
    public async Task A_cell_reads_the_declaration_above_it_and_not_one_below()
    {
        using var page = new FakePage("int x = 1;", "x", "int x = 2; int later = 3;");
        await page.RunAsync();
        await page.RunAsync(1);
        Assert.Equal("1", page.Shown[1]);

        await page.RunAsync(1, "later");
        Assert.StartsWith("line 1: error CS0103", page.Shown[1]);
    }

    [Fact]
    public async Task A_name_that_is_taken_away_is_gone_for_the_cells_that_used_it()
    {
        using var page = new FakePage("int x = 1;", "x");
        await page.RunAsync();
        await page.RunAsync(0, "int y = 1;");
        Assert.StartsWith("line 1: error CS0103", page.Shown[1]);
    }

    [Theory]
    [InlineData("string F(int x) => \"old\";", "string F(double x) => \"new\";", "F(1)")]
    [InlineData(
        "using T = System.Int32;",
        "using T = System.String;",
        "typeof(T) == typeof(string) ? \"new\" : \"old\""
    )]
    public async Task An_old_overload_or_using_does_not_outlive_its_edit(string before, string after, string use)
    {
        using var page = new FakePage(before, use);
        await page.RunAsync();
        await page.RunAsync(0, after);
        Assert.Equal("new", page.Shown[1]);
    }

    [Theory]
    [InlineData("new[] { n }.CopyTo(a, 0);")]
    [InlineData("a.AsSpan().Slice(0, 1).Fill(n);")]
    [InlineData("{ var second = a; second[0] += n; }")]
    [InlineData("var second = a; second[0] += n;")]
    [InlineData("Array.Copy(new[] { n }, a, 1);")]
    [InlineData("void Put(int[] to, int x) => to[0] = x; void Pass(int[] on) => Put(x: n, to: on); Pass(a);")]
    public async Task An_array_that_a_call_fills_is_followed(string fill)
    {
        using var page = new FakePage("int n = 1;", "int[] a = [0];", fill, "a[0]");
        await page.RunAsync();
        await page.RunAsync(0, "int n = 2;");
        Assert.Equal("2", page.Shown[3]);
    }

    [Theory]
    [InlineData("var m = CreateMatrix.Dense<double>(1, 1);", "m.At(0, 0, n);", "m.Trace()")]
    [InlineData("var m = CreateMatrix.Dense(1, 1, 1.0);", "m.MapInplace(x => x * n);", "m.Trace()")]
    [InlineData("var m = CreateMatrix.Dense(1, 1, 1.0);", "m.Multiply(n, m);", "m.Trace()")]
    [InlineData("List<int[]> rows = [[1]];", "rows.ForEach(row => row[0] *= n);", "rows[0][0]")]
    public async Task An_object_that_a_library_changes_is_followed(string make, string change, string read)
    {
        using var page = new FakePage("using MathNet.Numerics.LinearAlgebra;", "int n = 3;", make, change, read);
        await page.RunAsync();
        await page.RunAsync(1, "int n = 2;");
        Assert.Equal("2", page.Shown[4]);
    }

    [Fact]
    public async Task A_cell_that_only_looks_at_an_object_runs_alone()
    {
        using var page = new FakePage(
            "List<int> a = [1];",
            "a.ForEach(x => Console.Write(x)); var b = a; a.CopyTo(new int[1]);"
        );
        await page.RunAsync();
        Assert.Equal([1], await page.RunAsync(1));
    }

    [Fact]
    public async Task A_cell_follows_the_loss_of_an_assignment_that_the_reader_had_added()
    {
        using var page = new FakePage("int k = 1;", "", "k");
        await page.RunAsync(1, "k = 2;");
        await page.RunAsync(1, "// k = 2;");
        Assert.Equal("1", page.Shown[2]);
    }

    [Fact]
    public async Task A_static_field_starts_afresh_with_its_cell()
    {
        using var page = new FakePage("static class Counter { public static int Count; } ++Counter.Count");
        await page.RunAsync(0);
        await page.RunAsync(0);
        Assert.Equal("1", page.Shown[0]);
    }

    [Fact]
    public async Task A_cell_that_writes_a_file_runs_before_one_that_reads_it_and_a_new_turn_reads_it_again()
    {
        string path = Path.GetTempFileName();
        using var page = new FakePage(
            $"System.IO.File.WriteAllText(@\"{path}\", \"first\");",
            $"var text = System.IO.File.ReadAllText(@\"{path}\");",
            "text"
        );
        await page.RunAsync(2);
        Assert.Equal("first", page.Shown[2]);

        File.WriteAllText(path, "second");
        page.Cells[1] = page.Cells[1] with { Turn = 1 };
        Assert.Equal([1, 2], await page.RunAsync(1));
        Assert.Equal("second", page.Shown[2]);

        await page.RunAsync(0, page.Cells[0].Source.Replace("first", "third"));
        Assert.Equal("third", page.Shown[2]);
        File.Delete(path);
    }

    [Fact]
    public async Task A_failure_holds_up_only_the_cells_that_need_it_and_what_it_changed_is_made_anew()
    {
        using var page = new FakePage("int[] a = [1];", "a[0] += 1; int b = a[1];", "b", "7");
        Assert.Equal([0, 1, 3], await page.RunAsync());
        Assert.Equal([true, true, false, true], page.IsCurrent);

        await page.RunAsync(1, "a[0] += 1; int b = a[0];");
        Assert.Equal("2", page.Shown[2]);
    }

    [Fact]
    public async Task What_a_failed_cell_has_assigned_is_put_back_so_its_source_need_not_run_again()
    {
        using var page = new FakePage("int n = 1;", "n = 2; int zero = 0; n / zero");
        await page.RunAsync();
        Assert.Equal([1], await page.RunAsync(1, "n + 10"));
        Assert.Equal("11", page.Shown[1]);
    }

    [Fact]
    public async Task Stop_ends_the_request_and_the_next_one_goes_on_from_there()
    {
        using var page = new FakePage("int n = 1;", "await Task.Delay(n == 1 ? -1 : 0); int m = n;", "m + 1")
        {
            StopsIn = 1,
        };
        Assert.Equal([0, 1], await page.RunAsync());
        Assert.Equal("The cell was stopped.", page.Shown[1]);

        page.StopsIn = null;
        await page.RunAsync(0, "int n = 2;");
        Assert.Equal("3", page.Shown[2]);
    }

    [Theory]
    [InlineData(
        "int x = 1;\nx = y;",
        "line 2: error CS0103: The name 'y' does not exist in the current context\n    x = y;\n        ^"
    )]
    [InlineData("#r \"nuget: Deedle\"", "#r \"nuget: Deedle\"\nThis line needs the desktop kernel.")]
    [InlineData("#!time\n1", "#!time\nThis line needs the desktop kernel.")]
    [InlineData("#!import setup.csx\n#!csharp\nzz", "line 3: error CS0103")]
    [InlineData("int F() => F() + 1; F()", "System.InsufficientExecutionStackException")]
    [InlineData(
        "int Zero() => 0;\nnew Lazy<int>(() => 1 / Zero()).Value",
        "System.DivideByZeroException: Attempted to divide by zero.\n  line 2, in a lambda"
    )]
    [InlineData("void F() { int unused; }", "warning CS0168")]
    [InlineData("var shown = display(\"old\"); shown.Update(\"new\");", "new")]
    [InlineData("Console.Write(1); Console.Write(2)", "12")]
    public async Task A_cell_shows_what_the_kernel_would(string source, string start)
    {
        using var page = new FakePage("");
        await page.RunAsync(0, source);
        Assert.StartsWith(start, page.Shown[0]);
    }

    [Fact]
    public void The_editor_is_told_the_faults_of_a_cell_and_the_names_after_a_dot()
    {
        using var page = new FakePage();
        BrowserAnalysis Last(string source) => page.Session.Analyses.Of(["var list = new List<int>();", source]).Last();
        Assert.StartsWith("1 5 1 9 Error", Assert.Single(Hints.Faults(Last("int x = 1;\nlist.Size"))));

        var names = Hints.Names(Last("list.S"), line: 0, column: 6).Select(name => name.Split(' ')[1]).ToList();
        Assert.Contains("Sort", names);
        Assert.Contains("Sum", names);
        Assert.DoesNotContain("list", names);
        Assert.Contains("Field list ", Hints.Names(Last("li"), line: 0, column: 2));
    }
}
