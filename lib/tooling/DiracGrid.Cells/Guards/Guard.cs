using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace DiracGrid.Cells;

/// <summary>What <see cref="GuardWriter"/> makes a cell call. It is public only so that cells can reach it.</summary>
public static class Guard
{
    /// <summary>Whether the reader has stopped the cell that is running.</summary>
    [SuppressMessage("Design", "CA2211", Justification = "A cell is not optimised, so a property would cost a call.")]
    public static volatile bool IsStopping;

    [ThreadStatic]
    private static long _highestAddress;

    /// <summary>Cancelled when the reader stops the cell. Calls that wait listen to it.</summary>
    internal static CancellationToken Token { get; set; }

    /// <summary>Told of each display that a cell has made.</summary>
    internal static Action<object?>? OnShown { get; set; }

    /// <summary>Wraps a call that displays something, so that the display can be updated later.</summary>
    public static T Shown<T>(T display)
    {
        OnShown?.Invoke(display);
        return display;
    }

    /// <summary>Ends the cell.</summary>
    public static void Stop() => throw new OperationCanceledException();

    /// <summary>Turns endless recursion into an exception. A real overflow of the stack would end the process.</summary>
    /// <returns>True, so that the check can stand in an expression.</returns>
    public static bool CheckStack() => RuntimeHelpers.TryEnsureSufficientExecutionStack() ? true : throw TooDeep();

    /// <summary>Turns the endless recursion of an async function into an exception, well before the stack is full.</summary>
    /// <remarks>Each level throws the exception anew with a longer trace, so a full stack would take minutes.</remarks>
    public static void CheckAsyncStack()
    {
        const int MaxBytes = 400_000;

        // The stack grows downwards, and the address of a local shows how far.
        byte local = 0;
        long address = Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref local);
        _highestAddress = Math.Max(_highestAddress, address);
        if (_highestAddress - address > MaxBytes)
            throw TooDeep();
    }

    /// <summary>Stands in for <see cref="Thread.Sleep(int)"/>, which Stop cannot end.</summary>
    public static void Sleep(int millisecondsTimeout) => Sleep(TimeSpan.FromMilliseconds(millisecondsTimeout));

    /// <inheritdoc cref="Sleep(int)"/>
    public static void Sleep(TimeSpan timeout)
    {
        if (Token.WaitHandle.WaitOne(timeout) && IsStopping)
            Stop();
    }

    /// <summary>Stands in for <see cref="Task.Delay(int)"/>.</summary>
    public static Task Delay(int millisecondsDelay) => Task.Delay(millisecondsDelay, Token);

    /// <inheritdoc cref="Delay(int)"/>
    public static Task Delay(TimeSpan delay) => Task.Delay(delay, Token);

    private static InsufficientExecutionStackException TooDeep() =>
        new("A function calls itself without end, or too deeply. Can it ever return?");
}
