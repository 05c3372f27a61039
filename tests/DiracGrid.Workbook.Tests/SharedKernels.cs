using System.Collections.Concurrent;

[assembly: AssemblyFixture(typeof(DiracGrid.Workbook.Tests.SharedKernels))]

namespace DiracGrid.Workbook.Tests;

/// <summary>Builds the library for all the tests, and lends them kernels. To start one takes longer than most lessons.</summary>
/// <remarks>A kernel forgets all declarations between two loans, but not static state. The product starts a fresh one.</remarks>
public sealed class SharedKernels : IAsyncLifetime
{
    /// <summary>The kernel's state is an immutable chain of submissions. This cell puts back the link that it first found.</summary>
    private const string Forget = """
        {
            var cell = Microsoft.DotNet.Interactive.KernelInvocationContext.Current;
            var kernel = cell.HandlingKernel;
            var state = kernel.GetType().GetProperty("ScriptState");
            object start = AppContext.GetData("DiracGrid.Start") ?? state.GetValue(kernel);
            AppContext.SetData("DiracGrid.Start", start);
            cell.OnComplete(_ => state.SetValue(kernel, start));
        }
        """;

    public static readonly TimeSpan Timeout = TimeSpan.FromMinutes(5);

    /// <summary>In a quick run the other tests keep the second core busy, and a second kernel would have to warm up too.</summary>
    private static readonly SemaphoreSlim Turns = new(Samples.AreQuick ? 1 : 2);
    private static readonly ConcurrentBag<LibraryKernel> Idle = [];

    public async ValueTask InitializeAsync()
    {
        // The checks of the assignments draw their inputs from this.
        Environment.SetEnvironmentVariable("DIRACGRID_SEED", "23");
        await StagedLibrary.BuildAsync(default);
    }

    public ValueTask DisposeAsync()
    {
        foreach (var kernel in Idle)
            kernel.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Lends a kernel that works in the lessons' folder.</summary>
    internal static Task LendAsync(Func<LibraryKernel, Task> work) =>
        LendAsync<object>(async kernel =>
        {
            await work(kernel);
            return null;
        });

    /// <summary>Lends a kernel that works in the lessons' folder, and returns what the work gives.</summary>
    internal static async Task<T> LendAsync<T>(Func<LibraryKernel, Task<T>> work)
    {
        await Turns.WaitAsync();
        var kernel = Idle.TryTake(out var used) ? used : new LibraryKernel(Course.Notebooks);
        try
        {
            Assert.Null(await kernel.Loaded ?? await kernel.Session.SubmitAsync(Forget));
            return await work(kernel);
        }
        finally
        {
            if (kernel.IsSound)
                Idle.Add(kernel);
            else
                kernel.Dispose();
            Turns.Release();
        }
    }
}
