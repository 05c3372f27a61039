namespace DiracGrid;

public abstract partial class CellScenarios
{
    private const string Stopped = "The cell was stopped";

    /// <summary>Each of these needs a guard of its own form.</summary>
    private const string KindsOfFunction = """
        void Count§() => n§++;
        async Task Later§() => await Task.Run(() => Count§());
        ref int Place§() => ref n§;
        int Never§() => throw new Exception();
        record Pair§(int A) { public int this[int i] => A + i; public static int operator -(Pair§ p) => p.A; }
        System.Linq.Expressions.Expression<Func<int, int>> tree§ = x => x + 1;
        Func<int, Func<int, int>> add§ = a => b => a + b;
        """;

    [Fact]
    public async Task A_cell_that_fails_declares_and_assigns_nothing()
    {
        await FreshAsync("double depth§ = 50; int n§ = 1; int Next§() => ++n§;");
        string error = await ErrorAsync("""n§ = 2; Next§(); int added§ = 3; double depth§ = double.Parse("deep");""");
        Assert.Contains("earlier values stand", error);
        Assert.Equal("51", await FreshAsync("depth§ + n§"));
        Assert.Contains("CS0103", await ErrorAsync("added§"));
    }

    [Fact]
    public async Task A_cell_whose_value_cannot_be_shown_has_failed_too()
    {
        string error = await ErrorAsync("int zero§ = 0; Enumerable.Range(0, 3).Select(i => 1 / zero§)");
        Assert.StartsWith("System.DivideByZeroException", error);
        Assert.Contains("CS0103", await ErrorAsync("zero§"));
    }

    [Fact]
    public async Task A_static_field_that_cannot_be_read_fails_only_the_cells_that_read_it()
    {
        await RunAsync("""static int broken§ = int.Parse("none");""");
        Assert.Contains("FormatException", await ErrorAsync("broken§"));
        Assert.Equal("2", await FreshAsync("1 + 1"));
    }

    [Fact]
    public async Task An_object_that_a_failed_cell_changed_is_marked()
    {
        await FreshAsync("var list§ = new List<int>();");
        await ErrorAsync("list§.Add(1); throw new Exception();");
        await AssertStaleAsync("list§.Count", "list§ is out of date");
    }

    [Theory]
    [InlineData("while (x§ < 1) x§ *= 0.5;")]
    [InlineData("for (int i = 0; i < 10; i--) Console.WriteLine(i);")]
    [InlineData("while (!DiracGrid.Notebooks.Notebook.Interrupt.IsCancellationRequested) Console.WriteLine(1);")]
    [InlineData("do { try { while (true) { } } catch { } } while (true);")]
    [InlineData("again: goto again;")]
    [InlineData("IEnumerable<int> All() { for (;;) yield return 1; } foreach (int i in All()) display(i);")]
    [InlineData("long Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2); Fib(99)")]
    [InlineData("Enumerable.Repeat(0, int.MaxValue).Sum(i => Enumerable.Repeat(0, int.MaxValue).Count(j => j > i))")]
    [InlineData("Parallel.For(0, 4, i => { while (true) { Console.Write(i); display(i); } });")]
    [InlineData("while (true) System.Threading.Thread.Sleep(1000000);")]
    [InlineData("while (true) await Task.Delay(1000000);")]
    public async Task Stop_ends_any_loop_and_keeps_the_variables(string loop)
    {
        await FreshAsync("double x§ = 0.5;");
        var shown = await RunAsync($"""double x§ = 0; Console.Write("go"); {loop}""", stopsWhenItPrints: true);
        Assert.StartsWith(Stopped, shown.Error);
        Assert.Equal("0.5", await FreshAsync("x§"));
    }

    [Theory]
    [InlineData("int F(int n) => F(n + 1) + 1; F(0)")]
    [InlineData("bool Even(int n) { return !Odd(n); } bool Odd(int n) { return !Even(n); } Odd(1)")]
    [InlineData("Func<int, int> f = null; f = n => 1 + f(n); f(0)")]
    [InlineData("class N { N next = new N(); List<int> items = new(); } new N();")]
    [InlineData("async Task<int> G(int n) => await G(n + 1); await G(0)")]
    [InlineData("class A { public int X => X + 1; } new A().X")]
    [InlineData("""class B { public override string ToString() => $"{this}"; } $"{new B()}" """)]
    public async Task Endless_recursion_is_an_error_in_its_cell(string code)
    {
        await FreshAsync("int kept§ = 1;");
        Assert.Matches("calls itself without end.*\n  line 1", await ErrorAsync(code));
        Assert.Equal("1", await FreshAsync("kept§"));
    }

    [Fact]
    public async Task Guards_change_no_result()
    {
        const string Uses = """
            Count§(); await Later§(); Place§()++;
            $"{n§} {tree§} {add§(3)(4)} {new Pair§(1)[1]} {-new Pair§(5)}"
            """;
        Assert.Equal("3 x => (x + 1) 7 2 5", await FreshAsync($"int n§ = 0;\n{KindsOfFunction}\n{Uses}"));

        // The guards were there: had they not compiled, this loop could not be stopped.
        const string Loop = """
            Console.Write("go"); while (true) if (n§ < 0) break; else foreach (var (a, b) in new[] { (1, 2) }) continue;
            """;
        Assert.StartsWith(Stopped, (await RunAsync($"{KindsOfFunction}\n{Loop}", stopsWhenItPrints: true)).Error);
    }

    [Fact]
    public async Task An_error_shows_the_readers_lines_and_no_others()
    {
        var defined = await RunAsync("var e§ = new double[3];\ndouble Energy§(int i)\n{\n    return e§[i];\n}");
        string[] expected =
        [
            "System.IndexOutOfRangeException: Index was outside the bounds of the array.",
            Own($"  cell [{defined.Count}], line 4, in Energy§:  return e§[i];"),
            Own("  line 4, in a lambda:  .Sum(i => Energy§(i))"),
            "  line 3:  new[] { 7 }",
        ];
        Assert.Equal(
            expected,
            (await ErrorAsync("#!csharp\n// Too far.\nnew[] { 7 }\n    .Sum(i => Energy§(i))")).Split('\n')
        );
    }

    [Fact]
    public async Task A_compile_error_points_at_its_place() =>
        Assert.Equal(
            """
            line 2: error CS0103: The name 'dpeth' does not exist in the current context
                while (true) Math.Abs(dpeth);
                                      ^^^^^
            """,
            await ErrorAsync("int i = 0;\nwhile (true) Math.Abs(dpeth);")
        );

    [Theory]
    [InlineData("Console.ReadLine()")]
    [InlineData("Console.ReadKey()")]
    public async Task Reading_the_console_says_that_it_is_not_supported(string code) =>
        Assert.Contains("console is not supported", await ErrorAsync(code));
}
