namespace DiracGrid.Workbook;

/// <summary>What the main command was asked to run and to write.</summary>
/// <param name="Names">The notebooks, as they were typed. None means every lesson.</param>
/// <param name="Settings">Each <c>--set</c>.</param>
/// <param name="Timeout">How long one cell may run.</param>
internal sealed record RunOptions(string[] Names, string[] Settings, TimeSpan Timeout)
{
    public string? OutFolder { get; init; }

    public BookOptions Book { get; init; } = new();
}
