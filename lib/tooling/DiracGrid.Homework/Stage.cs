using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using DiracGrid.Notebooks;

namespace DiracGrid.Homework;

/// <summary>One run of the check of one stage of an assignment. It draws the inputs, and watches the student's code.</summary>
/// <example>
/// <code>
/// Stage.Check(stage =>
/// {
///     double x = stage.Between(1, 2);
///     double root = stage.Call(() => SquareRoot(x));
///     Stage.Expect(Abs(root * root - x) &lt; 1e-9, $"The square of SquareRoot({x}) is {root * root}.");
/// })
/// </code>
/// </example>
public sealed class Stage
{
    private const string CallsLibrary =
        "This calls one of the library's own solvers. Write the method, or use the solver that your function is given.";

    /// <summary>Tests set DIRACGRID_SEED, so that their draws can be repeated.</summary>
    private static readonly Random Seeds = int.TryParse(
        Environment.GetEnvironmentVariable("DIRACGRID_SEED"),
        CultureInfo.InvariantCulture,
        out int seed
    )
        ? new Random(seed)
        : Random.Shared;

    private readonly Random _random = new(Seeds.Next());

    private Stage() { }

    /// <summary>Runs a check. Its message starts with ✓ if it passes, ✗ if it fails, and ○ if a stub is still there.</summary>
    public static string Check(Action<Stage> check)
    {
        ArgumentNullException.ThrowIfNull(check);
        return Judge(check).ToString();
    }

    /// <summary>A result that needs the student's functions, or a note while one of them is still a stub.</summary>
    public static object Show(Func<object> result)
    {
        ArgumentNullException.ThrowIfNull(result);
        try
        {
            return result();
        }
        catch (Exception failure) when (failure.GetBaseException() is NotImplementedException)
        {
            return Verdict.Unanswered("This appears when the stages above are answered.").ToString();
        }
    }

    /// <summary>Ends the check with this fault, unless the condition holds. Write it so that NaN fails.</summary>
    public static void Expect([DoesNotReturnIf(false)] bool holds, string fault)
    {
        if (!holds)
            throw new FaultException(fault);
    }

    /// <summary>Runs the student's code. The check fails if that calls a solver of the library, or returns null.</summary>
    [SuppressMessage("Performance", "CA1822", Justification = "It means something only inside a check.")]
    public T Call<T>(Func<T> students)
    {
        ArgumentNullException.ThrowIfNull(students);
        bool hasCalledLibrary = false;
        T result = CallScope.Watching(() => hasCalledLibrary = true, students);
        Expect(!hasCalledLibrary, CallsLibrary);
        Expect(result is not null, "The function returned null.");
        return result;
    }

    /// <summary>Runs a function that the check has handed to the student. That may use the library.</summary>
    [SuppressMessage("Performance", "CA1822", Justification = "It means something only inside a check.")]
    public T Lend<T>(Func<T> ours) => CallScope.Watching(null, ours);

    /// <summary>A number drawn evenly from an interval.</summary>
    public double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    /// <summary>A whole number drawn from low to high, both included.</summary>
    public int Whole(int low, int high) => _random.Next(low, high + 1);

    /// <summary>One of the choices, drawn evenly.</summary>
    public T OneOf<T>(params T[] choices) => _random.GetItems(choices, 1)[0];

    private static Verdict Judge(Action<Stage> check)
    {
        try
        {
            check(new Stage());
            return Verdict.Correct;
        }
        catch (FaultException fault)
        {
            return Verdict.Failed(fault.Message);
        }
        catch (Exception failure) when (failure.GetBaseException() is NotImplementedException)
        {
            return Verdict.Unanswered("Not answered yet: this stage, or one whose function it calls.");
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            return Verdict.Failed($"The code stopped with {failure.GetType().Name}: {failure.Message}");
        }
    }

    private sealed class FaultException(string message) : Exception(message);
}
