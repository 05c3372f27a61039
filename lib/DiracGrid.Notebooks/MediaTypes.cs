namespace DiracGrid.Notebooks;

/// <summary>The types of display that the library makes and the workbook program reads. That compiles this file too.</summary>
internal static class MediaTypes
{
    /// <summary>A Plotly figure as plain data.</summary>
    public const string Figure = "application/vnd.plotly.v1+json";

    /// <summary>Marks a line of progress, which is shown while its cell runs and is never stored.</summary>
    public const string Progress = "application/vnd.diracgrid.progress";
}
